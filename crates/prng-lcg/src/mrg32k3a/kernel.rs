//! One MRG32k3a sequence, computed in sixteen places at once.
//!
//! Each lane jumps to its segment of the block by a matrix worked out at compile time. All
//! products stay below 2^53, so doubles hold them exactly.

use fearless_simd::{Level, prelude::*};
use prng_core::{simd, support::transpose};

use super::{Component, FIRST, Mrg32k3a, NORM, SECOND};

const LANES: usize = 16;

/// Fills as many whole blocks as fit, if there are wide vectors, and returns what is left.
pub(super) fn fill_blocks<'a>(generator: &mut Mrg32k3a, out: &'a mut [f64]) -> &'a mut [f64] {
    let out = fill_segments::<256>(generator, out);
    fill_segments::<32>(generator, out)
}

#[inline]
fn fill_segments<'a, const SEGMENT: usize>(
    generator: &mut Mrg32k3a,
    out: &'a mut [f64],
) -> &'a mut [f64] {
    let whole = out.len() - out.len() % (LANES * SEGMENT);
    for block in out[..whole].chunks_exact_mut(LANES * SEGMENT) {
        match simd::token() {
            Level::Avx512(simd) => simd.vectorize(
                #[inline(always)]
                || run::<_, 8, 2, SEGMENT>(simd, generator, block),
            ),
            Level::Avx2(simd) => simd.vectorize(
                #[inline(always)]
                || run::<_, 4, 4, SEGMENT>(simd, generator, block),
            ),
            _ => block.fill_with(|| prng_core::Uniforms::next_uniform(generator)),
        }
    }
    &mut out[whole..]
}

/// `GROUPS` vectors of `N` lanes make up the sixteen.
#[inline(always)]
fn run<S: Simd, const N: usize, const GROUPS: usize, const SEGMENT: usize>(
    simd: S,
    generator: &mut Mrg32k3a,
    block: &mut [f64],
) {
    let zero = S::f64s::splat(simd, 0.0);
    let (mut x, mut y) = ([[zero; 3]; GROUPS], [[zero; 3]; GROUPS]);
    for lane in 0..LANES {
        for age in 0..3 {
            x[lane / N][age][lane % N] = generator.x[age] as i64 as f64;
            y[lane / N][age][lane % N] = generator.y[age] as i64 as f64;
        }
        generator.x = FIRST.leap(&const { FIRST.leap_matrix(SEGMENT) }, generator.x);
        generator.y = SECOND.leap(&const { SECOND.leap_matrix(SEGMENT) }, generator.y);
    }
    for tile in 0..SEGMENT / N {
        let mut rows = [[zero; N]; GROUPS];
        for step in 0..N {
            for ((x, y), rows) in x.iter_mut().zip(&mut y).zip(&mut rows) {
                let z = FIRST.step_lanes::<S>(x, 1) - SECOND.step_lanes::<S>(y, 2);
                rows[step] = z.simd_gt(0.0).select(z, z + FIRST.m as f64) * NORM;
            }
        }
        for (group, rows) in rows.into_iter().enumerate() {
            for (lane, uniforms) in transpose(rows).into_iter().enumerate() {
                let at = (group * N + lane) * SEGMENT + tile * N;
                uniforms.store_slice(&mut block[at..at + N]);
            }
        }
    }
}

impl Component {
    /// Steps every lane and returns its value in 0..m. The window keeps the residue nearest zero.
    /// `tap` is the place of the other nonzero coefficient.
    #[inline(always)]
    fn step_lanes<S: Simd>(&self, window: &mut [S::f64s; 3], tap: usize) -> S::f64s {
        let m = self.m as f64;
        let sum =
            window[0] * self.coefficients[0] as f64 + window[tap] * self.coefficients[tap] as f64;
        let residue = sum - (sum * (1.0 / m)).round_ties_even() * m;
        *window = [window[1], window[2], residue];
        residue.simd_lt(0.0).select(residue + m, residue)
    }

    /// The windows that the three unit windows become after `steps`.
    const fn leap_matrix(&self, steps: usize) -> [[u64; 3]; 3] {
        let mut images = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        let mut done = 0;
        while done < 3 * steps {
            self.step(&mut images[done % 3]);
            done += 1;
        }
        images
    }

    #[inline(always)]
    fn leap(&self, images: &[[u64; 3]; 3], window: [u64; 3]) -> [u64; 3] {
        let m = self.m as u64;
        // 2^32 is small modulo m, so folding each product's halves leaves room to add three.
        let fold = |product: u64| (product >> 32) * ((1 << 32) - m) + (product & 0xffff_ffff);
        let mut leapt = [0; 3];
        for (age, value) in leapt.iter_mut().enumerate() {
            *value = (0..3).map(|unit| fold(images[unit][age] * window[unit])).sum::<u64>() % m;
        }
        leapt
    }
}
