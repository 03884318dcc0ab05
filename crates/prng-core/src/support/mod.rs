//! What the crates of this workspace share. It is not part of the public interface.

mod lanes;
#[cfg(feature = "std")]
pub mod parallel;
mod unit;

pub use lanes::transpose;
pub use unit::{fill_from_ints, unit_from_pair, unit_from_ratio, unit_from_u32, unit_from_u64};

use crate::{Error, Generator, SplitMix64};

/// Checks a state's number of words.
pub fn state_length(words: &[u64], expected: usize) -> Result<(), Error> {
    match words.len() {
        found if found == expected => Ok(()),
        found => Err(Error::StateLength { expected, found }),
    }
}

/// Exactly `N` state words, none above `max`.
pub fn state_words<const N: usize>(words: &[u64], max: u64) -> Result<[u64; N], Error> {
    state_length(words, N)?;
    match words.iter().find(|&&word| word > max) {
        Some(word) => Err(Error::parameter("a state word", word, format_args!("from 0 to {max}"))),
        None => Ok(core::array::from_fn(|index| words[index])),
    }
}

/// Exactly `N` state words of 32 bits.
pub fn state_words_32<const N: usize>(words: &[u64]) -> Result<[u32; N], Error> {
    Ok(state_words(words, u32::MAX.into())?.map(|word| word as u32))
}

/// 32-bit words as [`State`](crate::State) gives them.
pub fn widen(words: &[u32]) -> alloc::vec::Vec<u64> {
    words.iter().map(|&word| word.into()).collect()
}

/// Refuses a state, or a named part of one, that is all zero.
pub fn nonzero<T: Default + PartialEq>(words: &[T], part: &'static str) -> Result<(), Error> {
    if words.iter().all(|word| *word == T::default()) {
        Err(Error::ZeroState(part))
    } else {
        Ok(())
    }
}

/// The status of a finite source that has given `read` of its `length` values.
pub fn within(read: u64, length: u64) -> Result<(), Error> {
    if read <= length { Ok(()) } else { Err(Error::Exhausted(length)) }
}

/// Implements `rand_core::SeedableRng` from a constructor that takes any `u64`.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_seedable {
    ($generator:ty, $new:expr $(, $($generics:tt)+)?) => {
        /// The seed is scrambled first, so that neighbouring seeds give unrelated sequences. For
        /// the generator's own seeding, use its constructor.
        impl$(<$($generics)+>)? $crate::rand_core::SeedableRng for $generator {
            type Seed = [u8; 8];

            fn from_seed(seed: [u8; 8]) -> Self {
                $new($crate::support::scramble(u64::from_le_bytes(seed)))
            }
        }
    };
}

/// Implements the traits for a type whose `step` gives full-width words, one to a uniform.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_word_generator {
    ($generator:ty, $word:ty, $unit:path $(, $fill:ident)?) => {
        impl $crate::Uniforms for $generator {
            #[inline]
            fn next_uniform(&mut self) -> f64 {
                $unit(self.step())
            }

            $(fn fill_uniforms(&mut self, out: &mut [f64]) {
                self.$fill(out, $unit);
            })?
        }

        impl $crate::Generator for $generator {
            type Int = $word;

            #[inline]
            fn int_range(&self) -> ::core::ops::RangeInclusive<u64> {
                0..=<$word>::MAX.into()
            }

            #[inline]
            fn next_int(&mut self) -> $word {
                self.step()
            }

            $(fn fill_ints(&mut self, out: &mut [$word]) {
                self.$fill(out, |word| word);
            })?
        }

        $crate::impl_rand_core!($generator);
    };
}

/// The first output of SplitMix64.
pub fn scramble(seed: u64) -> u64 {
    SplitMix64::new(seed).next_int()
}

/// The words that R's `set.seed` fills a state with: an LCG, after 50 steps of warm-up.
pub fn r_seed_words(seed: i32) -> impl Iterator<Item = u32> {
    let step = |x: &u32| Some(x.wrapping_mul(69069).wrapping_add(1));
    core::iter::successors(Some(seed as u32), step).skip(51)
}
