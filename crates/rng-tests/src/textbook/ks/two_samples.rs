//! The distance between two empirical CDFs.

use super::{Extreme, unjudged};
use crate::null::two_sample;
use crate::numeric::{index_of_max, short};
use crate::table::row;
use crate::{Accuracy, Alpha, Error, Outcome, Sample, Table};

pub(super) fn run(first: &Sample, second: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
    let (m, n) = (first.len(), second.len());
    if first.is_constant() && first.range() == second.range() {
        return Err(Error::Constant);
    }
    let sorted = (first.sorted()?, second.sorted()?);
    let steps = || steps(sorted.0, sorted.1);
    let step = |row: usize| steps().nth(row).unwrap_or_default();
    let above = step(index_of_max(steps().map(Extreme::excess)));
    let below = step(index_of_max(steps().map(|step| -step.excess())));

    let rows = steps().count();
    let shown = Table::kept_rows(rows, &[above.row, below.row]);
    let shown: Vec<Extreme> = steps().filter(|step| shown.contains(&step.row)).collect();
    let table = Table::new(
        &["x", "S₁(x)", "S₂(x)", "S₁(x) − S₂(x)"],
        rows,
        &[above.row, below.row],
        |row| {
            let step = shown[shown.partition_point(|step| step.row < row)];
            row![step.at, step.ecdf, step.cdf, step.excess()]
        },
    );

    let outcome = unjudged(m, above, below, ["S₁(x) − S₂(x)", "S₂(x) − S₁(x)"]);
    let (p_value, critical, accuracy) = two_sample::judge(outcome.statistic, m, n, alpha);
    let (extreme, lower) =
        if above.excess() >= -below.excess() { (above, "first") } else { (below, "second") };
    let outcome = outcome
        .judged(p_value, Some(critical), alpha)
        .with_hypotheses(
            "The two samples come from the same distribution.",
            "The two samples come from different distributions.",
        )
        .with_finding(format!("more of the {lower} sample lies at or below {}", short(extreme.at)))
        .with_count("n_other", n)
        .with_table(table);
    Ok(if rows < m + n {
        outcome
            .with_accuracy(Accuracy::Conservative)
            .with_caution("There are ties, so the p-value is too large.")
    } else {
        outcome.with_accuracy(accuracy)
    })
}

/// The heights of both empirical CDFs at each distinct value of two sorted samples.
fn steps<'a>(first: &'a [f64], second: &'a [f64]) -> impl Iterator<Item = Extreme> + 'a {
    let (mut i, mut j) = (0, 0);
    (0..).map_while(move |row| {
        let at = first.get(i).into_iter().chain(second.get(j)).copied().reduce(f64::min)?;
        i += first[i..].iter().take_while(|&&x| x == at).count();
        j += second[j..].iter().take_while(|&&x| x == at).count();
        Some(Extreme {
            row,
            at,
            ecdf: i as f64 / first.len() as f64,
            cdf: j as f64 / second.len() as f64,
        })
    })
}
