//! The triangular distribution.

use std::ops::RangeInclusive;

use super::interval::Interval;
use crate::distribution::Short;
use crate::math::elementary::{at_least, at_most, map};
use crate::{Distribution, Error, check};

/// A density that rises in a straight line from `min` to `mode`, and falls to `max`.
///
/// ```
/// use variates::{Distribution, Triangular};
///
/// let days = Triangular::new(1.0, 2.0, 6.0)?;
/// assert!((days.cdf(2.0) - 0.2).abs() < 1e-15);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangular {
    range: Interval,
    mode: f64,
    /// The probabilities below and above the mode, which are also the shares of the range.
    left: f64,
    right: f64,
}

impl Triangular {
    /// The distribution with these corners. The mode may be on either end.
    ///
    /// # Errors
    /// Unless they are finite and in order, with `min` below `max`.
    pub fn new(min: f64, mode: f64, max: f64) -> Result<Self, Error> {
        check::bounds_and_mode(min, mode, max)?;
        let range = Interval::new(min, max);
        Ok(Self { range, mode, left: range.below(mode), right: range.above(mode) })
    }

    /// The lower bound.
    pub fn min(&self) -> f64 {
        self.range.min
    }

    /// The upper bound.
    pub fn max(&self) -> f64 {
        self.range.max
    }

    /// The most likely value.
    pub fn mode(&self) -> f64 {
        self.mode
    }

    /// The point with probability `u` below it and `q` above.
    #[inline(always)]
    fn at(&self, u: f64, q: f64) -> f64 {
        let rising = u < self.left || self.right == 0.0;
        let (near, far) = if rising { (u, q) } else { (q, u) };
        let (own, other) = if rising { (self.left, self.right) } else { (self.right, self.left) };
        let root = (near * own).sqrt();
        // 1 − root, in a form that does not cancel when the mode is on or near an end.
        let rest = (far + near * other) / (1.0 + root);
        let (below, above) = if rising { (root, rest) } else { (rest, root) };
        self.range.between(below, above)
    }
}

/// The probability between an end and a point. `near` and `far` are the point's shares of the
/// range, and `own` and `other` the mode's, from that end and from the opposite one.
fn tail(near: f64, far: f64, own: f64, other: f64) -> f64 {
    match near {
        0.0 => 0.0,
        _ if far == 0.0 => 1.0,
        _ if near <= own => near * near / own,
        _ => at_most(own + (near - own) * (1.0 + far / other), 1.0),
    }
}

/// The logarithm of [`tail`], given it and its complement. Its square may have underflowed.
fn ln_tail(near: f64, own: f64, tail: f64, rest: f64) -> f64 {
    match tail {
        ..1e-290 if 0.0 < near && near <= own => 2.0 * libm::log(near) - libm::log(own),
        ..0.5 => libm::log(tail),
        _ => libm::log1p(-rest),
    }
}

impl Distribution for Triangular {
    fn cdf(&self, x: f64) -> f64 {
        tail(self.range.below(x), self.range.above(x), self.left, self.right)
    }

    fn sf(&self, x: f64) -> f64 {
        tail(self.range.above(x), self.range.below(x), self.right, self.left)
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        ln_tail(self.range.below(x), self.left, self.cdf(x), self.sf(x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        ln_tail(self.range.above(x), self.right, self.sf(x), self.cdf(x))
    }

    fn ln_density(&self, x: f64) -> f64 {
        let height = match x {
            _ if x == self.mode => 1.0,
            _ if self.range.excludes(x) => 0.0,
            _ if x < self.mode => self.range.below(x) / self.left,
            _ => self.range.above(x) / self.right,
        };
        libm::log(2.0 * height) - self.range.ln_width()
    }

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        let u = at_most(at_least(u, 0.0), 1.0);
        self.at(u, 1.0 - u)
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        let q = at_most(at_least(q, 0.0), 1.0);
        self.at(1.0 - q, q)
    }

    fn mean(&self) -> Option<f64> {
        Some(self.range.up((1.0 + self.left) / 3.0))
    }

    fn variance(&self) -> Option<f64> {
        self.range.variance((1.0 - self.left * self.right) / 18.0)
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.range.min..=self.range.max
    }

    fn formula(&self, u: f64) -> String {
        let Interval { min, max, .. } = self.range;
        let (cut, width) = (Short(self.left), Short(max - min));
        if u <= self.left {
            let (rise, min, u) = (Short(self.mode - min), Short(min), Short(u));
            format!("u ≤ F(mode) = {cut}, so x = {min} + √({u}·{width}·{rise})")
        } else {
            let (fall, max, q) = (Short(max - self.mode), Short(max), Short(1.0 - u));
            format!("u > F(mode) = {cut}, so x = {max} − √({q}·{width}·{fall})")
        }
    }

    fn invert(&self, values: &mut [f64]) {
        let this = *self;
        map(
            values,
            #[inline(always)]
            move |u| this.quantile(u),
        );
    }
}
