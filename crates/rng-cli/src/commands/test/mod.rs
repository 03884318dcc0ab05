//! `rng test`.

pub(crate) mod catalogue;
mod repeat;
mod tables;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use rng_tests::{Alpha, Error, Hypothesis, Ks, Report, Sample, StandardUniform, run_set};

use self::catalogue::{Flags, INDEPENDENCE};
use super::data::{DataArgs, origin};
use crate::cli::Status;
use crate::distributions::Hypothesised;
use crate::input::{quote, room_to_work};
use crate::report::{grouped, json, outcome, paragraph};
use crate::{Console, syntax};

/// One textbook test, or with no TEST all that apply
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng test --gen minstd -n 1000
  echo 0.44 0.81 0.14 0.05 0.93 | rng test ks --explain
  rng test chi-square --counts 50,48,49,42,52,45,63,54,50,47 --alpha 0.1
  rng sample gamma:shape=2,scale=3 -n 200 | rng test anderson-darling --dist normal
  rng test runs-up-down --gen mt19937 -n 100 --repeat 1000")]
pub(crate) struct Args {
    /// The test; see `rng list tests`
    #[arg(value_name = "TEST", id = "test")]
    test: Option<PathBuf>,
    /// The data [default: standard input]
    file: Option<PathBuf>,
    /// The chance of rejecting sound data
    #[arg(long, value_name = "A", default_value = "0.05", allow_negative_numbers = true)]
    alpha: f64,
    /// The hypothesis; parameters left out are estimated [default: uniform, which is U(0,1)]
    #[arg(long, value_name = "DIST")]
    dist: Option<String>,
    /// With --gen, test this many successive samples and count the rejections
    #[arg(long, value_name = "K", value_parser = syntax::count_in::<1, 100_000_000>, conflicts_with_all = ["explain", "counts", "against"])]
    repeat: Option<usize>,
    /// Show the table and the arithmetic
    #[arg(long, conflicts_with = "json")]
    explain: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if the verdict is "reject"
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    flags: Flags,
    #[command(flatten)]
    data: DataArgs,
}

/// A report, with what it is about.
struct Tested {
    report: Report,
    subject: String,
    reader_notes: Vec<String>,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<Status> {
    let (test, file) = test_and_file(args)?;
    let alpha = Alpha::new(args.alpha)?;
    args.flags.check(test, args.data.generator.is_some())?;
    if let Some(samples) = args.repeat {
        return repeat::run(args, test, file, samples, console);
    }
    let tested = match (test, &args.flags.counts, &args.flags.against) {
        (Some(INDEPENDENCE), ..) => tables::independence(args, file, alpha, console)?,
        (Some(test), Some(counts), _) => tables::counts(args, test, file, counts, alpha)?,
        (_, _, Some(other)) => two_samples(args, file, other, alpha, console)?,
        _ => {
            let data = args.data.load(file, args.flags.dimensions, console)?;
            room_to_work(&data.values, catalogue::copies_needed(test, args.dist.is_some()))?;
            let hypothesis = hypothesis(args, &data.values, console)?;
            let report = test_sample(args, test, &data.values, hypothesis.as_deref(), console)?;
            let column = data
                .column
                .map(|column| format!(", column {}", quote(&column)))
                .unwrap_or_default();
            let against = hypothesis
                .filter(|_| test.is_none())
                .map(|h| format!(", against {}", describe(&*h)))
                .unwrap_or_default();
            let subject = format!(
                "{} values from {}{column}{against}",
                grouped(data.values.len()),
                data.origin
            );
            Tested { report, subject, reader_notes: data.notes }
        }
    };
    if args.json {
        console.print_json(&json::report(&tested.report, &tested.reader_notes))?;
    } else {
        console.print(&text(args, test, &tested, console))?;
    }
    Ok(Status::of_verdict(tested.report.reject, args.check))
}

/// A lone word is a test if there is one of that name, and else a file.
fn test_and_file(args: &Args) -> Result<(Option<&'static str>, Option<&Path>)> {
    let Some(first) = args.test.as_deref() else { return Ok((None, None)) };
    let (word, names) =
        (first.to_string_lossy().to_lowercase().replace('_', "-"), catalogue::all());
    if let Some(&(name, _)) = names.iter().find(|(name, _)| *name == word) {
        return Ok((Some(name), args.file.as_deref()));
    }
    let is_path = word == "-" || word.contains(['.', '/', '\\']) || first.exists();
    if args.file.is_none() && is_path {
        return Ok((None, Some(first)));
    }
    let hint = syntax::did_you_mean(&word, names.iter().map(|&(name, _)| name));
    let kind = if args.file.is_none() { "test or file" } else { "test" };
    bail!("there is no {kind} {} (see `rng list tests`){hint}", quote(&first.to_string_lossy()))
}

fn hypothesis(
    args: &Args,
    values: &[f64],
    console: &mut Console,
) -> Result<Option<Box<dyn Hypothesis>>> {
    Ok(match &args.dist {
        Some(name) if name.trim().eq_ignore_ascii_case("uniform") => {
            Some(Box::new(StandardUniform))
        }
        Some(name) => Some(Box::new(Hypothesised::new(name, values, console)?)),
        None if values.iter().all(|x| (0.0..=1.0).contains(x)) => Some(Box::new(StandardUniform)),
        None => None,
    })
}

fn describe(hypothesis: &dyn Hypothesis) -> String {
    match hypothesis.estimated_parameters() {
        0 => hypothesis.name(),
        count => format!("{} with {count} parameter(s) estimated", hypothesis.name()),
    }
}

fn test_sample(
    args: &Args,
    test: Option<&str>,
    values: &[f64],
    hypothesis: Option<&dyn Hypothesis>,
    console: &mut Console,
) -> Result<Report> {
    const OUTSIDE: &str = "the data is not all from 0 to 1, so name its distribution with --dist";
    let (alpha, sample) = (Alpha::new(args.alpha)?, Sample::new(values)?);
    let sample = match hypothesis {
        Some(hypothesis) => sample.against(hypothesis),
        None => sample,
    };
    let Some(test) = args.flags.tests().into_iter().find(|own| Some(own.name()) == test) else {
        let progress = |name| {
            if args.repeat.is_none() {
                console.progress(name);
            }
        };
        let mut report = run_set(&args.flags.whole_set(), &sample, alpha, progress)?;
        let needing = report
            .skipped
            .iter_mut()
            .filter(|skipped| skipped.reason == Error::NeedsHypothesis.to_string());
        needing.for_each(|skipped| skipped.reason = OUTSIDE.into());
        return Ok(report);
    };
    match test.run(&sample, alpha) {
        Ok(outcome) => Ok(Report::from_outcome(outcome, alpha)),
        Err(Error::NeedsHypothesis) => {
            bail!("{}: {OUTSIDE}, such as --dist normal or --dist exponential:mean=20", test.name())
        }
        Err(error) => Err(anyhow!(error).context(test.name())),
    }
}

fn two_samples(
    args: &Args,
    file: Option<&Path>,
    other: &Path,
    alpha: Alpha,
    console: &mut Console,
) -> Result<Tested> {
    ensure!(args.dist.is_none(), "--against compares two samples, so leave --dist out");
    let first = args.data.load(file, args.flags.dimensions, console)?;
    let second = console.read_numbers(Some(other), &args.data.read)?;
    room_to_work(std::cmp::max_by_key(&first.values, &second.data, |values| values.len()), 2.2)?;
    let outcome = Ks::default().run_two_samples(&first.values, &second.data, alpha)?;
    let [n, m] = [first.values.len(), second.data.len()].map(grouped);
    Ok(Tested {
        report: Report::from_outcome(outcome, alpha),
        subject: format!("{n} values from {} and {m} from {}", first.origin, origin(Some(other))),
        reader_notes: [first.notes, second.notes].concat(),
    })
}

fn text(
    args: &Args,
    test: Option<&str>,
    Tested { report, subject, .. }: &Tested,
    console: &Console,
) -> String {
    let single = |outcome| outcome::single(outcome, report.alpha, args.explain, console);
    if let (Some(test), [only]) = (test, &report.outcomes[..]) {
        let caveat = if only.reject == Some(false) {
            paragraph(outcome::PROVES_NOTHING)
        } else {
            String::new()
        };
        return paragraph(&format!("{test} on {subject}")) + &single(only) + &caveat;
    }
    let explained = report.outcomes.iter().filter(|_| args.explain);
    let work: String =
        explained.map(|outcome| format!("── {} ──\n{}\n", outcome.test, single(outcome))).collect();
    paragraph(subject) + "\n" + &work + &outcome::whole_set(report, console)
}
