//! A location and a scale, applied without overflow midway.

use crate::math::elementary::saturate;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Line {
    pub(super) origin: f64,
    pub(super) unit: f64,
}

impl Line {
    /// origin + unit·z, or the largest double of its sign.
    #[inline(always)]
    pub(super) fn at(self, z: f64) -> f64 {
        let x = self.origin + self.unit * z;
        if x.abs() <= f64::MAX { x } else { self.at_by_halves(z) }
    }

    #[inline(always)]
    fn at_by_halves(self, z: f64) -> f64 {
        std::hint::cold_path();
        saturate(2.0 * (0.5 * self.origin + 0.5 * self.unit * z))
    }

    /// How many units `x` lies above the origin.
    pub(super) fn score(self, x: f64) -> f64 {
        match x - self.origin {
            offset if offset.is_finite() => offset / self.unit,
            _ => 2.0 * ((0.5 * x - 0.5 * self.origin) / self.unit),
        }
    }
}
