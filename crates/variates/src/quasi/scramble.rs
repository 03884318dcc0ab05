//! Random permutations of a coordinate's digits, each depending on the digits before it.
//!
//! Points that share a stratum go on sharing one, so the set stays as even as it was, while each
//! point becomes uniform. Owen (1995). A hash of the earlier digits stands in for a stored tree of
//! permutations.

use prng_core::support::{scramble as hash, unit_from_u64};

/// A tree of six levels has 63 forks, so one hash has a bit for each.
const LEVELS: u32 = 6;

/// The key to an axis's permutations.
pub(super) fn key(seed: u64, axis: usize) -> u64 {
    hash(hash(seed) ^ axis as u64)
}

/// A binary fraction, with each bit flipped or not by the toss of a coin for the bits before it.
pub(super) fn binary(fraction: u64, key: u64) -> f64 {
    let mut flips = 0;
    for depth in (0..f64::MANTISSA_DIGITS).step_by(LEVELS as usize) {
        // A leading 1 tells paths of different lengths apart.
        let coins = hash(key ^ (1 << depth | fraction.unbounded_shr(64 - depth)));
        for level in 0..LEVELS {
            let fork = 1 << level | (fraction << depth).unbounded_shr(64 - level);
            flips |= (coins >> fork & 1) << (63 - depth - level);
        }
    }
    unit_from_u64(fraction ^ flips)
}

/// The digits of `index` in a prime base, mirrored about the point, each sent from d to a·d + b.
///
/// Such maps send any two digits to a uniform pair, as full permutations would, and so give an
/// integral the same variance. Matoušek (1998).
pub(super) fn mirrored(mut index: u64, base: u64, mut key: u64) -> f64 {
    let below = |bits: u64, count: u64| ((bits & u64::from(u32::MAX)) * count) >> 32;
    let (mut digits, mut scale) = (0_u128, 1_u128);
    while scale < 1 << f64::MANTISSA_DIGITS {
        let (digit, multiplier, shift) =
            (index % base, 1 + below(key, base - 1), below(key >> 32, base));
        digits = digits * u128::from(base) + u128::from((multiplier * digit + shift) % base);
        (index, scale, key) = (index / base, scale * u128::from(base), hash(key ^ digit));
    }
    super::ratio(digits, scale)
}
