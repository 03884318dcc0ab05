//! Pearson's comparison of observed with expected counts, which several tests end in.

use std::ops::Range;

use crate::numeric::{index_of_max, short};
use crate::special::poisson_tails;
use crate::table::row;
use crate::{Alpha, Detail, Error, Outcome, Table};

/// Classes that expect fewer observations are merged, unless the caller says otherwise.
pub(crate) const MIN_EXPECTED: f64 = 3.0;

/// A class hidden by merging earns a caution if, allowing for their number, it is this unlikely.
const STRONG_DEPARTURE: f64 = 0.01;
/// A note names no more merged classes than this.
const MOST_NAMED: usize = 4;

/// Counts in classes, and the chance of each class.
pub(crate) struct Pearson<'a> {
    pub(crate) test: &'static str,
    pub(crate) observed: &'a [u64],
    pub(crate) probabilities: &'a [f64],
    /// Names a stretch of classes.
    pub(crate) label: &'a dyn Fn(Range<usize>) -> String,
    pub(crate) min_expected: f64,
    /// How many parameters were estimated from the counts.
    pub(crate) estimated: usize,
}

/// Neighbouring classes that are counted as one.
struct Merged {
    classes: Range<usize>,
    observed: u64,
    expected: f64,
}

impl Merged {
    fn term(&self) -> f64 {
        (self.observed as f64 - self.expected).powi(2) / self.expected
    }
}

impl Pearson<'_> {
    /// The outcome, but for its hypotheses. `n` is the size of the sample behind the counts.
    pub(crate) fn judge(&self, n: usize, alpha: Alpha) -> Result<Outcome, Error> {
        if !(self.min_expected >= 0.0 && self.min_expected.is_finite()) {
            return Err(Error::parameter("min-expected", self.min_expected, "0 or more"));
        }
        let total = total(self.observed)? as f64;
        let merged = self.merge(total);
        let df = self.degrees_of_freedom(merged.len())?;
        let worst = index_of_max(merged.iter().map(Merged::term));
        let table = Table::new(
            &["class", "O", "E", "O − E", "(O − E)²/E"],
            merged.len(),
            &[worst],
            |i| {
                let Merged { ref classes, observed, expected } = merged[i];
                let label = (self.label)(classes.clone());
                row![label, observed, expected, observed as f64 - expected, merged[i].term()]
            },
        );

        let mut outcome = Outcome::new(self.test, n, "χ²", merged.iter().map(Merged::term).sum())
            .judged_as_chi_square(df, alpha)
            .with_finding(self.finding(&merged[worst]))
            .with_detail("observed", Detail::Integers(merged.iter().map(|m| m.observed).collect()))
            .with_detail("expected", Detail::Numbers(merged.iter().map(|m| m.expected).collect()))
            .with_table(table);
        if merged.len() < self.observed.len() {
            outcome = outcome.with_step(format!(
                "{} classes are merged into {}, so that each expects at least {}",
                self.observed.len(),
                merged.len(),
                short(self.min_expected)
            ));
            outcome.notes.push(self.merging_note(&merged));
            if outcome.reject == Some(false) {
                outcome.cautions.extend(self.hidden_departure(&merged, total));
            }
            let sizes = merged.iter().map(|class| class.classes.len() as u64).collect();
            outcome = outcome.with_detail("merged", Detail::Integers(sizes));
        }
        if merged.iter().any(|class| class.expected < 1.0 - 1e-9) {
            outcome = outcome.with_caution("A class expects less than 1, so the p-value is rough.");
        }
        let df_line = match self.estimated {
            0 => format!("df = k − 1 = {} − 1 = {df}", merged.len()),
            s => format!("df = k − s − 1 = {} − {s} − 1 = {df}", merged.len()),
        };
        let impossible = (0..self.observed.len())
            .find(|&i| self.observed[i] > 0 && self.probabilities[i] == 0.0);
        Ok(outcome
            .with_formula("Σ (O − E)²/E")
            .with_step(df_line)
            .refuted_by(impossible.map(|i| format!("class {}", (self.label)(i..i + 1)))))
    }

    /// Folds in the upper tail, and then merges upwards from the lowest class.
    fn merge(&self, total: f64) -> Vec<Merged> {
        // The allowance lets 30 × 0.1 reach 3 whichever way it was rounded.
        let is_enough = |p: f64| p > 0.0 && total * p >= self.min_expected * (1.0 - 1e-9);
        let mut tail = 0.0;
        let closes_tail = |p: &f64| {
            tail += p;
            is_enough(tail)
        };
        let tail_start = self.probabilities.iter().rposition(closes_tail).unwrap_or(0);

        let mut bounds = vec![0];
        let mut open = 0.0;
        for (index, p) in self.probabilities[..tail_start].iter().enumerate() {
            open += p;
            if is_enough(open) {
                bounds.push(index + 1);
                open = 0.0;
            }
        }
        bounds.push(self.probabilities.len());
        let join = |classes: Range<usize>| Merged {
            observed: self.observed[classes.clone()].iter().sum(),
            expected: total * self.probabilities[classes.clone()].iter().sum::<f64>(),
            classes,
        };
        bounds.windows(2).map(|ends| join(ends[0]..ends[1])).collect()
    }

    fn merging_note(&self, merged: &[Merged]) -> String {
        let joined: Vec<_> = merged.iter().filter(|class| class.classes.len() > 1).collect();
        let name = |class: &&Merged| (self.label)(class.classes.clone());
        let mut names: Vec<String> = joined.iter().take(MOST_NAMED).map(name).collect();
        if joined.len() > MOST_NAMED {
            names.push(format!("and {} more", joined.len() - MOST_NAMED));
        }
        format!(
            "{} classes were merged into {}, so that each expects at least {}. Counted as one: {}.",
            self.observed.len(),
            merged.len(),
            short(self.min_expected),
            names.join("; ")
        )
    }

    /// Names the least likely count among the classes that were merged, if it is beyond chance.
    ///
    /// χ² cannot judge so small a class, but the Poisson tails can, and err on the safe side.
    fn hidden_departure(&self, merged: &[Merged], total: f64) -> Option<String> {
        let joined = merged.iter().filter(|class| class.classes.len() > 1);
        let hidden = joined.flat_map(|class| class.classes.clone());
        let expected = |i: usize| total * self.probabilities[i];
        let chance = |i: usize| {
            let (lower, upper) = poisson_tails(self.observed[i], expected(i));
            (lower.min(upper), i)
        };
        let possible = hidden.clone().filter(|&i| expected(i) > 0.0);
        let (chance, i) = possible.map(chance).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (chance * hidden.count() as f64 <= STRONG_DEPARTURE).then(|| format!(
            "Merging hides a strong departure: class {} has {} where {} are expected, which has a chance of about {chance:.0e}.",
            (self.label)(i..i + 1), self.observed[i], short(expected(i))
        ))
    }

    fn degrees_of_freedom(&self, classes: usize) -> Result<usize, Error> {
        let needed = self.estimated.saturating_add(2);
        if classes >= needed {
            return Ok(classes - self.estimated - 1);
        }
        let remedy = if classes < self.observed.len() {
            "; give more data, or lower min-expected"
        } else {
            ""
        };
        Err(Error::not_applicable(format!(
            "too few classes: the test needs at least {needed}, and has {classes}{remedy}"
        )))
    }

    fn finding(&self, worst: &Merged) -> String {
        let amount = if worst.observed as f64 > worst.expected { "many" } else { "few" };
        format!(
            "too {amount} in class {}: {} where {} are expected",
            (self.label)(worst.classes.clone()),
            worst.observed,
            short(worst.expected)
        )
    }
}

/// The sum of some counts, which must be positive and exact as an `f64`.
pub(crate) fn total<'a>(counts: impl IntoIterator<Item = &'a u64>) -> Result<usize, Error> {
    let total: u128 = counts.into_iter().map(|&count| u128::from(count)).sum();
    let usable = usize::try_from(total).ok().filter(|_| (1..=1 << 53).contains(&total));
    usable.ok_or_else(|| Error::parameter("the sum of the counts", total, "from 1 to 2^53"))
}

/// Counts how often each of `classes` indices occurs.
pub(crate) fn histogram(classes: usize, indices: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut counts = vec![0; classes];
    for index in indices {
        counts[index] += 1;
    }
    counts
}

/// Names a stretch of classes by its ends.
pub(crate) fn span(classes: Range<usize>, name: impl Fn(usize) -> String) -> String {
    match classes.len() {
        1 => name(classes.start),
        _ => format!("{} to {}", name(classes.start), name(classes.end - 1)),
    }
}
