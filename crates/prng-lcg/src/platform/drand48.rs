//! POSIX's 48-bit generator.

use alloc::{string::String, vec::Vec};
use core::ops::RangeInclusive;

use prng_core::{Cycle, Error, Generator, Jump, Recurrence, State, Steps, StreamLayout, Uniforms};

use crate::{Lcg, modular::Modulus};

pub(super) const A: u64 = 0x5_deec_e66d;
pub(super) const C: u64 = 11;
pub(super) const MODULUS: Modulus = Modulus::of(1 << 48);

/// x(i + 1) = (25214903917·x(i) + 11) mod 2^48. See [`drand48`].
///
/// The integer is `lrand48()`, the top 31 bits; the uniform is `drand48()`; the state is x.
///
/// ```
/// use prng_lcg::{Uniforms, platform};
///
/// assert_eq!(format!("{:.6}", platform::drand48(0).next_uniform()), "0.170828");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drand48(Lcg);

/// C's `srand48(seed)`.
pub fn drand48(seed: u32) -> Drand48 {
    Drand48(Lcg::with_modulus(A, C, MODULUS, u64::from(seed) << 16 | 0x330e))
}

impl Drand48 {
    /// The same recurrence and state as a general LCG, for its theory.
    pub fn to_lcg(&self) -> Lcg {
        self.0.clone()
    }
}

impl Uniforms for Drand48 {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        self.0.next_uniform()
    }

    fn fill_uniforms(&mut self, out: &mut [f64]) {
        self.0.fill_uniforms(out);
    }
}

impl Generator for Drand48 {
    type Int = u32;

    #[inline]
    fn int_range(&self) -> RangeInclusive<u64> {
        0..=(1 << 31) - 1
    }

    #[inline]
    fn next_int(&mut self) -> u32 {
        (self.0.next_int() >> 17) as u32
    }

    fn fill_ints(&mut self, out: &mut [u32]) {
        self.0.fill(out, |x| (x >> 17) as u32);
    }
}

impl Jump for Drand48 {
    fn jump_by(&mut self, steps: Steps) {
        self.0.jump_by(steps);
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        self.0.stream_layout()
    }
}

impl State for Drand48 {
    fn state(&self) -> Vec<u64> {
        self.0.state()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        self.0.set_state(words)
    }
}

prng_core::impl_rand_core!(Drand48);

impl Recurrence for Drand48 {
    fn rule(&self) -> String {
        self.0.rule()
    }

    fn show_step(&self) -> String {
        self.0.show_step()
    }

    fn cycle_within(&self, max_steps: u64) -> Option<Cycle> {
        self.0.cycle_within(max_steps)
    }
}

prng_core::impl_restorable!(Drand48, "drand48", drand48(0));
