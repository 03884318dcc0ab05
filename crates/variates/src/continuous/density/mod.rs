//! A distribution from any function that has the shape of its density.

mod layout;
mod piece;
mod survey;

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub(crate) use piece::{Function, Piece, height};
use survey::{NOT_FINITE, Survey, TOO_ROUGH, plainest, survey};

use crate::combined::mixed;
use crate::discrete::Weights;
use crate::distribution::Short;
use crate::math::{Side, nonzero};
use crate::tables::{Solve, Solved, quantiles_from_solved};
use crate::{Distribution, Error, check};

/// Finite bounds and breaks lie within this, so that the octaves beyond them do not overflow.
const LARGEST: f64 = 1e250;

/// The distribution whose density is in proportion to a function, inverted numerically.
///
/// The function is integrated adaptively. It may have kinks, jumps and heavy tails, and may be
/// infinite at a bound, a break or zero. It is seen at some thousands of points, so a peak narrower
/// than a thousandth of the range can be missed unless a [break](Self::with_breaks) lies on it.
/// [`DensityRejection`](crate::method::DensityRejection) samples it by rejection.
///
/// ```
/// use variates::{Density, Distribution};
///
/// let ramp = Density::new(|x| x * x, 0.0, 1.0)?;
/// assert!((ramp.quantile(0.125) - 0.5).abs() < 1e-12);
/// assert!((ramp.area() - 1.0 / 3.0).abs() < 1e-14);
/// assert!(Density::new(|x| 1.0 / x, 1.0, f64::INFINITY).is_err());
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone)]
pub struct Density {
    pub(crate) function: Arc<Function>,
    pub(crate) range: RangeInclusive<f64>,
    /// Those of positive area, in order.
    pub(crate) pieces: Vec<Piece>,
    weights: Weights,
    area: f64,
    tables: Solved,
}

impl Density {
    /// The distribution from `min` to `max`, either of which may be infinite.
    ///
    /// # Errors
    /// [`Error::BadDensity`] names a place where the function is negative or undefined, has no
    /// finite area, or is too rough for its area to be found to nine digits.
    pub fn new(
        function: impl Fn(f64) -> f64 + Send + Sync + 'static,
        min: f64,
        max: f64,
    ) -> Result<Self, Error> {
        Self::with_breaks(function, min, max, &[])
    }

    /// The same, given places where the function jumps, bends, peaks or is infinite. Those outside
    /// the range are ignored.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_breaks(
        function: impl Fn(f64) -> f64 + Send + Sync + 'static,
        min: f64,
        max: f64,
        breaks: &[f64],
    ) -> Result<Self, Error> {
        Self::build(Arc::new(function), min, max, breaks)
    }

    fn build(function: Arc<Function>, min: f64, max: f64, breaks: &[f64]) -> Result<Self, Error> {
        for (name, bound) in [("min", min), ("max", max)] {
            let holds = bound.is_infinite() || bound.abs() <= LARGEST;
            check::require(holds, name, bound, "infinite, or from -1e250 to 1e250")?;
        }
        check::require(min < max, "max", max, format_args!("above min, which is {min:?}"))?;
        let is_inside = |x: &f64| min < *x && *x < max && x.abs() <= LARGEST;
        let inner = breaks.iter().copied().chain([0.0]).filter(is_inside);
        let mut points: Vec<f64> = inner.chain([min, max]).map(|x| x + 0.0).collect();
        points.sort_by(f64::total_cmp);
        points.dedup();

        let Survey { pieces, error, roughest, undefined } = survey(&*function, &points)?;
        let areas: Vec<f64> = pieces.iter().map(|piece| piece.area).collect();
        let area: f64 = areas.iter().sum();
        if !area.is_normal() {
            let allowed = "positive (if it has a narrow peak, give bounds close around it)";
            return Err(plainest(undefined.into_iter()).map_or_else(
                || Error::parameter("the density's area", area, allowed),
                |x| Error::BadDensity { fault: NOT_FINITE, x },
            ));
        }
        let (weights, pieces) = Weights::select(&areas, pieces)?;
        let (range, tables) = (min..=max, Solved::default());
        let this = Self { function, range, pieces, weights, area, tables };
        this.check_defined(&undefined, &points)?;
        this.check_accuracy(error, roughest)?;
        Ok(this)
    }

    /// The function's integral over the range, by which it is divided to give the density.
    pub fn area(&self) -> f64 {
        self.area
    }

    fn median_and_spread(&self) -> (f64, f64) {
        let [low, median, high] = [(0.25, Side::Lower), (0.5, Side::Lower), (0.25, Side::Upper)]
            .map(|(p, side)| self.solve(p, side));
        (median, high - low)
    }

    /// A formula may fail by overflow far out in a tail, or by rounding right beside a bound.
    fn check_defined(&self, undefined: &[f64], points: &[f64]) -> Result<(), Error> {
        let (median, spread) = self.median_and_spread();
        let matters = |&x: &f64| {
            let beside = 1e-12 * spread + 4.0 * f64::EPSILON * x.abs();
            let halfway = x.midpoint(median);
            self.cdf(halfway).min(self.sf(halfway)) > 1e-15
                && points.iter().all(|point| (x - point).abs() > beside)
        };
        let place = plainest(undefined.iter().copied().filter(matters));
        place.map_or(Ok(()), |x| Err(Error::BadDensity { fault: NOT_FINITE, x }))
    }

    fn check_accuracy(&self, error: f64, roughest: f64) -> Result<(), Error> {
        let (median, spread) = self.median_and_spread();
        // A narrow density far from zero is seen through coarse doubles, as its quantiles are.
        let coarseness = (16.0 * f64::EPSILON * median.abs() / spread).min(1e-4);
        match error / self.area <= 1e-9 + coarseness {
            true => Ok(()),
            false => Err(Error::BadDensity { fault: TOO_ROUGH, x: roughest }),
        }
    }

    fn tail(&self, x: f64, side: Side) -> f64 {
        if x.is_nan() {
            return x;
        }
        let index = self.pieces[1..].partition_point(|piece| piece.from <= x);
        let within = self.pieces[index].area_on(&*self.function, x, side) / self.area;
        (self.weights.beyond(index, side) + within).min(1.0)
    }

    fn moments(&self) -> (Option<f64>, Option<f64>) {
        let part = |(piece, &p): (&Piece, &f64)| {
            let (mean, variance) = piece.moments(&*self.function);
            (p, mean, variance)
        };
        mixed(self.pieces.iter().zip(&self.weights.each).map(part).collect::<Vec<_>>().into_iter())
    }
}

impl Solve for Density {
    fn solve(&self, p: f64, side: Side) -> f64 {
        let end = if side == Side::Lower { self.range.start() } else { self.range.end() };
        let (p, weights) = (if end.is_finite() { p } else { nonzero(p) }, &self.weights);
        let index = if side == Side::Lower { weights.index_at(p) } else { weights.index_above(p) };
        let share = (p - weights.beyond(index, side)) / weights.each[index].max(f64::MIN_POSITIVE);
        self.pieces[index].solve(&*self.function, share, side)
    }
}

impl Distribution for Density {
    quantiles_from_solved!();

    fn cdf(&self, x: f64) -> f64 {
        self.tail(x, Side::Lower)
    }

    fn sf(&self, x: f64) -> f64 {
        self.tail(x, Side::Upper)
    }

    fn density(&self, x: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if x.is_infinite() || !self.range.contains(&x) => 0.0,
            _ => piece::value_near(&*self.function, x).max(0.0) / self.area,
        }
    }

    fn ln_density(&self, x: f64) -> f64 {
        libm::log(self.density(x))
    }

    fn mean(&self) -> Option<f64> {
        self.moments().0
    }

    fn variance(&self) -> Option<f64> {
        self.moments().1
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.range.clone()
    }

    fn formula(&self, u: f64) -> String {
        let (min, area, u) = (Short(*self.range.start()), Short(self.area), Short(u));
        format!(
            "the integral of f from {min} to x is to be {u} of its area, {area}; solved numerically, x"
        )
    }
}

impl fmt::Debug for Density {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Density");
        fields.field("range", &self.range).field("area", &self.area).finish_non_exhaustive()
    }
}
