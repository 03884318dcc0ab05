//! `java.util.Random`.

use alloc::{format, string::String, vec, vec::Vec};
use core::ops::RangeInclusive;

use prng_core::{
    Cycle, Error, Generator, Jump, Recurrence, State, Steps, StreamLayout, Uniforms, simd, support,
};

use super::drand48::{A, C, MODULUS};
use crate::Lcg;
use crate::modular::{geometric_sums, jump_wrapping, limbs};

/// x(i + 1) = (25214903917·x(i) + 11) mod 2^48. See [`java`].
///
/// The integer is the top 32 bits, which cast to `i32` is `nextInt()`. The uniform is
/// `nextDouble()`, from two steps. The state is x.
///
/// ```
/// use prng_lcg::{Generator, platform};
///
/// assert_eq!(platform::java(42).next_int() as i32, -1_170_105_035);
/// ```
#[derive(Clone, Debug)]
pub struct Java {
    /// Only the low 48 bits count; the others are left to overflow.
    x: u64,
}

/// Java's `new Random(seed)`.
pub fn java(seed: i64) -> Java {
    Java { x: seed as u64 ^ A }
}

impl Java {
    /// The same recurrence and state as a general LCG, for its theory.
    pub fn to_lcg(&self) -> Lcg {
        Lcg::with_modulus(A, C, MODULUS, self.x)
    }
}

impl Uniforms for Java {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_pair::<26>([self.next_int(), self.next_int()])
    }

    fn fill_uniforms(&mut self, out: &mut [f64]) {
        support::fill_from_ints(self, out, support::unit_from_pair::<26>);
    }
}

impl Generator for Java {
    type Int = u32;

    #[inline]
    fn int_range(&self) -> RangeInclusive<u64> {
        0..=u32::MAX.into()
    }

    #[inline]
    fn next_int(&mut self) -> u32 {
        self.x = self.x.wrapping_mul(A).wrapping_add(C);
        (self.x >> 16) as u32
    }

    fn fill_ints(&mut self, out: &mut [u32]) {
        let mut x = self.x;
        self.x = simd::vectorize(
            #[inline(always)]
            move || {
                let (blocks, rest) = out.as_chunks_mut::<BLOCK>();
                for block in blocks {
                    x = fill_block(x, block);
                }
                if rest.is_empty() { x } else { fill_block(x, rest) }
            },
        );
    }

    fn steps_per_uniform(&self) -> u32 {
        2
    }
}

const BLOCK: usize = 256;

/// The geometric sums, cut into their low 16 bits and their next 32.
#[repr(align(64))]
struct Sums {
    low: [u32; BLOCK],
    high: [u32; BLOCK],
}

static SUMS: Sums = {
    let sums = geometric_sums(A as u128);
    Sums { low: limbs(&sums, 0, 16), high: limbs(&sums, 16, 32) }
};

/// Bits 16 to 47 of x + sum·stride, in 32-bit lanes. Returns the last state.
#[inline(always)]
fn fill_block(x: u64, out: &mut [u32]) -> u64 {
    let stride = x.wrapping_mul(A - 1).wrapping_add(C);
    let (stride_low, stride_high) = (stride as u32 & 0xffff, (stride >> 16) as u32);
    for ((value, &low), &high) in out.iter_mut().zip(&SUMS.low).zip(&SUMS.high) {
        let carry = low.wrapping_mul(stride_low).wrapping_add(x as u32 & 0xffff) >> 16;
        let cross = high.wrapping_mul(stride as u32).wrapping_add(low.wrapping_mul(stride_high));
        *value = cross.wrapping_add(carry).wrapping_add((x >> 16) as u32);
    }
    let last = u64::from(SUMS.high[out.len() - 1]) << 16 | u64::from(SUMS.low[out.len() - 1]);
    last.wrapping_mul(stride).wrapping_add(x)
}

impl Jump for Java {
    fn jump_by(&mut self, steps: Steps) {
        self.x = jump_wrapping(self.x.into(), A.into(), C.into(), steps) as u64;
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(MODULUS.get()))
    }
}

impl State for Java {
    fn state(&self) -> Vec<u64> {
        vec![MODULUS.reduce(self.x)]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        [self.x] = support::state_words(words, MODULUS.largest())?;
        Ok(())
    }
}

prng_core::impl_rand_core!(Java);

impl Recurrence for Java {
    fn rule(&self) -> String {
        format!(
            "x ← ({A}·x + {C}) mod 2^48; the word is the top 32 bits, and u joins the top 26 bits of one word to the top 27 of the next"
        )
    }

    fn show_step(&self) -> String {
        self.to_lcg().show_step()
    }

    fn cycle_within(&self, max_steps: u64) -> Option<Cycle> {
        self.to_lcg().cycle_within(max_steps)
    }
}

prng_core::impl_restorable!(Java, "java", java(0));
prng_core::impl_eq_by!(Java, Self::to_lcg);
