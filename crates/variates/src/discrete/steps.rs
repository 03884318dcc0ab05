//! Looking a uniform up in a table of cumulative probabilities.
//!
//! Chen and Asau (1974), "On generating random variates from an empirical distribution".

/// Values, the largest uniform that gives each, and a guide to where a search may start.
pub(super) struct Steps {
    cuts_and_values: Vec<(f64, f64)>,
    guide: Vec<u32>,
}

impl Steps {
    pub(super) fn new(mut cuts_and_values: Vec<(f64, f64)>) -> Self {
        if let Some((cut, _)) = cuts_and_values.last_mut() {
            *cut = f64::INFINITY;
        }
        let count = cuts_and_values.len();
        let slots = (16 * count).clamp(1 << 10, 1 << 16).max(count).next_power_of_two();
        let mut index = 0;
        let guide = (0..slots).map(|slot| {
            // A slot is found by adding 1, which may round a uniform up into it.
            let least = slot as f64 / slots as f64 - f64::EPSILON;
            while cuts_and_values[index].0 < least {
                index += 1;
            }
            u32::try_from(index).unwrap_or(u32::MAX)
        });
        Self { guide: guide.collect(), cuts_and_values }
    }

    /// Replaces each uniform by its value, or by `otherwise` of it where that value is NaN.
    #[inline]
    pub(super) fn invert(&self, values: &mut [f64], otherwise: impl Fn(f64) -> f64) {
        let (steps, guide) = (&self.cuts_and_values[..], &self.guide[..]);
        let shift = 52 - guide.len().ilog2();
        for value in values {
            let u = *value;
            let mut index =
                guide[((u + 1.0).to_bits() >> shift) as usize & (guide.len() - 1)] as usize;
            // The first step is taken without a branch, which leaves the loop easy to predict.
            index += usize::from(u > steps[index].0);
            while u > steps[index].0 {
                index += 1;
            }
            let found = steps[index].1;
            *value = if found.is_nan() { otherwise(u) } else { found };
        }
    }
}
