//! The Wichmann–Hill generator.

use alloc::{format, string::String, vec::Vec};
use core::ops::RangeInclusive;

use prng_core::{
    Cycle, Error, Generator, Jump, Recurrence, SplitMix64, State, Steps, StreamLayout, Uniforms,
    support,
};

use crate::{Lcg, modular::Modulus};

const A: [u64; 3] = [171, 172, 170];
const M: [u64; 3] = [30269, 30307, 30323];
const PRODUCT: u64 = M[0] * M[1] * M[2];

/// u = (x/30269 + y/30307 + z/30323) mod 1, where x, y and z are multiplied by 171, 172 and 170 at
/// each step. Period 6953607871644.
///
/// It equals one LCG whose modulus is the product of the three (Zeisel, 1986), and the native
/// integer is that LCG's. The state is x, y, z, none of them 0.
///
/// Wichmann and Hill (1982), "Algorithm AS 183", *Applied Statistics* 31(2).
///
/// ```
/// use prng_lcg::{Uniforms, WichmannHill};
///
/// let u = WichmannHill::from_state(&[1, 1, 1])?.next_uniform();
/// assert_eq!(u, 171.0 / 30269.0 + 172.0 / 30307.0 + 170.0 / 30323.0);
/// # Ok::<(), prng_lcg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WichmannHill {
    xyz: [u64; 3],
}

impl WichmannHill {
    /// Fills the state from SplitMix64.
    pub fn new(seed: u64) -> Self {
        let mut mixer = SplitMix64::new(seed);
        Self::from_words(|| mixer.next_int())
    }

    /// Reduces three words to a state, where 0 acts as 1.
    pub(crate) fn from_words(mut word: impl FnMut() -> u64) -> Self {
        Self { xyz: M.map(|m| (word() % m).max(1)) }
    }

    /// The single LCG that gives the same integers, for its theory.
    pub fn to_lcg(&self) -> Lcg {
        Lcg::with_modulus(16_555_425_264_690, 0, Modulus::of(PRODUCT.into()), self.joined())
    }

    #[inline]
    fn multiply(&mut self, a: [u64; 3]) {
        self.xyz = core::array::from_fn(|i| a[i] * self.xyz[i] % M[i]);
    }

    #[inline]
    fn joined(&self) -> u64 {
        (0..3).map(|i| self.xyz[i] * (PRODUCT / M[i])).sum::<u64>() % PRODUCT
    }
}

impl Uniforms for WichmannHill {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        self.multiply(A);
        let [x, y, z] = core::array::from_fn(|i| f64::from(self.xyz[i] as i32) / M[i] as f64);
        let sum = x + y + z;
        sum - f64::from(sum as i32)
    }
}

impl Generator for WichmannHill {
    type Int = u64;

    #[inline]
    fn int_range(&self) -> RangeInclusive<u64> {
        1..=PRODUCT - 1
    }

    #[inline]
    fn next_int(&mut self) -> u64 {
        self.multiply(A);
        self.joined()
    }
}

impl Jump for WichmannHill {
    fn jump_by(&mut self, steps: Steps) {
        self.multiply(core::array::from_fn(|i| {
            Modulus::of(M[i].into()).affine_power(A[i], 0, steps).0
        }));
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(M.iter().map(|&m| u128::from(m) - 1).product::<u128>() / 4))
    }
}

impl State for WichmannHill {
    fn state(&self) -> Vec<u64> {
        self.xyz.to_vec()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let xyz = support::state_words(words, u64::MAX)?;
        for (word, m) in xyz.into_iter().zip(M) {
            support::state_words::<1>(&[word], m - 1)?;
            support::nonzero(&[word], "one component of the state")?;
        }
        self.xyz = xyz;
        Ok(())
    }
}

prng_core::impl_rand_core!(WichmannHill);
prng_core::impl_seedable!(WichmannHill, Self::new);

impl Recurrence for WichmannHill {
    fn rule(&self) -> String {
        let ([a, b, c], [l, m, n]) = (A, M);
        format!(
            "x, y and z are multiplied by {a}, {b} and {c}, and u = (x/{l} + y/{m} + z/{n}) mod 1"
        )
    }

    fn show_step(&self) -> String {
        let mut next = self.clone();
        next.multiply(A);
        format!("(x, y, z) = ({})", support::joined(next.xyz, ", "))
    }

    fn cycle_within(&self, max_steps: u64) -> Option<Cycle> {
        self.to_lcg().cycle_within(max_steps)
    }
}

prng_core::impl_restorable!(WichmannHill, "wichmann-hill", Self::new(0));
