//! The chi-square test of independence.

use std::collections::BTreeSet;

use crate::error::within;
use crate::numeric::{index_of_max, short};
use crate::table::row;
use crate::{About, Accuracy, Alpha, Detail, Error, Outcome, Sample, Table, pearson};

/// A numeric variable with more distinct values than this is cut at its quantiles.
const MOST_VALUES: usize = 12;
const MOST_CATEGORIES: usize = 1000;

/// The chi-square test that two variables are independent, with no continuity correction.
///
/// It needs pairs or a table, so it is not a [`Test`](crate::Test). Rows and columns that hold
/// nothing are left out. The details are the matrices `observed` and `expected`.
///
/// ```
/// use rng_tests::{Alpha, Independence};
///
/// let table = [vec![43, 57], vec![45, 21]];
/// let outcome = Independence::default().run_table(&table, &[], &[], Alpha::default())?;
/// assert_eq!(outcome.reject, Some(true));
/// # Ok::<(), rng_tests::Error>(())
/// ```
///
/// Pearson (1904), with the degrees of freedom of Fisher (1922).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Independence {}

/// The categories of one variable, and the category of each observation.
struct Variable {
    labels: Vec<String>,
    categories: Vec<usize>,
}

/// A row or a column that holds something.
struct Margin {
    index: usize,
    label: String,
    total: f64,
}

impl Independence {
    /// The test's name.
    pub fn name(&self) -> &'static str {
        "independence"
    }

    /// What the test is for, and its limits.
    pub fn about(&self) -> About {
        About {
            detects: "an association between two variables",
            ties: "equal values share a category",
            least_size: 20,
            accuracy: Accuracy::Asymptotic,
            needs_hypothesis: false,
        }
    }

    /// Tests a table of counts. Rows and columns that have no label are numbered.
    ///
    /// # Errors
    /// If the rows differ in length, or fewer than two rows or two columns hold anything.
    pub fn run_table(
        &self,
        counts: &[Vec<u64>],
        row_labels: &[String],
        column_labels: &[String],
        alpha: Alpha,
    ) -> Result<Outcome, Error> {
        let width = counts.first().ok_or(Error::Empty)?.len();
        if let Some(row) = counts.iter().find(|row| row.len() != width) {
            return Err(Error::parameter("the length of every row", row.len(), width));
        }
        let n = pearson::total(counts.iter().flatten())?;
        let rows = margins(counts.iter().map(|row| row.iter().sum()), row_labels, "row");
        let column_totals = (0..width).map(|j| counts.iter().map(|row| row[j]).sum());
        let columns = margins(column_totals, column_labels, "column");
        if rows.len() < 2 || columns.len() < 2 {
            return Err(Error::not_applicable(
                "the table needs at least two rows and two columns with counts: neither variable may be constant",
            ));
        }
        let mut outcome = self.judge(counts, &rows, &columns, n, alpha);
        if rows.len() < counts.len() || columns.len() < width {
            outcome = outcome.with_caution("Rows and columns that hold nothing were left out.");
        }
        Ok(outcome)
    }

    /// Tests paired numbers. A variable with more than 12 distinct values is cut at its quantiles.
    ///
    /// # Errors
    /// If the lists differ in length, or one is empty, constant or not finite.
    pub fn run_pairs(&self, first: &[f64], second: &[f64], alpha: Alpha) -> Result<Outcome, Error> {
        self.cross(Variable::numeric(first)?, Variable::numeric(second)?, alpha)
    }

    /// Tests paired names of categories.
    ///
    /// # Errors
    /// If the lists differ in length, or one has fewer than 2 or more than 1000 categories.
    pub fn run_categories(
        &self,
        first: &[impl AsRef<str>],
        second: &[impl AsRef<str>],
        alpha: Alpha,
    ) -> Result<Outcome, Error> {
        self.cross(Variable::named(first)?, Variable::named(second)?, alpha)
    }

    fn cross(&self, first: Variable, second: Variable, alpha: Alpha) -> Result<Outcome, Error> {
        let (n, other) = (first.categories.len(), second.categories.len());
        if n != other {
            return Err(Error::parameter("the length of the second list", other, n));
        }
        let mut counts = vec![vec![0; second.labels.len()]; first.labels.len()];
        for (&i, &j) in first.categories.iter().zip(&second.categories) {
            counts[i][j] += 1;
        }
        self.run_table(&counts, &first.labels, &second.labels, alpha)
    }

    fn judge(
        &self,
        counts: &[Vec<u64>],
        rows: &[Margin],
        columns: &[Margin],
        n: usize,
        alpha: Alpha,
    ) -> Outcome {
        let (r, c) = (rows.len(), columns.len());
        let observed = |cell: usize| counts[rows[cell / c].index][columns[cell % c].index];
        let expected = |cell: usize| rows[cell / c].total * columns[cell % c].total / n as f64;
        let term = |cell: usize| (observed(cell) as f64 - expected(cell)).powi(2) / expected(cell);
        let labels =
            |cell: usize| (rows[cell / c].label.as_str(), columns[cell % c].label.as_str());
        let matrix = |entry: &dyn Fn(usize) -> f64| {
            Detail::Matrix((0..r).map(|i| (i * c..(i + 1) * c).map(entry).collect()).collect())
        };

        let worst = index_of_max((0..r * c).map(term));
        let table =
            Table::new(&["row", "column", "O", "E", "(O − E)²/E"], r * c, &[worst], |cell| {
                row![labels(cell).0, labels(cell).1, observed(cell), expected(cell), term(cell)]
            });
        let amount = if observed(worst) as f64 > expected(worst) { "often" } else { "seldom" };
        let df = (r - 1) * (c - 1);
        let outcome = Outcome::new(self.name(), n, "χ²", (0..r * c).map(term).sum())
            .judged_as_chi_square(df, alpha)
            .with_hypotheses(
                "The two variables are independent.",
                "The two variables are associated.",
            )
            .with_finding(format!("{} goes with {} too {amount}", labels(worst).0, labels(worst).1))
            .with_detail("observed", matrix(&|cell| observed(cell) as f64))
            .with_detail("expected", matrix(&expected))
            .with_step(format!(
                "E = row total × column total/n, as in {} × {}/{n} = {}",
                rows[0].total,
                columns[0].total,
                short(expected(0))
            ))
            .with_formula("Σ (O − E)²/E")
            .with_step(format!("df = (rows − 1)(columns − 1) = ({r} − 1)({c} − 1) = {df}"))
            .with_table(table);

        // Cochran's (1954) rule.
        let below = |least: f64| (0..r * c).filter(|&cell| expected(cell) < least).count();
        if below(1.0) > 0 || 5 * below(5.0) > r * c {
            let caution = format!(
                "{} of {} cells expect fewer than 5, so the p-value is rough.",
                below(5.0),
                r * c
            );
            return outcome.with_caution(caution);
        }
        outcome
    }
}

fn margins(totals: impl Iterator<Item = u64>, labels: &[String], kind: &str) -> Vec<Margin> {
    let margin = |(index, total): (usize, u64)| {
        let label = labels.get(index).cloned().unwrap_or_else(|| format!("{kind} {}", index + 1));
        Margin { index, label, total: total as f64 }
    };
    totals.enumerate().filter(|&(_, total)| total > 0).map(margin).collect()
}

impl Variable {
    fn numeric(values: &[f64]) -> Result<Self, Error> {
        let sample = Sample::new(values)?;
        let (n, sorted) = (values.len(), sample.sorted()?);
        let distinct = sorted.chunk_by(|a, b| a == b).map(|ties| ties[0]);
        let mut tops: Vec<f64> = distinct.take(MOST_VALUES + 1).collect();
        let labels = if tops.len() <= MOST_VALUES && n > 2 * tops.len() {
            tops.iter().map(|&value| short(value)).collect()
        } else {
            // Few enough classes that a cell expects five.
            let classes = (n / 5).isqrt().clamp(2, 10);
            tops = (1..=classes).map(|i| sorted[(i * n).div_ceil(classes) - 1]).collect();
            tops.dedup();
            let interval = |(i, &top): (usize, &f64)| match i {
                0 => format!("≤ {}", short(top)),
                _ => format!("({}, {}]", short(tops[i - 1]), short(top)),
            };
            tops.iter().enumerate().map(interval).collect()
        };
        Ok(Self {
            labels,
            categories: crate::memory::collect(
                values.iter().map(|x| tops.partition_point(|top| top < x)),
            )?,
        })
    }

    fn named(values: &[impl AsRef<str>]) -> Result<Self, Error> {
        let names = values.iter().map(AsRef::as_ref);
        let distinct = Vec::from_iter(names.clone().collect::<BTreeSet<&str>>());
        within("the number of categories", distinct.len(), 2, MOST_CATEGORIES)?;
        Ok(Self {
            categories: names.map(|name| distinct.partition_point(|&other| other < name)).collect(),
            labels: distinct.into_iter().map(String::from).collect(),
        })
    }
}
