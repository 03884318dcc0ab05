//! A distribution confined to a range.

use std::ops::RangeInclusive;

use libm::{exp, log};

use super::moments;
use crate::discrete::TIE;
use crate::distribution::Short;
use crate::lazy::Cached;
use crate::math::elementary::saturate;
use crate::math::{Side, ln_add, ln_complement, nonzero, quadrature, solve};
use crate::tables::{Solve, Solved, quantiles_from_solved};
use crate::{Distribution, Error, check};

/// A probability that is under this share of the tails on both sides of it would lose digits as
/// their difference.
const SLIVER: f64 = 1e-3;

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
#[derive(Clone, Debug, PartialEq)]
pub struct Truncated<D> {
    of: D,
    min: f64,
    max: f64,
    below: Edge,
    above: Edge,
    pub(crate) ln_mass: f64,
    /// The probabilities below the range, within it and above it, which may underflow.
    parts: [f64; 3],
    moments: Cached<(Option<f64>, Option<f64>)>,
    tables: Solved,
}

/// Both tails of the whole distribution at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Edge {
    x: f64,
    ln_cdf: f64,
    ln_sf: f64,
}

impl Edge {
    fn at(of: &impl Distribution, x: f64) -> Self {
        Self { x, ln_cdf: of.ln_cdf(x), ln_sf: of.ln_sf(x) }
    }

    /// The logarithm of the probability from here up to `end`: a difference of the smaller tails,
    /// or the integral of the density where they nearly cancel.
    fn ln_up_to(self, end: Self, of: &impl Distribution) -> f64 {
        let (whole, part) = if end.ln_cdf < self.ln_sf {
            (end.ln_cdf, self.ln_cdf)
        } else {
            (self.ln_sf, end.ln_sf)
        };
        let ln_share = if part < whole { ln_complement(part - whole) } else { f64::NEG_INFINITY };
        if ln_share < log(SLIVER) && self.x < end.x && !of.is_discrete() {
            let ln_width = log(end.x - self.x);
            let peak = of.ln_density(self.x.midpoint(end.x));
            let height = |share: f64| exp(of.ln_density(self.x + share * (end.x - self.x)) - peak);
            let integral = peak + ln_width + log(quadrature::between(0.0, 1.0, height));
            // A kink or a jump spoils the integral, which then differs by more than rounding.
            if (exp(integral - whole) - exp(ln_share)).abs() < 1e-14 * (1.0 - whole) {
                return integral;
            }
        }
        whole + ln_share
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
        let ln_mass = below.ln_up_to(above, &of);
        if low > high || ln_mass == f64::NEG_INFINITY {
            let allowed =
                format_args!("one with some probability (the support is {least:?} to {most:?})");
            return Err(Error::parameter("the range", format_args!("{min:?} to {max:?}"), allowed));
        }
        let parts = [of.cdf(start), exp(ln_mass), of.sf(high)];
        let (moments, tables) = Default::default();
        let mut this =
            Self { of, min: low, max: high, below, above, ln_mass, parts, moments, tables };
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
        let (cdf_is_zero, sf_is_zero) = (x < self.min, x >= self.max);
        let ln_part = match side {
            _ if x.is_nan() => return x,
            Side::Lower if cdf_is_zero => f64::NEG_INFINITY,
            Side::Upper if sf_is_zero => f64::NEG_INFINITY,
            _ if cdf_is_zero || sf_is_zero => self.ln_mass,
            Side::Lower => self.below.ln_up_to(Edge::at(&self.of, x), &self.of),
            Side::Upper => Edge::at(&self.of, x).ln_up_to(self.above, &self.of),
        };
        (ln_part - self.ln_mass).min(0.0)
    }

    /// The quantile, from that of the whole distribution.
    fn move_into_range(&self, p: f64, side: Side) -> f64 {
        let (u, q) = side.split(p);
        let [below, within, above] = self.parts;
        let (lower, upper) = (below + u * within, above + q * within);
        let tie = if self.is_discrete() { TIE } else { 0.0 };
        let x = match lower.min(upper) {
            ..1e-290 => self.solve_in_logarithms(u, q),
            _ if lower <= upper => self.of.quantile(lower * (1.0 - tie)),
            _ => self.of.upper_quantile(upper * (1.0 + tie)),
        };
        x.max(self.min).min(self.max)
    }

    /// Next to a bound, `p` is lost beside the probability beyond it. Where that shows in `x`, the
    /// quantile is solved again on this distribution's own tail.
    fn polish(&self, x: f64, p: f64, side: Side) -> f64 {
        let bound = if side == Side::Lower { self.below } else { self.above };
        let (ln_part, ln_beyond) = (log(p) + self.ln_mass, bound.ln_cdf.min(bound.ln_sf));
        if ln_part - ln_beyond > log(SLIVER) {
            return x;
        }
        let ln_density = self.of.ln_density(x);
        let blur = exp(ln_beyond - ln_density) * (1.0 - ln_beyond);
        if SLIVER * blur < x.abs().min(self.max - self.min) {
            return x;
        }
        let (low, high) = (saturate(self.min), saturate(self.max));
        let start = (bound.x + side.sign() * exp(ln_part - ln_density)).max(low).min(high);
        solve::newton(low, high, start, |x| {
            let ln_tail = self.ln_tail(x, side);
            (side.sign() * (ln_tail - log(p)), exp(self.ln_density(x) - ln_tail))
        })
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
        let (mean, variance) = *self.moments.get(|| moments::numerical(self));
        // An unbounded range keeps any tail that made a moment infinite.
        let exists = |whole: Option<f64>| (self.max - self.min).is_finite() || whole.is_some();
        (mean.filter(|_| exists(self.of.mean())), variance.filter(|_| exists(self.of.variance())))
    }
}

impl<D: Distribution> Solve for Truncated<D> {
    fn solve(&self, p: f64, side: Side) -> f64 {
        let end = if side == Side::Lower { self.min } else { self.max };
        if p == 0.0 && end.is_finite() {
            return end;
        }
        let x = self.move_into_range(nonzero(p), side);
        if self.is_discrete() { x } else { self.polish(x, nonzero(p), side) }
    }
}

impl<D: Distribution> Distribution for Truncated<D> {
    quantiles_from_solved!();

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
        if x < self.min || x > self.max {
            f64::NEG_INFINITY
        } else {
            self.of.ln_density(x) - self.ln_mass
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
