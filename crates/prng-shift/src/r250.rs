//! The R250 generalised feedback shift register.

use alloc::{format, string::String, vec::Vec};

use prng_core::{Error, Jump, Recurrence, State, Steps, StreamLayout, support};

use crate::{gf2, seeding};

const LONG_LAG: usize = 250;
const SHORT_LAG: usize = 147;

/// R250: x(n) = x(n − 250) XOR x(n − 147), on 32-bit words. Period 2^250 − 1.
///
/// Three-term correlations made it give wrong answers for the Ising model (Ferrenberg, Landau and
/// Wong, 1992). The state is the last 250 words, oldest first; every bit position must be set in
/// one of them. The uniform is the word over 2^32.
///
/// Kirkpatrick and Stoll (1981), "A very fast shift-register sequence random number generator",
/// *Journal of Computational Physics* 40.
///
/// ```
/// use prng_shift::{Generator, R250};
///
/// let mut x = [0; 251];
/// R250::new(42).fill_ints(&mut x);
/// assert_eq!(x[250], x[0] ^ x[250 - 147]);
/// ```
#[derive(Clone, Debug)]
pub struct R250 {
    ring: [u32; LONG_LAG],
    oldest: usize,
}

impl R250 {
    /// Fills the state from SplitMix64.
    pub fn new(seed: u64) -> Self {
        Self { ring: seeding::words_32(seed, Self::check), oldest: 0 }
    }

    #[inline]
    fn step(&mut self) -> u32 {
        let at = self.oldest;
        let partner = if at >= SHORT_LAG { at - SHORT_LAG } else { at + LONG_LAG - SHORT_LAG };
        self.ring[at] ^= self.ring[partner];
        self.oldest = if at + 1 == LONG_LAG { 0 } else { at + 1 };
        self.ring[at]
    }

    /// Each bit position is a register of its own.
    fn check(words: &[u32; LONG_LAG]) -> Result<(), Error> {
        match words.iter().fold(0, |any, word| any | word) {
            u32::MAX => Ok(()),
            _ => Err(Error::ZeroState("one bit position of the 250 state words")),
        }
    }
}

prng_core::impl_word_generator!(R250, u32, support::unit_from_u32);
prng_core::impl_seedable!(R250, Self::new);

impl Jump for R250 {
    fn jump_by(&mut self, steps: Steps) {
        let ring = gf2::jump_window(steps, LONG_LAG, || {
            let oldest = self.ring[self.oldest];
            self.step();
            oldest
        });
        *self = Self { ring, oldest: 0 };
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::long_period())
    }
}

impl State for R250 {
    fn state(&self) -> Vec<u64> {
        let mut words = support::widen(&self.ring);
        words.rotate_left(self.oldest);
        words
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let ring = support::state_words_32(words)?;
        Self::check(&ring).map(|()| *self = Self { ring, oldest: 0 })
    }
}

impl Recurrence for R250 {
    fn rule(&self) -> String {
        format!("x(n) = x(n−{LONG_LAG}) ⊕ x(n−{SHORT_LAG}), and u = x/2^32")
    }

    fn show_step(&self) -> String {
        let (long, short) =
            (self.ring[self.oldest], self.ring[(self.oldest + LONG_LAG - SHORT_LAG) % LONG_LAG]);
        format!("{long:#010x} ⊕ {short:#010x} = {:#010x}", long ^ short)
    }
}

prng_core::impl_restorable!(R250, "r250", Self::new(0));
prng_core::impl_eq_by!(R250, Self::state);
