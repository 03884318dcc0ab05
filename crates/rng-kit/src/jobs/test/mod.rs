//! One textbook test, or all that apply.

pub mod catalogue;
pub mod repeat;
mod tables;

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use rng_tests::{Alpha, Error, Hypothesis, Ks, Report, Sample, StandardUniform, run_set};

use self::catalogue::{Entry, Form, Settings};
use super::data::{DataRequest, origin};
use crate::distributions::Hypothesised;
use crate::report::{grouped, json, outcome, paragraph};
use crate::syntax::did_you_mean;
use crate::{Env, View};
use rng_data::quote;

#[derive(Clone, Debug)]
pub struct Request {
    /// A test's name; or, if the data names no file, perhaps that file. None is the whole set.
    pub test: Option<PathBuf>,
    pub data: DataRequest,
    pub alpha: f64,
    pub dist: Option<String>,
    pub settings: Settings,
}

/// The tests' outcomes, with what they are about.
#[derive(Debug)]
pub struct Tested {
    pub report: Report,
    /// The one test that was asked for.
    pub test: Option<&'static str>,
    pub subject: String,
    pub notes: Vec<String>,
}

pub fn run(request: &Request, env: &Env) -> Result<Tested> {
    let (test, request) = request.resolve(env)?;
    let (request, settings, alpha) = (&request, &request.settings, Alpha::new(request.alpha)?);
    let form = test.as_ref().map(|test| test.form);
    let (report, subject) = match (form, &settings.counts, &settings.against) {
        (Some(Form::Pairs), ..) => tables::independence(request, alpha, env)?,
        (Some(form), Some(counts), _) => tables::counts(request, form, counts, alpha, env)?,
        (_, _, Some(other)) => two_samples(request, other, alpha, env)?,
        _ => {
            let data = request.data.load(settings.dimensions, env)?;
            let hypothesis = hypothesis(request, &data.values, env)?;
            let progress = |name| drop(env.progress(name));
            let report =
                test_sample(request, test.as_ref(), &data.values, hypothesis.as_deref(), progress)?;
            let column = data
                .column
                .map(|column| format!(", column {}", quote(&column)))
                .unwrap_or_default();
            let against = hypothesis
                .filter(|_| test.is_none())
                .map(|h| format!(", against {}", describe(&*h)))
                .unwrap_or_default();
            let count = grouped(data.values.len());
            (report, format!("{count} values from {}{column}{against}", data.origin))
        }
    };
    Ok(Tested { report, test: test.map(|test| test.name), subject, notes: env.notes() })
}

impl Request {
    /// The test, and the request with its file in place. A lone word is a test if there is one
    /// of that name, and else a file.
    fn resolve(&self, env: &Env) -> Result<(Option<Entry>, Self)> {
        let (mut request, mut test) = (self.clone(), None);
        if let Some(first) = request.test.take() {
            let word = first.to_string_lossy().to_lowercase().replace('_', "-");
            test = self.settings.entries().into_iter().find(|entry| entry.name == word);
            let is_path = word == "-" || word.contains(['.', '/', '\\']) || env.exists(&first);
            match (&test, &self.data.file) {
                (Some(_), _) => {}
                (None, None) if is_path => request.data.file = Some(first),
                (None, file) => {
                    let hint = did_you_mean(&word, catalogue::all().iter().map(|entry| entry.name));
                    let kind = if file.is_none() { "test or file" } else { "test" };
                    bail!(
                        "there is no {kind} {} (see `rng list tests`){hint}",
                        quote(&first.to_string_lossy())
                    )
                }
            }
        }
        self.settings.check(test.as_ref(), self.data.generator.is_some())?;
        Ok((test, request))
    }
}

fn hypothesis(request: &Request, values: &[f64], env: &Env) -> Result<Option<Box<dyn Hypothesis>>> {
    Ok(match &request.dist {
        Some(name) if name.trim().eq_ignore_ascii_case("uniform") => {
            Some(Box::new(StandardUniform))
        }
        Some(name) => Some(Box::new(Hypothesised::new(name, values, env)?)),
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
    request: &Request,
    test: Option<&Entry>,
    values: &[f64],
    hypothesis: Option<&dyn Hypothesis>,
    progress: impl FnMut(&'static str),
) -> Result<Report> {
    const OUTSIDE: &str = "the data is not all from 0 to 1, so name its distribution with --dist";
    let (alpha, sample) = (Alpha::new(request.alpha)?, Sample::new(values)?);
    let sample = match hypothesis {
        Some(hypothesis) => sample.against(hypothesis),
        None => sample,
    };
    let Some(test) = test.and_then(|entry| entry.test.as_ref()) else {
        let mut report = run_set(&request.settings.whole_set(), &sample, alpha, progress)?;
        let needing =
            report.skipped.iter_mut().filter(|skipped| skipped.cause == Error::NeedsHypothesis);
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
    request: &Request,
    other: &Path,
    alpha: Alpha,
    env: &Env,
) -> Result<(Report, String)> {
    ensure!(request.dist.is_none(), "--against compares two samples, so leave --dist out");
    let first = request.data.load(request.settings.dimensions, env)?;
    let second = env.read_numbers(Some(other), &request.data.read)?;
    let outcome = Ks::default().run_two_samples(&first.values, &second.data, alpha)?;
    let [n, m] = [first.values.len(), second.data.len()].map(grouped);
    let subject = format!("{n} values from {} and {m} from {}", first.origin, origin(Some(other)));
    Ok((Report::from_outcome(outcome, alpha), subject))
}

impl crate::Report for Tested {
    fn text(&self, view: View) -> String {
        let Self { report, subject, .. } = self;
        let single = |outcome| outcome::single(outcome, report.alpha, view);
        if let (Some(test), [only]) = (self.test, &report.outcomes[..]) {
            let caveat = if only.reject == Some(false) {
                paragraph(outcome::PROVES_NOTHING)
            } else {
                String::new()
            };
            return paragraph(&format!("{test} on {subject}")) + &single(only) + &caveat;
        }
        let explained = report.outcomes.iter().filter(|_| view.explain);
        let work: String = explained
            .map(|outcome| format!("── {} ──\n{}\n", outcome.test, single(outcome)))
            .collect();
        paragraph(subject) + "\n" + &work + &outcome::whole_set(report, view)
    }

    fn json(&self, view: View) -> serde_json::Value {
        json::report(&self.report, &self.notes, view.explain)
    }

    fn rejects(&self) -> bool {
        self.report.reject
    }
}
