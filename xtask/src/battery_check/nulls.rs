//! The check that every test's p-values are uniform, or conservative, for sound generators.

use std::{collections::BTreeMap, fmt::Write};

use anyhow::{Result, ensure};
use rayon::prelude::*;
use rng_tests::battery::{Grade, Outcome, Report};

use super::{kind, quick, sound};

/// The chance that the whole check fails although every null distribution is right.
const FALSE_ALARM: f64 = 0.01;

/// Runs the quick level `runs` times, on the sound generators in turn, and sums up the p-values.
pub fn nulls(runs: usize) -> Result<String> {
    let run = |run: usize| quick(&sound::GENERATORS[run % sound::GENERATORS.len()], run as u64 + 1);
    let reports = (0..runs).into_par_iter().map(run).collect::<Result<Vec<Report>>>()?;
    let all = || reports.iter().flat_map(|report| &report.outcomes);

    let mut by_test = BTreeMap::<_, Vec<_>>::new();
    all().for_each(|outcome| by_test.entry(outcome.test.as_str()).or_default().push(outcome));
    let mut by_kind = BTreeMap::<_, Vec<&Outcome>>::new();
    for (test, outcomes) in &by_test {
        by_kind.entry(kind(test)).or_default().extend(outcomes);
    }

    let with_grade = |grade| reports.iter().filter(|report| report.grade() == grade).count();
    let (failed, suspect) = (with_grade(Grade::Fail), with_grade(Grade::Suspect));
    let mut text = format!(
        "{runs} runs gave {} p-values from {} tests. Runs failed: {failed}. Runs suspect: \
         {suspect}.\n\n| test | p-values | kind | below 0.01 | least | worst fit |\n\
         |---|---|---|---|---|---|\n",
        all().count(),
        by_test.len(),
    );
    let fits: Vec<_> = by_test.iter().map(|(&test, outcomes)| (test, fit(outcomes))).collect();
    for (name, outcomes) in by_kind {
        let count = outcomes.len();
        let p_values = || outcomes.iter().map(|outcome| outcome.p_value);
        let small = 100.0 * p_values().filter(|&p| p < 0.01).count() as f64 / count as f64;
        let least = p_values().fold(1.0, f64::min);
        let own_fits = fits.iter().filter(|(test, _)| kind(test) == name);
        let worst = own_fits.fold(1.0_f64, |worst, (_, fit)| worst.min(*fit));
        let claim = if is_conservative(&outcomes) { "conservative" } else { "uniform" };
        writeln!(text, "| {name} | {count} | {claim} | {small:.2}% | {least:.1e} | {worst:.3} |")?;
    }

    let misfits: Vec<_> =
        fits.iter().filter(|fit| fit.1 < FALSE_ALARM / fits.len() as f64).collect();
    ensure!(failed == 0, "{text}\na sound generator failed");
    ensure!(misfits.is_empty(), "{text}\nthese p-values are not uniform: {misfits:?}");
    Ok(text)
}

fn is_conservative(outcomes: &[&Outcome]) -> bool {
    outcomes.iter().any(|outcome| outcome.conservative)
}

/// The p-value of a Kolmogorov–Smirnov test of one test's p-values, by the Dvoretzky–Kiefer–
/// Wolfowitz bound. If they are conservative, only an excess of small ones counts.
fn fit(outcomes: &[&Outcome]) -> f64 {
    let mut p_values: Vec<f64> = outcomes.iter().map(|outcome| outcome.p_value).collect();
    p_values.sort_by(f64::total_cmp);
    let count = p_values.len() as f64;
    let (mut too_small, mut too_large) = (0.0_f64, 0.0_f64);
    for (rank, p) in p_values.iter().enumerate() {
        too_small = too_small.max((rank + 1) as f64 / count - p);
        too_large = too_large.max(p - rank as f64 / count);
    }
    let bound = |distance: f64| (-2.0 * count * distance * distance).exp();
    if is_conservative(outcomes) {
        bound(too_small)
    } else {
        (2.0 * bound(too_small.max(too_large))).min(1.0)
    }
}
