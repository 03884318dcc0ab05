//! Checks of the battery itself: that it passes what is sound and fails what is flawed.

mod feed;
mod invented;
mod known;
mod nulls;
mod sound;

use std::{collections::BTreeMap, fmt::Write};

use anyhow::{Result, ensure};
use feed::Subject;
pub use nulls::nulls;
use rayon::prelude::*;
use rng_tests::battery::{Battery, Level, Report};

/// Runs the quick level on every subject with each of `seeds` seeds, and tabulates the failures.
pub fn flaws(seeds: u64) -> Result<String> {
    let groups = [
        ("Known flawed generators", known::FLAWED, Some(seeds)),
        ("Known flawed generators, as doubles", known::FLAWED_DOUBLES, Some(seeds)),
        ("Sound generators", sound::GENERATORS, Some(0)),
        ("Sound sources in other forms", sound::FORMS, Some(0)),
        ("Invented flaws, first batch", invented::FIRST_BATCH, None),
        ("Invented flaws, second batch", invented::SECOND_BATCH, None),
    ];
    let (mut text, mut wrong) = (String::new(), Vec::new());
    for (title, subjects, required) in groups {
        let (mut rows, mut always_failed) = (String::new(), 0);
        for subject in subjects {
            let runs = (1..=seeds).into_par_iter().map(|seed| quick(subject, seed));
            let reports = runs.collect::<Result<Vec<_>>>()?;
            let failed = reports.iter().filter(|report| report.reject).count() as u64;
            writeln!(rows, "| {} | {failed} | {} |", subject.0, failed_tests(&reports))?;
            always_failed += usize::from(failed == seeds);
            if required.is_some_and(|required| failed != required) {
                wrong.push(subject.0);
            }
        }
        writeln!(text, "**{title}**: {always_failed} of {} fail on every seed.\n", subjects.len())?;
        writeln!(text, "| source | seeds failed, of {seeds} | by |\n|---|---|---|\n{rows}")?;
    }
    ensure!(wrong.is_empty(), "{text}wrong verdict on {}", wrong.join("; "));
    Ok(text.trim_end().to_owned() + "\n")
}

fn quick(&(_, open): &Subject, seed: u64) -> Result<Report> {
    Ok(Battery::new(Level::Quick).threads(1).run(&mut *open(seed)?, |_| {})?)
}

/// The kinds of test that failed, without their parameters and the most frequent first.
fn failed_tests(reports: &[Report]) -> String {
    const SHOWN: usize = 3;
    let mut counts = BTreeMap::<_, usize>::new();
    for outcome in reports.iter().flat_map(Report::failures) {
        *counts.entry(kind(&outcome.test)).or_default() += 1;
    }
    let mut kinds: Vec<_> = counts.keys().copied().collect();
    kinds.sort_by_key(|kind| std::cmp::Reverse(counts[kind]));
    match kinds.len() {
        0..=SHOWN => kinds.join(", "),
        all => format!("{} and {} more", kinds[..SHOWN].join(", "), all - SHOWN),
    }
}

/// `serial` for `low/serial(t=2, b=8)`.
fn kind(test: &str) -> &str {
    let name = test.split_once('(').map_or(test, |(name, _)| name);
    name.split_once('/').map_or(name, |(_, kind)| kind)
}
