//! A block of PCG outputs from one state and a table; see [`geometric_sums`].

use prng_core::simd::{self, Level};

use super::{MULTIPLIER_32, MULTIPLIER_64, Pcg32, Pcg64, permute_32, permute_64};
use crate::modular::geometric_sums;

const BLOCK: usize = 128;

const SUMS_64: [u128; BLOCK] = geometric_sums(MULTIPLIER_64);

/// The low and the high halves of the sums.
#[repr(align(64))]
struct Halves([[u64; BLOCK]; 2]);

static HALVES_64: Halves = {
    let (mut halves, mut i) = ([[0; BLOCK]; 2], 0);
    while i < BLOCK {
        (halves[0][i], halves[1][i]) = (SUMS_64[i] as u64, (SUMS_64[i] >> 64) as u64);
        i += 1;
    }
    Halves(halves)
};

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
    let times = |a: u64, b: u64| (a & LOW) * (b & LOW);
    let (d, d_high) = (stride as u64, (stride >> 64) as u64);
    let (x0, x1, x_high) = (x as u64 & LOW, (x >> 32) as u64 & LOW, (x >> 64) as u64);
    for (i, value) in out.iter_mut().enumerate() {
        let (g, g_high) = (HALVES_64.0[0][i], HALVES_64.0[1][i]);
        // A product plus two limbs cannot overflow.
        let first = times(g, d) + x0;
        let partial = times(g, d >> 32) + x1 + (first >> 32);
        let second = times(g >> 32, d) + (partial & LOW);
        let carried = times(g >> 32, d >> 32) + (partial >> 32) + (second >> 32);
        let crossed = g.wrapping_mul(d_high).wrapping_add(g_high.wrapping_mul(d));
        let high = x_high.wrapping_add(crossed).wrapping_add(carried);
        *value = convert(permute_64(high, second << 32 | first & LOW));
    }
}
