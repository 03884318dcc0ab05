//! Every textbook test that can be named, and the settings that belong to each.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, bail};
use prng_core::support::joined;
use rng_fit::{Fitter, Hypothesised, Observations};
use rng_tests::{
    About, AndersonDarling, Autocorrelation, ChiSquare, Closed, Discrepancy, Gap, Independence, Ks,
    LjungBox, Mean, Outcome, Poker, Test, Variance, standard_tests,
};

/// The settings of single tests.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub bins: Option<usize>,
    pub closed: Option<Closed>,
    pub min_expected: Option<f64>,
    pub counts: Option<Vec<u64>>,
    pub probs: Option<Vec<f64>>,
    pub estimated: Option<usize>,
    pub columns: Option<Vec<String>>,
    pub against: Option<PathBuf>,
    pub start: Option<usize>,
    pub lag: Option<usize>,
    pub lags: Option<usize>,
    pub digit: Option<usize>,
    pub width: Option<usize>,
    pub digits: Option<usize>,
    pub dimensions: Option<usize>,
}

/// One of the [`Settings`].
#[derive(Clone, Copy, Debug)]
struct Flag {
    name: &'static str,
    is_given: fn(&Settings) -> bool,
    /// Whether it may be given for the whole set.
    suits_set: bool,
}

const fn flag(name: &'static str, is_given: fn(&Settings) -> bool) -> Flag {
    Flag { name, is_given, suits_set: true }
}

const fn alone(name: &'static str, is_given: fn(&Settings) -> bool) -> Flag {
    Flag { name, is_given, suits_set: false }
}

const MIN_EXPECTED: Flag = flag("min-expected", |s| s.min_expected.is_some());
const COUNTS: Flag = alone("counts", |s| s.counts.is_some());

/// What a test takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A verdict on one sample. These make up the whole set.
    Verdict,
    /// The same, or on the counts of classes.
    Classes,
    /// The same, or on the counts of poker hands.
    Hands,
    /// A measure of one sample, with no p-value.
    Measure,
    /// A verdict on a table of counts, or on pairs.
    Pairs,
}

/// The least that a test must know of the values.
#[derive(Clone, Copy, Debug)]
pub(super) enum Needs {
    /// Each value, and their order.
    Sequence,
    /// Each value.
    Values,
    /// Their bounds, on which this runs it.
    Bounds(fn(&Fitter, &Settings, &Hypothesised, &Observations) -> Result<Outcome, rng_fit::Error>),
}

pub struct Entry {
    pub name: &'static str,
    pub about: About,
    pub form: Form,
    flags: Vec<Flag>,
    pub(super) test: Option<Box<dyn Test>>,
    pub(super) needs: Needs,
}

impl Entry {
    fn needing(self, needs: Needs) -> Self {
        Self { needs, ..self }
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

fn entry(test: Box<dyn Test>, form: Form, flags: &[Flag]) -> Entry {
    Entry {
        name: test.name(),
        about: test.about(),
        form,
        flags: flags.into(),
        test: Some(test),
        needs: Needs::Sequence,
    }
}

/// Every test, as it is by default.
pub fn all() -> Vec<Entry> {
    Settings::default().entries()
}

/// Applies a flag to a test, if it was given.
fn with<T, V>(test: T, flag: Option<V>, set: fn(T, V) -> T) -> T {
    match flag {
        Some(value) => set(test, value),
        None => test,
    }
}

impl Settings {
    /// Every test, with these settings.
    pub(super) fn entries(&self) -> Vec<Entry> {
        let autocorrelation = with(Autocorrelation::default(), self.start, Autocorrelation::start);
        let gap = with(Gap::default(), self.digit.map(|digit| digit as u8), Gap::digit);
        let discrepancy = with(Discrepancy::default(), self.dimensions, Discrepancy::dimensions);
        #[rustfmt::skip]
        let with_flags = [
            entry(Box::new(self.chi_square()), Form::Classes, &[
                flag("bins", |s| s.bins.is_some()), flag("closed", |s| s.closed.is_some()), MIN_EXPECTED, COUNTS,
                alone("probs", |s| s.probs.is_some()), alone("estimated", |s| s.estimated.is_some()),
            ]).needing(Needs::Bounds(|fitter, s, h, seen| fitter.chi_square(s.chi_square(), s.bins, h, seen))),
            entry(Box::new(self.poker()), Form::Hands, &[flag("digits", |s| s.digits.is_some()), MIN_EXPECTED, COUNTS]).needing(Needs::Values),
            entry(Box::new(Ks::default()), Form::Verdict, &[alone("against", |s| s.against.is_some())])
                .needing(Needs::Bounds(|fitter, _, h, seen| fitter.ks(h, seen))),
            entry(Box::new(AndersonDarling::default()), Form::Verdict, &[])
                .needing(Needs::Bounds(|fitter, _, h, seen| fitter.anderson_darling(h, seen))),
            entry(Box::new(Mean::default()), Form::Verdict, &[]).needing(Needs::Values),
            entry(Box::new(Variance::default()), Form::Verdict, &[]).needing(Needs::Values),
            entry(Box::new(with(LjungBox::default(), self.lags, LjungBox::lags)), Form::Verdict, &[flag("lags", |s| s.lags.is_some())]),
            entry(Box::new(with(autocorrelation, self.lag, Autocorrelation::lag)), Form::Verdict, &[flag("start", |s| s.start.is_some()), flag("lag", |s| s.lag.is_some())]),
            entry(Box::new(with(gap, self.width, Gap::width)), Form::Verdict, &[flag("digit", |s| s.digit.is_some()), flag("width", |s| s.width.is_some())]),
            entry(Box::new(discrepancy), Form::Measure, &[alone("dimensions", |s| s.dimensions.is_some())]),
            Entry {
                name: "independence", about: Independence::default().about(), form: Form::Pairs,
                flags: vec![alone("columns", |s| s.columns.is_some())], test: None, needs: Needs::Sequence,
            },
        ];
        let mut entries: Vec<_> =
            standard_tests().into_iter().map(|test| entry(test, Form::Verdict, &[])).collect();
        for entry in with_flags {
            match entries.iter_mut().find(|standard| standard.name == entry.name) {
                Some(standard) => *standard = entry,
                None => entries.push(entry),
            }
        }
        entries
    }

    /// Refuses a setting that the chosen test, or the whole set, would ignore.
    pub(super) fn check(&self, test: Option<&Entry>, has_generator: bool) -> Result<()> {
        // With a generator, the dimensions are those of its points.
        let own = Self { dimensions: self.dimensions.filter(|_| !has_generator), ..self.clone() };
        let entries = all();
        for flag in entries.iter().flat_map(|entry| &entry.flags) {
            let takes_it = |entry: &Entry| entry.flags.iter().any(|own| own.name == flag.name);
            if (flag.is_given)(&own) && !test.map_or(flag.suits_set, takes_it) {
                let owners = entries.iter().filter(|entry| takes_it(entry)).map(|entry| entry.name);
                bail!(
                    "--{} belongs to `rng test {}`",
                    flag.name,
                    joined(owners, "` and `rng test ")
                );
            }
        }
        Ok(())
    }

    pub(super) fn chi_square(&self) -> ChiSquare {
        let test = with(ChiSquare::default(), self.bins, ChiSquare::bins);
        with(with(test, self.closed, ChiSquare::closed), self.min_expected, ChiSquare::min_expected)
    }

    pub(super) fn poker(&self) -> Poker {
        with(
            with(Poker::default(), self.digits, Poker::digits),
            self.min_expected,
            Poker::min_expected,
        )
    }

    pub(super) fn whole_set(&self) -> impl Iterator<Item = Entry> {
        self.entries()
            .into_iter()
            .filter(|entry| !matches!(entry.form, Form::Measure | Form::Pairs))
    }
}
