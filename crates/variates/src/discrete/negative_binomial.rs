//! The negative binomial distribution, with the geometric.

use std::ops::RangeInclusive;

use libm::{log, log1p};

use super::counts::{Counts, Cumulants, Estimate, cornish_fisher, distribution_from_counts};
use crate::lazy::Lazy;
use crate::math::beta::{BetaShape, Point};
use crate::math::{Side, Tail, normal};
use crate::tables::Steps;
use crate::{Distribution, Error, Gamma, check};

/// The number of failures before success number `r`, when each trial succeeds with probability `p`.
///
/// A count above 2^53 is rounded to a double.
///
/// ```
/// use variates::{Distribution, NegativeBinomial};
///
/// let misses = NegativeBinomial::geometric(0.25)?;
/// assert!((misses.density(1.0) - 0.75 * 0.25).abs() < 1e-14);
/// assert_eq!(NegativeBinomial::new(3.0, 0.25)?.mean(), Some(9.0));
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct NegativeBinomial {
    r: f64,
    p: f64,
    /// What the count tends to, once scaled, as successes grow rare.
    limit: Gamma,
    table: Lazy<Steps>,
}

impl NegativeBinomial {
    /// The distribution with mean r·(1 − p)/p. `r` need not be whole.
    ///
    /// # Errors
    /// Unless `r` is from 1e-4 to 1e18, and `p` from 1e-18 to 1.
    #[inline]
    pub fn new(r: f64, p: f64) -> Result<Self, Error> {
        let limit = Gamma::new(check::shape("r", r)?, 1.0)?;
        check::require((1e-18..=1.0).contains(&p), "p", p, "above 0, from 1e-18 to 1")?;
        Ok(Self { r, p, limit, table: Lazy::default() })
    }

    /// The geometric distribution: the number of failures before the first success.
    ///
    /// # Errors
    /// Unless `p` is from 1e-18 to 1.
    pub fn geometric(p: f64) -> Result<Self, Error> {
        Self::new(1.0, p)
    }

    /// The number of successes that ends the count.
    pub fn r(&self) -> f64 {
        self.r
    }

    /// The probability of a success.
    pub fn p(&self) -> f64 {
        self.p
    }

    fn point(&self) -> Point {
        Point::new(self.p, 1.0 - self.p)
    }
}

impl Counts for NegativeBinomial {
    fn tail_at(&self, k: f64) -> Tail {
        if self.r == 1.0 {
            return Tail { ln: (k + 1.0) * log1p(-self.p), side: Side::Upper };
        }
        BetaShape::new(self.r, k + 1.0).tail(self.point())
    }

    fn cumulants(&self) -> Cumulants {
        let odds = (1.0 - self.p) / self.p;
        let variance = odds / self.p;
        let each =
            [odds, variance, variance * (1.0 + 2.0 * odds), variance * (1.0 + 6.0 * variance)];
        each.map(|cumulant| self.r * cumulant)
    }

    #[inline]
    fn table(&self) -> &Lazy<Steps> {
        &self.table
    }

    fn estimate(&self, p: f64, side: Side) -> Estimate {
        let rate = -log1p(-self.p);
        if self.r == 1.0 {
            let x = -Tail { ln: log(p), side }.ln_on(Side::Upper) / rate - 1.0;
            return Estimate { whole: 0.0, x, error: 4.0 * super::TIE * (x + 1.0) };
        }
        let expansion = cornish_fisher(self.cumulants(), side.sign() * normal::quantile(p));
        if expansion.error < 1.0 || self.p > 0.1 {
            return expansion;
        }
        let gamma =
            if side == Side::Lower { self.limit.quantile(p) } else { self.limit.upper_quantile(p) };
        Estimate { whole: 0.0, x: gamma / rate - 0.5 * (self.r + 1.0), error: f64::INFINITY }
    }
}

impl Distribution for NegativeBinomial {
    distribution_from_counts!();

    fn ln_density(&self, k: f64) -> f64 {
        match k {
            _ if k.is_nan() => k,
            0.0 => self.r * log(self.p),
            1.0.. if k.fract() == 0.0 => BetaShape::new(self.r, k).ln_kernel(self.point()) - log(k),
            _ => f64::NEG_INFINITY,
        }
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=if self.p < 1.0 { f64::INFINITY } else { 0.0 }
    }
}
