//! The log-logistic distribution.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use libm::{log, log1p, sin};

use crate::distribution::{Short, if_finite, nonzero, tails_from_tail};
use crate::math::elementary::{at_least, at_most, ln, ln_ratio, scaled_exp};
use crate::math::{Lanes, Side, Tail, map_lanes, one};
use crate::{Distribution, Error, check};

/// A value whose logarithm is logistic, also called Fisk's distribution:
/// x = scale·(u/(1 − u))^(1/shape).
///
/// ```
/// use variates::{Distribution, LogLogistic};
///
/// let repair = LogLogistic::new(2.0, 10.0)?;
/// assert!((repair.quantile(0.9) - 30.0).abs() < 1e-12);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LogLogistic {
    shape: f64,
    scale: f64,
}

impl LogLogistic {
    /// The distribution with this shape, and with `scale` for its median.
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

    /// The scale, which is the median.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    fn tail(&self, x: f64) -> Tail {
        let logit = self.shape * ln_ratio(at_least(x, 0.0), self.scale);
        let ln = -logit.abs() - log1p(libm::exp(-logit.abs()));
        Tail { ln, side: if logit < 0.0 { Side::Lower } else { Side::Upper } }
    }

    /// The variate with these odds of a smaller one.
    #[inline(always)]
    fn at_odds<const N: usize>(&self, odds: Lanes<N>) -> Lanes<N> {
        let x = scaled_exp(ln(odds) * (1.0 / self.shape), self.scale);
        Lanes::from_fn(|i| if odds[i] >= f64::MIN_POSITIVE { x[i] } else { 0.0 * odds[i] })
    }
}

#[inline(always)]
fn odds(u: f64) -> f64 {
    let u = at_most(at_least(u, 0.0), 1.0_f64.next_down());
    u / (1.0 - u)
}

impl Distribution for LogLogistic {
    tails_from_tail!();

    fn ln_density(&self, x: f64) -> f64 {
        match x {
            0.0 if self.shape < 1.0 => f64::INFINITY,
            0.0 if self.shape == 1.0 => -log(self.scale),
            ..=0.0 => f64::NEG_INFINITY,
            _ => log(self.shape) - log(x) + self.ln_cdf(x) + self.ln_sf(x),
        }
    }

    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        one(odds(u), |odds| self.at_odds(odds))
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        let q = at_most(nonzero(q), 1.0);
        one((1.0 - q) / q, |odds| self.at_odds(odds))
    }

    fn mean(&self) -> Option<f64> {
        let angle = PI / self.shape;
        if_finite(self.scale * (angle / sin(angle))).filter(|_| self.shape > 1.0)
    }

    fn variance(&self) -> Option<f64> {
        let (mean, angle) = (self.mean()?, PI / self.shape);
        // tan(b)/b − 1 cancels for a large shape, where its series takes over.
        let ratio = match angle * angle {
            square @ ..1e-5 => square * (1.0 / 3.0 + square * 2.0 / 15.0),
            _ => libm::tan(angle) / angle - 1.0,
        };
        if_finite(mean * ratio * mean).filter(|_| self.shape > 2.0)
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=f64::INFINITY
    }

    fn formula(&self, u: f64) -> String {
        let [scale, odds, shape] = [self.scale, odds(u), self.shape].map(Short);
        format!("x = scale·(u/(1 − u))^(1/shape) = {scale}·{odds}^(1/{shape})")
    }

    fn invert(&self, values: &mut [f64]) {
        let this = *self;
        map_lanes!(values, |u| this.at_odds(u.map(odds)));
    }
}
