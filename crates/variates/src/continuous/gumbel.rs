//! The Gumbel distribution.

use std::f64::consts::{EULER_GAMMA, PI};
use std::ops::RangeInclusive;

use libm::{exp, log, log1p};

use super::line::Line;
use crate::distribution::{Short, if_finite, nonzero, tails_from_tail};
use crate::math::elementary::{at_least, at_most, ln};
use crate::math::{Lanes, Side, Tail, map_lanes, one};
use crate::{Distribution, Error, check};

/// The largest of many values with light tails: x = location − scale·ln(−ln u).
///
/// ```
/// use variates::{Distribution, Gumbel};
///
/// let yearly_flood = Gumbel::new(3.0, 0.5)?;
/// let once_a_century = yearly_flood.upper_quantile(0.01);
/// assert!((once_a_century - 5.300075).abs() < 1e-6);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gumbel(Line);

impl Gumbel {
    /// The distribution with this location and scale.
    ///
    /// # Errors
    /// Unless both are finite and the scale is positive.
    pub fn new(location: f64, scale: f64) -> Result<Self, Error> {
        let origin = check::finite("location", location)?;
        Ok(Self(Line { origin, unit: check::positive("scale", scale)? }))
    }

    /// The location, which is the mode.
    pub fn location(&self) -> f64 {
        self.0.origin
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.0.unit
    }

    fn tail(&self, x: f64) -> Tail {
        match self.0.score(x) {
            // Here 1 − exp(−e^−z) is e^−z, which may underflow.
            z @ 40.0.. => Tail { ln: -z, side: Side::Upper },
            z => Tail { ln: -exp(-z), side: Side::Lower },
        }
    }

    #[inline(always)]
    fn invert_lanes<const N: usize>(&self, u: Lanes<N>) -> Lanes<N> {
        let u = u.map(inside);
        // Zero times u passes a NaN on, which the logarithm would not.
        (u * 0.0 - ln(-ln(u))).map(|z| self.0.at(z))
    }
}

#[inline(always)]
fn inside(u: f64) -> f64 {
    at_most(at_least(nonzero(u), f64::MIN_POSITIVE), 1.0_f64.next_down())
}

impl Distribution for Gumbel {
    tails_from_tail!();

    fn ln_density(&self, x: f64) -> f64 {
        match self.0.score(x) {
            f64::NEG_INFINITY => f64::NEG_INFINITY,
            z => -z - exp(-z) - log(self.scale()),
        }
    }

    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        one(u, |u| self.invert_lanes(u))
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        self.0.at(-log(-log1p(-inside(q))))
    }

    fn mean(&self) -> Option<f64> {
        if_finite(self.location() + EULER_GAMMA * self.scale())
    }

    fn variance(&self) -> Option<f64> {
        if_finite(PI * PI / 6.0 * self.scale() * self.scale())
    }

    fn support(&self) -> RangeInclusive<f64> {
        f64::NEG_INFINITY..=f64::INFINITY
    }

    fn formula(&self, u: f64) -> String {
        let [location, scale, u] = [self.location(), self.scale(), inside(u)].map(Short);
        format!("x = location − scale·ln(−ln u) = {location} − {scale}·ln(−ln({u}))")
    }

    fn invert(&self, values: &mut [f64]) {
        let this = *self;
        map_lanes!(values, |u| this.invert_lanes(u));
    }
}
