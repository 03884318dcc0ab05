//! The normal distribution.

use std::ops::RangeInclusive;

use super::line::Line;
use crate::distribution::{Short, if_finite};
use crate::math::normal;
use crate::{Distribution, Error, check, tables};

/// The bell curve: x = mean + sd·Φ⁻¹(u).
///
/// Φ⁻¹ is good to 1e-14, from a table made with the formula of Wichura (1988).
///
/// ```
/// use variates::{Distribution, Normal};
///
/// let score = Normal::new(100.0, 15.0)?;
/// assert!((score.quantile(0.975) - 129.399).abs() < 1e-3);
/// assert!((score.sf(130.0) - 0.02275).abs() < 1e-5);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normal(Line);

impl Normal {
    /// Mean 0 and standard deviation 1.
    pub const STANDARD: Self = Self(Line { origin: 0.0, unit: 1.0 });

    /// The distribution with this mean and standard deviation.
    ///
    /// # Errors
    /// Unless both are finite and `sd` is positive.
    #[inline]
    pub fn new(mean: f64, sd: f64) -> Result<Self, Error> {
        Ok(Self(Line { origin: check::finite("mean", mean)?, unit: check::positive("sd", sd)? }))
    }

    /// The mean, which [`Distribution::mean`] gives as an `Option`.
    pub fn location(&self) -> f64 {
        self.0.origin
    }

    /// The standard deviation.
    pub fn sd(&self) -> f64 {
        self.0.unit
    }

    fn score(&self, x: f64) -> f64 {
        self.0.score(x)
    }

    #[cold]
    #[inline(never)]
    fn near_overflow(self, u: f64) -> f64 {
        self.at_score(tables::normal::quantile(u))
    }

    /// The value `z` standard deviations above the mean.
    #[inline(always)]
    pub(crate) fn at_score(&self, z: f64) -> f64 {
        self.0.at(z)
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
        normal::ln_density(self.score(x)) - libm::log(self.sd())
    }

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        if self.0.can_overflow() {
            return self.near_overflow(u);
        }
        self.location() + tables::normal::scaled(u, self.sd())
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        -Self(Line { origin: -self.location(), unit: self.sd() }).quantile(q) + 0.0
    }

    fn mean(&self) -> Option<f64> {
        Some(self.location())
    }

    fn variance(&self) -> Option<f64> {
        if_finite(self.sd() * self.sd())
    }

    fn support(&self) -> RangeInclusive<f64> {
        f64::NEG_INFINITY..=f64::INFINITY
    }

    fn formula(&self, u: f64) -> String {
        let (mean, sd, z) = (Short(self.location()), Short(self.sd()), Short(normal::quantile(u)));
        format!("z = Φ⁻¹(u) = {z}; x = {mean} + {sd}·z")
    }

    fn invert(&self, values: &mut [f64]) {
        if self.0.can_overflow() {
            return values.iter_mut().for_each(|u| *u = self.quantile(*u));
        }
        tables::normal::invert(values, self.location(), self.sd());
    }
}
