//! Marsaglia's xorshift generators.
//!
//! Marsaglia (2003), "Xorshift RNGs", *Journal of Statistical Software* 8(14).

use alloc::vec::Vec;

use prng_core::{Error, Jump, State, Steps, StreamLayout, support};

use crate::{gf2, seeding};

/// Marsaglia's (2003) xorshift on one 32-bit word, with shifts 13, 17, 5. Period 2^32 − 1.
///
/// The state is the last output, never 0. The uniform is the word over 2^32.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Xorshift32 {
    words: [u32; 1],
}

impl Xorshift32 {
    /// Fills the state from SplitMix64.
    pub fn new(seed: u64) -> Self {
        Self { words: seeding::words_32(seed, |words| support::nonzero(words, "the state")) }
    }

    #[inline]
    fn step(&mut self) -> u32 {
        let [x] = &mut self.words;
        *x ^= *x << 13;
        *x ^= *x >> 17;
        *x ^= *x << 5;
        *x
    }
}

/// Marsaglia's (2003) xorshift on one 64-bit word, with shifts 13, 7, 17. Period 2^64 − 1.
///
/// The state is the last output, never 0. The uniform is the top 53 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Xorshift64 {
    words: [u64; 1],
}

impl Xorshift64 {
    /// Fills the state from SplitMix64.
    pub fn new(seed: u64) -> Self {
        let [high, low] = seeding::words_32(seed, |words| support::nonzero(words, "the state"));
        Self { words: [u64::from(high) << 32 | u64::from(low)] }
    }

    #[inline]
    fn step(&mut self) -> u64 {
        let [x] = &mut self.words;
        *x ^= *x << 13;
        *x ^= *x >> 7;
        *x ^= *x << 17;
        *x
    }
}

/// Marsaglia's (2003) xorshift on four 32-bit words, with shifts 11, 8, 19. Period 2^128 − 1.
///
/// The state is x, y, z, w, not all 0. The uniform is the word over 2^32.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Xorshift128 {
    words: [u32; 4],
}

impl Xorshift128 {
    /// Fills the state from SplitMix64.
    pub fn new(seed: u64) -> Self {
        Self { words: seeding::words_32(seed, |words| support::nonzero(words, "the state")) }
    }

    #[inline]
    fn step(&mut self) -> u32 {
        let [x, y, z, w] = self.words;
        let t = x ^ x << 11;
        self.words = [y, z, w, w ^ w >> 19 ^ t ^ t >> 8];
        self.words[3]
    }
}

macro_rules! impl_xorshift {
    ($generator:ty, $word:ty, $unit:path, $bits:expr) => {
        prng_core::impl_word_generator!($generator, $word, $unit);
        prng_core::impl_seedable!($generator, Self::new);

        impl Jump for $generator {
            fn jump_by(&mut self, steps: Steps) {
                self.words =
                    gf2::jump_state(self, steps, $bits, |g| g.step() & 1 == 1, |g| &g.words);
            }

            fn stream_layout(&self) -> Result<StreamLayout, Error> {
                Ok(StreamLayout::for_period(u128::MAX >> (128 - $bits)))
            }
        }

        impl State for $generator {
            fn state(&self) -> Vec<u64> {
                self.words.iter().map(|&word| word.into()).collect()
            }

            fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
                let words = support::state_words(words, <$word>::MAX.into())?;
                support::nonzero(&words, "the state")?;
                self.words = words.map(|word| word as $word);
                Ok(())
            }
        }
    };
}

impl_xorshift!(Xorshift32, u32, support::unit_from_u32, 32);
impl_xorshift!(Xorshift64, u64, support::unit_from_u64, 64);
impl_xorshift!(Xorshift128, u32, support::unit_from_u32, 128);
