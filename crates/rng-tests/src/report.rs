//! Several tests, and one verdict that allows for their number.

use crate::rounding::Rounding;
use crate::{Alpha, Error, Outcome, Sample, Test, standard_tests};

/// The outcomes of some tests on one sample, and their joint verdict.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// How many observations were tested.
    pub n: usize,
    /// The chance, at most, that the joint verdict rejects sound data.
    pub alpha: f64,
    /// The joint verdict: whether any p-value is at most [`level`](Self::level), or the data is
    /// constant.
    pub reject: bool,
    /// α divided by the number of p-values (Bonferroni's bound).
    pub level: f64,
    /// The outcome of each test that ran, judged by itself at α.
    pub outcomes: Vec<Outcome>,
    /// The tests that did not apply.
    pub skipped: Vec<Skipped>,
    /// Remarks on the sample as a whole, as sentences.
    pub notes: Vec<String>,
}

/// A test that did not apply. It has not been passed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The test's name.
    pub test: &'static str,
    /// Why it did not apply.
    pub reason: String,
    /// The error behind that reason, for a program to match on.
    pub cause: Error,
}

impl Skipped {
    /// A test that did not apply, for this cause.
    pub fn new(test: &'static str, cause: Error) -> Self {
        Self { test, reason: cause.to_string(), cause }
    }
}

impl Report {
    /// The report of a single test that was run at the level `alpha`.
    pub fn from_outcome(outcome: Outcome, alpha: Alpha) -> Self {
        Self::new(outcome.n, vec![outcome], Vec::new(), alpha)
    }

    /// The outcomes that make the joint verdict reject.
    pub fn failures(&self) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(|outcome| outcome.p_value.is_some_and(|p| p <= self.level))
    }

    /// The joint verdict of tests that were run on the same `n` observations.
    pub fn new(n: usize, outcomes: Vec<Outcome>, skipped: Vec<Skipped>, alpha: Alpha) -> Self {
        let alpha = alpha.get();
        let p_values = outcomes.iter().filter_map(|outcome| outcome.p_value);
        let level = alpha / p_values.clone().count().max(1) as f64;
        let reject = p_values.clone().any(|p| p <= level);
        Self { n, alpha, reject, level, outcomes, skipped, notes: Vec::new() }
    }
}

/// Runs all the [`standard_tests`] that apply.
///
/// # Errors
/// If none applies.
pub fn run_all(sample: &Sample, alpha: Alpha) -> Result<Report, Error> {
    run_set(&standard_tests(), sample, alpha, |_| {})
}

/// Runs those of `tests` that apply, calling `progress` with each one's name before it starts.
///
/// Where the sample is large enough to reveal that its values were rounded, seeded random digits
/// stand in for those lost, and a note says so.
///
/// # Errors
/// If a test's setting is out of range, memory runs out, or no test applies.
pub fn run_set(
    tests: &[Box<dyn Test>],
    sample: &Sample,
    alpha: Alpha,
    progress: impl FnMut(&'static str),
) -> Result<Report, Error> {
    let rounding = Rounding::of(sample).filter(|r| r.matters(sample.len()) && r.is_fine());
    let mut report = match (rounding, sample.hypothesis()) {
        (Some(rounding), Ok(hypothesis)) if !sample.is_constant() => {
            let values = rounding.undo(sample, hypothesis)?;
            let unrounded = Sample::new(&values)?.against(hypothesis);
            Report { notes: vec![rounding.note()], ..run_each(tests, &unrounded, alpha, progress)? }
        }
        _ => run_each(tests, sample, alpha, progress)?,
    };
    if sample.is_stuck(alpha.get()) {
        report.reject = true;
        report
            .notes
            .push("The data is constant: every value is the same, which is not random.".into());
    } else if report.outcomes.is_empty() {
        // A hypothesis is optional, so any other reason says more.
        let is_telling = |skipped: &&Skipped| skipped.cause != Error::NeedsHypothesis;
        let telling = report.skipped.iter().find(is_telling).or(report.skipped.first());
        let reason = telling.map(|skipped| format!("{}: {}", skipped.test, skipped.reason));
        return Err(Error::NothingRan(reason.unwrap_or_else(|| "the set is empty".into())));
    }
    if sample.hypothesis().is_ok_and(|hypothesis| hypothesis.is_discrete()) {
        report.notes.push(
            "The hypothesis is discrete, so the tests that need uniforms place each value at a \
             seeded random point of its jump in the CDF."
                .into(),
        );
    }
    Ok(report)
}

fn run_each(
    tests: &[Box<dyn Test>],
    sample: &Sample,
    alpha: Alpha,
    mut progress: impl FnMut(&'static str),
) -> Result<Report, Error> {
    let (mut outcomes, mut skipped) = (Vec::new(), Vec::new());
    for test in tests {
        progress(test.name());
        let result = match sample.hypothesis() {
            Err(error) if test.about().needs_hypothesis => Err(error),
            _ => test.run(sample, alpha),
        };
        match result {
            Ok(outcome) => outcomes.push(outcome),
            Err(error @ (Error::Parameter { .. } | Error::OutOfMemory { .. })) => {
                return Err(error);
            }
            Err(cause) => skipped.push(Skipped::new(test.name(), cause)),
        }
    }
    Ok(Report::new(sample.len(), outcomes, skipped, alpha))
}
