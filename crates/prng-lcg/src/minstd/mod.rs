//! The minimal standard generators.

mod kernel;

use alloc::{string::String, vec, vec::Vec};
use core::ops::RangeInclusive;

use prng_core::{
    Cycle, Error, Generator, Jump, Recurrence, State, Steps, StreamLayout, Uniforms, support,
};

use crate::{Lcg, modular::Modulus};
use kernel::Powers;

/// 2^31 − 1, a prime.
const M: u32 = 0x7fff_ffff;

/// a·x mod m. Since 2^31 ≡ 1, the product's high and low parts can simply be added.
#[inline]
const fn multiply(a: u32, x: u32) -> u32 {
    let product = a as u64 * x as u64;
    let sum = (product as u32 & M) + (product >> 31) as u32;
    if sum >= M { sum - M } else { sum }
}

#[inline(always)]
fn unit([x]: [u32; 1]) -> f64 {
    f64::from(x as i32) / f64::from(M)
}

macro_rules! minstd {
    ($(#[$doc:meta])* $generator:ident, $name:literal, $a:expr) => {
        $(#[$doc])*
        ///
        /// Period 2^31 − 2, which a modern run uses up in seconds. The uniform is x/m, and the
        /// state is the last x, never 0.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct $generator {
            x: u32,
        }

        impl $generator {
            /// Seeds as C++ does: `seed` modulo 2^31 − 1, where 0 acts as 1.
            pub fn new(seed: u64) -> Self {
                Self { x: ((seed % u64::from(M)) as u32).max(1) }
            }

            /// The same recurrence and state as a general LCG, for its theory.
            pub fn to_lcg(&self) -> Lcg {
                Lcg::with_modulus($a, 0, Modulus::of(M.into()), self.x.into())
            }
        }

        impl Uniforms for $generator {
            #[inline]
            fn next_uniform(&mut self) -> f64 {
                unit([self.next_int()])
            }

            fn fill_uniforms(&mut self, out: &mut [f64]) {
                support::fill_from_ints(self, out, unit);
            }
        }

        impl Generator for $generator {
            type Int = u32;

            #[inline]
            fn int_range(&self) -> RangeInclusive<u64> {
                1..=(M - 1).into()
            }

            #[inline]
            fn next_int(&mut self) -> u32 {
                self.x = multiply($a, self.x);
                self.x
            }

            fn fill_ints(&mut self, out: &mut [u32]) {
                static POWERS: Powers = Powers::new($a);
                self.x = POWERS.fill(self.x, out);
            }
        }

        impl Jump for $generator {
            fn jump_by(&mut self, steps: Steps) {
                let (a, _) = Modulus::of(M.into()).affine_power($a, 0, steps);
                self.x = multiply(a as u32, self.x);
            }

            fn stream_layout(&self) -> Result<StreamLayout, Error> {
                Ok(StreamLayout::for_period((M - 1).into()))
            }
        }

        impl State for $generator {
            fn state(&self) -> Vec<u64> {
                vec![self.x.into()]
            }

            fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
                let [x] = support::state_words(words, (M - 1).into())?;
                support::nonzero(&[x], "the state").map(|()| self.x = x as u32)
            }
        }

        impl Recurrence for $generator {
            fn rule(&self) -> String {
                self.to_lcg().rule()
            }

            fn show_step(&self) -> String {
                self.to_lcg().show_step()
            }

            fn cycle_within(&self, max_steps: u64) -> Option<Cycle> {
                self.to_lcg().cycle_within(max_steps)
            }
        }

        prng_core::impl_restorable!($generator, $name, Self::new(1));
        prng_core::impl_rand_core!($generator);
        prng_core::impl_seedable!($generator, Self::new);
    };
}

minstd! {
    /// x(i + 1) = 16807·x(i) mod (2^31 − 1): C++'s `minstd_rand0`.
    ///
    /// Park and Miller (1988), "Random number generators: good ones are hard to find", *CACM* 31.
    ///
    /// ```
    /// use prng_lcg::{Generator, Jump, Minstd0};
    ///
    /// // The C++ standard gives the 10,000th value.
    /// let mut generator = Minstd0::new(1);
    /// generator.jump(9999);
    /// assert_eq!(generator.next_int(), 1_043_618_065);
    /// ```
    Minstd0, "minstd0", 16807
}

minstd! {
    /// x(i + 1) = 48271·x(i) mod (2^31 − 1): C++'s `minstd_rand`.
    ///
    /// Park, Miller and Stockmeyer (1993), "Technical correspondence", *CACM* 36(7).
    ///
    /// ```
    /// use prng_lcg::{Generator, Jump, Minstd};
    ///
    /// // The C++ standard gives the 10,000th value.
    /// let mut generator = Minstd::new(1);
    /// generator.jump(9999);
    /// assert_eq!(generator.next_int(), 399_268_537);
    /// ```
    Minstd, "minstd", 48271
}
