//! The 32-bit Mersenne Twister.

mod kernel;

use alloc::{format, string::String, vec::Vec};
use core::ops::RangeInclusive;

use prng_core::{
    Error, Generator, Jump, Recurrence, State, Steps, StreamLayout, Uniforms, support,
};

use crate::gf2;

const N: usize = 624;
const M: usize = 397;
const UPPER_BIT: u32 = 0x8000_0000;
const MATRIX_A: u32 = 0x9908_b0df;

/// MT19937: x(k + 624) = x(k + 397) XOR (top bit of x(k), other bits of x(k + 1))·A, with each
/// output tempered. Period 2^19937 − 1.
///
/// Being linear, it fails tests of linear complexity, which matters to few simulations. The state
/// is 624 words and the index of the next one, as in Python's `getstate`; without the index, they
/// count as used. A uniform takes two words and has 53 bits.
///
/// Matsumoto and Nishimura (1998), "Mersenne Twister", *ACM TOMACS* 8(1), with the seeding of 2002.
///
/// ```
/// use prng_shift::{Generator, Jump, Mt19937};
///
/// let mut twister = Mt19937::new(5489);
/// twister.jump(9999);
/// assert_eq!(twister.next_int(), 4_123_659_995);
/// ```
#[derive(Clone, Debug)]
pub struct Mt19937 {
    block: kernel::Block,
    index: usize,
}

impl Mt19937 {
    /// Seeds as `init_genrand` and C++'s `std::mt19937` do.
    pub fn new(seed: u32) -> Self {
        Self::from_words(&Self::expand(seed), N)
    }

    /// Seeds from any number of words, as `init_by_array` does. An empty key counts as `[0]`.
    pub fn from_key(key: &[u32]) -> Self {
        let mut x = Self::expand(19_650_218);
        let mut at = 1;
        let mut stir = |multiplier: u32, addend: &dyn Fn(u32) -> u32| {
            let mixed = x[at] ^ (x[at - 1] ^ x[at - 1] >> 30).wrapping_mul(multiplier);
            x[at] = mixed.wrapping_add(addend(at as u32));
            at += 1;
            if at == N {
                (x[0], at) = (x[N - 1], 1);
            }
        };
        let key = if key.is_empty() { &[0] } else { key };
        for (word, place) in key.iter().zip(0..).cycle().take(key.len().max(N)) {
            stir(1_664_525, &|_| word.wrapping_add(place));
        }
        for _ in 1..N {
            stir(1_566_083_941, &u32::wrapping_neg);
        }
        x[0] = UPPER_BIT;
        Self::from_words(&x, N)
    }

    fn expand(seed: u32) -> [u32; N] {
        let mut x = [seed; N];
        for i in 1..N {
            x[i] = (x[i - 1] ^ x[i - 1] >> 30).wrapping_mul(1_812_433_253).wrapping_add(i as u32);
        }
        x
    }

    /// From words that are all used up.
    pub(crate) fn from_used_words(words: &[u32; N]) -> Self {
        Self::from_words(words, N)
    }

    fn from_words(words: &[u32; N], index: usize) -> Self {
        Self { block: kernel::Block::new(words), index }
    }

    #[inline]
    fn next_untempered(&mut self) -> u32 {
        if self.index >= N {
            self.block.twist();
            self.index = 0;
        }
        self.index += 1;
        self.block.words()[self.index - 1]
    }
}

#[inline(always)]
fn temper(y: u32) -> u32 {
    let y = y ^ y >> 11;
    let y = y ^ (y << 7 & 0x9d2c_5680);
    let y = y ^ (y << 15 & 0xefc6_0000);
    y ^ y >> 18
}

impl Uniforms for Mt19937 {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_pair::<27>([self.next_int(), self.next_int()])
    }

    fn fill_uniforms(&mut self, out: &mut [f64]) {
        support::fill_from_ints(self, out, support::unit_from_pair::<27>);
    }
}

impl Generator for Mt19937 {
    type Int = u32;

    #[inline]
    fn int_range(&self) -> RangeInclusive<u64> {
        0..=u32::MAX.into()
    }

    #[inline]
    fn next_int(&mut self) -> u32 {
        temper(self.next_untempered())
    }

    fn fill_ints(&mut self, mut out: &mut [u32]) {
        while !out.is_empty() {
            if self.index >= N {
                self.block.twist();
                self.index = 0;
            }
            let ready = &self.block.words()[self.index..];
            let (now, later) = out.split_at_mut(ready.len().min(out.len()));
            kernel::temper_into(ready, now);
            self.index += now.len();
            out = later;
        }
    }

    fn steps_per_uniform(&self) -> u32 {
        2
    }
}

impl Jump for Mt19937 {
    fn jump_by(&mut self, steps: Steps) {
        /// Up to here, twisting is quicker than finding the polynomial.
        const NEAR: u128 = 1 << 24;
        match steps.to_u128() {
            Some(steps) if steps < NEAR => {
                self.index += steps as usize;
                while self.index > N {
                    self.block.twist();
                    self.index -= N;
                }
            }
            _ => {
                *self =
                    Self::from_words(&gf2::jump_window(steps, 19937, || self.next_untempered()), 0)
            }
        }
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::long_period())
    }
}

impl State for Mt19937 {
    fn state(&self) -> Vec<u64> {
        let mut words = support::widen(self.block.words());
        words.push(self.index as u64);
        words
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let (words, index) = split_state::<N>(words, u32::MAX.into())?;
        *self = Self::from_words(&words.map(|word| word as u32), index);
        Ok(())
    }
}

/// Checks either Twister's state, and parts its words from its index.
pub(crate) fn split_state<const LEN: usize>(
    state: &[u64],
    max: u64,
) -> Result<([u64; LEN], usize), Error> {
    let (words, index) = match state.split_last() {
        Some((&index, words)) if words.len() == LEN => (words, index),
        _ => (state, LEN as u64),
    };
    let words = support::state_words(words, max)?;
    if index > LEN as u64 {
        return Err(Error::parameter("the state's index", index, format_args!("from 0 to {LEN}")));
    }
    // The low 31 bits of the first word never reach the recurrence.
    if words[0] >> 31 == 0 {
        support::nonzero(&words[1..], "the state")?;
    }
    Ok((words, index as usize))
}

prng_core::impl_rand_core!(Mt19937);
prng_core::impl_seedable!(Mt19937, |seed: u64| Self::from_key(&[seed as u32, (seed >> 32) as u32]));

impl Mt19937 {
    /// The rule up to the word, which platforms turn into uniforms in their own ways.
    pub(crate) fn word_rule() -> String {
        twister_rule(N, M, MATRIX_A.into())
    }
}

impl Recurrence for Mt19937 {
    fn rule(&self) -> String {
        Self::word_rule() + "; u joins the top 27 bits of one word to the top 26 of the next"
    }

    fn show_step(&self) -> String {
        let word = self.clone().next_untempered();
        format!("x = {word:#010x}, tempered to {:#010x}", temper(word))
    }
}

pub(crate) fn twister_rule(n: usize, m: usize, a: u64) -> String {
    format!(
        "x(k+{n}) = x(k+{m}) ⊕ y≫1, and also ⊕ {a:#x} if y is odd, where y is x(k) with the low 31 bits of x(k+1); four xorshifts temper x into the word"
    )
}

prng_core::impl_restorable!(Mt19937, "mt19937", Self::new(0));
prng_core::impl_eq_by!(Mt19937, support::coming::<N, Self>);
