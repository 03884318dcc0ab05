//! Where the battery's values come from.

use std::ops::RangeInclusive;

use prng_core::{Generator, rand_core::Rng};

use super::Error;

/// A stream of integers, each supposed to be independent and uniform over a known range.
///
/// For uniforms given as doubles, [`Resolution`](super::Resolution) finds the integers behind them.
pub trait Source {
    /// Writes the next values at the start of `out` and returns how many: 0 only at the end.
    ///
    /// # Errors
    /// [`Error::Read`], with a message for the user, ends the run.
    fn read(&mut self, out: &mut [u64]) -> Result<usize, Error>;

    /// The values that the integers can take.
    fn int_range(&self) -> RangeInclusive<u64>;
}

/// The native integers of a [`Generator`] as a [`Source`].
#[derive(Debug)]
pub struct GeneratorSource<'a, G: Generator + ?Sized> {
    generator: &'a mut G,
    buffer: Vec<G::Int>,
}

impl<'a, G: Generator + ?Sized> GeneratorSource<'a, G> {
    /// Reads from `generator` until it runs out, if it ever does.
    pub fn new(generator: &'a mut G) -> Self {
        Self { generator, buffer: Vec::new() }
    }
}

impl<G: Generator + ?Sized> Source for GeneratorSource<'_, G> {
    fn read(&mut self, out: &mut [u64]) -> Result<usize, Error> {
        let count = self.generator.remaining().unwrap_or(u64::MAX).min(out.len() as u64) as usize;
        self.buffer.resize(count, G::Int::default());
        self.generator.fill_ints(&mut self.buffer);
        self.generator.status().map_err(|error| Error::Read(error.to_string()))?;
        out.iter_mut().zip(&self.buffer).for_each(|(wide, &int)| *wide = int.into());
        Ok(count)
    }

    fn int_range(&self) -> RangeInclusive<u64> {
        self.generator.int_range()
    }
}

/// The 64-bit words of a `rand_core` generator.
pub(super) struct RngSource<'a, R: ?Sized>(pub(super) &'a mut R);

impl<R: Rng + ?Sized> Source for RngSource<'_, R> {
    fn read(&mut self, out: &mut [u64]) -> Result<usize, Error> {
        out.fill_with(|| self.0.next_u64());
        Ok(out.len())
    }

    fn int_range(&self) -> RangeInclusive<u64> {
        0..=u64::MAX
    }
}
