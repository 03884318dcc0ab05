//! Hypotheses other than U(0,1).

use std::ops::RangeInclusive;

use rng_tests::Hypothesis;

/// Skewed, and able to refit.
pub(crate) struct Exponential {
    mean: f64,
    estimated: usize,
}

impl Exponential {
    pub(crate) fn with_mean(mean: f64) -> Self {
        Self { mean, estimated: 0 }
    }

    pub(crate) fn fitted_to(values: &[f64]) -> Self {
        Self { mean: values.iter().sum::<f64>() / values.len() as f64, estimated: 1 }
    }
}

impl Hypothesis for Exponential {
    fn name(&self) -> String {
        "exponential".into()
    }

    fn cdf(&self, x: f64) -> f64 {
        -(-x.max(0.0) / self.mean).exp_m1()
    }

    fn sf(&self, x: f64) -> f64 {
        (-x.max(0.0) / self.mean).exp()
    }

    fn ln_sf(&self, x: f64) -> f64 {
        -x.max(0.0) / self.mean
    }

    fn quantile(&self, p: f64) -> f64 {
        -self.mean * (-p).ln_1p()
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=f64::INFINITY
    }

    fn mean(&self) -> Option<f64> {
        Some(self.mean)
    }

    fn variance(&self) -> Option<f64> {
        Some(self.mean * self.mean)
    }

    fn estimated_parameters(&self) -> usize {
        self.estimated
    }

    fn refit(&self, values: &[f64]) -> Option<Box<dyn Hypothesis>> {
        Some(Box::new(Self::fitted_to(values)))
    }

    // Overstated, so that replicates shrink and the tests stay quick.
    fn refit_cost(&self) -> f64 {
        1e4
    }
}

/// The number of tails before the first head of a fair coin.
pub(crate) struct Tails;

impl Hypothesis for Tails {
    fn name(&self) -> String {
        "geometric".into()
    }

    fn cdf(&self, x: f64) -> f64 {
        1.0 - self.sf(x)
    }

    fn sf(&self, x: f64) -> f64 {
        (-x.floor() - 1.0).exp2().min(1.0)
    }

    fn quantile(&self, p: f64) -> f64 {
        (-(1.0 - p).log2() - 1.0).ceil().max(0.0)
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=f64::INFINITY
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn mean(&self) -> Option<f64> {
        Some(1.0)
    }

    fn variance(&self) -> Option<f64> {
        Some(2.0)
    }
}

/// Uniform between two ends.
pub(crate) struct Between(pub(crate) f64, pub(crate) f64);

impl Hypothesis for Between {
    fn name(&self) -> String {
        "uniform".into()
    }

    fn cdf(&self, x: f64) -> f64 {
        ((x - self.0) / (self.1 - self.0)).clamp(0.0, 1.0)
    }

    fn sf(&self, x: f64) -> f64 {
        1.0 - self.cdf(x)
    }

    fn quantile(&self, p: f64) -> f64 {
        self.0 + p * (self.1 - self.0)
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.0..=self.1
    }

    fn mean(&self) -> Option<f64> {
        Some(self.quantile(0.5))
    }

    fn variance(&self) -> Option<f64> {
        Some((self.1 - self.0).powi(2) / 12.0)
    }
}
