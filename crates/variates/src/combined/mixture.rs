//! A mixture of distributions.

use std::ops::RangeInclusive;

use libm::log;

use super::moments::mixed;
use crate::discrete::{TIE, Weights};
use crate::distribution::{nonzero, quantiles_from_tail};
use crate::math::{Side, ln_add, solve};
use crate::{Distribution, Error};

/// One of several distributions, each with a probability in proportion to its weight.
///
/// Its quantile is solved for. [`Composition`](crate::method::Composition) is faster, but takes
/// two uniforms and is not monotone.
#[derive(Clone, Debug)]
pub struct Mixture<D = Box<dyn Distribution>> {
    weights: Weights,
    parts: Vec<D>,
}

impl<D: Distribution> Mixture<D> {
    /// The mixture of these parts. The weights need not sum to 1.
    ///
    /// # Errors
    /// Unless each part has a weight, none negative and some positive.
    pub fn new(weights: &[f64], parts: Vec<D>) -> Result<Self, Error> {
        let (weights, parts) = Weights::select(weights, parts)?;
        Ok(Self { weights, parts })
    }

    /// The parts of positive weight.
    pub fn parts(&self) -> &[D] {
        &self.parts
    }

    /// The probability of each of the [`parts`](Self::parts).
    pub fn probabilities(&self) -> &[f64] {
        &self.weights.each
    }

    fn pairs(&self) -> impl Iterator<Item = (f64, &D)> + Clone {
        self.weights.each.iter().copied().zip(&self.parts)
    }

    fn total(&self, function: impl Fn(&D) -> f64) -> f64 {
        self.pairs().map(|(p, part)| p * function(part)).sum()
    }

    fn ln_total(&self, function: impl Fn(&D) -> f64) -> f64 {
        self.pairs().map(|(p, part)| log(p) + function(part)).fold(f64::NEG_INFINITY, ln_add)
    }

    fn hull(&self, ends: impl Fn(&D) -> (f64, f64)) -> (f64, f64) {
        let empty = (f64::INFINITY, f64::NEG_INFINITY);
        self.parts.iter().map(ends).fold(empty, |all, one| (all.0.min(one.0), all.1.max(one.1)))
    }

    fn tail_quantile(&self, p: f64, side: Side) -> f64 {
        let end = if side == Side::Lower { *self.support().start() } else { *self.support().end() };
        if p == 0.0 && end.is_finite() {
            return end;
        }
        let p = nonzero(p);
        // The mixture's quantile lies among those of its parts.
        let (low, high) = self.hull(|part| {
            let x = if side == Side::Lower { part.quantile(p) } else { part.upper_quantile(p) };
            (x, x)
        });
        let tail = |x| if side == Side::Lower { self.cdf(x) } else { self.sf(x) };
        if self.is_discrete() {
            return solve::least(low, high, |x| side.sign() * (tail(x) / p - 1.0) >= -TIE);
        }
        solve::newton(low, high, low, |x| {
            let tail = tail(x);
            // Rounding must not hide a tie, since the next part may start far away.
            (side.sign() * log(tail / p) + f64::EPSILON, self.density(x) / tail)
        })
    }
}

impl<D: Distribution> Distribution for Mixture<D> {
    quantiles_from_tail!();

    fn cdf(&self, x: f64) -> f64 {
        self.total(|part| part.cdf(x)).min(1.0)
    }

    fn sf(&self, x: f64) -> f64 {
        self.total(|part| part.sf(x)).min(1.0)
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        self.ln_total(|part| part.ln_cdf(x)).min(0.0)
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.ln_total(|part| part.ln_sf(x)).min(0.0)
    }

    fn density(&self, x: f64) -> f64 {
        self.total(|part| part.density(x))
    }

    fn ln_density(&self, x: f64) -> f64 {
        self.ln_total(|part| part.ln_density(x))
    }

    fn mean(&self) -> Option<f64> {
        mixed(self.pairs().map(|(p, part)| (p, part.mean(), None))).0
    }

    fn variance(&self) -> Option<f64> {
        let parts: Vec<_> =
            self.pairs().map(|(p, part)| (p, part.mean(), part.variance())).collect();
        mixed(parts.into_iter()).1
    }

    fn support(&self) -> RangeInclusive<f64> {
        let (min, max) = self.hull(|part| part.support().into_inner());
        min..=max
    }

    fn is_discrete(&self) -> bool {
        self.parts.iter().any(D::is_discrete)
    }
}
