//! The check that every test's p-values are uniform, or conservative, for sound generators.

use std::{collections::BTreeMap, fmt::Write};

use anyhow::{Result, ensure};
use rayon::prelude::*;
use rng_tests::battery::{Grade, Level, Outcome, Report};

use super::{kind, run, sound};

/// The chance that the whole check fails although every null distribution is right.
const FALSE_ALARM: f64 = 0.01;

/// Runs both levels on the sound sources in turn, with a new seed each time, and sums up.
pub fn nulls(quick_runs: usize, standard_runs: usize) -> Result<String> {
    let reports = |level, runs: usize| -> Result<Vec<Report>> {
        (0..runs).into_par_iter().map(|index| sound_run(level, index)).collect()
    };
    tabulate(&reports(Level::Quick, quick_runs)?, &reports(Level::Standard, standard_runs)?)
}

fn sound_run(level: Level, index: usize) -> Result<Report> {
    let forms = if level == Level::Quick { sound::FORMS } else { &[] };
    let subjects = [sound::GENERATORS, forms].concat();
    run(level, &subjects[index % subjects.len()], index as u64 + 1)
}

fn tabulate(quick: &[Report], standard: &[Report]) -> Result<String> {
    let mut text = String::from(
        "| level | runs | failed | suspect | p-values | below 0.01 | least |\n\
         |---|--:|--:|--:|--:|--:|--:|\n",
    );
    for (level, reports) in [(Level::Quick, quick), (Level::Standard, standard)] {
        let with_grade = |grade| reports.iter().filter(|report| report.grade() == grade).count();
        let [failed, suspect] = [Grade::Fail, Grade::Suspect].map(with_grade);
        let outcomes: Vec<_> = reports.iter().flat_map(|report| &report.outcomes).collect();
        writeln!(
            text,
            "| `{level}` | {} | {failed} | {suspect} | {} |",
            reports.len(),
            cells(&outcomes)
        )?;
        ensure!(failed == 0, "{text}\na sound generator failed");
    }
    Ok(format!("{text}\n{}", each_kind(quick)?))
}

/// How many p-values there are, the share of them below 0.01, and the least.
fn cells(outcomes: &[&Outcome]) -> String {
    let p_values = || outcomes.iter().map(|outcome| outcome.p_value);
    let small =
        100.0 * p_values().filter(|&p| p < 0.01).count() as f64 / outcomes.len().max(1) as f64;
    format!("{} | {small:.2}% | {:.1e}", outcomes.len(), p_values().fold(1.0, f64::min))
}

fn each_kind(reports: &[Report]) -> Result<String> {
    let mut by_test = BTreeMap::<_, Vec<_>>::new();
    for outcome in reports.iter().flat_map(|report| &report.outcomes) {
        by_test.entry(outcome.test.as_str()).or_default().push(outcome);
    }
    let mut by_kind = BTreeMap::<_, Vec<&Outcome>>::new();
    for (test, outcomes) in &by_test {
        by_kind.entry(kind(test)).or_default().extend(outcomes);
    }

    let mut text = String::from(
        "| test at `quick` | kind | p-values | below 0.01 | least | worst fit |\n\
         |---|---|--:|--:|--:|--:|\n",
    );
    let fits: Vec<_> = by_test.iter().map(|(&test, outcomes)| (test, fit(outcomes))).collect();
    for (name, outcomes) in by_kind {
        let own_fits = fits.iter().filter(|(test, _)| kind(test) == name);
        let worst = own_fits.fold(1.0_f64, |worst, (_, fit)| worst.min(*fit));
        let claim = if is_conservative(&outcomes) { "conservative" } else { "uniform" };
        writeln!(text, "| {name} | {claim} | {} | {worst:.3} |", cells(&outcomes))?;
    }

    let misfits: Vec<_> =
        fits.iter().filter(|fit| fit.1 < FALSE_ALARM / fits.len() as f64).collect();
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
