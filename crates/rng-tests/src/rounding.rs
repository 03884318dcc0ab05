//! Data that was rounded to a few decimals.

use prng_core::Uniforms;

use crate::hypothesis::is_standard_uniform;
use crate::numeric::short;
use crate::sample::{Purpose, probe};
use crate::{Error, Hypothesis, Sample, memory};

/// The rounding of a sample whose hypothesis is continuous.
pub(crate) struct Rounding {
    /// How many decimals the values have.
    pub(crate) decimals: u32,
    /// The distance between neighbouring values.
    step: f64,
    /// The probability of one step where the data is dense.
    pub(crate) mass: f64,
}

impl Rounding {
    /// The rounding of `sample`, if no value has more than nine decimals.
    pub(crate) fn of(sample: &Sample) -> Option<Self> {
        let hypothesis = sample.hypothesis().ok().filter(|h| !h.is_discrete())?;
        let scale = |decimals: u32| f64::from(10_u32.pow(decimals));
        let decimals = (0..=9).find(|&decimals| {
            probe(sample.values()).all(|x| (x * scale(decimals)).round() / scale(decimals) == x)
        })?;
        let step = 1.0 / scale(decimals);
        let mass_at = |p: f64| {
            let x = hypothesis.quantile(p);
            hypothesis.cdf(x + step / 2.0) - hypothesis.cdf(x - step / 2.0)
        };
        let mass = [0.25, 0.5, 0.75].map(mass_at).into_iter().fold(0.0, f64::max);
        Some(Self { decimals, step, mass })
    }

    /// Whether a step is more than a small part of the noise in a share of `n` values.
    pub(crate) fn matters(&self, n: usize) -> bool {
        self.mass * (n as f64).sqrt() > 0.12
    }

    /// Whether the steps are so fine that the data can be taken as continuous.
    pub(crate) fn is_fine(&self) -> bool {
        self.mass <= 0.05
    }

    pub(crate) fn caution(&self) -> String {
        format!(
            "The values are rounded to multiples of {}, coarsely enough to cause a rejection.",
            short(self.step)
        )
    }

    pub(crate) fn note(&self) -> String {
        format!(
            "The values are rounded to multiples of {}, which a sample of this size would reveal. \
             Seeded random digits stand in for those lost; a test run alone takes the values as typed.",
            short(self.step)
        )
    }

    /// Each value moved to a random point among those that round to it.
    pub(crate) fn undo(
        &self,
        sample: &Sample,
        hypothesis: &dyn Hypothesis,
    ) -> Result<Vec<f64>, Error> {
        // Uniforms that never reach 1 were cut short, not rounded to the nearest.
        let truncated = is_standard_uniform(hypothesis) && sample.range().1 < 1.0;
        let reach_below = if truncated { 0.0 } else { self.step / 2.0 };
        let support = hypothesis.support();
        let mut random = sample.random(Purpose::Unrounding);
        let unround = |&x: &f64| {
            let (low, u) = (x - reach_below, random.next_uniform());
            let high = low + self.step;
            if support.contains(&low) && support.contains(&high) {
                return low + u * self.step;
            }
            // At an end of the support the density is far from level.
            let (from, to) = (hypothesis.cdf(low), hypothesis.cdf(high));
            if from < to { hypothesis.quantile(from + u * (to - from)) } else { x }
        };
        memory::collect(sample.values().iter().map(unround))
    }
}
