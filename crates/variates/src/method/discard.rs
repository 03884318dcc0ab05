//! Truncation by rejection.

use prng_core::Uniforms;

use super::convolution::MAX_COST;
use super::sampler::{verdict, within_trials};
use super::{Cost, Inversion, Moments, Sampler, Work};
use crate::combined::check_range;
use crate::distribution::Short;
use crate::{Distribution, Error, Truncated, check};

/// Draws until a value lies from `min` to `max`, both included.
#[derive(Clone, Debug)]
pub struct Discard<S> {
    of: S,
    min: f64,
    max: f64,
    expected_trials: f64,
    max_trials: u64,
    moments: Moments,
}

impl<S: Sampler> Discard<S> {
    /// Truncates any sampler. The range's probability is not known, so a draw gives up after a
    /// million trials, or fewer dear ones, and the moments are not known either.
    ///
    /// # Errors
    /// If `min` is above `max`.
    pub fn new(of: S, min: f64, max: f64) -> Result<Self, Error> {
        check_range(min, max)?;
        let max_trials = (MAX_COST / of.cost().average()).clamp(100.0, 1e6) as u64;
        Ok(Self { of, min, max, expected_trials: 2.0, max_trials, moments: Moments::default() })
    }
}

impl<D: Distribution> Discard<Inversion<D>> {
    /// Truncates a distribution.
    ///
    /// # Errors
    /// If the range's probability is below 1e-5. [`Truncated`] inverts any range.
    pub fn from_distribution(of: D, min: f64, max: f64) -> Result<Self, Error> {
        let truncated = Truncated::new(&of, min, max)?;
        let mass = libm::exp(truncated.ln_mass);
        let allowed = "at least 1e-5 for rejection to accept a value in time (inversion takes any)";
        check::require(mass >= 1e-5, "the range's probability", mass, allowed)?;
        let (moments, max_trials) = (Moments::of(&truncated), (100.0 / mass) as u64);
        Ok(Self { of: Inversion(of), min, max, expected_trials: 1.0 / mass, max_trials, moments })
    }
}

impl<S: Sampler> Sampler for Discard<S> {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        within_trials(self.max_trials, source, |source| {
            let x = self.of.sample_showing(source, work)?;
            let inside = (self.min..=self.max).contains(&x);
            work.note(|| {
                let place = if inside { "inside" } else { "outside" };
                let [x, min, max] = [x, self.min, self.max].map(Short);
                format!("{x} is {place} [{min}, {max}]: {}", verdict(inside))
            });
            Ok(inside.then_some(x))
        })
    }

    fn moments(&self) -> Moments {
        self.moments
    }

    fn cost(&self) -> Cost {
        Cost::About(self.expected_trials * self.of.cost().average())
    }
}
