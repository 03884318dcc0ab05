//! The median-spectrum test.

use crate::numeric::short;
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

/// The median-spectrum test: independent values have a flat spectrum, so the lower half of the
/// frequencies should carry half of the power.
///
/// The share of h out of m periodogram ordinates is close to Beta(h, m − h), whose mean and
/// variance give z. The detail `share` is that share.
///
/// Cox and Lewis (1966), *The Statistical Analysis of Series of Events*, chapter 6.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MedianSpectrum {}

impl Procedure for MedianSpectrum {
    const NAME: &str = "median-spectrum";
    const ABOUT: About = About {
        detects: "an excess of slow or of fast variation",
        ties: "ties do not matter",
        least_size: 30,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: false,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let power = sample.periodogram()?;
        let (all, lower) = (power.len(), power.len() / 2);
        let share: f64 = power[..lower].iter().sum();
        let mean = lower as f64 / all as f64;
        let sd = (mean * (1.0 - mean) / (all + 1) as f64).sqrt();
        Ok(Outcome::new(Self::NAME, sample.len(), "z", (share - mean) / sd)
            .judged_as_normal(alpha)
            .of_independence("The power leans towards low or high frequencies.")
            .with_signed_finding(
                "too much power at high frequencies: the values vary too fast",
                "too much power at low frequencies: the values vary too slowly",
            )
            .with_number("share", share)
            .with_step(format!(
                "the lowest h = {lower} of m = {all} frequencies have S = {} of the power",
                short(share)
            ))
            .with_step(format!(
                "μ = h/m = {}, σ = √(μ(1 − μ)/(m + 1)) = {}",
                short(mean),
                short(sd)
            ))
            .with_formula("(S − μ)/σ"))
    }
}
impl_test!(MedianSpectrum);
