//! A block of outputs from one state and a table of the multiplier's powers.

use prng_core::simd;

use super::{M, multiply};

const BLOCK: usize = 256;

/// a, a², …, each with ⌊power·2^32/m⌋, which gives the quotient of a product to within one
/// (Shoup's method) and so keeps the reduction in 32-bit lanes.
#[repr(align(64))]
pub(super) struct Powers {
    powers: [u32; BLOCK],
    quotients: [u32; BLOCK],
}

impl Powers {
    pub(super) const fn new(a: u32) -> Self {
        let (mut powers, mut quotients) = ([a; BLOCK], [0; BLOCK]);
        let mut i = 0;
        while i < BLOCK {
            if i > 0 {
                powers[i] = multiply(a, powers[i - 1]);
            }
            quotients[i] = (((powers[i] as u64) << 32) / M as u64) as u32;
            i += 1;
        }
        Self { powers, quotients }
    }

    /// Writes the values that follow `x`, and returns the last.
    pub(super) fn fill(&self, mut x: u32, out: &mut [u32]) -> u32 {
        simd::vectorize(
            #[inline(always)]
            move || {
                let (blocks, rest) = out.as_chunks_mut::<BLOCK>();
                for block in blocks {
                    self.scale(x, block);
                    x = multiply(self.powers[BLOCK - 1], x);
                }
                self.scale(x, rest);
                rest.last().copied().unwrap_or(x)
            },
        )
    }

    #[inline(always)]
    fn scale(&self, x: u32, out: &mut [u32]) {
        for ((value, &power), &quotient) in out.iter_mut().zip(&self.powers).zip(&self.quotients) {
            let quotient = ((u64::from(quotient) * u64::from(x)) >> 32) as u32;
            let rest = power.wrapping_mul(x).wrapping_sub(quotient.wrapping_mul(M));
            *value = rest.min(rest.wrapping_sub(M));
        }
    }
}
