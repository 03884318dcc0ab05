//! A distribution confined to a range.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use libm::{exp, log};

use super::moments;
use crate::discrete::TIE;
use crate::distribution::{Short, nonzero, quantiles_from_tail};
use crate::math::elementary::saturate;
use crate::math::{Side, ln_add, ln_complement, solve};
use crate::{Distribution, Error, Uniform, check};

/// Another distribution, given that it lies from `min` to `max`, both included.
///
/// It works in logarithms, so the range may lie where its probability underflows. The mean and
/// variance are integrated numerically.
///
/// ```
/// use variates::{Distribution, Normal, Truncated};
///
/// let far_out = Truncated::new(Normal::STANDARD, 40.0, f64::INFINITY)?;
/// assert!((far_out.quantile(0.5) - 40.017314).abs() < 1e-6);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Truncated<D> {
    of: D,
    min: f64,
    max: f64,
    below: Edge,
    above: Edge,
    pub(crate) ln_mass: f64,
    /// The probabilities below the range, within it and above it, which may underflow.
    parts: [f64; 3],
    /// Stands in where the range is too narrow for the CDF to resolve, and the density is level.
    level: Option<Uniform>,
    moments: OnceLock<(Option<f64>, Option<f64>)>,
}

/// Both tails of the whole distribution at a point.
#[derive(Clone, Copy, Debug)]
struct Edge {
    ln_cdf: f64,
    ln_sf: f64,
}

impl Edge {
    fn at(of: &impl Distribution, x: f64) -> Self {
        Self { ln_cdf: of.ln_cdf(x), ln_sf: of.ln_sf(x) }
    }

    /// The logarithm of the probability from here up to `end`, as a difference of smaller tails.
    fn ln_up_to(self, end: Self) -> f64 {
        let (whole, part) = if end.ln_cdf < self.ln_sf {
            (end.ln_cdf, self.ln_cdf)
        } else {
            (self.ln_sf, end.ln_sf)
        };
        if part < whole { whole + ln_complement(part - whole) } else { f64::NEG_INFINITY }
    }
}

pub(crate) fn check_range(min: f64, max: f64) -> Result<(), Error> {
    check::require(!min.is_nan(), "min", min, "a number")?;
    check::require(min <= max, "max", max, format_args!("at least min, which is {min:?}")).map(drop)
}

impl<D: Distribution> Truncated<D> {
    /// `of` between these bounds, either of which may be infinite.
    ///
    /// # Errors
    /// If the range has no probability.
    pub fn new(of: D, min: f64, max: f64) -> Result<Self, Error> {
        check_range(min, max)?;
        let (least, most) = of.support().into_inner();
        let (low, high) = (min.max(least), max.min(most));
        let start = if of.is_discrete() { low.next_down() } else { low };
        let (below, above) = (Edge::at(&of, start), Edge::at(&of, high));
        let mut ln_mass = below.ln_up_to(above);
        let is_narrow = ln_mass < above.ln_cdf.min(below.ln_sf) - 16.0 && !of.is_discrete();
        let is_level = is_narrow && (of.ln_density(low) - of.ln_density(high)).abs() < 1e-6;
        let level = Uniform::new(low, high).ok().filter(|_| is_level);
        if level.is_some() {
            ln_mass = of.ln_density(low.midpoint(high)) + log(high - low);
        }
        if low > high || ln_mass == f64::NEG_INFINITY {
            let allowed =
                format_args!("one with some probability (the support is {least:?} to {most:?})");
            return Err(Error::parameter("the range", format_args!("{min:?} to {max:?}"), allowed));
        }
        let parts = [of.cdf(start), exp(ln_mass), of.sf(high)];
        let moments = OnceLock::new();
        let mut this =
            Self { of, min: low, max: high, below, above, ln_mass, parts, level, moments };
        if this.is_discrete() {
            this.shrink_to_possible_values();
        }
        Ok(this)
    }

    /// What is truncated.
    pub fn of(&self) -> &D {
        &self.of
    }

    /// The lower bound, raised to the least possible value.
    pub fn min(&self) -> f64 {
        self.min
    }

    /// The upper bound, lowered to the greatest possible value.
    pub fn max(&self) -> f64 {
        self.max
    }

    fn shrink_to_possible_values(&mut self) {
        let (low, high) = (saturate(self.min), saturate(self.max));
        if self.min.is_finite() {
            self.min = solve::least(low, high, |x| self.ln_cdf(x) > f64::NEG_INFINITY);
        }
        if self.max.is_finite() {
            self.max = solve::least(low, high, |x| self.ln_sf(x) == f64::NEG_INFINITY);
        }
    }

    fn ln_tail(&self, x: f64, side: Side) -> f64 {
        let (cdf_is_zero, sf_is_zero) = (x < self.min || x.is_nan(), x >= self.max);
        match (side, &self.level) {
            (Side::Lower, _) if cdf_is_zero => f64::NEG_INFINITY,
            (Side::Upper, _) if sf_is_zero => f64::NEG_INFINITY,
            _ if cdf_is_zero || sf_is_zero => 0.0,
            (Side::Lower, Some(level)) => level.ln_cdf(x),
            (Side::Upper, Some(level)) => level.ln_sf(x),
            (Side::Lower, _) => {
                (self.below.ln_up_to(Edge::at(&self.of, x)) - self.ln_mass).min(0.0)
            }
            (Side::Upper, _) => {
                (Edge::at(&self.of, x).ln_up_to(self.above) - self.ln_mass).min(0.0)
            }
        }
    }

    fn tail_quantile(&self, p: f64, side: Side) -> f64 {
        let end = if side == Side::Lower { self.min } else { self.max };
        if p == 0.0 && end.is_finite() {
            return end;
        }
        let (u, q) = side.split(nonzero(p));
        let [below, within, above] = self.parts;
        let (lower, upper) = (below + u * within, above + q * within);
        let tie = if self.is_discrete() { TIE } else { 0.0 };
        let x = match &self.level {
            Some(level) => level.quantile(u),
            None if lower.min(upper) < 1e-290 => self.solve_in_logarithms(u, q),
            None if lower <= upper => self.of.quantile(lower * (1.0 - tie)),
            None => self.of.upper_quantile(upper * (1.0 + tie)),
        };
        x.max(self.min).min(self.max)
    }

    fn solve_in_logarithms(&self, u: f64, q: f64) -> f64 {
        let lower = ln_add(self.below.ln_cdf, log(u) + self.ln_mass);
        let upper = ln_add(self.above.ln_sf, log(q) + self.ln_mass);
        let (low, high) = (saturate(self.min), saturate(self.max));
        let excess_and_tail = |x| match lower < upper {
            true => (self.of.ln_cdf(x) - lower, lower),
            false => (upper - self.of.ln_sf(x), upper),
        };
        if self.is_discrete() {
            return solve::least(low, high, |x| excess_and_tail(x).0 >= 0.0);
        }
        let (start, sign) = if lower < upper { (high, 1.0) } else { (low, -1.0) };
        solve::newton(low, high, start, |x| {
            let (excess, target) = excess_and_tail(x);
            (excess, exp(self.of.ln_density(x) - (target + sign * excess)))
        })
    }

    fn moments(&self) -> (Option<f64>, Option<f64>) {
        let (mean, variance) = *self.moments.get_or_init(|| moments::numerical(self));
        // An unbounded range keeps any tail that made a moment infinite.
        let exists = |whole: Option<f64>| (self.max - self.min).is_finite() || whole.is_some();
        (mean.filter(|_| exists(self.of.mean())), variance.filter(|_| exists(self.of.variance())))
    }
}

impl<D: Distribution> Distribution for Truncated<D> {
    quantiles_from_tail!();

    fn cdf(&self, x: f64) -> f64 {
        exp(self.ln_cdf(x))
    }

    fn sf(&self, x: f64) -> f64 {
        exp(self.ln_sf(x))
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        self.ln_tail(x, Side::Lower)
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.ln_tail(x, Side::Upper)
    }

    fn ln_density(&self, x: f64) -> f64 {
        if self.support().contains(&x) {
            self.of.ln_density(x) - self.ln_mass
        } else {
            f64::NEG_INFINITY
        }
    }

    fn mean(&self) -> Option<f64> {
        self.moments().0
    }

    fn variance(&self) -> Option<f64> {
        self.moments().1
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.min..=self.max
    }

    fn is_discrete(&self) -> bool {
        self.of.is_discrete()
    }

    fn formula(&self, u: f64) -> String {
        let [below, within, _] = self.parts;
        if within < 1e-9 {
            return format!("F(x) = {} is solved numerically: x", Short(u));
        }
        let moved = below + u * within;
        let inner = self.of.formula(moved);
        format!(
            "u moves into the range: {} + {}·u = {}; {inner}",
            Short(below),
            Short(within),
            Short(moved)
        )
    }
}
