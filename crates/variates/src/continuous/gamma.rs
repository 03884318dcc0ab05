//! The gamma distribution, with the Erlang and the chi-square.

use std::ops::RangeInclusive;

use libm::{exp, expm1, log};

use super::cells::{Cells, Pearson, Solution};
use crate::distribution::{if_finite, nonzero, quantiles_from_tail, tails_from_tail};
use crate::math::elementary::{at_most, map};
use crate::math::{Side, Tail, gamma::GammaShape};
use crate::{Distribution, Error, check};

/// The density x^(shape − 1)·e^(−x/scale), scaled to a total of 1.
///
/// With a tiny shape many values underflow, and are 0.
#[derive(Clone, Debug)]
pub struct Gamma {
    standard: GammaShape,
    pub(crate) scale: f64,
    cells: Cells,
}

impl Gamma {
    /// The distribution with mean `shape`·`scale`.
    ///
    /// # Errors
    /// Unless the shape is from 1e-4 to 1e18, and the scale positive and finite.
    pub fn new(shape: f64, scale: f64) -> Result<Self, Error> {
        let standard = GammaShape::new(check::shape("shape", shape)?);
        Ok(Self { standard, scale: check::positive("scale", scale)?, cells: Cells::new() })
    }

    /// The distribution with mean `shape`/`rate`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_rate(shape: f64, rate: f64) -> Result<Self, Error> {
        Self::new(shape, 1.0 / check::positive("rate", rate)?)
    }

    /// The Erlang distribution: the sum of `k` exponential phases, with this mean in all.
    ///
    /// # Errors
    /// Unless `k` is from 1 to 1e18, and the mean positive and finite.
    pub fn erlang(k: u64, mean: f64) -> Result<Self, Error> {
        let k = check::shape("k", k as f64)?;
        Self::new(k, check::positive("mean", mean)? / k)
    }

    /// The chi-square distribution with `df` degrees of freedom, which need not be whole.
    ///
    /// # Errors
    /// Unless `df` is from 1e-4 to 1e18.
    pub fn chi_square(df: f64) -> Result<Self, Error> {
        let standard = GammaShape::new(0.5 * check::shape("df", df)?);
        Ok(Self { standard, scale: 2.0, cells: Cells::new() })
    }

    /// The shape.
    pub fn shape(&self) -> f64 {
        self.standard.a
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The rate, which is 1 over the scale.
    pub fn rate(&self) -> f64 {
        1.0 / self.scale
    }

    fn tail(&self, x: f64) -> Tail {
        self.standard.tail(x / self.scale)
    }

    fn tail_quantile(&self, p: f64, side: Side) -> f64 {
        at_most(self.scale * self.cells.quantile(&self.standard, p, side), f64::MAX)
    }
}

impl Pearson for GammaShape {
    fn solve(&self, p: f64, side: Side) -> Solution {
        let (s, ln_kernel) = match (p, side) {
            (0.0, Side::Lower) => (f64::NEG_INFINITY, f64::NEG_INFINITY),
            _ => self.log_quantile(nonzero(p), side),
        };
        let x = if s > -700.0 { self.a * exp(s) } else { exp(s + log(self.a)) };
        let numerator = [-self.a * expm1(s) - 1.0, -1.0];
        Solution { x, ln_kernel, numerator, denominator: [x, 1.0, 0.0] }
    }
}

impl Distribution for Gamma {
    tails_from_tail!();
    quantiles_from_tail!();

    fn ln_density(&self, x: f64) -> f64 {
        match x / self.scale {
            0.0 if self.shape() < 1.0 => f64::INFINITY,
            0.0 if self.shape() == 1.0 => -log(self.scale),
            t if t > 0.0 && t.is_finite() => self.standard.ln_kernel(t) - log(x),
            _ => f64::NEG_INFINITY,
        }
    }

    fn mean(&self) -> Option<f64> {
        if_finite(self.shape() * self.scale)
    }

    fn variance(&self) -> Option<f64> {
        if_finite(self.shape() * self.scale * self.scale)
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=f64::INFINITY
    }

    fn invert(&self, values: &mut [f64]) {
        let scale = self.scale;
        self.cells.invert(&self.standard, values);
        map(values, move |x| at_most(scale * x, f64::MAX));
    }
}
