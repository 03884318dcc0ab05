//! A block of PCG outputs from one state and a table; see [`geometric_sums`].

use prng_core::simd::{self, Level};

use super::{MULTIPLIER_32, MULTIPLIER_64, Pcg32, Pcg64, permute_32, permute_64};
use crate::modular::{geometric_sums, limbs};

const BLOCK: usize = 128;

const SUMS_64: [u128; BLOCK] = geometric_sums(MULTIPLIER_64);
static LIMBS_64: [[u32; BLOCK]; 4] = [
    limbs(&SUMS_64, 0, 32),
    limbs(&SUMS_64, 32, 32),
    limbs(&SUMS_64, 64, 32),
    limbs(&SUMS_64, 96, 32),
];

/// PCG32 permutes the state before the step, so its table starts at 0.
static SUMS_32: [u64; BLOCK + 1] = {
    let (sums, mut table) = (geometric_sums::<BLOCK>(MULTIPLIER_32 as u128), [0; BLOCK + 1]);
    let mut i = 0;
    while i < BLOCK {
        table[i + 1] = sums[i] as u64;
        i += 1;
    }
    table
};

/// The whole blocks, if vectors can take them, and the rest.
#[inline]
fn split<T>(out: &mut [T]) -> (&mut [[T; BLOCK]], &mut [T]) {
    if out.len() < BLOCK || simd::level() == Level::Scalar {
        (&mut [], out)
    } else {
        out.as_chunks_mut()
    }
}

impl Pcg32 {
    pub(super) fn fill<T>(&mut self, out: &mut [T], convert: impl Fn(u32) -> T) {
        let (blocks, rest) = split(out);
        for block in blocks {
            let x = self.x;
            let stride = x.wrapping_mul(MULTIPLIER_32 - 1).wrapping_add(self.increment);
            simd::vectorize(
                #[inline(always)]
                || {
                    for (value, sum) in block.iter_mut().zip(&SUMS_32) {
                        *value = convert(permute_32(sum.wrapping_mul(stride).wrapping_add(x)));
                    }
                },
            );
            self.x = SUMS_32[BLOCK].wrapping_mul(stride).wrapping_add(x);
        }
        rest.fill_with(|| convert(self.step()));
    }
}

impl Pcg64 {
    pub(super) fn fill<T>(&mut self, out: &mut [T], convert: impl Fn(u64) -> T) {
        let (blocks, rest) = split(out);
        if !blocks.is_empty() {
            let Self { mut x, increment } = *self;
            self.x = simd::vectorize(
                #[inline(always)]
                || {
                    for block in blocks {
                        let stride = x.wrapping_mul(MULTIPLIER_64 - 1).wrapping_add(increment);
                        fill_block(x, stride, block, &convert);
                        x = SUMS_64[BLOCK - 1].wrapping_mul(stride).wrapping_add(x);
                    }
                    x
                },
            );
        }
        rest.fill_with(|| convert(self.step()));
    }
}

/// x + sum·stride modulo 2^128, from the 32 × 32-bit products that vectors have.
#[inline(always)]
fn fill_block<T>(x: u128, stride: u128, out: &mut [T; BLOCK], convert: impl Fn(u64) -> T) {
    const LOW: u64 = 0xffff_ffff;
    let times = |a: u32, b: u32| u64::from(a) * u64::from(b);
    let [d0, d1, d2, d3] = [0, 32, 64, 96].map(|shift| (stride >> shift) as u32);
    let (x0, x1, x_high) = (x as u64 & LOW, (x >> 32) as u64 & LOW, (x >> 64) as u64);
    for (i, value) in out.iter_mut().enumerate() {
        let (g0, g1, g2, g3) = (LIMBS_64[0][i], LIMBS_64[1][i], LIMBS_64[2][i], LIMBS_64[3][i]);
        // A product plus two limbs cannot overflow.
        let first = times(g0, d0) + x0;
        let partial = times(g0, d1) + x1 + (first >> 32);
        let second = times(g1, d0) + (partial & LOW);
        let third = [times(g1, d1), times(g0, d2), times(g2, d0), partial >> 32, second >> 32];
        let fourth = [times(g0, d3), times(g1, d2), times(g2, d1), times(g3, d0)];
        let top = fourth.into_iter().fold(0, u64::wrapping_add) << 32;
        let high = third.into_iter().fold(x_high, u64::wrapping_add).wrapping_add(top);
        *value = convert(permute_64(high, second << 32 | first & LOW));
    }
}
