//! What the tests of the mean and the variance need to know of a hypothesis.

use crate::hypothesis::uniform_bounds;
use crate::simulation::{REPLICATES, Replicates};
use crate::{Alpha, Error, Hypothesis, Outcome, Sample};

/// The largest sample whose z is simulated.
const SIMULATED_UP_TO: usize = 10_000;

/// A hypothesis with its mean and standard deviation.
pub(crate) struct Moments<'a> {
    pub(crate) hypothesis: &'a dyn Hypothesis,
    pub(crate) mean: f64,
    pub(crate) sd: f64,
    /// Standardised values and their weights, for integrating over the distribution.
    nodes: Vec<(f64, f64)>,
}

impl<'a> Moments<'a> {
    pub(crate) fn of(sample: &Sample<'a>) -> Result<Self, Error> {
        let hypothesis = sample.hypothesis()?;
        if hypothesis.estimated_parameters() > 0 {
            return Err(Error::not_applicable(
                "the hypothesis was fitted to this sample, so their moments agree by construction",
            ));
        }
        let mean = hypothesis.mean().filter(|mean| mean.is_finite());
        let variance = hypothesis.variance().filter(|&v| v.is_normal() && v > 0.0);
        let (mean, sd) = mean.zip(variance.map(f64::sqrt)).ok_or_else(|| {
            Error::not_applicable("the hypothesis has no known mean and finite, positive variance")
        })?;
        let nodes = match uniform_bounds(hypothesis) {
            Some(_) => uniform_nodes(),
            None => quantile_nodes(hypothesis, mean, sd),
        };
        Ok(Self { hypothesis, mean, sd, nodes })
    }

    #[inline]
    pub(crate) fn standardise(&self, x: f64) -> f64 {
        (x - self.mean) / self.sd
    }

    /// E f(Y), where Y is the standardised variable.
    fn expect(&self, f: impl Fn(f64) -> f64) -> f64 {
        self.nodes.iter().map(|&(y, weight)| weight * f(y)).sum()
    }

    /// E Y⁴, unless so much of it lies in the farthest tails that it may be infinite.
    pub(crate) fn kurtosis(&self) -> Option<f64> {
        let whole = self.expect(|y| y.powi(4));
        let farthest = self.nodes.iter().filter(|(_, weight)| *weight < 1e-12);
        (farthest.map(|(y, weight)| weight * y.powi(4)).sum::<f64>() < 0.01 * whole)
            .then_some(whole)
    }

    pub(crate) fn has_two_values(&self) -> bool {
        self.nodes.chunk_by(|a, b| a.0 == b.0).count() <= 2
    }

    /// Judges a z that is built on the sum of `term` over the standardised values: as normal if it
    /// nearly is, and else by simulating `z`.
    pub(crate) fn judge(
        &self,
        outcome: Outcome,
        sample: &Sample,
        term: fn(f64) -> f64,
        z: impl Fn(&[f64]) -> f64,
        alpha: Alpha,
    ) -> Outcome {
        let n = sample.len();
        let outcome = outcome.judged_as_normal(alpha);
        if self.sum_is_normal(term, n as f64) {
            return outcome;
        }
        if n > SIMULATED_UP_TO {
            return outcome
                .with_caution("The hypothesis has so long a tail that the p-value is rough.");
        }
        let chebyshev = outcome.statistic.powi(-2);
        let outcome = outcome.with_step("z is not yet normal at this sample size");
        Replicates::draw(sample, self.hypothesis, (REPLICATES, n), |values| Some(z(values).abs()))
            .judge(outcome, chebyshev, alpha)
    }

    /// Whether the first Edgeworth terms are slight, even as far out as a joint verdict looks.
    fn sum_is_normal(&self, term: fn(f64) -> f64, n: f64) -> bool {
        let centre = self.expect(term);
        let [second, third, fourth] =
            [2, 3, 4].map(|k| self.expect(|y| (term(y) - centre).powi(k)));
        let skewness_squared = third * third / second.powi(3) / n;
        let excess_kurtosis = (fourth / (second * second) - 3.0) / n;
        let is_lumpy = self.hypothesis.is_discrete() && n < 1000.0;
        skewness_squared < 0.05 && excess_kurtosis < 0.08 && !is_lumpy
    }
}

/// The five-point Gauss–Legendre rule, which is exact up to the ninth moment.
fn uniform_nodes() -> Vec<(f64, f64)> {
    let (shift, tilt) = (2.0 * (10.0_f64 / 7.0).sqrt(), 13.0 * 70.0_f64.sqrt());
    let node = |side: f64, ring: f64| {
        (side * ((5.0 + ring * shift) / 3.0).sqrt(), (322.0 - ring * tilt) / 1800.0)
    };
    vec![node(-1.0, 1.0), node(-1.0, -1.0), (0.0, 64.0 / 225.0), node(1.0, -1.0), node(1.0, 1.0)]
}

/// The trapezoid rule in t = ln(u/(1 − u)), which reaches far into both tails.
fn quantile_nodes(hypothesis: &dyn Hypothesis, mean: f64, sd: f64) -> Vec<(f64, f64)> {
    const REACH: i32 = 30;
    // The rule converges slowly across a jump.
    let per_unit = if hypothesis.is_discrete() { 64 } else { 8 };
    let step = 1.0 / f64::from(per_unit);
    let logistic = |i: i32| 1.0 / (1.0 + libm::exp(-f64::from(i) * step));
    let levels: Vec<f64> = (-REACH * per_unit..=REACH * per_unit).map(logistic).collect();
    let mut quantiles = levels.clone();
    hypothesis.invert(&mut quantiles);
    quantiles.iter().zip(levels).map(|(x, u)| ((x - mean) / sd, step * u * (1.0 - u))).collect()
}
