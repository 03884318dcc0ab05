//! The lagged Fibonacci recurrence that the subtractive, .NET and glibc generators share.

use alloc::{format, string::String, vec::Vec};

use prng_core::{Error, Steps, simd, support};

use crate::modular::Modulus;

/// x(n) = x(n − LONG) + x(n − SHORT) if M is 2^32, and x(n − LONG) − x(n − SHORT) mod M if less.
#[derive(Clone, Debug)]
pub(crate) struct Lagged<const LONG: usize, const SHORT: usize, const M: u64> {
    ring: [u32; LONG],
    oldest: usize,
}

impl<const LONG: usize, const SHORT: usize, const M: u64> Lagged<LONG, SHORT, M> {
    const ADDS: bool = M == 1 << 32;

    /// From the last values, oldest first, dropping the next `warm_up`.
    pub(crate) fn new(ring: [u32; LONG], warm_up: usize) -> Self {
        let mut lagged = Self { ring, oldest: 0 };
        for _ in 0..warm_up {
            lagged.step();
        }
        lagged
    }

    #[inline(always)]
    fn combine(long: u32, short: u32) -> u32 {
        if Self::ADDS {
            return long.wrapping_add(short);
        }
        let difference = long.wrapping_sub(short);
        difference.min(difference.wrapping_add(M as u32))
    }

    #[inline]
    pub(crate) fn step(&mut self) -> u32 {
        let at = self.oldest;
        let partner = if at >= SHORT { at - SHORT } else { at + LONG - SHORT };
        self.ring[at] = Self::combine(self.ring[at], self.ring[partner]);
        self.oldest = if at + 1 == LONG { 0 } else { at + 1 };
        self.ring[at]
    }

    /// Once `out` holds a whole window, the recurrence runs within it and no index wraps.
    pub(crate) fn fill(&mut self, out: &mut [u32]) {
        let head = LONG.min(out.len());
        out[..head].fill_with(|| self.step());
        simd::vectorize(
            #[inline(always)]
            || {
                for n in LONG..out.len() {
                    out[n] = Self::combine(out[n - LONG], out[n - SHORT]);
                }
            },
        );
        if let Some(&last) = out.last_chunk() {
            *self = Self::new(last, 0);
        }
    }

    pub(crate) fn jump_by(&mut self, steps: Steps) {
        let mut coefficients = [0; LONG];
        coefficients[0] = 1;
        coefficients[LONG - SHORT] = if Self::ADDS { 1 } else { M - 1 };
        let mut window = self.state();
        Modulus::of(M.into()).jump_window(&mut window, &coefficients, steps);
        *self = Self::new(core::array::from_fn(|i| window[i] as u32), 0);
    }

    const SIGN: char = if Self::ADDS { '+' } else { '−' };

    pub(crate) fn rule(&self, modulus: &str, output: &str) -> String {
        format!("x(n) = (x(n−{LONG}) {} x(n−{SHORT})) mod {modulus}, and {output}", Self::SIGN)
    }

    pub(crate) fn show_step(&self, modulus: &str) -> String {
        let (long, short) =
            (self.ring[self.oldest], self.ring[(self.oldest + LONG - SHORT) % LONG]);
        format!("({long} {} {short}) mod {modulus} = {}", Self::SIGN, Self::combine(long, short))
    }

    pub(crate) fn state(&self) -> Vec<u64> {
        let mut words = support::widen(&self.ring);
        words.rotate_left(self.oldest);
        words
    }

    pub(crate) fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let words: [u64; LONG] = support::state_words(words, M - 1)?;
        support::nonzero(&words, "the state")?;
        if M.is_multiple_of(2) {
            // The period's guarantee comes from the lowest bits.
            support::nonzero(&words.map(|word| word & 1), "the lowest bit of the state words")?;
        }
        *self = Self::new(words.map(|word| word as u32), 0);
        Ok(())
    }
}

/// Implements the traits for a wrapper of [`Lagged`], whose output drops `$dropped` low bits.
macro_rules! impl_lagged {
    ($generator:ty, max: $max:expr, dropped: $dropped:expr, period: $period:expr, unit: $unit:expr, shown: ($modulus:literal, $output:literal)) => {
        impl prng_core::Uniforms for $generator {
            #[inline]
            fn next_uniform(&mut self) -> f64 {
                $unit(f64::from(prng_core::Generator::next_int(self) as i32))
            }

            fn fill_uniforms(&mut self, out: &mut [f64]) {
                prng_core::support::fill_from_ints(self, out, |[x]| $unit(f64::from(x as i32)));
            }
        }

        impl prng_core::Generator for $generator {
            type Int = u32;

            #[inline]
            fn int_range(&self) -> core::ops::RangeInclusive<u64> {
                0..=$max
            }

            #[inline]
            fn next_int(&mut self) -> u32 {
                self.0.step() >> $dropped
            }

            fn fill_ints(&mut self, out: &mut [u32]) {
                self.0.fill(out);
                out.iter_mut().for_each(|x| *x >>= $dropped);
            }
        }

        impl prng_core::Jump for $generator {
            fn jump_by(&mut self, steps: prng_core::Steps) {
                self.0.jump_by(steps);
            }

            fn stream_layout(&self) -> Result<prng_core::StreamLayout, prng_core::Error> {
                Ok(prng_core::StreamLayout::for_period($period))
            }
        }

        impl prng_core::State for $generator {
            fn state(&self) -> alloc::vec::Vec<u64> {
                self.0.state()
            }

            fn set_state(&mut self, words: &[u64]) -> Result<(), prng_core::Error> {
                self.0.set_state(words)
            }
        }

        impl prng_core::Recurrence for $generator {
            fn rule(&self) -> alloc::string::String {
                self.0.rule($modulus, $output)
            }

            fn show_step(&self) -> alloc::string::String {
                self.0.show_step($modulus)
            }
        }

        prng_core::impl_rand_core!($generator);
        prng_core::impl_eq_by!($generator, <Self as prng_core::State>::state);
    };
}
pub(crate) use impl_lagged;
