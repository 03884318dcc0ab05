//! P-values by seeded simulation, where no formula holds.

use prng_core::Uniforms;

use crate::sample::Purpose;
use crate::{Accuracy, Alpha, Hypothesis, Outcome, Sample};

pub(crate) const REPLICATES: usize = 999;
const LEAST_REPLICATES: usize = 199;
/// A replicate is never shrunk below this size.
const LEAST_SIZE: usize = 60;
/// The time that one bootstrap may take, and what a value costs beside the hypothesis's share.
const BUDGET_NS: f64 = 1.2e8;
const OVERHEAD_NS: f64 = 40.0;

/// The statistics of samples drawn from the hypothesis.
pub(crate) struct Replicates {
    descending: Vec<f64>,
    /// How many values each had.
    size: usize,
}

impl Replicates {
    /// Draws `count` samples of `size` values, and keeps the statistics of those that have one.
    pub(crate) fn draw(
        sample: &Sample,
        hypothesis: &dyn Hypothesis,
        (count, size): (usize, usize),
        statistic: impl Fn(&[f64]) -> Option<f64>,
    ) -> Self {
        let mut random = sample.random(Purpose::Simulation);
        let mut values = vec![0.0; size];
        let replicate = |_| {
            random.fill_uniforms(&mut values);
            hypothesis.invert(&mut values);
            statistic(&values).filter(|statistic| !statistic.is_nan())
        };
        let mut descending: Vec<f64> = (0..count).filter_map(replicate).collect();
        descending.sort_unstable_by(|a, b| b.total_cmp(a));
        Self { descending, size }
    }

    /// The parametric bootstrap: each replicate is compared with its own fit (Stute, González
    /// Manteiga and Presedo Quindimil, 1993). `None` if the hypothesis seldom refits.
    ///
    /// Replicates may be smaller than the sample, so `statistic` must be on the sample's scale.
    pub(crate) fn bootstrap(
        sample: &Sample,
        hypothesis: &dyn Hypothesis,
        statistic: impl Fn(&Sample) -> Option<f64>,
    ) -> Option<Self> {
        let affordable = (BUDGET_NS / (hypothesis.refit_cost().max(0.0) + OVERHEAD_NS)) as usize;
        let size = (affordable / REPLICATES).max(LEAST_SIZE).min(sample.len());
        let count = (affordable / size).clamp(LEAST_REPLICATES, REPLICATES);
        let replicates = Self::draw(sample, hypothesis, (count, size), |values| {
            let replicate = Sample::new(values).ok()?;
            let fit = hypothesis.refit(values)?;
            statistic(&replicate.against(&*fit))
        });
        (replicates.descending.len() >= count / 2).then_some(replicates)
    }

    /// Judges an outcome by the share of replicates that reach its statistic's magnitude.
    ///
    /// If none does, the upper `bound` on the p-value can say more than the simulation.
    pub(crate) fn judge(&self, outcome: Outcome, bound: f64, alpha: Alpha) -> Outcome {
        let count = self.descending.len();
        // Ties count as reaching it, even when rounded differently.
        let observed = outcome.statistic.abs() * (1.0 - 1e-12);
        let reaching = self.descending.partition_point(|&statistic| statistic >= observed);
        let simulated = (reaching + 1) as f64 / (count + 1) as f64;
        let rank = ((alpha.get() * (count + 1) as f64) as usize).checked_sub(1);
        let critical = rank.and_then(|rank| self.descending.get(rank)).copied();

        let mut outcome = outcome
            .with_accuracy(Accuracy::Simulated)
            .with_count("replicates", count)
            .with_step(format!(
                "{reaching} of {count} simulated samples of {} values are as extreme",
                self.size
            ));
        if count < REPLICATES || self.size < outcome.n {
            outcome = outcome.with_caution(format!(
                "The p-value rests on {count} simulated samples of {} values.",
                self.size
            ));
        }
        if reaching == 0 && bound < simulated {
            return outcome
                .judged(bound, critical, alpha)
                .with_step("the p-value given is an upper bound");
        }
        outcome.judged(simulated, critical, alpha)
    }
}

impl Outcome {
    /// Judges a distance between the data and a hypothesis that was fitted to it.
    ///
    /// `known` gives the p-value and critical value that would hold had nothing been estimated.
    pub(crate) fn judged_after_fitting(
        self,
        replicates: Option<Replicates>,
        known: (f64, impl FnOnce() -> f64),
        alpha: Alpha,
    ) -> Self {
        let (p_value, critical) = known;
        match replicates {
            Some(replicates) => {
                let step = "parameters were estimated, so each simulated sample is compared with its own fit";
                replicates.judge(self.with_step(step), p_value, alpha)
            }
            None => self
                .judged(p_value, Some(critical()), alpha)
                .with_accuracy(Accuracy::Conservative)
                .with_caution(
                    "The p-value does not allow for the estimated parameters, so it is too large.",
                ),
        }
    }
}
