//! Acceptance–rejection under an envelope.

use std::fmt;

use prng_core::Uniforms;

use super::sampler::{verdict, within_trials};
use super::{Cost, Moments, Sampler, Work};
use crate::distribution::Short;
use crate::math::normal;
use crate::{Distribution, Error, Exponential, Normal, check};

/// Draws from a caller's density f, under an envelope c·g where g is easy to draw from.
///
/// A value y from g is accepted if u·c·g(y) < f(y). Von Neumann (1951).
///
/// ```
/// use variates::method::{Rejection, Sampler};
/// use variates::{Uniform, prng_core::SplitMix64};
///
/// let mut ramp = Rejection::new(|x| 2.0 * x, Uniform::new(0.0, 1.0)?, 2.0)?;
/// ramp.fill(&mut SplitMix64::new(1), &mut [0.0; 1000])?;
/// assert!((1800..2200).contains(&ramp.trials()));
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone)]
pub struct Rejection<F, D> {
    density: F,
    proposal: D,
    factor: f64,
    trials: u64,
    accepted: u64,
}

impl<F: Fn(f64) -> f64, D: Distribution> Rejection<F, D> {
    /// The sampler of `density`, which need not total 1, under `factor` times `proposal`'s.
    ///
    /// A draw fails with [`Error::EnvelopeTooLow`] on finding the density above the envelope, and
    /// gives up after a million trials.
    ///
    /// # Errors
    /// Unless `factor` is positive and finite.
    pub fn new(density: F, proposal: D, factor: f64) -> Result<Self, Error> {
        let factor = check::positive("the envelope's factor", factor)?;
        Ok(Self { density, proposal, factor, trials: 0, accepted: 0 })
    }

    /// How many values have been proposed.
    pub fn trials(&self) -> u64 {
        self.trials
    }

    /// How many have been accepted.
    pub fn accepted(&self) -> u64 {
        self.accepted
    }
}

impl<F, D: fmt::Debug> fmt::Debug for Rejection<F, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rejection")
            .field("proposal", &self.proposal)
            .field("factor", &self.factor)
            .finish_non_exhaustive()
    }
}

impl<F: Fn(f64) -> f64 + Send, D: Distribution> Sampler for Rejection<F, D> {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        within_trials(1_000_000, source, |source| {
            let (first, u) = (source.next_uniform(), source.next_uniform());
            let x = self.proposal.quantile(first);
            let (density, envelope) = ((self.density)(x), self.factor * self.proposal.density(x));
            check::require(density >= 0.0, "the density", density, "a number, and not negative")?;
            // An envelope that just touches the density may round to just below it.
            if density > envelope * (1.0 + 1e-12) {
                return Err(Error::EnvelopeTooLow { x, density, envelope });
            }
            let accepted = u * envelope < density;
            self.trials += 1;
            self.accepted += u64::from(accepted);
            work.note(|| {
                let [first, x, u, ratio] = [first, x, u, density / envelope].map(Short);
                format!(
                    "u = {first} proposes {x}; v = {u} against density/envelope = {ratio}: {}",
                    verdict(accepted)
                )
            });
            Ok(accepted.then_some(x))
        })
    }

    fn moments(&self) -> Moments {
        Moments::default()
    }

    fn cost(&self) -> Cost {
        Cost::About(2.0 * (self.trials + 1) as f64 / (self.accepted + 1) as f64)
    }
}

/// A normal's size by rejection under an exponential envelope, and then a random sign.
///
/// The factor is √(2e/π), so 76% of trials are accepted.
#[derive(Clone, Debug)]
pub struct NormalRejection {
    normal: Normal,
    size: Rejection<fn(f64) -> f64, Exponential>,
}

impl NormalRejection {
    /// The sampler of this distribution.
    pub fn new(normal: Normal) -> Self {
        let density: fn(f64) -> f64 = |z| 2.0 * libm::exp(normal::ln_density(z));
        let factor = (2.0 * std::f64::consts::E / std::f64::consts::PI).sqrt();
        let proposal = Exponential { mean: 1.0 };
        Self { normal, size: Rejection { density, proposal, factor, trials: 0, accepted: 0 } }
    }
}

impl PartialEq for NormalRejection {
    fn eq(&self, other: &Self) -> bool {
        self.normal == other.normal
    }
}

impl Sampler for NormalRejection {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let size = self.size.sample_showing(source, work)?;
        let u = source.next_uniform();
        source.status()?;
        let z = if u < 0.5 { -size } else { size };
        let x = self.normal.at_score(z);
        work.note(|| {
            format!("u = {} gives the sign: z = {}, x = {}", Short(u), Short(z), Short(x))
        });
        Ok(x)
    }

    fn moments(&self) -> Moments {
        Moments::of(&self.normal)
    }

    fn cost(&self) -> Cost {
        Cost::About(2.0 * self.size.factor + 1.0)
    }
}
