//! Twisting and tempering, sixteen words at a time.

use fearless_simd::{dispatch, prelude::*, u32x16};
use prng_core::simd;

use super::{M, MATRIX_A, N, UPPER_BIT, temper};

const LANES: usize = 16;

/// The state, with room to mirror its first words past its end so that no load has to wrap.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Block([u32; N + LANES]);

impl Block {
    pub(super) fn new(words: &[u32; N]) -> Self {
        let mut block = [0; N + LANES];
        block[..N].copy_from_slice(words);
        Self(block)
    }

    #[inline(always)]
    pub(super) fn words(&self) -> &[u32] {
        &self.0[..N]
    }

    /// Replaces the words by the next 624 of the recurrence.
    #[inline(never)]
    pub(super) fn twist(&mut self) {
        dispatch!(simd::token(), simd => twist(simd, &mut self.0));
    }
}

#[inline(always)]
fn twist<S: Simd>(simd: S, x: &mut [u32; N + LANES]) {
    const WRAP: usize = (N - M).next_multiple_of(LANES);
    twist_lanes(simd, x, 0, M);
    x.copy_within(..LANES, N);
    for chunk in 1..WRAP / LANES {
        twist_lanes(simd, x, chunk * LANES, chunk * LANES + M);
    }
    for chunk in WRAP / LANES..N / LANES {
        twist_lanes(simd, x, chunk * LANES, chunk * LANES + M - N);
    }
}

#[inline(always)]
fn twist_lanes<S: Simd>(simd: S, x: &mut [u32; N + LANES], at: usize, far: usize) {
    let this = u32x16::from_slice(simd, &x[at..at + LANES]);
    let next = u32x16::from_slice(simd, &x[at + 1..at + 1 + LANES]);
    let far = u32x16::from_slice(simd, &x[far..far + LANES]);
    let joined = this & UPPER_BIT | next & !UPPER_BIT;
    let is_odd = ((next << 31).cast_signed() >> 31).cast_unsigned();
    (far ^ joined >> 1 ^ is_odd & MATRIX_A).store_slice(&mut x[at..at + LANES]);
}

#[inline]
pub(super) fn temper_into(words: &[u32], out: &mut [u32]) {
    #[inline(always)]
    fn temper_all(words: &[u32], out: &mut [u32]) {
        for (value, &word) in out.iter_mut().zip(words) {
            *value = temper(word);
        }
    }
    if out.len() < LANES {
        return temper_all(words, out);
    }
    simd::vectorize(
        #[inline(always)]
        || temper_all(words, out),
    );
}
