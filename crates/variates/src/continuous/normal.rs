//! The normal distribution.

use std::ops::RangeInclusive;

use crate::distribution::{Short, if_finite};
use crate::math::elementary::saturate;
use crate::math::normal;
use crate::{Distribution, Error, check};

/// The bell curve: x = mean + sd·Φ⁻¹(u).
///
/// Φ⁻¹ is good to 16 digits. Wichura (1988), "Algorithm AS 241", *Applied Statistics* 37(3).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normal {
    mean: f64,
    sd: f64,
}

impl Normal {
    /// Mean 0 and standard deviation 1.
    pub const STANDARD: Self = Self { mean: 0.0, sd: 1.0 };

    /// The distribution with this mean and standard deviation.
    ///
    /// # Errors
    /// Unless both are finite and `sd` is positive.
    pub fn new(mean: f64, sd: f64) -> Result<Self, Error> {
        Ok(Self { mean: check::finite("mean", mean)?, sd: check::positive("sd", sd)? })
    }

    fn score(&self, x: f64) -> f64 {
        (x - self.mean) / self.sd
    }

    /// The value `z` standard deviations above the mean.
    #[inline(always)]
    pub(crate) fn at_score(&self, z: f64) -> f64 {
        saturate(self.mean + self.sd * z)
    }
}

impl Distribution for Normal {
    fn cdf(&self, x: f64) -> f64 {
        normal::cdf(self.score(x))
    }

    fn sf(&self, x: f64) -> f64 {
        normal::cdf(-self.score(x))
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        normal::ln_cdf(self.score(x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        normal::ln_cdf(-self.score(x))
    }

    fn ln_density(&self, x: f64) -> f64 {
        normal::ln_density(self.score(x)) - libm::log(self.sd)
    }

    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        self.at_score(normal::quantile(u))
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        self.at_score(-normal::quantile(q))
    }

    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn variance(&self) -> Option<f64> {
        if_finite(self.sd * self.sd)
    }

    fn support(&self) -> RangeInclusive<f64> {
        f64::NEG_INFINITY..=f64::INFINITY
    }

    fn formula(&self, u: f64) -> String {
        let (mean, sd, z) = (Short(self.mean), Short(self.sd), Short(normal::quantile(u)));
        format!("z = Φ⁻¹(u) = {z}; x = {mean} + {sd}·z")
    }

    fn invert(&self, values: &mut [f64]) {
        let Self { mean, sd } = *self;
        normal::invert(
            values,
            #[inline(always)]
            move |z| mean + sd * z,
        );
        // No score passes 40, so only such a distribution can overflow.
        if (mean.abs() + 40.0 * sd).is_infinite() {
            values.iter_mut().for_each(|x| *x = saturate(*x));
        }
    }
}
