//! A location and a scale, applied without overflow midway.

use crate::math::elementary::{SAFE_UNIT, saturate};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Line {
    pub(crate) origin: f64,
    pub(crate) unit: f64,
}

impl Line {
    /// origin + unit·z, or the largest double of its sign.
    #[inline(always)]
    pub(crate) fn at(self, z: f64) -> f64 {
        let x = self.origin + self.unit * z;
        if x.abs() <= f64::MAX { x } else { self.at_by_halves(z) }
    }

    #[inline(always)]
    fn at_by_halves(self, z: f64) -> f64 {
        std::hint::cold_path();
        saturate(2.0 * (0.5 * self.origin + 0.5 * self.unit * z))
    }

    /// The same, kept out of a loop that has checked [`can_overflow`](Self::can_overflow).
    #[cold]
    #[inline(never)]
    pub(crate) fn at_with_care(self, z: f64) -> f64 {
        self.at(z)
    }

    /// Whether a normal or exponential variate, which is never 50 units out, can overflow.
    #[inline]
    pub(crate) fn can_overflow(self) -> bool {
        self.unit > SAFE_UNIT
    }

    /// How many units `x` lies above the origin.
    pub(crate) fn score(self, x: f64) -> f64 {
        match x - self.origin {
            offset if offset.is_finite() => offset / self.unit,
            _ => 2.0 * ((0.5 * x - 0.5 * self.origin) / self.unit),
        }
    }
}
