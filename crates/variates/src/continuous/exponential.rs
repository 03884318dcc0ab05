//! The exponential distribution.

use std::ops::RangeInclusive;

use crate::distribution::{Short, if_finite, nonzero, tails_from_tail};
use crate::math::elementary::{at_least, at_most, ln_ratio};
use crate::math::{Side, Tail};
use crate::{Distribution, Error, check, tables};

/// The wait for an event that comes at a constant rate: x = −mean·ln(1 − u).
///
/// ```
/// use variates::{Distribution, Exponential};
///
/// let median = Exponential::with_mean(20.0)?.quantile(0.5);
/// assert_eq!(median, 20.0 * std::f64::consts::LN_2);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Exponential {
    pub(crate) mean: f64,
}

impl Exponential {
    /// The distribution with this mean.
    ///
    /// # Errors
    /// Unless it is positive and finite.
    #[inline]
    pub fn with_mean(mean: f64) -> Result<Self, Error> {
        Ok(Self { mean: check::positive("mean", mean)? })
    }

    /// The distribution with mean 1/`rate`.
    ///
    /// # Errors
    /// Unless it is positive and finite.
    #[inline]
    pub fn with_rate(rate: f64) -> Result<Self, Error> {
        Ok(Self { mean: 1.0 / check::positive("rate", rate)? })
    }

    /// The scale, which is the mean.
    pub fn scale(&self) -> f64 {
        self.mean
    }

    /// The rate, which is 1 over the mean.
    pub fn rate(&self) -> f64 {
        1.0 / self.mean
    }

    fn tail(&self, x: f64) -> Tail {
        match at_least(x, 0.0) / self.mean {
            // Here 1 − e^−ratio is the ratio, which may have underflowed.
            ..1e-300 => Tail { ln: ln_ratio(at_least(x, 0.0), self.mean), side: Side::Lower },
            ratio => Tail { ln: -ratio, side: Side::Upper },
        }
    }
}

impl Distribution for Exponential {
    tails_from_tail!();

    fn ln_density(&self, x: f64) -> f64 {
        if x < 0.0 { f64::NEG_INFINITY } else { -x / self.mean - libm::log(self.mean) }
    }

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        tables::exponential::quantile(u, self.mean)
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        at_most(self.mean * libm::log(at_most(nonzero(q), 1.0)).abs(), f64::MAX)
    }

    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn variance(&self) -> Option<f64> {
        if_finite(self.mean * self.mean)
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=f64::INFINITY
    }

    fn formula(&self, u: f64) -> String {
        format!("x = −mean·ln(1 − u) = −{}·ln({})", Short(self.mean), Short(nonzero(1.0 - u)))
    }

    fn invert(&self, values: &mut [f64]) {
        tables::exponential::invert(values, self.mean);
    }
}
