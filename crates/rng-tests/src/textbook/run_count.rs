//! Judging a number of runs, which two tests share.

use crate::numeric::short;
use crate::{Accuracy, Alpha, Outcome};

/// A number of runs, with its mean and variance under independence.
pub(super) struct RunCount {
    pub(super) runs: usize,
    pub(super) mean: f64,
    pub(super) variance: f64,
    /// The chance of each number of runs, where there are too few for the normal curve.
    pub(super) chances: Option<Vec<f64>>,
}

impl RunCount {
    /// The outcome, given the formulas of the mean and the variance.
    pub(super) fn judge(
        &self,
        test: &'static str,
        n: usize,
        formulas: [&str; 2],
        alpha: Alpha,
    ) -> Outcome {
        let [mean, variance] = [self.mean, self.variance].map(short);
        let outcome = Outcome::new(test, n, "z", self.z(self.runs))
            .judged_as_normal(alpha)
            .with_count("runs", self.runs)
            .with_number("expected_runs", self.mean)
            .with_step(format!("μ = {} = {mean}", formulas[0]))
            .with_step(format!("σ² = {} = {variance}", formulas[1]))
            .with_formula(format!("(runs − μ)/σ = ({} − {mean})/√{variance}", self.runs));
        let Some(chances) = &self.chances else { return outcome };

        let p_value = |runs: usize| {
            let is_as_far = |&other: &usize| self.z(other).abs() >= self.z(runs).abs() - 1e-9;
            (0..chances.len()).filter(is_as_far).map(|other| chances[other]).sum::<f64>()
        };
        let accepted = (0..chances.len()).filter(|&runs| p_value(runs) > alpha.get());
        let critical = accepted.map(|runs| self.z(runs).abs()).reduce(f64::max);
        let approximate = short(outcome.p_value.unwrap_or_default());
        outcome
            .judged(p_value(self.runs), critical, alpha)
            .with_accuracy(Accuracy::Exact)
            .with_step(format!("the p-value is exact; the normal curve would give {approximate}"))
    }

    fn z(&self, runs: usize) -> f64 {
        (runs as f64 - self.mean) / self.variance.sqrt()
    }
}
