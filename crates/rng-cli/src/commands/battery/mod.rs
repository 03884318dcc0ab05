//! `rng battery`.

mod file;
mod words;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use rng_tests::battery::{Battery, Grade, Level, Outcome, Progress, Report, Source};

use super::data::{DataArgs, origin};
use crate::cli::Status;
use crate::report::outcome::PROVES_NOTHING;
use crate::report::{Grid, grouped, json, p_value, paragraph, short};
use crate::{Console, syntax};

const MEANINGS_SHOWN: usize = 4;

/// The heavy tests, for generators and large binary files
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng battery --gen randu
  rng battery --gen pcg32 -n 1e6 --check
  rng generate mt19937 --draw int --format raw -n 1e6 | rng battery --input u32")]
pub(crate) struct Args {
    /// The data: uniforms, integers or raw words [default: standard input]
    file: Option<PathBuf>,
    /// quick (about a second), standard (about 30 seconds) or deep (minutes)
    #[arg(long, default_value = "quick")]
    level: Level,
    /// How many low bits of each integer or word in a file are random
    #[arg(long, value_name = "B", value_parser = syntax::count_in::<1, 64>, conflicts_with = "generator")]
    bits: Option<usize>,
    /// List the tests that passed too, and explain every failure
    #[arg(long)]
    all: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if any test fails
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    data: DataArgs,
}

pub(crate) fn run(args: &Args, threads: Option<usize>, console: &mut Console) -> Result<Status> {
    let battery = Battery::new(args.level).threads(threads.unwrap_or(0));
    let battery = battery.max_values(args.data.choice.count.unwrap_or(u64::MAX));
    let test = |source: &mut dyn Source, console: &mut Console| {
        battery.run(source, |Progress { done, total, .. }| {
            console.progress(format_args!("{}%", 100 * done / total.max(1)))
        })
    };
    let file = args.file.as_deref();
    let (report, subject, mut notes) = match args.data.source(file, None, console)? {
        Some(mut source) => {
            let report = test(&mut *source.engine.battery_source(), console)?;
            args.data.choice.save(&source)?;
            (report, source.label, Vec::new())
        }
        None => {
            let mut source = file::open(file, &args.data.read, args.bits, console)?;
            (test(&mut *source, console)?, origin(file), source.notes())
        }
    };
    ensure!(!report.outcomes.is_empty(), "no test could run on so few values");
    notes.iter().for_each(|note| console.note(note));
    if args.json {
        notes.extend(report.notes.iter().cloned());
        console.print_json(&json::battery(&report, &notes))?;
    } else {
        console.print(&text(args, &report, &subject, console))?;
    }
    Ok(Status::of_verdict(report.reject, args.check))
}

fn text(args: &Args, report: &Report, subject: &str, console: &Console) -> String {
    let mut text = paragraph(&format!(
        "The {} battery on {} values of {} bits from {subject}",
        args.level,
        grouped(report.n),
        report.bits
    ));
    let listed: Vec<_> =
        report.outcomes.iter().filter(|outcome| args.all || outcome.grade != Grade::Pass).collect();
    if !listed.is_empty() {
        text += &format!("\n{}", grid(&listed));
    }
    let count = |grade| report.outcomes.iter().filter(|outcome| outcome.grade == grade).count();
    let [passed, suspect, failed] = [Grade::Pass, Grade::Suspect, Grade::Fail].map(count);
    text += &format!(
        "\nOf {} tests, {passed} pass, {suspect} are suspect and {failed} fail.\n",
        report.outcomes.len()
    );
    if let Some(most) = report.skipped.iter().map(|skipped| skipped.needs).max() {
        let names: Vec<_> =
            report.skipped.iter().map(|s| format!("{} ({})", s.test, grouped(s.needs))).collect();
        let which =
            if args.all { format!(": {}", names.join("; ")) } else { "; --all lists them".into() };
        text += &paragraph(&format!(
            "{} more were skipped, which need up to {} values{which}.",
            names.len(),
            grouped(most)
        ));
    }
    text.extend(report.notes.iter().map(|note| paragraph(note)));
    let mut meanings: Vec<&str> = Vec::new();
    for meaning in report.failures().map(|outcome| outcome.meaning) {
        meanings.extend((!meanings.contains(&meaning)).then_some(meaning));
    }
    if !args.all && meanings.len() > MEANINGS_SHOWN {
        meanings.truncate(MEANINGS_SHOWN);
        meanings.push("There are other kinds of failure too; --all explains them.");
    }
    let verdict = match report.grade() {
        Grade::Fail => format!(
            "{}. A test fails at a p-value below 1e-10.",
            console.paint("Verdict: fail", true)
        ),
        Grade::Suspect => format!(
            "{}. Try other values, or a higher --level.",
            console.paint("Verdict: suspect", true)
        ),
        Grade::Pass => format!("{}. {PROVES_NOTHING}", console.paint("Verdict: pass", false)),
    };
    text + "\n"
        + &paragraph(&verdict)
        + &meanings.iter().map(|meaning| paragraph(&format!("- {meaning}"))).collect::<String>()
}

fn grid(outcomes: &[&Outcome]) -> Grid {
    let mut grid = Grid::new(["test", "statistic", "expected", "p-value", "grade"]);
    let rough = |x: f64| short((x * 10.0).round() / 10.0);
    for outcome in outcomes {
        let place =
            outcome.detail.as_ref().map(|detail| format!(" ({detail})")).unwrap_or_default();
        let grade = format!("{}{place}", outcome.grade);
        grid.row([
            &outcome.test,
            &rough(outcome.statistic),
            &rough(outcome.expected),
            &p_value(outcome.p_value),
            &grade,
        ]);
    }
    grid
}
