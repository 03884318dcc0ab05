//! The Pareto distribution.

use std::ops::RangeInclusive;

use libm::log;

use crate::distribution::{Short, if_finite, nonzero, tails_from_tail};
use crate::math::elementary::{at_least, at_most, ln_ratio, scaled_exp};
use crate::math::{Lanes, Side, Tail, map_lanes, one};
use crate::{Distribution, Error, check, tables};

/// A power-law tail from `scale` upward: x = scale·(1 − u)^(−1/shape).
///
/// ```
/// use variates::{Distribution, Pareto};
///
/// let claim = Pareto::new(2.0, 1000.0)?;
/// assert!((claim.sf(10_000.0) - 0.01).abs() < 1e-15);
/// assert_eq!(claim.variance(), None);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pareto {
    shape: f64,
    scale: f64,
}

impl Pareto {
    /// The distribution with this shape and least value.
    ///
    /// # Errors
    /// Unless the shape is from 1e-4 to 1e18, and the scale positive and finite.
    pub fn new(shape: f64, scale: f64) -> Result<Self, Error> {
        Ok(Self { shape: check::shape("shape", shape)?, scale: check::positive("scale", scale)? })
    }

    /// The shape: moments below this order are finite.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// The scale, which is the least value.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    fn tail(&self, x: f64) -> Tail {
        Tail { ln: -self.shape * ln_ratio(at_least(x, self.scale), self.scale), side: Side::Upper }
    }

    /// The variate that goes with a standard exponential one.
    #[inline(always)]
    fn stretch<const N: usize>(&self, exponential: Lanes<N>) -> Lanes<N> {
        scaled_exp(exponential * (1.0 / self.shape), self.scale)
    }
}

impl Distribution for Pareto {
    tails_from_tail!();

    fn ln_density(&self, x: f64) -> f64 {
        if x < self.scale { f64::NEG_INFINITY } else { log(self.shape) - log(x) + self.tail(x).ln }
    }

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        one(tables::exponential::quantile(u, 1.0), |exponential| self.stretch(exponential))
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        one(-log(at_most(nonzero(q), 1.0)), |exponential| self.stretch(exponential))
    }

    fn mean(&self) -> Option<f64> {
        if_finite(self.scale * self.shape / (self.shape - 1.0).max(0.0))
    }

    fn variance(&self) -> Option<f64> {
        let mean = self.mean()?;
        if_finite(mean * mean / (self.shape * (self.shape - 2.0).max(0.0)))
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.scale..=f64::INFINITY
    }

    fn formula(&self, u: f64) -> String {
        let (scale, rest, shape) = (Short(self.scale), Short(nonzero(1.0 - u)), Short(self.shape));
        format!("x = scale·(1 − u)^(−1/shape) = {scale}·{rest}^(−1/{shape})")
    }

    fn invert(&self, values: &mut [f64]) {
        let this = *self;
        tables::exponential::invert(values, 1.0);
        map_lanes!(values, |exponential| this.stretch(exponential));
    }
}
