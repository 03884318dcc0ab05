//! Positions within a range whose width may overflow.

use crate::math::elementary::{at_least, at_most};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub(super) min: f64,
    pub(super) max: f64,
    /// Lengths are measured in this unit: 2 if the width would overflow, else 1.
    unit: f64,
    width: f64,
}

impl Interval {
    #[inline]
    pub(super) fn new(min: f64, max: f64) -> Self {
        let unit = if (max - min).is_finite() { 1.0 } else { 2.0 };
        Self { min, max, unit, width: max / unit - min / unit }
    }

    /// The share of the range that lies below `x`.
    pub(super) fn below(&self, x: f64) -> f64 {
        at_most(at_least((x / self.unit - self.min / self.unit) / self.width, 0.0), 1.0)
    }

    /// The share of the range that lies above `x`.
    pub(super) fn above(&self, x: f64) -> f64 {
        at_most(at_least((self.max / self.unit - x / self.unit) / self.width, 0.0), 1.0)
    }

    /// The point with this share of the range below it.
    #[inline(always)]
    pub(super) fn up(&self, share: f64) -> f64 {
        self.hold((self.min * (1.0 / self.unit) + share * self.width) * self.unit)
    }

    /// The point with this share of the range above it.
    #[inline(always)]
    pub(super) fn down(&self, share: f64) -> f64 {
        self.hold((self.max * (1.0 / self.unit) - share * self.width) * self.unit)
    }

    /// The point with these shares below and above it, measured from the nearer end.
    #[inline(always)]
    pub(super) fn between(&self, below: f64, above: f64) -> f64 {
        let (end, share) = if below < above { (self.min, below) } else { (self.max, -above) };
        self.hold((end * (1.0 / self.unit) + share * self.width) * self.unit)
    }

    #[inline(always)]
    fn hold(&self, x: f64) -> f64 {
        at_most(at_least(x, self.min), self.max)
    }

    pub(super) fn excludes(&self, x: f64) -> bool {
        x < self.min || x > self.max
    }

    pub(super) fn ln_width(&self) -> f64 {
        libm::log(self.width) + libm::log(self.unit)
    }

    /// The variance here of what has this variance on [0, 1].
    pub(super) fn variance(&self, standard: f64) -> Option<f64> {
        crate::distribution::if_finite(standard * self.width * self.width * self.unit * self.unit)
    }
}
