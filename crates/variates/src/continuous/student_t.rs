//! Student's t distribution.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;

use libm::{exp, log};

use super::cells::{Cells, Pearson, Solution};
use crate::distribution::{nonzero, quantiles_from_tail, tails_from_tail};
use crate::math::beta::{BetaShape, Point};
use crate::math::elementary::saturate;
use crate::math::{Side, Tail};
use crate::{Distribution, Error, check};

/// A normal variate divided by the root of an independent chi-square over its degrees of freedom.
#[derive(Clone, Debug)]
pub struct StudentT {
    df: f64,
    /// The distribution of df/(df + t²).
    beta: BetaShape,
    cells: Cells,
}

impl StudentT {
    /// The distribution with `df` degrees of freedom, which need not be whole.
    ///
    /// # Errors
    /// Unless `df` is from 1e-4 to 1e18.
    pub fn new(df: f64) -> Result<Self, Error> {
        let df = check::shape("df", df)?;
        Ok(Self { df, beta: BetaShape::new(0.5 * df, 0.5), cells: Cells::new() })
    }

    /// The degrees of freedom.
    pub fn df(&self) -> f64 {
        self.df
    }

    fn point(&self, t: f64) -> Point {
        match t.abs() {
            1e100.. => Point::from_logit(log(self.df) - 2.0 * log(t.abs())),
            _ => Point::new(self.df / (self.df + t * t), t * t / (self.df + t * t)),
        }
    }

    fn tail(&self, t: f64) -> Tail {
        let ln = self.beta.tail(self.point(t)).ln_on(Side::Lower) - LN_2;
        Tail { ln, side: if t > 0.0 { Side::Upper } else { Side::Lower } }
    }

    fn tail_quantile(&self, p: f64, side: Side) -> f64 {
        self.cells.quantile(self, p, side)
    }
}

impl Pearson for StudentT {
    fn solve(&self, p: f64, side: Side) -> Solution {
        let t = match Side::Lower.smaller(2.0 * nonzero(p)) {
            (0.0, _) => 0.0,
            (both, end) => {
                let size = exp(0.5 * (log(self.df) - self.beta.logit_quantile(both, end)));
                saturate(-side.sign() * size)
            }
        };
        let quadratic = self.df + t * t;
        Solution {
            x: t,
            ln_kernel: self.ln_density(t) + log(quadratic),
            numerator: [-(self.df + 1.0) * t, -(self.df + 1.0)],
            denominator: [quadratic, 2.0 * t, 1.0],
        }
    }
}

impl Distribution for StudentT {
    tails_from_tail!();
    quantiles_from_tail!();

    fn ln_density(&self, t: f64) -> f64 {
        // The density is flat this near to zero, where the quotient would be 0/0.
        let t = t.abs().max(1e-20);
        self.beta.ln_kernel(self.point(t)) - log(t)
    }

    fn mean(&self) -> Option<f64> {
        (self.df > 1.0).then_some(0.0)
    }

    fn variance(&self) -> Option<f64> {
        (self.df > 2.0).then(|| self.df / (self.df - 2.0))
    }

    fn support(&self) -> RangeInclusive<f64> {
        f64::NEG_INFINITY..=f64::INFINITY
    }

    fn invert(&self, values: &mut [f64]) {
        self.cells.invert(self, values);
    }
}
