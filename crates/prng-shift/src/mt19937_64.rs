//! The 64-bit Mersenne Twister.

use alloc::{format, string::String, vec::Vec};

use prng_core::{Error, Jump, Recurrence, State, Steps, StreamLayout, simd, support};

use crate::gf2;
use crate::mt19937::{split_state, twister_rule};

const N: usize = 312;
const M: usize = 156;
const MATRIX_A: u64 = 0xb502_6f5a_a966_19e9;

/// MT19937-64: the recurrence of [`Mt19937`](crate::Mt19937) on 312 words of 64 bits. Period
/// 2^19937 − 1.
///
/// The state is the words and the index of the next one; without the index, they count as used.
/// The uniform is the top 53 bits.
///
/// Nishimura (2000), "Tables of 64-bit Mersenne twisters", *ACM TOMACS* 10(4), with the
/// parameters of C++'s `std::mt19937_64`.
///
/// ```
/// use prng_shift::{Generator, Mt19937x64};
///
/// // The C++ standard gives the 10,000th value.
/// let mut words = [0; 10_000];
/// Mt19937x64::new(5489).fill_ints(&mut words);
/// assert_eq!(words[9999], 9_981_545_732_273_789_042);
/// ```
#[derive(Clone, Debug)]
pub struct Mt19937x64 {
    words: [u64; N],
    index: usize,
}

#[inline(always)]
fn recur(this: u64, next: u64, far: u64) -> u64 {
    const LOWER_BITS: u64 = 0x7fff_ffff;
    let joined = this & !LOWER_BITS | next & LOWER_BITS;
    far ^ joined >> 1 ^ ((joined & 1).wrapping_neg() & MATRIX_A)
}

#[inline(always)]
fn temper(y: u64) -> u64 {
    let y = y ^ (y >> 29 & 0x5555_5555_5555_5555);
    let y = y ^ (y << 17 & 0x71d6_7fff_eda6_0000);
    let y = y ^ (y << 37 & 0xfff7_eee0_0000_0000);
    y ^ y >> 43
}

impl Mt19937x64 {
    /// Seeds as C++'s `std::mt19937_64` does.
    pub fn new(seed: u64) -> Self {
        let mut words = [seed; N];
        for i in 1..N {
            let mixed = words[i - 1] ^ words[i - 1] >> 62;
            words[i] = mixed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(i as u64);
        }
        Self { words, index: N }
    }

    #[inline(never)]
    fn twist(&mut self) {
        let x = &mut self.words;
        simd::vectorize(
            #[inline(always)]
            || {
                for i in 0..N - M {
                    x[i] = recur(x[i], x[i + 1], x[i + M]);
                }
                for i in N - M..N - 1 {
                    x[i] = recur(x[i], x[i + 1], x[i + M - N]);
                }
                x[N - 1] = recur(x[N - 1], x[0], x[M - 1]);
            },
        );
    }

    /// Up to `count` of the next words, untempered.
    #[inline]
    fn take(&mut self, count: usize) -> &[u64] {
        if self.index >= N {
            self.twist();
            self.index = 0;
        }
        let start = self.index;
        self.index = N.min(start + count);
        &self.words[start..self.index]
    }

    #[inline]
    fn step(&mut self) -> u64 {
        temper(self.take(1)[0])
    }

    fn fill<T>(&mut self, mut out: &mut [T], convert: impl Fn(u64) -> T) {
        while !out.is_empty() {
            let words = self.take(out.len());
            let (now, later) = out.split_at_mut(words.len());
            simd::vectorize(
                #[inline(always)]
                || {
                    for (value, &word) in now.iter_mut().zip(words) {
                        *value = convert(temper(word));
                    }
                },
            );
            out = later;
        }
    }
}

prng_core::impl_word_generator!(Mt19937x64, u64, support::unit_from_u64, fill);
prng_core::impl_seedable!(Mt19937x64, Self::new);

impl Jump for Mt19937x64 {
    fn jump_by(&mut self, steps: Steps) {
        if steps != Steps::default() {
            *self = Self { words: gf2::jump_window(steps, 19937, || self.take(1)[0]), index: 0 };
        }
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::long_period())
    }
}

impl State for Mt19937x64 {
    fn state(&self) -> Vec<u64> {
        self.words.iter().copied().chain([self.index as u64]).collect()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        (self.words, self.index) = split_state(words, u64::MAX)?;
        Ok(())
    }
}

impl Recurrence for Mt19937x64 {
    fn rule(&self) -> String {
        twister_rule(N, M, MATRIX_A) + "; u is the top 53 bits over 2^53"
    }

    fn show_step(&self) -> String {
        let word = self.clone().take(1)[0];
        format!("x = {word:#018x}, tempered to {:#018x}", temper(word))
    }
}

prng_core::impl_restorable!(Mt19937x64, "mt19937-64", Self::new(0));
prng_core::impl_eq_by!(Mt19937x64, support::coming::<N, Self>);
