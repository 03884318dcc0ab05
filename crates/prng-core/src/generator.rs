//! The traits of a source of uniforms, of a generator, and of its state.

use alloc::{boxed::Box, vec::Vec};
use core::{fmt::Debug, ops::RangeInclusive};

use crate::Error;

/// A source of numbers between 0 and 1, which is all that a sampler needs.
///
/// A generator's uniforms lie in [0, 1). [`Replay`](crate::Replay) and
/// [`Antithetic`](crate::Antithetic) can also give exactly 1.
pub trait Uniforms {
    /// The next uniform.
    fn next_uniform(&mut self) -> f64;

    /// Fills `out` with exactly what as many calls of [`next_uniform`](Self::next_uniform) give.
    fn fill_uniforms(&mut self, out: &mut [f64]) {
        out.fill_with(|| self.next_uniform());
    }

    /// As [`fill_uniforms`](Self::fill_uniforms), with each cut to the 24 bits that an `f32` holds.
    /// Rounding to nearest would sometimes give 1.
    fn fill_uniforms_f32(&mut self, out: &mut [f32]) {
        const BLOCK: usize = 4096;
        const STEPS: f32 = (1 << f32::MANTISSA_DIGITS) as f32;
        let mut wide = alloc::vec![0.0; out.len().min(BLOCK)];
        for block in out.chunks_mut(BLOCK) {
            self.fill_uniforms(&mut wide[..block.len()]);
            for (narrow, &u) in block.iter_mut().zip(&wide) {
                *narrow = (u * f64::from(STEPS)) as i32 as f32 / STEPS;
            }
        }
    }

    /// How many values a finite source has left; `None` for an endless one.
    fn remaining(&self) -> Option<u64> {
        None
    }

    /// Whether every value so far was real.
    ///
    /// # Errors
    /// A finite source that was read past its end gave zeros from there on, and says so here.
    fn status(&self) -> Result<(), Error> {
        Ok(())
    }
}

macro_rules! forward_uniforms {
    ($($pointer:ty),*) => {$(
        impl<U: Uniforms + ?Sized> Uniforms for $pointer {
            #[inline]
            fn next_uniform(&mut self) -> f64 {
                (**self).next_uniform()
            }

            fn fill_uniforms(&mut self, out: &mut [f64]) {
                (**self).fill_uniforms(out);
            }

            fn remaining(&self) -> Option<u64> {
                (**self).remaining()
            }

            fn status(&self) -> Result<(), Error> {
                (**self).status()
            }
        }
    )*};
}
forward_uniforms!(&mut U, Box<U>);

/// The type of a generator's native integer: `u32` or `u64`.
pub trait Word: Copy + Debug + Default + Eq + Into<u64> + Send + Sync + sealed::Sealed {}
impl Word for u32 {}
impl Word for u64 {}

mod sealed {
    pub trait Sealed {}
    impl Sealed for u32 {}
    impl Sealed for u64 {}
}

/// A generator: the integers of a recurrence, and the uniforms made from them.
///
/// The native integer is the one in the generator's definition, and often fills only part of its
/// type. For full-width bits or a range, see [`bridge`](crate::bridge).
pub trait Generator: Uniforms {
    /// The type that holds the native integer.
    type Int: Word;

    /// The values that the native integer can take.
    fn int_range(&self) -> RangeInclusive<u64>;

    /// The next native integer. Each takes one step of the recurrence.
    fn next_int(&mut self) -> Self::Int;

    /// Fills `out` with exactly what as many calls of [`next_int`](Self::next_int) give.
    fn fill_ints(&mut self, out: &mut [Self::Int]) {
        out.fill_with(|| self.next_int());
    }

    /// How many steps one uniform takes.
    fn steps_per_uniform(&self) -> u32 {
        1
    }

    /// Takes a step and gives its whole word, if the native integer is that word cut short, as
    /// PHP's is. Any other generator takes no step.
    #[doc(hidden)]
    #[inline]
    fn next_unshortened(&mut self) -> Option<u32> {
        None
    }
}

macro_rules! forward_generator {
    ($($pointer:ty),*) => {$(
        impl<G: Generator + ?Sized> Generator for $pointer {
            type Int = G::Int;

            #[inline]
            fn int_range(&self) -> RangeInclusive<u64> {
                (**self).int_range()
            }

            #[inline]
            fn next_int(&mut self) -> G::Int {
                (**self).next_int()
            }

            fn fill_ints(&mut self, out: &mut [G::Int]) {
                (**self).fill_ints(out);
            }

            fn steps_per_uniform(&self) -> u32 {
                (**self).steps_per_uniform()
            }

            #[inline]
            fn next_unshortened(&mut self) -> Option<u32> {
                (**self).next_unshortened()
            }
        }
    )*};
}
forward_generator!(&mut G, Box<G>);

/// A generator whose place in its sequence can be read out and restored.
///
/// Each generator documents its words. They keep their meaning in every later release.
pub trait State {
    /// The state words, without the parameters.
    fn state(&self) -> Vec<u64>;

    /// Goes on from these state words.
    ///
    /// # Errors
    /// If their number or range is wrong, or the recurrence could never leave them. The
    /// generator is then unchanged.
    fn set_state(&mut self, words: &[u64]) -> Result<(), Error>;
}

impl<G: State + ?Sized> State for Box<G> {
    fn state(&self) -> Vec<u64> {
        (**self).state()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        (**self).set_state(words)
    }
}
