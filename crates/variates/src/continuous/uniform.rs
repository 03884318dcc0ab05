//! The uniform distribution.

use std::ops::RangeInclusive;

use super::interval::Interval;
use crate::distribution::Short;
use crate::math::elementary::map;
use crate::{Distribution, Error, check};

/// Every value from `min` to `max` is equally likely: x = min + (max − min)·u.
///
/// ```
/// use variates::{Distribution, Uniform};
///
/// assert_eq!(Uniform::new(2.0, 10.0)?.quantile(0.25), 4.0);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uniform(Interval);

impl Uniform {
    /// The distribution between any finite bounds.
    ///
    /// # Errors
    /// Unless `min` is below `max`.
    pub fn new(min: f64, max: f64) -> Result<Self, Error> {
        check::bounds(min, max)?;
        Ok(Self(Interval::new(min, max)))
    }

    /// The lower bound.
    pub fn min(&self) -> f64 {
        self.0.min
    }

    /// The upper bound.
    pub fn max(&self) -> f64 {
        self.0.max
    }
}

impl Distribution for Uniform {
    fn cdf(&self, x: f64) -> f64 {
        self.0.below(x)
    }

    fn sf(&self, x: f64) -> f64 {
        self.0.above(x)
    }

    fn ln_density(&self, x: f64) -> f64 {
        match x {
            _ if x.is_nan() => x,
            _ if self.0.excludes(x) => f64::NEG_INFINITY,
            _ => -self.0.ln_width(),
        }
    }

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        // Measured from the nearer end, so that a bound of zero keeps the digits beside it.
        if self.0.max.abs() < self.0.min.abs() && u > 0.5 {
            self.0.down(1.0 - u)
        } else {
            self.0.up(u)
        }
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        if q > 0.5 { self.0.up(1.0 - q) } else { self.0.down(q) }
    }

    fn mean(&self) -> Option<f64> {
        Some(self.0.min.midpoint(self.0.max))
    }

    fn variance(&self) -> Option<f64> {
        self.0.variance(1.0 / 12.0)
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.0.min..=self.0.max
    }

    fn formula(&self, u: f64) -> String {
        let (a, width) = (Short(self.0.min), Short(self.0.max - self.0.min));
        format!("x = min + (max − min)·u = {a} + {width}·{}", Short(u))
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
