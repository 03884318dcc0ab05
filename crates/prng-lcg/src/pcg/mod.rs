//! O'Neill's permuted congruential generators.

mod kernel;

use alloc::{format, string::String, vec, vec::Vec};

use prng_core::{
    Error, Generator, Jump, Recurrence, SplitMix64, State, Steps, StreamLayout, support,
};

use crate::modular::jump_wrapping;

const MULTIPLIER_32: u64 = 6_364_136_223_846_793_005;
const MULTIPLIER_64: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;

/// An LCG's top bits are its best, so they pick the rotation: five for a word of 32 bits.
const ROTATION_AT_32: u32 = u64::BITS - u32::BITS.ilog2();
/// The word is the 32 bits below those, and the weak ones under it are dropped.
const DROPPED_32: u32 = ROTATION_AT_32 - u32::BITS;
/// Half of the bits in use, so that the better half is folded onto the worse.
const XORSHIFT_32: u32 = (u64::BITS - DROPPED_32) / 2;
/// The top six bits of the high half pick the rotation of a word of 64 bits.
const ROTATION_AT_64: u32 = u64::BITS - u64::BITS.ilog2();

/// PCG32 (XSH RR): an LCG modulo 2^64, whose high bits are folded and rotated. Period 2^64.
///
/// The state is the LCG's value and its odd increment. The uniform is the word over 2^32.
///
/// O'Neill (2014), "PCG: a family of simple fast space-efficient statistically good algorithms for
/// random number generation", HMC-CS-2014-0905.
///
/// ```
/// use prng_lcg::{Generator, Pcg32};
///
/// assert_eq!(Pcg32::with_sequence(42, 54).next_int(), 0xa15c_02b7);
/// ```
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

/// XSH RR: an xorshift of the high bits, then a random rotation. O'Neill's section 6.3.1.
#[inline(always)]
fn permute_32(x: u64) -> u32 {
    fold_32(x).rotate_right((x >> ROTATION_AT_32) as u32)
}

#[inline(always)]
fn fold_32(x: u64) -> u32 {
    ((x >> XORSHIFT_32 ^ x) >> DROPPED_32) as u32
}

/// PCG64 (XSL RR), NumPy's default: an LCG modulo 2^128, whose halves are XORed and rotated.
/// Period 2^128.
///
/// The state is the LCG's value and its odd increment, each as a high and a low word. The uniform
/// is the top 53 bits.
///
/// O'Neill (2014), as for [`Pcg32`].
///
/// ```
/// use prng_lcg::{Generator, Pcg64};
///
/// assert_eq!(Pcg64::with_sequence(42, 54).next_int(), 0x86b1_da1d_7206_2b68);
/// ```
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

/// XSL RR: the halves' exclusive or, then a random rotation. O'Neill's section 6.3.3.
#[inline(always)]
fn permute_64(high: u64, low: u64) -> u64 {
    (high ^ low).rotate_right((high >> ROTATION_AT_64) as u32)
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

impl Recurrence for Pcg32 {
    fn rule(&self) -> String {
        format!(
            "the word is the low 32 bits of (x ⊕ x≫{XORSHIFT_32})≫{DROPPED_32}, rotated right by x≫{ROTATION_AT_32}; then x ← ({MULTIPLIER_32}·x + {}) mod 2^64; u = word/2^32",
            self.increment
        )
    }

    fn show_step(&self) -> String {
        let (x, turns) = (self.x, self.x >> ROTATION_AT_32);
        format!("x = {x:#018x};  {:#010x} rotated by {turns} = {:#010x}", fold_32(x), permute_32(x))
    }
}

impl Recurrence for Pcg64 {
    fn rule(&self) -> String {
        format!(
            "x ← ({MULTIPLIER_64:#x}·x + {:#x}) mod 2^128; the word is the ⊕ of its halves, rotated right by its top 6 bits; u is the top 53 bits over 2^53",
            self.increment
        )
    }

    fn show_step(&self) -> String {
        let mut next = self.clone();
        let word = next.step();
        let (high, low) = ((next.x >> 64) as u64, next.x as u64);
        format!("{high:#018x} ⊕ {low:#018x}, rotated by {} = {word:#018x}", high >> ROTATION_AT_64)
    }
}

prng_core::impl_restorable!(Pcg32, "pcg32", Self::new(0));
prng_core::impl_restorable!(Pcg64, "pcg64", Self::new(0));
