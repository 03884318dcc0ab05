//! Sources of uniforms that are not generators themselves.

use alloc::vec::Vec;

use crate::{Error, Uniforms, support};

/// Any `rand_core` generator as a source: each uniform is the top 53 bits of a `next_u64`.
///
/// ```
/// use prng_core::{FromRand, SplitMix64, Uniforms, rand_core::Rng};
///
/// fn coin(rng: impl Rng) -> bool {
///     FromRand(rng).next_uniform() < 0.5
/// }
/// assert_eq!(coin(SplitMix64::new(1)), SplitMix64::new(1).next_uniform() < 0.5);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FromRand<R>(pub R);

impl<R: rand_core::Rng> Uniforms for FromRand<R> {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_u64(self.0.next_u64())
    }
}

/// 1 − u for each uniform u of another source.
///
/// By inversion, a run and its antithetic twin are negatively correlated, so their average varies
/// less than that of two independent runs. Hammersley and Morton (1956).
///
/// ```
/// use prng_core::{Antithetic, SplitMix64, Uniforms};
///
/// let (mut run, mut twin) = (SplitMix64::new(1), Antithetic(SplitMix64::new(1)));
/// assert_eq!(run.next_uniform() + twin.next_uniform(), 1.0);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Antithetic<U>(pub U);

impl<U: Uniforms> Uniforms for Antithetic<U> {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        1.0 - self.0.next_uniform()
    }

    fn fill_uniforms(&mut self, out: &mut [f64]) {
        self.0.fill_uniforms(out);
        out.iter_mut().for_each(|u| *u = 1.0 - *u);
    }

    fn remaining(&self) -> Option<u64> {
        self.0.remaining()
    }

    fn status(&self) -> Result<(), Error> {
        self.0.status()
    }
}

/// Given uniforms, replayed in order, so that a hand calculation can be checked.
///
/// ```
/// use prng_core::{Replay, Uniforms};
///
/// let mut given = Replay::new([0.13])?;
/// assert_eq!(given.next_uniform(), 0.13);
/// given.next_uniform();
/// assert!(given.status().is_err());
/// # Ok::<(), prng_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Replay {
    uniforms: Vec<f64>,
    position: usize,
}

impl Replay {
    /// Replays `uniforms` once.
    ///
    /// # Errors
    /// If one of them is not from 0 to 1.
    pub fn new(uniforms: impl Into<Vec<f64>>) -> Result<Self, Error> {
        let uniforms = uniforms.into();
        if let Some(index) = uniforms.iter().position(|u| !(0.0..=1.0).contains(u)) {
            let found = format_args!("{:?} (value {})", uniforms[index], index + 1);
            return Err(Error::parameter("a uniform", found, "from 0 to 1"));
        }
        Ok(Self { uniforms, position: 0 })
    }
}

impl Uniforms for Replay {
    fn next_uniform(&mut self) -> f64 {
        let uniform = self.uniforms.get(self.position).copied();
        self.position = self.position.saturating_add(1);
        // `abs` turns a typed −0 into 0.
        uniform.unwrap_or(0.0).abs()
    }

    fn remaining(&self) -> Option<u64> {
        Some(self.uniforms.len().saturating_sub(self.position) as u64)
    }

    fn status(&self) -> Result<(), Error> {
        support::within(self.position as u64, self.uniforms.len() as u64)
    }
}
