//! O'Neill's permuted congruential generators.

mod kernel;

use alloc::{vec, vec::Vec};

use prng_core::{Error, Generator, Jump, SplitMix64, State, Steps, StreamLayout, support};

use crate::modular::jump_wrapping;

const MULTIPLIER_32: u64 = 6_364_136_223_846_793_005;
const MULTIPLIER_64: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;

/// PCG32 (XSH RR): an LCG modulo 2^64, whose high bits are folded and rotated. Period 2^64.
///
/// The state is the LCG's value and its odd increment. The uniform is the word over 2^32.
///
/// O'Neill (2014), "PCG: a family of simple fast space-efficient statistically good algorithms for
/// random number generation", HMC-CS-2014-0905.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pcg32 {
    x: u64,
    increment: u64,
}

impl Pcg32 {
    /// Takes both arguments of [`with_sequence`](Self::with_sequence) from SplitMix64.
    pub fn new(seed: u64) -> Self {
        let mut mixer = SplitMix64::new(seed);
        Self::with_sequence(mixer.next_int(), mixer.next_int())
    }

    /// The author's constructor: a starting point, and a sequence that picks the increment.
    pub fn with_sequence(start: u64, sequence: u64) -> Self {
        let increment = sequence << 1 | 1;
        let mut pcg = Self { x: start.wrapping_add(increment), increment };
        pcg.step();
        pcg
    }

    #[inline]
    fn step(&mut self) -> u32 {
        let x = self.x;
        self.x = x.wrapping_mul(MULTIPLIER_32).wrapping_add(self.increment);
        permute_32(x)
    }
}

#[inline(always)]
fn permute_32(x: u64) -> u32 {
    (((x >> 18 ^ x) >> 27) as u32).rotate_right((x >> 59) as u32)
}

/// PCG64 (XSL RR), NumPy's default: an LCG modulo 2^128, whose halves are XORed and rotated.
/// Period 2^128.
///
/// The state is the LCG's value and its odd increment, each as a high and a low word. The uniform
/// is the top 53 bits.
///
/// O'Neill (2014), as for [`Pcg32`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pcg64 {
    x: u128,
    increment: u128,
}

impl Pcg64 {
    /// Takes both arguments of [`with_sequence`](Self::with_sequence) from SplitMix64.
    pub fn new(seed: u64) -> Self {
        let mut mixer = SplitMix64::new(seed);
        let mut wide = || join(mixer.next_int(), mixer.next_int());
        Self::with_sequence(wide(), wide())
    }

    /// The author's constructor: a starting point, and a sequence that picks the increment.
    pub fn with_sequence(start: u128, sequence: u128) -> Self {
        let increment = sequence << 1 | 1;
        let mut pcg = Self { x: start.wrapping_add(increment), increment };
        pcg.step();
        pcg
    }

    #[inline]
    fn step(&mut self) -> u64 {
        self.x = self.x.wrapping_mul(MULTIPLIER_64).wrapping_add(self.increment);
        permute_64((self.x >> 64) as u64, self.x as u64)
    }
}

#[inline(always)]
fn permute_64(high: u64, low: u64) -> u64 {
    (high ^ low).rotate_right((high >> 58) as u32)
}

pub(crate) fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

fn check_increment(low_word: u64) -> Result<(), Error> {
    if low_word % 2 == 1 { Ok(()) } else { Err(Error::parameter("the increment", low_word, "odd")) }
}

prng_core::impl_word_generator!(Pcg32, u32, support::unit_from_u32, fill);
prng_core::impl_word_generator!(Pcg64, u64, support::unit_from_u64, fill);
prng_core::impl_seedable!(Pcg32, Self::new);
prng_core::impl_seedable!(Pcg64, Self::new);

impl Jump for Pcg32 {
    fn jump_by(&mut self, steps: Steps) {
        self.x =
            jump_wrapping(self.x.into(), MULTIPLIER_32.into(), self.increment.into(), steps) as u64;
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(1 << 64))
    }
}

impl Jump for Pcg64 {
    fn jump_by(&mut self, steps: Steps) {
        self.x = jump_wrapping(self.x, MULTIPLIER_64, self.increment, steps);
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(u128::MAX))
    }
}

impl State for Pcg32 {
    fn state(&self) -> Vec<u64> {
        vec![self.x, self.increment]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let [x, increment] = support::state_words(words, u64::MAX)?;
        check_increment(increment).map(|()| *self = Self { x, increment })
    }
}

impl State for Pcg64 {
    fn state(&self) -> Vec<u64> {
        [self.x, self.increment]
            .iter()
            .flat_map(|&wide| [(wide >> 64) as u64, wide as u64])
            .collect()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let [x_high, x_low, high, low] = support::state_words(words, u64::MAX)?;
        check_increment(low)
            .map(|()| *self = Self { x: join(x_high, x_low), increment: join(high, low) })
    }
}
