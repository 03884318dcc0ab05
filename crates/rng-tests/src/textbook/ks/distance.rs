//! The distance between a sample's empirical CDF and a hypothesis.

use super::{Extreme, unjudged};
use crate::hypothesis::probability;
use crate::numeric::index_of_max;
use crate::table::{END_ROWS, row};
use crate::{Hypothesis, Outcome, Sample, Table};

/// A sample with more values than this is counted into as many bins, not sorted.
const BINS: usize = 1 << 16;

/// One step of the empirical CDF, and the hypothesis on either side of it.
#[derive(Clone, Copy)]
struct Step {
    row: usize,
    x: f64,
    /// How many values come before the step, and how many up to its top.
    counts: (usize, usize),
    /// F(x−) and F(x).
    cdf: (f64, f64),
}

/// The steps of the empirical CDF that decide the distance or appear in its table.
pub(super) struct Distance {
    n: usize,
    is_discrete: bool,
    steps: Vec<Step>,
}

impl Distance {
    pub(super) fn of(sample: &Sample, hypothesis: &dyn Hypothesis) -> Self {
        let (values, is_discrete) = (sample.values(), hypothesis.is_discrete());
        let cdf = |x: f64| probability(hypothesis.cdf(x));
        let steps = if is_discrete {
            distinct_steps(sample.sorted(), hypothesis)
        } else if values.len() <= BINS {
            let step = |(rank, &x): (usize, &f64)| Step::single(rank, x, cdf(x));
            sample.sorted().iter().enumerate().map(step).collect()
        } else if let Some(uniforms) = sample.ready_uniforms() {
            deciding_steps(values.iter().copied().zip(uniforms.iter().copied()))
        } else {
            deciding_steps(values.iter().map(|&x| (x, cdf(x))))
        };
        Self { n: values.len(), is_discrete, steps }
    }

    pub(super) fn greatest(&self) -> f64 {
        let (above, below) = self.extremes();
        above.excess().max(-below.excess())
    }

    pub(super) fn outcome(&self) -> Outcome {
        let (above, below) = self.extremes();
        let formulas = match self.is_discrete {
            true => ["S(x) − F(x)", "F(x−) − S(x−)"],
            false => ["i/n − F(x)", "F(x) − (i − 1)/n"],
        };
        let (count, height) =
            if self.is_discrete { ("values ≤ x", "S(x)") } else { ("i", "i/n") };
        let headers = [count, "x", "F(x)", height, formulas[0], formulas[1]];
        let rows = self.steps.last().map_or(0, |step| step.row + 1);
        let table = Table::new(&headers, rows, &[above.row, below.row], |row| {
            let step = &self.steps[self.steps.partition_point(|step| step.row < row)];
            let (top, foot) = (self.top(step), self.foot(step));
            row![step.counts.1, step.x, top.cdf, top.ecdf, top.excess(), foot.cdf - foot.ecdf]
        });
        unjudged(self.n, above, below, formulas).with_table(table)
    }

    fn extremes(&self) -> (Extreme, Extreme) {
        let above = index_of_max(self.steps.iter().map(|step| self.top(step).excess()));
        let below = index_of_max(self.steps.iter().map(|step| -self.foot(step).excess()));
        (self.top(&self.steps[above]), self.foot(&self.steps[below]))
    }

    fn top(&self, step: &Step) -> Extreme {
        Extreme {
            row: step.row,
            at: step.x,
            ecdf: step.counts.1 as f64 / self.n as f64,
            cdf: step.cdf.1,
        }
    }

    fn foot(&self, step: &Step) -> Extreme {
        Extreme { ecdf: step.counts.0 as f64 / self.n as f64, cdf: step.cdf.0, ..self.top(step) }
    }
}

impl Step {
    /// The step of the value that has `rank` others before it, where F is continuous.
    fn single(rank: usize, x: f64, cdf: f64) -> Self {
        Self { row: rank, x, counts: (rank, rank + 1), cdf: (cdf, cdf) }
    }
}

fn distinct_steps(sorted: &[f64], hypothesis: &dyn Hypothesis) -> Vec<Step> {
    let mut passed = 0;
    let step = |(row, ties): (usize, &[f64])| {
        let x = ties[0];
        passed += ties.len();
        let cdf = (probability(hypothesis.cdf_below(x)), probability(hypothesis.cdf(x)));
        Step { row, x, counts: (passed - ties.len(), passed), cdf }
    };
    sorted.chunk_by(|a, b| a == b).enumerate().map(step).collect()
}

/// The steps at both ends and those that can hold D⁺ or D⁻, from two passes over the pairs
/// (x, F(x)).
///
/// The counts alone bound the distance in each bin to within its width, so only the few bins near
/// the maximum need sorting (Gonzalez, Sahni and Franta, 1977).
fn deciding_steps(points: impl ExactSizeIterator<Item = (f64, f64)> + Clone) -> Vec<Step> {
    let n = points.len();
    let bin = |u: f64| ((u * BINS as f64) as u32 as usize).min(BINS - 1);
    let mut starts = vec![0; BINS + 1];
    for (_, u) in points.clone() {
        starts[bin(u) + 1] += 1;
    }
    for index in 0..BINS {
        starts[index + 1] += starts[index];
    }

    // At the edges of the bins the distance is known. Inside one it can grow by a bin's width.
    let width = 1.0 / BINS as f64;
    let excess = |edge: usize| starts[edge] as f64 / n as f64 - edge as f64 * width;
    let highest = (0..=BINS).map(excess).fold(0.0, f64::max);
    let lowest = (0..=BINS).map(excess).fold(0.0, f64::min);
    let is_wanted = |index: usize| {
        excess(index + 1) + width >= highest
            || excess(index) - width <= lowest
            || starts[index] < END_ROWS
            || starts[index + 1] > n - END_ROWS
    };
    let wanted: Vec<bool> = (0..BINS).map(is_wanted).collect();

    let mut kept: Vec<(f64, f64)> = points.filter(|&(_, u)| wanted[bin(u)]).collect();
    kept.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.total_cmp(&b.0)));
    let step = |(x, u): (f64, f64)| {
        let rank = starts[bin(u)];
        starts[bin(u)] += 1;
        Step::single(rank, x, u)
    };
    kept.into_iter().map(step).collect()
}
