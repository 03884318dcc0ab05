//! The operating system's entropy.

use alloc::string::ToString;
use core::ops::RangeInclusive;

use crate::{Error, Generator, Uniforms, bridge, support};

const BUFFER_WORDS: usize = 128;

/// Unrepeatable numbers from the operating system. It has no seed and no state to save.
///
/// Should the system fail, it gives zeros and [`status`](Uniforms::status) says why. For the same
/// reason it is a fallible `rand_core::TryRng`; wrap it in `rand_core::UnwrapErr` for `rand`.
///
/// ```
/// use prng_core::{Entropy, Generator, SplitMix64};
///
/// let seed = Entropy::new()?.next_int();
/// println!("to repeat this run, use the seed {seed}");
/// let generator = SplitMix64::new(seed);
/// # Ok::<(), prng_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Entropy {
    buffer: [[u8; 8]; BUFFER_WORDS],
    position: usize,
    status: Result<(), Error>,
}

impl Entropy {
    /// Opens the system's source.
    ///
    /// # Errors
    /// If the system has none to give.
    pub fn new() -> Result<Self, Error> {
        let mut entropy = Self { buffer: [[0; 8]; BUFFER_WORDS], position: 0, status: Ok(()) };
        entropy.refill();
        entropy.status().map(|()| entropy)
    }

    fn refill(&mut self) {
        self.position = 0;
        if let Err(cause) = getrandom::fill(self.buffer.as_flattened_mut()) {
            self.buffer.fill([0; 8]);
            self.status = Err(Error::Entropy(cause.to_string()));
        }
    }
}

impl Uniforms for Entropy {
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_u64(self.next_int())
    }

    fn status(&self) -> Result<(), Error> {
        self.status.clone()
    }
}

impl Generator for Entropy {
    type Int = u64;

    fn int_range(&self) -> RangeInclusive<u64> {
        0..=u64::MAX
    }

    fn next_int(&mut self) -> u64 {
        if self.position == BUFFER_WORDS {
            self.refill();
        }
        self.position += 1;
        u64::from_le_bytes(self.buffer[self.position - 1])
    }
}

bridge::impl_fallible_rand_core!(Entropy);
