//! The textbook's autocorrelation test.

use crate::error::within;
use crate::numeric::short;
use crate::table::row;
use crate::test::{Procedure, impl_test, require_size};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample, Table};

/// The autocorrelation test of every mth uniform from the ith: the mean product of neighbours in
/// that subsequence should be ¼.
///
/// The details are `rho`, `sigma`, and `m`, which is the textbook's M: one less than the number of
/// products. The test does not subtract the sample's mean, so it also reacts to a wrong one;
/// [`LjungBox`](crate::LjungBox) is the sharper test of correlation.
///
/// Banks, Carson, Nelson and Nicol, *Discrete-Event System Simulation*, chapter 7.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Autocorrelation {
    start: Option<usize>,
    lag: Option<usize>,
}

impl Autocorrelation {
    /// The place of the first value used, counted from 1. The default is 1.
    #[must_use]
    pub fn start(self, start: usize) -> Self {
        Self { start: Some(start), ..self }
    }

    /// The distance between the values used. The default is 1.
    #[must_use]
    pub fn lag(self, lag: usize) -> Self {
        Self { lag: Some(lag), ..self }
    }
}

impl Procedure for Autocorrelation {
    const NAME: &str = "autocorrelation";
    const ABOUT: About = About {
        detects: "correlation between values a fixed distance apart",
        ties: "ties do not matter",
        least_size: 20,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: true,
    };

    fn is_customised(&self) -> bool {
        *self != Self::default()
    }

    // Textbooks show how weak the test is by giving it zeros.
    fn reports_on_constant_data(&self) -> bool {
        true
    }

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let start = within("start", self.start.unwrap_or(1), 1, usize::MAX)?;
        let lag = within("lag", self.lag.unwrap_or(1), 1, usize::MAX)?;
        require_size(sample, start.saturating_add(lag))?;
        let (n, uniforms) = (sample.len(), sample.uniforms()?);
        let products = (n - start) / lag;
        let m = products - 1;
        let pair = |k: usize| (uniforms[start - 1 + k * lag], uniforms[start - 1 + (k + 1) * lag]);

        let total: f64 = (0..products).map(pair).map(|(a, b)| a * b).sum();
        let rho = total / products as f64 - 0.25;
        let sigma = (13.0 * m as f64 + 7.0).sqrt() / (12.0 * products as f64);
        let table =
            Table::new(&["k", "place", "R(i+km)", "R(i+(k+1)m)", "product"], products, &[], |k| {
                let (a, b) = pair(k);
                row![k, start + k * lag, a, b, a * b]
            });

        let mut outcome = Outcome::new(Self::NAME, n, "Z", rho / sigma)
            .judged_as_normal(alpha)
            .of_independence(format!("Values {lag} apart are correlated."))
            .with_signed_finding(
                &format!("values {lag} apart are negatively correlated, or small on average"),
                &format!("values {lag} apart are positively correlated, or large on average"),
            )
            .with_number("rho", rho)
            .with_number("sigma", sigma)
            .with_count("m", m)
            .with_step(format!("M = {m}, the greatest with {start} + (M + 1)·{lag} ≤ {n}"))
            .with_step(format!(
                "ρ = Σ product/(M + 1) − 0.25 = {}/{products} − 0.25 = {}",
                short(total),
                short(rho)
            ))
            .with_step(format!("σ = √(13M + 7)/(12(M + 1)) = {}", short(sigma)))
            .with_formula("ρ/σ")
            .with_table(table)
            .on_uniforms_of(sample);
        // Most of the variance of ρ is that of the mean, which fitting takes away.
        if sample.hypothesis()?.estimated_parameters() > 0 {
            outcome = outcome.with_accuracy(Accuracy::Conservative);
        }
        if products + 1 < Self::ABOUT.least_size && n >= Self::ABOUT.least_size {
            outcome = outcome
                .with_caution(format!("With M = {m} the test is weak and its p-value rough."));
        }
        Ok(outcome)
    }
}
impl_test!(Autocorrelation);
