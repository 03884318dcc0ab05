//! The Poisson and the binomial by rejection.
//!
//! From a mean of 10 both use transformed rejection: Hörmann (1993), "The transformed rejection
//! method for generating Poisson random variables", and "The generation of binomial random
//! variates".

use prng_core::Uniforms;

use super::sampler::verdict;
use super::{Cost, Moments, Sampler, Work, until_accepted};
use crate::distribution::{Short, nonzero};
use crate::{Binomial, Distribution, Error, Poisson};

const LEAST_MEAN: f64 = 10.0;

/// The envelope, in the papers' letters.
#[derive(Clone, Copy, Debug)]
struct Hat {
    a: f64,
    b: f64,
    centre: f64,
    /// The envelope's area.
    area: f64,
    /// Near the centre, a second uniform below this is accepted at once.
    squeeze: f64,
}

impl Hat {
    fn draw(
        &self,
        of: &impl Distribution,
        source: &mut dyn Uniforms,
        work: &mut Work,
    ) -> Result<f64, Error> {
        until_accepted(source, |source| {
            let (u, v) = (source.next_uniform(), source.next_uniform());
            let margin = nonzero(0.5 - (u - 0.5).abs());
            let offset = (2.0 * self.a / margin + self.b) * (u - 0.5);
            // The whole part is added last, so that a huge mean does not round the offset.
            let k = self.centre.floor() + (self.centre.fract() + offset).floor();
            let chance = || of.density(k) * (self.a / (margin * margin) + self.b) / self.area;
            let accepted = k >= 0.0 && ((margin >= 0.07 && v <= self.squeeze) || v < chance());
            work.note(|| {
                let [u, k, v, chance] = [u, k, v, chance()].map(Short);
                format!(
                    "u = {u} proposes {k}; v = {v} against mass/envelope = {chance}: {}",
                    verdict(accepted)
                )
            });
            Ok(accepted.then_some(k))
        })
    }
}

/// Below a mean of 10, uniforms are multiplied until the product falls under e^−mean. From there
/// on it is Hörmann's transformed rejection, PTRS.
#[derive(Clone, Debug)]
pub struct PoissonRejection {
    poisson: Poisson,
    hat: Option<Hat>,
}

impl PoissonRejection {
    /// The sampler of this distribution.
    pub fn new(poisson: Poisson) -> Self {
        let b = 0.931 + 2.53 * poisson.mean.sqrt();
        let hat = (poisson.mean >= LEAST_MEAN).then(|| Hat {
            a: -0.059 + 0.02483 * b,
            b,
            centre: poisson.mean + 0.43,
            area: 1.1239 + 1.1328 / (b - 3.4),
            squeeze: 0.9277 - 3.6224 / (b - 2.0),
        });
        Self { poisson, hat }
    }
}

impl Sampler for PoissonRejection {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        if let Some(hat) = &self.hat {
            return hat.draw(&self.poisson, source, work);
        }
        let (limit, mut product, mut count) = (libm::exp(-self.poisson.mean), 1.0, -1.0);
        until_accepted(source, |source| {
            let u = source.next_uniform();
            (product, count) = (product * u, count + 1.0);
            let accepted = product < limit || limit == 1.0;
            work.note(|| {
                let [u, product, limit] = [u, product, limit].map(Short);
                format!(
                    "u = {u}: product {product} against e^−mean = {limit}: {} {count}",
                    verdict(accepted)
                )
            });
            Ok(accepted.then_some(count))
        })
    }

    fn moments(&self) -> Moments {
        Moments::of(&self.poisson)
    }

    fn cost(&self) -> Cost {
        Cost::About(if self.hat.is_some() { 2.5 } else { self.poisson.mean + 1.0 })
    }
}

/// Counts the rarer outcome. Below a mean of 10 the geometric waits for it are added until they
/// pass n. From there on it is Hörmann's transformed rejection, BTRS.
#[derive(Clone, Debug)]
pub struct BinomialRejection {
    rarer: Binomial,
    counts_failures: bool,
    hat: Option<Hat>,
    moments: Moments,
}

impl BinomialRejection {
    /// The sampler of this distribution.
    pub fn new(binomial: Binomial) -> Self {
        let (moments, counts_failures) = (Moments::of(&binomial), binomial.p > 0.5);
        let rarer = if counts_failures { binomial.failures() } else { binomial };
        let (n, p) = (rarer.n, rarer.p);
        let sd = (n * p * (1.0 - p)).sqrt();
        let b = 1.15 + 2.53 * sd;
        let hat = (n * p >= LEAST_MEAN).then(|| Hat {
            a: -0.0873 + 0.0248 * b + 0.01 * p,
            b,
            centre: n * p + 0.5,
            area: (2.83 + 5.1 / b) * sd * rarer.density(((n + 1.0) * p).floor()),
            squeeze: 0.92 - 4.2 / b,
        });
        Self { rarer, counts_failures, hat, moments }
    }

    fn add_waits(&self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let (mut trial, mut count) = (0.0, -1.0);
        until_accepted(source, |source| {
            let u = source.next_uniform();
            trial += (libm::log(nonzero(1.0 - u)) / libm::log1p(-self.rarer.p)).floor() + 1.0;
            count += 1.0;
            let accepted = trial > self.rarer.n || self.rarer.p == 0.0;
            work.note(|| {
                let [u, trial, n] = [u, trial, self.rarer.n].map(Short);
                format!(
                    "u = {u}: the next comes at trial {trial} of {n}: {} {count}",
                    verdict(accepted)
                )
            });
            Ok(accepted.then_some(count))
        })
    }
}

impl Sampler for BinomialRejection {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let count = match &self.hat {
            Some(hat) => hat.draw(&self.rarer, source, work)?,
            None => self.add_waits(source, work)?,
        };
        if !self.counts_failures {
            return Ok(count);
        }
        work.note(|| format!("those are failures, so x = {}", Short(self.rarer.n - count)));
        Ok(self.rarer.n - count)
    }

    fn moments(&self) -> Moments {
        self.moments
    }

    fn cost(&self) -> Cost {
        Cost::About(if self.hat.is_some() { 2.5 } else { self.rarer.n * self.rarer.p + 1.0 })
    }
}
