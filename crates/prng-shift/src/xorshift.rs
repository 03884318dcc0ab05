//! Marsaglia's xorshift generators.
//!
//! Marsaglia (2003), "Xorshift RNGs", *Journal of Statistical Software* 8(14).

use alloc::{format, string::String, vec::Vec};
use core::ops::{BitXor, Shl, Shr};

use prng_core::{Error, Jump, Recurrence, State, Steps, StreamLayout, support};

use crate::{gf2, seeding};

const SHIFTS_32: [u32; 3] = [13, 17, 5];
const SHIFTS_64: [u32; 3] = [13, 7, 17];
const SHIFTS_128: [u32; 3] = [11, 8, 19];

/// The word after each of three xorshifts: left, right and left.
#[inline(always)]
fn xorshifts<W>(x: W, [a, b, c]: [u32; 3]) -> [W; 3]
where
    W: Copy + BitXor<Output = W> + Shl<u32, Output = W> + Shr<u32, Output = W>,
{
    let first = x ^ x << a;
    let second = first ^ first >> b;
    [first, second, second ^ second << c]
}

fn one_word_rule([a, b, c]: [u32; 3], uniform: &str) -> String {
    format!("x ← x ⊕ x≪{a}, then x ← x ⊕ x≫{b}, then x ← x ⊕ x≪{c}; {uniform}")
}

/// Marsaglia's (2003) xorshift on one 32-bit word, with shifts 13, 17, 5. Period 2^32 − 1.
///
/// The state is the last output, never 0. The uniform is the word over 2^32.
///
/// ```
/// use prng_shift::{Generator, Xorshift32};
///
/// // The paper's seed.
/// let mut generator = Xorshift32::from_state(&[2_463_534_242])?;
/// assert_eq!(generator.next_int(), 723_471_715);
/// # Ok::<(), prng_shift::Error>(())
/// ```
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
        self.words = [xorshifts(self.words[0], SHIFTS_32)[2]];
        self.words[0]
    }
}

/// Marsaglia's (2003) xorshift on one 64-bit word, with shifts 13, 7, 17. Period 2^64 − 1.
///
/// The state is the last output, never 0. The uniform is the top 53 bits.
///
/// ```
/// use prng_shift::{Generator, Xorshift64};
///
/// // The paper's seed.
/// let mut generator = Xorshift64::from_state(&[88_172_645_463_325_252])?;
/// assert_eq!(generator.next_int(), 8_748_534_153_485_358_512);
/// # Ok::<(), prng_shift::Error>(())
/// ```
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
        self.words = [xorshifts(self.words[0], SHIFTS_64)[2]];
        self.words[0]
    }
}

/// Marsaglia's (2003) xorshift on four 32-bit words, with shifts 11, 8, 19. Period 2^128 − 1.
///
/// The state is x, y, z, w, not all 0. The uniform is the word over 2^32.
///
/// ```
/// use prng_shift::{Generator, Xorshift128};
///
/// // The paper's seed.
/// let mut generator = Xorshift128::from_state(&[123_456_789, 362_436_069, 521_288_629, 88_675_123])?;
/// assert_eq!(generator.next_int(), 3_701_687_786);
/// # Ok::<(), prng_shift::Error>(())
/// ```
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
        let ([x, y, z, w], [a, b, c]) = (self.words, SHIFTS_128);
        let t = x ^ x << a;
        self.words = [y, z, w, w ^ w >> c ^ t ^ t >> b];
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

prng_core::impl_restorable!(Xorshift32, "xorshift32", Self::new(0));
prng_core::impl_restorable!(Xorshift64, "xorshift64", Self::new(0));
prng_core::impl_restorable!(Xorshift128, "xorshift128", Self::new(0));

impl Recurrence for Xorshift32 {
    fn rule(&self) -> String {
        one_word_rule(SHIFTS_32, "u = x/2^32")
    }

    fn show_step(&self) -> String {
        support::joined(xorshifts(self.words[0], SHIFTS_32).map(|x| format!("{x:#010x}")), " → ")
    }
}

impl Recurrence for Xorshift64 {
    fn rule(&self) -> String {
        one_word_rule(SHIFTS_64, "u is the top 53 bits over 2^53")
    }

    fn show_step(&self) -> String {
        support::joined(xorshifts(self.words[0], SHIFTS_64).map(|x| format!("{x:#018x}")), " → ")
    }
}

impl Recurrence for Xorshift128 {
    fn rule(&self) -> String {
        let [a, b, c] = SHIFTS_128;
        format!("t = x ⊕ x≪{a}; (x, y, z, w) ← (y, z, w, w ⊕ w≫{c} ⊕ t ⊕ t≫{b}); u = w/2^32")
    }

    fn show_step(&self) -> String {
        let [x, .., w] = self.words;
        format!("x = {x:#010x} and w = {w:#010x} give w = {:#010x}", self.clone().step())
    }
}
