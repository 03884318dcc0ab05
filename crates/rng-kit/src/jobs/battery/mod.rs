//! The heavy tests, for generators and large binary files.

mod file;
mod words;

use anyhow::{Result, ensure};
use rng_tests::battery::{Battery, Grade, Level, Outcome, Progress, Report, Source};

use super::data::{DataRequest, origin};
use crate::report::outcome::PROVES_NOTHING;
use crate::report::{Grid, grouped, json, p_value, paragraph, short};
use crate::{Env, View};

const MEANINGS_SHOWN: usize = 4;

#[derive(Clone, Debug)]
pub struct Request {
    pub data: DataRequest,
    pub level: Level,
    /// How many low bits of each integer or word in a file are random.
    pub bits: Option<usize>,
}

#[derive(Debug)]
pub struct Judgement {
    pub report: Report,
    pub level: Level,
    pub subject: String,
    pub notes: Vec<String>,
}

pub fn run(request: &Request, env: &Env) -> Result<Judgement> {
    let (data, level) = (&request.data, request.level);
    let battery = Battery::new(level).threads(env.threads());
    let battery = battery.max_values(data.choice.count.unwrap_or(u64::MAX));
    let test = |source: &mut dyn Source| {
        battery.run(source, |Progress { done, total, .. }| {
            drop(env.progress(format_args!("{}%", 100 * done / total.max(1))));
        })
    };
    let (report, subject) = match data.source(None, env)? {
        Some(mut source) => {
            let report = test(&mut *source.engine.battery_source())?;
            data.choice.save(&source, env)?;
            (report, source.label)
        }
        None => {
            let mut source = file::open(data.file.as_deref(), &data.read, request.bits, env)?;
            let report = test(&mut *source)?;
            source.notes().iter().for_each(|note| env.note(note));
            (report, origin(data.file.as_deref()))
        }
    };
    ensure!(!report.outcomes.is_empty(), "no test could run on so few values");
    Ok(Judgement { report, level, subject, notes: env.notes() })
}

impl crate::Report for Judgement {
    fn text(&self, view: View) -> String {
        text(self, view)
    }

    fn json(&self, _: View) -> serde_json::Value {
        json::battery(&self.report, &[&self.notes[..], &self.report.notes].concat())
    }

    fn rejects(&self) -> bool {
        self.report.reject
    }
}

fn text(Judgement { report, level, subject, .. }: &Judgement, view: View) -> String {
    let mut text = paragraph(&format!(
        "The {level} battery on {} values of {} bits from {subject}",
        grouped(report.n),
        report.bits
    ));
    let listed: Vec<_> =
        report.outcomes.iter().filter(|outcome| view.all || outcome.grade != Grade::Pass).collect();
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
            if view.all { format!(": {}", names.join("; ")) } else { "; --all lists them".into() };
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
    if !view.all && meanings.len() > MEANINGS_SHOWN {
        meanings.truncate(MEANINGS_SHOWN);
        meanings.push("There are other kinds of failure too; --all explains them.");
    }
    let verdict = match report.grade() {
        Grade::Fail => {
            view.verdict("Verdict: fail", true, ". A test fails at a p-value below 1e-10.")
        }
        Grade::Suspect => {
            view.verdict("Verdict: suspect", true, ". Try other values, or a higher --level.")
        }
        Grade::Pass => view.verdict("Verdict: pass", false, &format!(". {PROVES_NOTHING}")),
    };
    text + "\n"
        + &verdict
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
