//! The discrete uniform distribution.

use std::ops::RangeInclusive;

use crate::distribution::Short;
use crate::math::elementary::{at_least, at_most, map};
use crate::{Distribution, Error};

/// Each whole number from `min` to `max` is equally likely.
///
/// Inversion takes one uniform, so the chances are even only if the generator has far more
/// uniforms than the range has values. A 32-bit generator has 2^32, and none has more than 2^53.
/// For a range above a million, use [`prng_core::bridge::next_up_to`], which is exactly even.
///
/// ```
/// use variates::{DiscreteUniform, prng_core::SplitMix64};
///
/// let roll: i64 = DiscreteUniform::new(1, 6)?.sample_int(&mut SplitMix64::new(1));
/// assert!((1..=6).contains(&roll));
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DiscreteUniform {
    min: f64,
    max: f64,
    count: f64,
}

impl DiscreteUniform {
    /// The distribution from `min` to `max`, both included.
    ///
    /// # Errors
    /// Unless they are in order, and within the ±2^53 where a double holds every whole number.
    /// The range may hold at most 2^53 values.
    pub fn new(min: i64, max: i64) -> Result<Self, Error> {
        const LIMIT: i64 = 1 << 53;
        if !(-LIMIT..=LIMIT).contains(&min) {
            return Err(Error::parameter("min", min, "from -2^53 to 2^53"));
        }
        let most = LIMIT.min(min + (LIMIT - 1));
        if !(min..=most).contains(&max) {
            return Err(Error::parameter("max", max, format_args!("from min, {min}, to {most}")));
        }
        Ok(Self { min: min as f64, max: max as f64, count: (max - min + 1) as f64 })
    }

    /// The least value.
    pub fn min(&self) -> i64 {
        self.min as i64
    }

    /// The greatest value.
    pub fn max(&self) -> i64 {
        self.max as i64
    }

    fn count_through(&self, x: f64) -> f64 {
        at_most(at_least(x.floor() - self.min + 1.0, 0.0), self.count)
    }
}

impl Distribution for DiscreteUniform {
    fn cdf(&self, x: f64) -> f64 {
        self.count_through(x) / self.count
    }

    fn sf(&self, x: f64) -> f64 {
        (self.count - self.count_through(x)) / self.count
    }

    fn ln_density(&self, x: f64) -> f64 {
        if x.is_nan() {
            return x;
        }
        let is_possible = x.fract() == 0.0 && self.support().contains(&x);
        if is_possible { -libm::log(self.count) } else { f64::NEG_INFINITY }
    }

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        // The product may round across a step, so the nearest step is compared with u itself.
        let nearest = (u * self.count).round_ties_even();
        let index = if u <= nearest / self.count { nearest - 1.0 } else { nearest };
        at_most(at_least(self.min + index, self.min), self.max)
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        at_most(at_least(self.max - (q * self.count).floor(), self.min), self.max)
    }

    fn mean(&self) -> Option<f64> {
        Some(self.min.midpoint(self.max))
    }

    fn variance(&self) -> Option<f64> {
        Some((self.count * self.count - 1.0) / 12.0)
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.min..=self.max
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn formula(&self, u: f64) -> String {
        let u = Short(crate::distribution::nonzero(u));
        format!("x = min − 1 + ⌈count·u⌉ = {} + ⌈{}·{u}⌉", self.min - 1.0, self.count)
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
