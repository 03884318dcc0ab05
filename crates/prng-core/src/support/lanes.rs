//! Moving values between the lanes of vectors.

use fearless_simd::prelude::*;

/// Transposes `N` vectors of `N` lanes, by log₂ N perfect shuffles.
#[inline(always)]
pub fn transpose<S: Simd, V: SimdBase<S>, const N: usize>(mut rows: [V; N]) -> [V; N] {
    for _ in 0..N.ilog2() {
        let before = rows;
        for pair in 0..N / 2 {
            (rows[2 * pair], rows[2 * pair + 1]) = before[pair].interleave(before[pair + N / 2]);
        }
    }
    rows
}
