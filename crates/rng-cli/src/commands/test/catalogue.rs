//! Every textbook test that the command knows, and the flags that belong to each.

use anyhow::{Result, bail};
use rng_tests::{
    About, Autocorrelation, ChiSquare, Closed, Discrepancy, Gap, Independence, LjungBox, Poker,
    Test, standard_tests,
};

use crate::syntax::{self, count_in};

pub(super) const INDEPENDENCE: &str = "independence";

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Side {
    Left,
    Right,
}

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Flags of single tests")]
pub(super) struct Flags {
    /// chi-square: the number of classes
    #[arg(long, value_name = "K", value_parser = count_in::<2, 100_000>)]
    bins: Option<usize>,
    /// chi-square: the side on which a class includes its bound [default: left]
    #[arg(long, value_name = "SIDE", ignore_case = true)]
    closed: Option<Side>,
    /// chi-square, poker: merge classes that expect fewer than this [default: 3]
    #[arg(long, value_name = "E", allow_negative_numbers = true)]
    min_expected: Option<f64>,
    /// chi-square, poker: the observed counts, in place of data
    #[arg(long, value_name = "O,…", value_delimiter = ',', value_parser = syntax::count, allow_hyphen_values = true)]
    pub counts: Option<Vec<u64>>,
    /// chi-square: the probability of each count [default: all equal]
    #[arg(long, value_name = "P,…", value_delimiter = ',', value_parser = probability, allow_hyphen_values = true, requires = "counts")]
    pub probs: Option<Vec<f64>>,
    /// chi-square: how many parameters were estimated to get --probs
    #[arg(long, value_name = "S", value_parser = count_in::<0, 1_000_000>, requires = "counts")]
    pub estimated: Option<usize>,
    /// independence: two columns of paired observations
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub columns: Option<Vec<String>>,
    /// ks: a second sample to compare with
    #[arg(long, value_name = "FILE")]
    pub against: Option<std::path::PathBuf>,
    /// autocorrelation: the first value used, from 1 [default: 1]
    #[arg(long, value_name = "I", value_parser = count_in::<1, 1_000_000_000>)]
    start: Option<usize>,
    /// autocorrelation: the distance between values [default: 1]
    #[arg(long, value_name = "M", value_parser = count_in::<1, 1_000_000_000>)]
    lag: Option<usize>,
    /// ljung-box: the number of lags [default: n/20, from 1 to 10]
    #[arg(long, value_name = "K", value_parser = count_in::<1, 1_000_000>)]
    lags: Option<usize>,
    /// gap: count the gaps of this digit alone
    #[arg(long, value_name = "D", value_parser = count_in::<0, 9>)]
    digit: Option<usize>,
    /// gap: the width of a class [default: 4]
    #[arg(long, value_name = "W", value_parser = count_in::<1, 1_000_000>)]
    width: Option<usize>,
    /// poker: the digits in a hand: 3, 4 or 5 [default: 3]
    #[arg(long, value_name = "N", value_parser = count_in::<3, 5>)]
    digits: Option<usize>,
    /// discrepancy: the coordinates of a point
    #[arg(long, value_name = "D", value_parser = count_in::<1, { variates::quasi::MAX_DIMENSIONS }>)]
    pub dimensions: Option<usize>,
}

fn probability(text: &str) -> Result<f64, &'static str> {
    syntax::real(text).ok_or("a probability is a number such as 0.25 or 1/6")
}

/// Every test's name and description.
pub(crate) fn all() -> Vec<(&'static str, About)> {
    let mut all: Vec<_> =
        Flags::default().tests().iter().map(|test| (test.name(), test.about())).collect();
    all.push((INDEPENDENCE, Independence::default().about()));
    all
}

/// How many copies of the data a test, or the whole set, may need to work in.
pub(super) fn copies_needed(test: Option<&str>, has_hypothesis: bool) -> f64 {
    let transform = if has_hypothesis { 2.0 } else { 0.0 };
    transform
        + if matches!(test, None | Some("median-spectrum" | "variance-heterogeneity")) {
            4.5
        } else {
            1.2
        }
}

/// Applies a flag to a test, if it was given.
fn with<T, V>(test: T, flag: Option<V>, set: fn(T, V) -> T) -> T {
    match flag {
        Some(value) => set(test, value),
        None => test,
    }
}

impl Flags {
    /// Refuses a flag that the named test, or the whole set, would ignore.
    pub(super) fn check(&self, test: Option<&str>, has_generator: bool) -> Result<()> {
        const ALONE: bool = false;
        const IN_SET: bool = true;
        let owners: [(&str, bool, &[&str], bool); 15] = [
            ("bins", self.bins.is_some(), &["chi-square"], IN_SET),
            ("closed", self.closed.is_some(), &["chi-square"], IN_SET),
            ("min-expected", self.min_expected.is_some(), &["chi-square", "poker"], IN_SET),
            ("counts", self.counts.is_some(), &["chi-square", "poker"], ALONE),
            ("probs", self.probs.is_some(), &["chi-square"], ALONE),
            ("estimated", self.estimated.is_some(), &["chi-square"], ALONE),
            ("columns", self.columns.is_some(), &[INDEPENDENCE], ALONE),
            ("against", self.against.is_some(), &["ks"], ALONE),
            ("start", self.start.is_some(), &["autocorrelation"], IN_SET),
            ("lag", self.lag.is_some(), &["autocorrelation"], IN_SET),
            ("lags", self.lags.is_some(), &["ljung-box"], IN_SET),
            ("digit", self.digit.is_some(), &["gap"], IN_SET),
            ("width", self.width.is_some(), &["gap"], IN_SET),
            ("digits", self.digits.is_some(), &["poker"], IN_SET),
            ("dimensions", self.dimensions.is_some() && !has_generator, &["discrepancy"], ALONE),
        ];
        for (flag, is_given, tests, in_set) in owners {
            if is_given && !test.map_or(in_set, |test| tests.contains(&test)) {
                bail!("--{flag} belongs to `rng test {}`", tests.join("` and `rng test "));
            }
        }
        Ok(())
    }

    pub(super) fn chi_square(&self) -> ChiSquare {
        let closed = self
            .closed
            .map(|side| if matches!(side, Side::Left) { Closed::Left } else { Closed::Right });
        let test = with(ChiSquare::default(), self.bins, ChiSquare::bins);
        with(with(test, closed, ChiSquare::closed), self.min_expected, ChiSquare::min_expected)
    }

    pub(super) fn poker(&self) -> Poker {
        with(
            with(Poker::default(), self.digits, Poker::digits),
            self.min_expected,
            Poker::min_expected,
        )
    }

    /// The whole set, with these flags.
    pub(super) fn whole_set(&self) -> Vec<Box<dyn Test>> {
        let configure = |test: Box<dyn Test>| -> Box<dyn Test> {
            match test.name() {
                "chi-square" => Box::new(self.chi_square()),
                "poker" => Box::new(self.poker()),
                "ljung-box" => Box::new(with(LjungBox::default(), self.lags, LjungBox::lags)),
                "autocorrelation" => {
                    let test = with(Autocorrelation::default(), self.start, Autocorrelation::start);
                    Box::new(with(test, self.lag, Autocorrelation::lag))
                }
                "gap" => {
                    let test =
                        with(Gap::default(), self.digit.map(|digit| digit as u8), Gap::digit);
                    Box::new(with(test, self.width, Gap::width))
                }
                _ => test,
            }
        };
        standard_tests().into_iter().map(configure).collect()
    }

    /// Every test of a single sample.
    pub(super) fn tests(&self) -> Vec<Box<dyn Test>> {
        let mut tests = self.whole_set();
        tests.push(Box::new(with(
            Discrepancy::default(),
            self.dimensions,
            Discrepancy::dimensions,
        )));
        tests
    }
}
