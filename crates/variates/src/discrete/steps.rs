//! Looking a uniform up in a table of cumulative probabilities.
//!
//! Chen and Asau (1974), "On generating random variates from an empirical distribution".

/// Values, the largest uniform that gives each, and a guide to where a search may start.
pub(super) struct Steps {
    cuts_and_values: Vec<(f64, f64)>,
    guide: Vec<u32>,
    /// The value of each slot of the guide that has only one, and else NaN.
    direct: Vec<f64>,
}

impl Steps {
    pub(super) fn new(mut cuts_and_values: Vec<(f64, f64)>) -> Self {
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
    pub(super) fn invert(&self, values: &mut [f64], otherwise: &dyn Fn(f64) -> f64) {
        let direct = &self.direct[..];
        let (shift, last) = (52 - direct.len().ilog2(), direct.len() - 1);
        let slot = |u: f64| ((u + 1.0).to_bits() >> shift) as usize & last;
        for value in values {
            let found = direct[slot(*value)];
            *value =
                if found.is_nan() { self.search(slot(*value), *value, otherwise) } else { found };
        }
    }

    #[cold]
    fn search(&self, slot: usize, u: f64, otherwise: &dyn Fn(f64) -> f64) -> f64 {
        let steps = &self.cuts_and_values;
        let mut index = self.guide[slot] as usize;
        // The first step is taken without a branch, which leaves the loop easy to predict.
        index += usize::from(u > steps[index].0);
        while u > steps[index].0 {
            index += 1;
        }
        if steps[index].1.is_nan() { otherwise(u) } else { steps[index].1 }
    }
}
