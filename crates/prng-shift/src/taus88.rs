//! L'Ecuyer's combined Tausworthe generator of 1996.

use alloc::{format, string::String, vec::Vec};

use prng_core::{Error, Jump, Recurrence, State, Steps, StreamLayout, support};

use crate::{gf2, seeding};

/// taus88: the XOR of three shift registers of 31, 29 and 28 bits. Period about 2^88.
///
/// The state is s1, s2, s3, which must be at least 2, 8 and 16 because their lowest bits are not
/// used. The uniform is the word over 2^32.
///
/// L'Ecuyer (1996), "Maximally equidistributed combined Tausworthe generators", *Mathematics of
/// Computation* 65.
///
/// ```
/// use prng_shift::{Generator, State, Taus88};
///
/// let mut registers = Taus88::new(42);
/// let word = u64::from(registers.next_int());
/// assert_eq!(word, registers.state().iter().fold(0, |sum, register| sum ^ register));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Taus88 {
    words: [u32; 3],
}

/// The length k, the tap q and the stride s of each register.
const REGISTERS: [(u32, u32, u32); 3] = [(31, 13, 12), (29, 2, 4), (28, 3, 17)];

impl Taus88 {
    /// Fills the state from SplitMix64.
    pub fn new(seed: u64) -> Self {
        Self { words: seeding::words_32(seed, Self::check) }
    }

    #[inline]
    fn step(&mut self) -> u32 {
        for (word, (k, q, s)) in self.words.iter_mut().zip(REGISTERS) {
            let fed_back = (*word << q ^ *word) >> (k - s);
            *word = (*word & u32::MAX << (32 - k)) << s ^ fed_back;
        }
        self.words[0] ^ self.words[1] ^ self.words[2]
    }

    fn check(words: &[u32; 3]) -> Result<(), Error> {
        support::nonzero(&[words[0] >> 1], "the used part of s1 (below 2)")?;
        support::nonzero(&[words[1] >> 3], "the used part of s2 (below 8)")?;
        support::nonzero(&[words[2] >> 4], "the used part of s3 (below 16)")
    }
}

prng_core::impl_word_generator!(Taus88, u32, support::unit_from_u32);
prng_core::impl_seedable!(Taus88, Self::new);

impl Jump for Taus88 {
    fn jump_by(&mut self, steps: Steps) {
        self.words = gf2::jump_state(self, steps, 88, |g| g.step() & 1 == 1, |g| &g.words);
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(REGISTERS.iter().map(|&(k, ..)| (1_u128 << k) - 1).product()))
    }
}

impl State for Taus88 {
    fn state(&self) -> Vec<u64> {
        support::widen(&self.words)
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let words = support::state_words_32(words)?;
        Self::check(&words).map(|()| self.words = words)
    }
}

impl Recurrence for Taus88 {
    fn rule(&self) -> String {
        let strides = support::joined(REGISTERS.map(|(k, _, s)| format!("{k} bits by {s}")), ", ");
        format!("move three shift registers on ({strides}); the word is their ⊕, and u = word/2^32")
    }

    fn show_step(&self) -> String {
        let mut next = self.clone();
        let (word, [s1, s2, s3]) = (next.step(), next.words);
        format!("{s1:#010x} ⊕ {s2:#010x} ⊕ {s3:#010x} = {word:#010x}")
    }
}

prng_core::impl_restorable!(Taus88, "taus88", Self::new(0));
