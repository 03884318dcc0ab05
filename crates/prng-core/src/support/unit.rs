//! From integers to the unit interval.

use crate::{Generator, simd};

/// The top 53 bits as a fraction.
#[inline(always)]
pub fn unit_from_u64(word: u64) -> f64 {
    (word >> 11) as f64 * (1.0 / (1_u64 << 53) as f64)
}

/// All 32 bits as a fraction.
#[inline(always)]
pub fn unit_from_u32(word: u32) -> f64 {
    f64::from(word) * (1.0 / (1_u64 << 32) as f64)
}

/// The 53-bit fraction made of the top `HIGH_BITS` bits of `high`, and then the top of `low`.
#[inline(always)]
pub fn unit_from_pair<const HIGH_BITS: u32>([high, low]: [u32; 2]) -> f64 {
    // Each part is laid into the mantissa of a power of two, which needs no conversion.
    let base = (1_u64 << (52 - HIGH_BITS)) as f64;
    let both = u64::from(high) | u64::from(low) << 32;
    let high = f64::from_bits(base.to_bits() | (both & 0xffff_ffff) >> (32 - HIGH_BITS));
    let low = f64::from_bits(0.5_f64.to_bits() | both >> (11 + HIGH_BITS));
    (high - (base + 0.5)) + low
}

/// The double nearest to x/m, for x < m ≤ 2^64, except that it is never 1.
#[inline]
pub fn unit_from_ratio(x: u64, m: u128) -> f64 {
    if m <= 1 << 53 {
        return x as i64 as f64 / m as i64 as f64;
    }
    let nearest = if m.is_power_of_two() {
        x as f64 * two_to_minus(m.trailing_zeros())
    } else {
        // Rounding x and m first would be wrong in the last place. This quotient has over 60
        // bits, and its last one remembers any remainder, so it is rounded only once.
        let shift = x.leading_zeros().min(63) + 63;
        let scaled = u128::from(x) << shift;
        let quotient = scaled / m;
        (quotient | u128::from(quotient * m != scaled)) as f64 * two_to_minus(shift)
    };
    nearest.min(1.0_f64.next_down())
}

#[inline(always)]
fn two_to_minus(exponent: u32) -> f64 {
    f64::from_bits(u64::from(1023 - exponent) << 52)
}

/// Fills `out` from the generator's fast fill of integers, `STEPS` of them to each value.
#[inline]
pub fn fill_from_ints<const STEPS: usize, G: Generator, T>(
    generator: &mut G,
    out: &mut [T],
    convert: impl Fn([G::Int; STEPS]) -> T,
) {
    const BLOCK: usize = 1024;
    // Below this, clearing the buffer costs more than the vector path saves.
    const SHORT: usize = 64;
    if out.len() < SHORT {
        return out.fill_with(|| convert(core::array::from_fn(|_| generator.next_int())));
    }
    let mut buffer = [[G::Int::default(); STEPS]; BLOCK];
    for block in out.chunks_mut(BLOCK) {
        let ints = &mut buffer[..block.len()];
        generator.fill_ints(ints.as_flattened_mut());
        simd::vectorize(
            #[inline(always)]
            || {
                for (value, &ints) in block.iter_mut().zip(&*ints) {
                    *value = convert(ints);
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_rounded_once_and_stays_below_one() {
        // A decimal modulus makes the parser, which rounds correctly, the oracle.
        let mut generator = crate::SplitMix64::new(5);
        for shift in (0..64).cycle().take(20_000) {
            let x = (generator.next_int() % 10_u64.pow(19)) >> shift;
            let typed: f64 = alloc::format!("0.{x:019}").parse().unwrap();
            assert_eq!(unit_from_ratio(x, 10_u128.pow(19)), typed, "{x}");
        }
        assert!(unit_from_ratio(u64::MAX, 1 << 64) < 1.0);
        assert!(unit_from_ratio(u64::MAX - 1, u64::MAX.into()) < 1.0);
    }
}
