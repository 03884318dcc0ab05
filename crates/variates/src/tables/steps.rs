//! Looking a uniform up in a table of cumulative probabilities.
//!
//! The search starts from a guide table, as in Chen and Asau (1974).

use fearless_simd::{dispatch, f64x8, prelude::*};

const BLOCK: usize = 256;

/// Values, the largest uniform that gives each, and a guide to where a search may start.
pub(crate) struct Steps {
    cuts_and_values: Vec<(f64, f64)>,
    guide: Vec<u32>,
    /// The value of each slot of the guide that has only one, and else NaN.
    direct: Vec<f64>,
}

impl Steps {
    pub(crate) fn new(mut cuts_and_values: Vec<(f64, f64)>) -> Self {
        if let Some((cut, _)) = cuts_and_values.last_mut() {
            *cut = f64::INFINITY;
        }
        let count = cuts_and_values.len();
        let slots = (32 * count).clamp(1 << 10, 1 << 16).max(count).next_power_of_two();
        let mut index = 0;
        let guide = (0..slots).map(|slot| {
            // A slot is found by adding 1, which may round a uniform up into it.
            let least = slot as f64 / slots as f64 - f64::EPSILON;
            while cuts_and_values[index].0 < least {
                index += 1;
            }
            u32::try_from(index).unwrap_or(u32::MAX)
        });
        let guide: Vec<u32> = guide.collect();
        // A uniform of 1 wraps round to the first slot.
        let only_value = |(slot, &index): (usize, &u32)| match cuts_and_values[index as usize] {
            (cut, value) if slot > 0 && cut >= (slot + 1) as f64 / slots as f64 => value,
            _ => f64::NAN,
        };
        Self { direct: guide.iter().enumerate().map(only_value).collect(), guide, cuts_and_values }
    }

    /// Replaces each uniform by its value, or by `otherwise` of it where that value is NaN.
    pub(crate) fn invert(&self, values: &mut [f64], otherwise: &dyn Fn(f64) -> f64) {
        let (blocks, rest) = values.as_chunks_mut::<BLOCK>();
        if !blocks.is_empty() {
            dispatch!(prng_core::simd::token(), simd => self.look_up(simd, blocks, otherwise));
        }
        rest.iter_mut().for_each(|u| *u = self.at(*u, otherwise));
    }

    /// The value of one uniform, likewise.
    #[inline(always)]
    pub(crate) fn at(&self, u: f64, otherwise: &dyn Fn(f64) -> f64) -> f64 {
        let x = self.direct[self.slot(u)];
        if x.is_nan() { self.search(u, otherwise) } else { x }
    }

    /// The first slot also takes all that is not a probability.
    #[inline(always)]
    fn slot(&self, u: f64) -> usize {
        let u = if u > 0.0 { u } else { 0.0 };
        let u = if u < 1.0 { u } else { 1.0 };
        ((u + 1.0).to_bits() >> (52 - self.guide.len().trailing_zeros())) as usize
            & (self.guide.len() - 1)
    }

    /// The few values that need a search are marked in a mask, so that the others meet no branch.
    #[inline(always)]
    fn look_up<S: Simd>(
        &self,
        simd: S,
        blocks: &mut [[f64; BLOCK]],
        otherwise: &dyn Fn(f64) -> f64,
    ) {
        let (mut slots, mut found) = ([0_u32; BLOCK], [0.0; BLOCK]);
        for block in blocks {
            std::iter::zip(&mut slots, &*block).for_each(|(slot, &u)| *slot = self.slot(u) as u32);
            std::iter::zip(&mut found, &slots)
                .for_each(|(x, &slot)| *x = self.direct[slot as usize]);
            for (lot, found) in
                std::iter::zip(block.as_chunks_mut::<64>().0, found.as_chunks::<64>().0)
            {
                let mut unsettled = 0;
                for start in (0..64).step_by(8) {
                    let (x, eight) = (
                        f64x8::from_slice(simd, &found[start..start + 8]),
                        &mut lot[start..start + 8],
                    );
                    x.is_nan().select(f64x8::from_slice(simd, eight), x).store_slice(eight);
                    unsettled |= x.is_nan().to_bitmask() << start;
                }
                while unsettled != 0 {
                    let u = &mut lot[unsettled.trailing_zeros() as usize];
                    *u = self.search(*u, otherwise);
                    unsettled &= unsettled - 1;
                }
            }
        }
    }

    #[inline]
    fn search(&self, u: f64, otherwise: &dyn Fn(f64) -> f64) -> f64 {
        if !(0.0..1.0).contains(&u) {
            return otherwise(u);
        }
        let steps = &self.cuts_and_values;
        let mut index = self.guide[self.slot(u)] as usize;
        // The first step is taken without a branch, which leaves the loop easy to predict.
        index += usize::from(u > steps[index].0);
        while u > steps[index].0 {
            index += 1;
        }
        if steps[index].1.is_nan() { otherwise(u) } else { steps[index].1 }
    }
}
