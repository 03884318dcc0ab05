//! What a test found, with its working.

use std::fmt;

use crate::numeric::{finite, short};
use crate::{Alpha, Table, null};

/// How far a p-value can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Accuracy {
    /// From the statistic's true distribution at this sample size.
    Exact,
    /// From its distribution in large samples.
    Asymptotic,
    /// Too large if anything, so that sound data is rejected less often than α.
    Conservative,
    /// From a seeded simulation.
    Simulated,
}

impl fmt::Display for Accuracy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Exact => "exact",
            Self::Asymptotic => "asymptotic",
            Self::Conservative => "conservative",
            Self::Simulated => "simulated",
        })
    }
}

/// A named part of a result, for a program to read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Detail {
    /// One number.
    Number(f64),
    /// One count.
    Integer(u64),
    /// A list of numbers.
    Numbers(Vec<f64>),
    /// A list of counts.
    Integers(Vec<u64>),
    /// Rows of numbers.
    Matrix(Vec<Vec<f64>>),
}

/// What a test found, with its working. Every number in it is finite.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The test's name.
    pub test: &'static str,
    /// How many observations were tested.
    pub n: usize,
    /// The test statistic.
    pub statistic: f64,
    /// Its usual symbol, such as "χ²".
    pub symbol: &'static str,
    /// Its degrees of freedom, if it has any.
    pub df: Option<u64>,
    /// The chance of a statistic at least as extreme from sound data; `None` for a mere measure.
    pub p_value: Option<f64>,
    /// The value beyond which the statistic rejects.
    pub critical: Option<f64>,
    /// Whether it is the statistic's absolute value that is compared with the critical value.
    pub two_sided: bool,
    /// Whether the p-value is at most α; `None` for a mere measure.
    pub reject: Option<bool>,
    /// How far the p-value can be trusted.
    pub accuracy: Accuracy,
    /// The null hypothesis, as a sentence.
    pub null: String,
    /// The alternative hypothesis, as a sentence.
    pub alternative: String,
    /// How the data departs from the null hypothesis, as a clause: what a rejection means here.
    pub finding: String,
    /// Named parts of the result.
    pub details: Vec<(&'static str, Detail)>,
    /// The formulas with the numbers put in, one a line.
    pub work: Vec<String>,
    /// The table behind the statistic.
    pub table: Option<Table>,
    /// Reasons to read the result with care, as sentences.
    pub cautions: Vec<String>,
    /// What was done to the data, such as merging classes, as sentences. Show them with the result.
    pub notes: Vec<String>,
}

impl Outcome {
    /// The detail named `key`.
    pub fn detail(&self, key: &str) -> Option<&Detail> {
        self.details.iter().find(|(name, _)| *name == key).map(|(_, detail)| detail)
    }

    /// The `statistic` of a test on `n` observations, yet to be [`judged`](Self::judged).
    ///
    /// The other fields start empty, and can be set directly.
    pub fn new(test: &'static str, n: usize, symbol: &'static str, statistic: f64) -> Self {
        Self {
            test,
            n,
            statistic: finite(statistic),
            symbol,
            df: None,
            p_value: None,
            critical: None,
            two_sided: false,
            reject: None,
            accuracy: Accuracy::Asymptotic,
            null: String::new(),
            alternative: String::new(),
            finding: String::new(),
            details: Vec::new(),
            work: Vec::new(),
            table: None,
            cautions: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Gives the verdict at the level `alpha`. A p-value of NaN counts as 0, so it never passes.
    #[must_use]
    pub fn judged(mut self, p_value: f64, critical: Option<f64>, alpha: Alpha) -> Self {
        let p_value = crate::hypothesis::probability(p_value);
        self.p_value = Some(p_value);
        self.critical = critical.map(finite);
        self.reject = Some(p_value <= alpha.get());
        self
    }

    /// Judges the statistic by both tails of the standard normal distribution.
    pub(crate) fn judged_as_normal(mut self, alpha: Alpha) -> Self {
        self.two_sided = true;
        let p_value = 2.0 * null::normal_sf(self.statistic.abs());
        self.judged(p_value, Some(null::normal_upper_point(alpha.get() / 2.0)), alpha)
    }

    /// Judges the statistic by the upper tail of a chi-square distribution.
    pub(crate) fn judged_as_chi_square(mut self, df: usize, alpha: Alpha) -> Self {
        let df = df as u64;
        self.df = Some(df);
        let p_value = null::chi_square_sf(self.statistic, df).unwrap_or(0.0);
        self.judged(p_value, null::chi_square_critical(alpha, df).ok(), alpha)
    }

    /// Rejects whatever the statistic, if the sample holds an `event` that cannot occur.
    pub(crate) fn refuted_by(mut self, event: Option<String>) -> Self {
        let Some(event) = event else { return self };
        (self.p_value, self.reject) = (Some(0.0), Some(true));
        self.finding = format!("{event} is impossible under the hypothesis");
        self.with_caution(
            "A value that cannot occur rejects the hypothesis, whatever the statistic.",
        )
    }

    pub(crate) fn with_accuracy(mut self, accuracy: Accuracy) -> Self {
        self.accuracy = accuracy;
        self
    }

    /// States the null and the alternative hypothesis, as sentences.
    #[must_use]
    pub fn with_hypotheses(
        mut self,
        null: impl Into<String>,
        alternative: impl Into<String>,
    ) -> Self {
        (self.null, self.alternative) = (null.into(), alternative.into());
        self
    }

    /// States the hypotheses of a test of fit to the distribution `name`.
    pub(crate) fn of_fit_to(self, name: &str) -> Self {
        self.with_hypotheses(
            format!("The values follow {name}."),
            format!("The values do not follow {name}."),
        )
    }

    /// States the hypotheses of a test of independence.
    pub(crate) fn of_independence(self, alternative: impl Into<String>) -> Self {
        self.with_hypotheses("The values are independent.", alternative)
    }

    /// Says how the data departs from the null hypothesis, as a clause.
    #[must_use]
    pub fn with_finding(mut self, finding: impl Into<String>) -> Self {
        self.finding = finding.into();
        self
    }

    /// Words the finding by the sign of the statistic.
    pub(crate) fn with_signed_finding(self, if_negative: &str, if_positive: &str) -> Self {
        let finding = if self.statistic < 0.0 { if_negative } else { if_positive };
        self.with_finding(finding)
    }

    pub(crate) fn with_detail(mut self, key: &'static str, detail: Detail) -> Self {
        self.details.push((key, detail));
        self
    }

    pub(crate) fn with_number(self, key: &'static str, number: f64) -> Self {
        self.with_detail(key, Detail::Number(finite(number)))
    }

    pub(crate) fn with_count(self, key: &'static str, count: usize) -> Self {
        self.with_detail(key, Detail::Integer(count as u64))
    }

    pub(crate) fn with_step(mut self, line: impl Into<String>) -> Self {
        self.work.push(line.into());
        self
    }

    /// Adds the line of working "symbol = `formula` = statistic".
    pub(crate) fn with_formula(self, formula: impl fmt::Display) -> Self {
        let line = format!("{} = {formula} = {}", self.symbol, short(self.statistic));
        self.with_step(line)
    }

    pub(crate) fn with_table(mut self, table: Table) -> Self {
        self.table = Some(table);
        self
    }

    pub(crate) fn with_caution(mut self, caution: impl Into<String>) -> Self {
        self.cautions.push(caution.into());
        self
    }
}
