//! The distribution that a sample is supposed to come from.

use std::ops::RangeInclusive;

/// The distribution that a sample is supposed to come from.
pub trait Hypothesis: Sync {
    /// The name to use in a sentence, such as `exponential(mean=20)`.
    fn name(&self) -> String;

    /// P(X ≤ x).
    fn cdf(&self, x: f64) -> f64;

    /// P(X > x), with its digits kept where it is tiny.
    fn sf(&self, x: f64) -> f64;

    /// ln P(X ≤ x). Give it directly if the CDF can underflow, for [`AndersonDarling`]'s sake.
    ///
    /// [`AndersonDarling`]: crate::AndersonDarling
    fn ln_cdf(&self, x: f64) -> f64 {
        libm::log(self.cdf(x))
    }

    /// ln P(X > x), likewise.
    fn ln_sf(&self, x: f64) -> f64 {
        libm::log(self.sf(x))
    }

    /// P(X < x), which differs from the CDF only at a point with mass.
    fn cdf_below(&self, x: f64) -> f64 {
        self.cdf(if self.is_discrete() { x.next_down() } else { x })
    }

    /// The least x with P(X ≤ x) ≥ p.
    fn quantile(&self, p: f64) -> f64;

    /// The least and the greatest possible value; either may be infinite.
    fn support(&self) -> RangeInclusive<f64>;

    /// Whether any single point has mass.
    fn is_discrete(&self) -> bool {
        false
    }

    /// The mean, if it is finite and known.
    fn mean(&self) -> Option<f64>;

    /// The variance, if it is finite and known.
    fn variance(&self) -> Option<f64>;

    /// How many parameters were estimated from the sample under test.
    fn estimated_parameters(&self) -> usize {
        0
    }

    /// The same family with those parameters estimated from `values`, for a bootstrap.
    fn refit(&self, _values: &[f64]) -> Option<Box<dyn Hypothesis>> {
        None
    }

    /// Roughly how many nanoseconds a value it takes to draw a sample, refit, and take its CDF.
    ///
    /// It sets the size of a bootstrap. An estimate serves better than a clock, which would make
    /// p-values differ from run to run.
    fn refit_cost(&self) -> f64 {
        20.0
    }

    /// Replaces each uniform by its quantile.
    fn invert(&self, values: &mut [f64]) {
        for value in values {
            *value = self.quantile(*value);
        }
    }
}

/// The uniform distribution on [0, 1], which a generator's output should follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StandardUniform;

impl Hypothesis for StandardUniform {
    fn name(&self) -> String {
        "U(0,1)".into()
    }

    fn cdf(&self, x: f64) -> f64 {
        x.clamp(0.0, 1.0)
    }

    fn sf(&self, x: f64) -> f64 {
        1.0 - self.cdf(x)
    }

    fn quantile(&self, p: f64) -> f64 {
        p.clamp(0.0, 1.0)
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=1.0
    }

    fn mean(&self) -> Option<f64> {
        Some(0.5)
    }

    fn variance(&self) -> Option<f64> {
        Some(1.0 / 12.0)
    }
}

/// The ends of a hypothesis that is continuous and uniform, under whatever name.
pub(crate) fn uniform_bounds(hypothesis: &dyn Hypothesis) -> Option<(f64, f64)> {
    const PROBES: [f64; 7] = [0.0013, 0.1171, 0.3229, 0.4523, 0.6871, 0.8862, 0.9987];
    let (min, max) = hypothesis.support().into_inner();
    let is_linear = |p: f64| (hypothesis.cdf(min + p * (max - min)) - p).abs() < 1e-11;
    (!hypothesis.is_discrete() && (max - min).is_finite() && PROBES.into_iter().all(is_linear))
        .then_some((min, max))
}

/// Whether a hypothesis is U(0,1), so that the data is its own transform.
pub(crate) fn is_standard_uniform(hypothesis: &dyn Hypothesis) -> bool {
    uniform_bounds(hypothesis) == Some((0.0, 1.0))
}

/// Forces what a hypothesis returned into [0, 1], even NaN.
pub(crate) fn probability(p: f64) -> f64 {
    if p > 0.0 { p.min(1.0) } else { 0.0 }
}
