//! `--repeat`: the same tests on successive samples, with the rejections counted.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use rng_tests::{Alpha, Rejections, Tally};
use serde_json::{Value, json};

use super::{Args, catalogue, hypothesis, test_sample};
use crate::Console;
use crate::cli::Status;
use crate::input::room_to_work;
use crate::report::outcome::PROVES_NOTHING;
use crate::report::{Grid, grouped, json, p_value, paragraph, short};

pub(super) fn run(
    args: &Args,
    test: Option<&str>,
    file: Option<&Path>,
    samples: usize,
    console: &mut Console,
) -> Result<Status> {
    ensure!(
        !matches!(test, Some("independence" | "discrepancy")),
        "--repeat needs a test of one sample with a p-value"
    );
    let mut source =
        args.data.source(file, args.flags.dimensions, console)?.context("--repeat needs --gen")?;
    let (count, mut tally, mut skipped) =
        (args.data.count()?, Tally::new(Alpha::new(args.alpha)?), Vec::new());
    for index in 1..=samples {
        console.progress(format_args!("sample {index} of {samples}"));
        let values = source.uniforms(count)?;
        room_to_work(&values, catalogue::copies_needed(test, args.dist.is_some()))?;
        let hypothesis = hypothesis(args, &values, console)?;
        let report = test_sample(args, test, &values, hypothesis.as_deref(), console);
        let report = report.with_context(|| format!("sample {index}"))?;
        tally.add(&report);
        skipped = report.skipped;
    }
    args.data.choice.save(&source)?;
    let tests = tally.tests();
    skipped.retain(|skipped| tests.iter().all(|counted| counted.test != skipped.test));
    let joint = tally.joint();
    if args.json {
        console.print_json(&json!({
            "n": count,
            "alpha": args.alpha,
            "reject": tally.reject(),
            "repeat": samples,
            "rejections": joint.rejections,
            "expected": joint.expected,
            "tests": tests.iter().map(json::rejections).collect::<Value>(),
            "skipped": skipped.iter().map(json::skipped).collect::<Value>(),
            "notes": [],
        }))?;
    } else {
        let title = format!(
            "{} samples of {} values from {}, each tested at α = {}",
            grouped(samples),
            grouped(count),
            source.label,
            args.alpha
        );
        let rows = tests.iter().chain((tests.len() > 1).then_some(&joint));
        let reasons: String = skipped
            .iter()
            .map(|s| paragraph(&format!("Skipped {}: {}", s.test, s.reason)))
            .collect();
        let verdict = match tally.reject() {
            true => format!(
                "{}. The rejections are too many, or too few, for chance.",
                console.paint("Verdict: reject", true)
            ),
            false => format!(
                "{}. Sound numbers are rejected about this often. {PROVES_NOTHING}",
                console.paint("Verdict: within chance", false)
            ),
        };
        console.print(&format!(
            "{}\n{}\n{reasons}{}",
            paragraph(&title),
            grid(rows),
            paragraph(&verdict)
        ))?;
    }
    Ok(Status::of_verdict(tally.reject(), args.check))
}

fn grid<'a>(rows: impl Iterator<Item = &'a Rejections>) -> Grid {
    let mut grid = Grid::new(["test", "rejected", "expected", "p-value", "result"]);
    for row in rows {
        let result = match row.reject {
            true if row.rejections as f64 > row.expected => "too many",
            true => "too few",
            false if row.conservative => "pass (conservative: fewer are expected)",
            false => "pass",
        };
        grid.row([
            row.test,
            &row.rejections.to_string(),
            &short(row.expected),
            &p_value(row.p_value),
            result,
        ]);
    }
    grid
}
