//! −ln(1 − u) from a table of logarithms and a short series, as in Tang (1990).
//!
//! With c the nearest number to 1 − u that has few bits, 1 − u = c·(1 − w) for a small w, and the
//! result is −ln c + w + w²/2 + w³/3 + ….

use std::sync::LazyLock;

use fearless_simd::{dispatch, f64x2, f64x4, prelude::*};

use crate::math::elementary::{at_least, at_most};

/// The bits of c after the leading one.
const BITS: u32 = 7;
const SHIFT: u32 = 52 - BITS;
/// Six bits of the exponent tell apart the 54 octaves that 1 − u can lie in.
const SIZE: usize = 64 << BITS;
const BLOCK: usize = 64;

/// 1/c and −ln c.
static TABLE: LazyLock<Box<[[f64; 2]; SIZE]>> = LazyLock::new(|| {
    let mut table = Box::new([[f64::NAN; 2]; SIZE]);
    for leading in (0.5 * f64::EPSILON).to_bits() >> SHIFT..=1.0_f64.to_bits() >> SHIFT {
        let c = f64::from_bits(leading << SHIFT);
        table[leading as usize % SIZE] = [1.0 / c, 0.0 - libm::log(c)];
    }
    table
});

/// The place of c in the table, and c·w, which keeps the digits of a small u that 1 − u loses.
#[inline(always)]
fn reduce(u: f64) -> (usize, f64) {
    let u = at_most(at_least(u, 0.0), 1.0_f64.next_down());
    let leading = (1.0 - u).to_bits().wrapping_add(1 << (SHIFT - 1)) >> SHIFT;
    (leading as usize % SIZE, u + (f64::from_bits(leading << SHIFT) - 1.0))
}

/// The sum for a number or a vector. The next term is below 2^-56/7.
macro_rules! series {
    ($ln:expr, $w:expr) => {{
        let (w, square) = ($w, $w * $w);
        let high = square * (1.0 / 6.0) + (w * 0.2 + 0.25);
        $ln + (w + square * ((w * (1.0 / 3.0) + 0.5) + square * high))
    }};
}

/// −ln(1 − u), with 1 taken as 1 − 2^-53.
#[inline(always)]
pub(crate) fn quantile(u: f64) -> f64 {
    let (place, rest) = reduce(u);
    let [inverse, ln] = TABLE[place];
    series!(ln, rest * inverse)
}

/// Replaces each uniform by `mean` times its quantile, or by the largest double.
pub(crate) fn invert(values: &mut [f64], mean: f64) {
    // No quantile passes 37.
    let can_overflow = (37.0 * mean).is_infinite();
    let in_blocks = if can_overflow { 0 } else { values.len() / BLOCK * BLOCK };
    let (blocks, rest) = values.split_at_mut(in_blocks);
    dispatch!(prng_core::simd::token(), simd => look_up(simd, blocks.as_chunks_mut().0, mean));
    rest.iter_mut().for_each(|u| *u = at_most(quantile(*u) * mean, f64::MAX));
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, blocks: &mut [[f64; BLOCK]], mean: f64) {
    let (table, mut places) = (&**TABLE, [0; BLOCK]);
    for block in blocks {
        for (u, place) in block.iter_mut().zip(&mut places) {
            (*place, *u) = reduce(*u);
        }
        for (four, places) in block.as_chunks_mut::<4>().0.iter_mut().zip(places.as_chunks::<4>().0)
        {
            let mut entries = [f64x2::splat(simd, 0.0); 4];
            for (entry, place) in entries.iter_mut().zip(places) {
                *entry = f64x2::from_slice(simd, &table[place % SIZE]);
            }
            let [a, b, c, d] = entries;
            let (inverse, ln) =
                (a.zip_low(b).combine(c.zip_low(d)), a.zip_high(b).combine(c.zip_high(d)));
            (series!(ln, f64x4::from_slice(simd, four) * inverse) * mean).store_slice(four);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use prng_core::{SplitMix64, Uniforms};

    #[test]
    fn the_table_agrees_with_libm() {
        let mut source = SplitMix64::new(1);
        for _ in 0..200_000 {
            let v = source.next_uniform();
            for u in [v, libm::exp(-700.0 * v), libm::exp(-9.0 * v), 1.0 - libm::exp(-36.0 * v)] {
                let exact = -libm::log1p(-u);
                assert!(quantile(u).to_bits().abs_diff(exact.to_bits()) <= 2, "at {u}");
            }
        }
    }
}
