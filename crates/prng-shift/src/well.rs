//! The WELL generators.
//!
//! Panneton, L'Ecuyer and Matsumoto (2006), "Improved long-period generators based on linear
//! recurrences modulo 2", *ACM TOMS* 32(1).

use alloc::{format, string::String, vec::Vec};

use prng_core::{Error, Jump, Recurrence, State, Steps, StreamLayout, support};

use crate::{gf2, seeding};

// Each recurrence takes v[0] and the state v, and gives the new v[0] and v[1]; the other words
// move up one place.

#[inline(always)]
fn recur_512a(v0: u32, v: &[u32; 16]) -> [u32; 2] {
    let z1 = left(v0, 16) ^ left(v[13], 15);
    let z2 = right(v[9], 11);
    let z3 = z1 ^ z2;
    [left(v[15], 2) ^ left(z1, 18) ^ z2 << 28 ^ z3 ^ (z3 << 5 & 0xda44_2d24), z3]
}

#[inline(always)]
fn recur_1024a(v0: u32, v: &[u32; 32]) -> [u32; 2] {
    let z1 = v0 ^ right(v[3], 8);
    let z2 = left(v[24], 19) ^ left(v[10], 14);
    [left(v[31], 11) ^ left(z1, 7) ^ left(z2, 13), z1 ^ z2]
}

#[inline(always)]
fn recur_19937(v0: u32, v: &[u32; 624]) -> [u32; 2] {
    let z0 = v[623] & 0x8000_0000 | v[622] & 0x7fff_ffff;
    let z1 = left(v0, 25) ^ right(v[70], 27);
    let z2 = v[179] >> 9 ^ right(v[449], 1);
    let z3 = z1 ^ z2;
    [z0 ^ left(z1, 9) ^ left(z2, 21) ^ right(z3, 21), z3]
}

#[inline(always)]
fn temper_19937c(word: u32) -> u32 {
    let word = word ^ (word << 7 & 0xe46e_1700);
    word ^ (word << 15 & 0x9b86_8000)
}

#[inline(always)]
fn left(word: u32, shift: u32) -> u32 {
    word ^ word << shift
}

#[inline(always)]
fn right(word: u32, shift: u32) -> u32 {
    word ^ word >> shift
}

const ROOM: usize = 1024;

/// `N` state words that slide down a longer buffer, so that no index has to wrap.
#[derive(Clone, Debug)]
struct Window<const N: usize> {
    buffer: [u32; ROOM],
    start: usize,
}

impl<const N: usize> Window<N> {
    fn new(words: &[u32; N]) -> Self {
        let mut buffer = [0; ROOM];
        buffer[ROOM - N..].copy_from_slice(words);
        Self { buffer, start: ROOM - N }
    }

    #[inline(always)]
    fn words_at(&self, start: usize) -> &[u32; N] {
        &self.buffer[start..start + N].as_chunks().0[0]
    }

    fn words(&self) -> &[u32; N] {
        self.words_at(self.start)
    }

    #[inline(always)]
    fn fill<T>(
        &mut self,
        out: &mut [T],
        recur: impl Fn(u32, &[u32; N]) -> [u32; 2],
        convert: impl Fn(u32) -> T,
    ) {
        let (mut start, mut newest) = (self.start, self.buffer[self.start]);
        for value in out {
            if start == 0 {
                self.buffer.copy_within(..N, ROOM - N);
                start = ROOM - N;
            }
            [newest, self.buffer[start]] = recur(newest, self.words_at(start));
            start -= 1;
            *value = convert(newest);
        }
        (self.start, self.buffer[start]) = (start, newest);
    }
}

/// Refuses a state whose first `bits` bits, the only ones that matter, are all zero.
fn check(words: &[u32], bits: usize) -> Result<(), Error> {
    let (whole, rest) = words.split_at(bits / 32);
    match rest.first() {
        Some(last) if last >> (32 - bits % 32) != 0 => Ok(()),
        _ => support::nonzero(whole, "the state"),
    }
}

macro_rules! well {
    ($(#[$doc:meta])* $generator:ident, $name:literal, $words:expr, $bits:expr, $recur:path, $taps:expr, $temper:path) => {
        $(#[$doc])*
        ///
        /// The state is its words from index 0, not all zero. The uniform is the word over 2^32.
        ///
        /// Panneton, L'Ecuyer and Matsumoto (2006), "Improved long-period generators based on
        /// linear recurrences modulo 2", *ACM TOMS* 32(1).
        ///
        /// ```
        #[doc = concat!("use prng_shift::{Generator, State, ", stringify!($generator), " as Well};")]
        ///
        /// let mut well = Well::new(42);
        /// let mut restored = Well::from_state(&well.state())?;
        /// assert_eq!(well.next_int(), restored.next_int());
        /// # Ok::<(), prng_shift::Error>(())
        /// ```
        #[derive(Clone, Debug)]
        pub struct $generator(Window<$words>);

        impl $generator {
            /// Fills the state from SplitMix64.
            pub fn new(seed: u64) -> Self {
                Self(Window::new(&seeding::words_32(seed, |words| check(words, $bits))))
            }

            #[inline]
            fn step(&mut self) -> u32 {
                let mut word = [0];
                self.fill(&mut word, |word| word);
                word[0]
            }

            #[inline(always)]
            fn fill<T>(&mut self, out: &mut [T], convert: impl Fn(u32) -> T) {
                self.0.fill(out, $recur, |word| convert($temper(word)));
            }
        }

        prng_core::impl_word_generator!($generator, u32, support::unit_from_u32, fill);
        prng_core::impl_seedable!($generator, Self::new);

        impl Recurrence for $generator {
            fn rule(&self) -> String {
                let taps = support::joined($taps.map(|tap: usize| format!("v{tap}")), ", ");
                format!("shifts and ⊕ of {taps} give a new v0 and v1, and the other words move up; the word comes from v0, and u = word/2^32")
            }

            fn show_step(&self) -> String {
                let v = self.0.words();
                let taps = support::joined($taps.map(|tap: usize| format!("{:#010x}", v[tap])), ", ");
                let [v0, v1] = $recur(v[0], v);
                format!("{taps} → v1 = {v1:#010x}, v0 = {v0:#010x};  word {:#010x}", $temper(v0))
            }
        }

        prng_core::impl_restorable!($generator, $name, Self::new(0));
        prng_core::impl_eq_by!($generator, support::coming::<{ 2 * $words }, Self>);

        impl Jump for $generator {
            fn jump_by(&mut self, steps: Steps) {
                let words = gf2::jump_state(self, steps, $bits, |g| g.step() & 1 == 1, |g| g.0.words());
                self.0 = Window::new(&words);
            }

            fn stream_layout(&self) -> Result<StreamLayout, Error> {
                Ok(StreamLayout::long_period())
            }
        }

        impl State for $generator {
            fn state(&self) -> Vec<u64> {
                support::widen(self.0.words())
            }

            fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
                let words = support::state_words_32(words)?;
                check(&words, $bits).map(|()| self.0 = Window::new(&words))
            }
        }
    };
}

well! {
    /// WELL512a, on 16 words. Period 2^512 − 1.
    Well512a, "well512a", 16, 512, recur_512a, [0, 9, 13, 15], core::convert::identity
}

well! {
    /// WELL1024a, on 32 words. Period 2^1024 − 1.
    Well1024a, "well1024a", 32, 1024, recur_1024a, [0, 3, 10, 24, 31], core::convert::identity
}

well! {
    /// WELL19937c, on 624 words, tempered. Period 2^19937 − 1.
    Well19937c, "well19937c", 624, 19937, recur_19937, [0, 70, 179, 449, 622, 623], temper_19937c
}
