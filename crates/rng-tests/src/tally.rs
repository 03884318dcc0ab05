//! Counting rejections over many samples.

use crate::special::ln_choose;
use crate::{Accuracy, Alpha, Report};

/// Counts rejections over many samples, and compares them with the number that chance gives.
///
/// A sound generator is rejected about α of the time: much more is a defect, and so is much less.
#[derive(Clone, Debug, PartialEq)]
pub struct Tally {
    alpha: f64,
    tests: Vec<Counter>,
    joint: Counter,
}

/// How often one test, or the joint verdict, rejected.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rejections {
    /// The test's name, or "joint".
    pub test: &'static str,
    /// On how many samples it ran.
    pub runs: u64,
    /// How many of them it rejected.
    pub rejections: u64,
    /// α times the runs.
    pub expected: f64,
    /// Whether it is entitled to reject less often than α.
    pub conservative: bool,
    /// The exact binomial p-value: the upper tail if conservative, else twice the smaller tail.
    pub p_value: f64,
    /// Whether the count is beyond chance, allowing for the number of tests and for what a test
    /// promises: a rate from α/2 to α, and if it is asymptotic a fraction 3/√n more (at most 0.3).
    pub reject: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Counter {
    test: &'static str,
    runs: u64,
    rejections: u64,
    conservative: bool,
    /// By what fraction of α its rate may be too high.
    slack: f64,
}

impl Tally {
    /// An empty tally for reports made at the level `alpha`.
    pub fn new(alpha: Alpha) -> Self {
        let joint = Counter { test: "joint", conservative: true, ..Counter::default() };
        Self { alpha: alpha.get(), tests: Vec::new(), joint }
    }

    /// Counts the verdicts on one more sample.
    pub fn add(&mut self, report: &Report) {
        self.joint.count(report.reject);
        for outcome in &report.outcomes {
            let Some(reject) = outcome.reject else { continue };
            let known = self.tests.iter().position(|counter| counter.test == outcome.test);
            let index = known.unwrap_or_else(|| {
                self.tests.push(Counter { test: outcome.test, ..Counter::default() });
                self.tests.len() - 1
            });
            let counter = &mut self.tests[index];
            counter.count(reject);
            counter.conservative |= outcome.accuracy == Accuracy::Conservative;
            if outcome.accuracy == Accuracy::Asymptotic {
                counter.slack = counter.slack.max((3.0 / (outcome.n as f64).sqrt()).min(0.3));
                self.joint.slack = self.joint.slack.max(counter.slack);
            }
        }
    }

    /// The count of each test, in the order in which they first ran.
    pub fn tests(&self) -> Vec<Rejections> {
        self.tests.iter().map(|counter| self.judge(counter)).collect()
    }

    /// The count of the reports' joint verdicts.
    pub fn joint(&self) -> Rejections {
        self.judge(&self.joint)
    }

    /// The overall verdict: whether any count is beyond chance.
    pub fn reject(&self) -> bool {
        self.joint().reject || self.tests().iter().any(|test| test.reject)
    }

    fn judge(&self, counter: &Counter) -> Rejections {
        let &Counter { test, runs, rejections, conservative, slack } = counter;
        // The joint verdict of a single test is no second comparison.
        let comparisons = if self.tests.len() > 1 { self.tests.len() + 1 } else { 1 };
        let most = (self.alpha * (1.0 + slack)).min(self.alpha.midpoint(1.0));
        Rejections {
            test,
            runs,
            rejections,
            expected: self.alpha * runs as f64,
            conservative,
            p_value: counter.p_value(self.alpha, self.alpha),
            reject: counter.p_value(self.alpha / 2.0, most) <= self.alpha / comparisons as f64,
        }
    }
}

impl Counter {
    fn count(&mut self, reject: bool) {
        self.runs += 1;
        self.rejections += u64::from(reject);
    }

    /// The p-value of the count, if the true rate lies from `least` to `most`.
    fn p_value(&self, least: f64, most: f64) -> f64 {
        let too_many = self.chance_of(self.rejections..=self.runs, most);
        let too_few = self.chance_of(0..=self.rejections, least);
        f64::min(if self.conservative { too_many } else { 2.0 * too_many.min(too_few) }, 1.0)
    }

    fn chance_of(&self, counts: std::ops::RangeInclusive<u64>, rate: f64) -> f64 {
        let n = self.runs as f64;
        let (hit, miss) = (libm::log(rate.max(f64::MIN_POSITIVE)), libm::log1p(-rate));
        counts
            .map(|k| k as f64)
            .map(|k| libm::exp(ln_choose(n, k) + k * hit + (n - k) * miss))
            .sum()
    }
}
