//! SplitMix64, which turns one seed into a well-mixed state for the other generators.

use alloc::{format, string::String, vec, vec::Vec};

use crate::{Error, Jump, Recurrence, State, Steps, StreamLayout, simd, support};

/// 2^64 divided by the golden ratio, made odd.
const INCREMENT: u64 = 0x9e37_79b9_7f4a_7c15;

/// The three stages of the mixing function.
#[inline(always)]
fn stir(z: u64) -> [u64; 3] {
    let once = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let twice = (once ^ once >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    [once, twice, twice ^ twice >> 31]
}

/// SplitMix64: a counter put through a mixing function. Period 2^64.
///
/// The state is one word, the counter before its next increment. The uniform is the top 53 bits.
/// No output recurs within the period.
///
/// Steele, Lea and Flood (2014), "Fast splittable pseudorandom number generators", *OOPSLA*, with
/// Stafford's 13th mixing function.
///
/// ```
/// use prng_core::{Generator, SplitMix64};
///
/// assert_eq!(SplitMix64::new(0).next_int(), 0xe220_a839_7b1d_cdaf);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SplitMix64 {
    counter: u64,
}

impl SplitMix64 {
    /// Starts the counter at `seed`. Every seed is as good as any other.
    pub const fn new(seed: u64) -> Self {
        Self { counter: seed }
    }

    #[inline(always)]
    fn step(&mut self) -> u64 {
        self.counter = self.counter.wrapping_add(INCREMENT);
        stir(self.counter)[2]
    }

    fn fill<T>(&mut self, out: &mut [T], convert: impl Fn(u64) -> T) {
        *self = simd::vectorize(
            #[inline(always)]
            || {
                let mut local = self.clone();
                for value in out {
                    *value = convert(local.step());
                }
                local
            },
        );
    }
}

crate::impl_word_generator!(SplitMix64, u64, support::unit_from_u64, fill);

impl Jump for SplitMix64 {
    fn jump_by(&mut self, steps: Steps) {
        let steps = steps.bits().fold(0_u64, |low, bit| low << 1 | u64::from(bit));
        self.counter = self.counter.wrapping_add(INCREMENT.wrapping_mul(steps));
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(1 << 64))
    }
}

impl State for SplitMix64 {
    fn state(&self) -> Vec<u64> {
        vec![self.counter]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        [self.counter] = support::state_words(words, u64::MAX)?;
        Ok(())
    }
}

impl rand_core::SeedableRng for SplitMix64 {
    type Seed = [u8; 8];

    fn from_seed(seed: [u8; 8]) -> Self {
        Self::new(u64::from_le_bytes(seed))
    }
}

impl Recurrence for SplitMix64 {
    fn rule(&self) -> String {
        format!(
            "add {INCREMENT:#x} to a counter, and mix it by three xorshifts with a multiplication between each; u is the top 53 bits over 2^53"
        )
    }

    fn show_step(&self) -> String {
        let counter = self.counter.wrapping_add(INCREMENT);
        let [once, twice, word] = stir(counter);
        format!("counter {counter:#018x} → {once:#018x} → {twice:#018x} → {word:#018x}")
    }
}

crate::impl_restorable!(SplitMix64, "splitmix64", Self::new(0));
