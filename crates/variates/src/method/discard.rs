//! Truncation by rejection.

use prng_core::Uniforms;

use super::convolution::MAX_COST;
use super::sampler::{verdict, within_trials};
use super::{Cost, Inversion, Moments, Sampler, Work, spares_from_parts};
use crate::combined::check_range;
use crate::distribution::Short;
use crate::{Distribution, Error, Truncated, check};

/// Draws until a value lies from `min` to `max`, both included.
///
/// ```
/// use variates::method::{Discard, Sampler};
/// use variates::{Normal, Replay};
///
/// let mut positive = Discard::from_distribution(Normal::STANDARD, 0.0, f64::INFINITY)?;
/// // 0.2 gives a negative value, which is dropped.
/// let x = positive.sample(&mut Replay::new([0.2, 0.975])?)?;
/// assert!((x - 1.96).abs() < 1e-3);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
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
    /// million trials, or 1e8 uniforms, and the moments are not known either.
    ///
    /// # Errors
    /// If `min` is above `max`.
    pub fn new(of: S, min: f64, max: f64) -> Result<Self, Error> {
        check_range(min, max)?;
        let max_trials = 1_000_000;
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

/// Bounds one draw's uniforms, since the trials of nested truncations would multiply.
struct Rationed<'a> {
    source: &'a mut dyn Uniforms,
    used: u64,
}

impl Uniforms for Rationed<'_> {
    fn next_uniform(&mut self) -> f64 {
        self.used += 1;
        self.source.next_uniform()
    }

    fn fill_uniforms(&mut self, out: &mut [f64]) {
        self.used += out.len() as u64;
        self.source.fill_uniforms(out);
    }

    fn status(&self) -> Result<(), prng_core::Error> {
        if self.used > MAX_COST as u64 {
            Err(prng_core::Error::Stuck(self.used))
        } else {
            self.source.status()
        }
    }
}

impl<S: Sampler> Sampler for Discard<S> {
    spares_from_parts!(|this| [&this.of], [&mut this.of]);

    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let mut source = Rationed { source, used: 0 };
        let found = within_trials(self.max_trials, &mut source, |source| {
            let x = self.of.sample_showing(source, work)?;
            let inside = (self.min..=self.max).contains(&x);
            work.note(|| {
                let place = if inside { "inside" } else { "outside" };
                let [x, min, max] = [x, self.min, self.max].map(Short);
                format!("{x} is {place} [{min}, {max}]: {}", verdict(inside))
            });
            Ok(inside.then_some(x))
        });
        found.map_err(|error| match error {
            Error::Source(prng_core::Error::Stuck(_)) => Error::RangeNotReached,
            other => other,
        })
    }

    fn moments(&self) -> Moments {
        self.moments
    }

    fn cost(&self) -> Cost {
        Cost::About(self.expected_trials * self.of.cost().average())
    }
}
