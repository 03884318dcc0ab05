//! The gamma and the beta by rejection.

use libm::{exp, log, log1p};
use prng_core::Uniforms;

use super::sampler::verdict;
use super::{Cost, Moments, Sampler, Work, until_accepted};
use crate::distribution::{Short, nonzero};
use crate::math::elementary::saturate;
use crate::math::{beta::Point, normal, stirling::deviance};
use crate::{Beta, Error, Gamma};

/// A standard gamma variate as y·e^t, since a tiny shape makes the product underflow.
fn standard_gamma(
    shape: f64,
    source: &mut dyn Uniforms,
    work: &mut Work,
) -> Result<(f64, f64), Error> {
    let d = if shape < 1.0 { shape + 1.0 } else { shape } - 1.0 / 3.0;
    let y = until_accepted(source, |source| {
        let (first, u) = (source.next_uniform(), source.next_uniform());
        let z = normal::quantile(first);
        let w = (z / (9.0 * d).sqrt()).max(-1.0);
        let rise = d * w * (3.0 + w * (3.0 + w));
        let y = d * (1.0 + w) * (1.0 + w) * (1.0 + w);
        let chance = exp(0.5 * z * z - deviance(d, y, -rise, || log(d) + 3.0 * log1p(w)));
        work.note(|| {
            let [first, z, y, v, bound] = [first, z, y, u, chance].map(Short);
            format!(
                "u = {first} gives z = {z} and proposes {y}; v = {v} against {bound}: {}",
                verdict(u < chance)
            )
        });
        Ok((u < chance).then_some(y))
    })?;
    if shape >= 1.0 {
        return Ok((y, 0.0));
    }
    let u = source.next_uniform();
    source.status()?;
    work.note(|| format!("the shape is below 1, so multiply by {}^(1/{})", Short(u), Short(shape)));
    Ok((y, log(nonzero(u)) / shape))
}

/// The cube of a shifted normal, accepted over 95% of the time.
///
/// Marsaglia and Tsang (2000), "A simple method for generating gamma variables", *ACM TOMS* 26(3).
#[derive(Clone, Debug)]
pub struct GammaRejection(Gamma);

impl GammaRejection {
    /// The sampler of this distribution.
    pub fn new(gamma: Gamma) -> Self {
        Self(gamma)
    }
}

impl Sampler for GammaRejection {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let (y, t) = standard_gamma(self.0.shape(), source, work)?;
        let x = saturate(y * exp(t) * self.0.scale());
        work.note(|| format!("with the scale, x = {}", Short(x)));
        Ok(x)
    }

    fn moments(&self) -> Moments {
        Moments::of(&self.0)
    }

    fn cost(&self) -> Cost {
        Cost::About(3.0)
    }
}

/// G₁/(G₁ + G₂) for two gamma variates made as by [`GammaRejection`].
#[derive(Clone, Debug)]
pub struct BetaRejection(Beta);

impl BetaRejection {
    /// The sampler of this distribution.
    pub fn new(beta: Beta) -> Self {
        Self(beta)
    }
}

impl Sampler for BetaRejection {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let [alpha, beta] = [self.0.alpha(), self.0.beta()];
        let first = standard_gamma(alpha, source, work)?;
        let second = standard_gamma(beta, source, work)?;
        let at = Point::from_logit(log(first.0 / second.0) + (first.1 - second.1));
        let x = self.0.place(at.x, at.y);
        work.note(|| format!("the first gamma's share of their sum gives x = {}", Short(x)));
        Ok(x)
    }

    fn moments(&self) -> Moments {
        Moments::of(&self.0)
    }

    fn cost(&self) -> Cost {
        Cost::About(6.0)
    }
}
