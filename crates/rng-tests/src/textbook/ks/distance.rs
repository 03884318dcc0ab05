//! The distance between a sample's empirical CDF and a hypothesis.

use super::{Extreme, unjudged};
use crate::hypothesis::probability;
use crate::numeric::index_of_max;
use crate::table::{END_ROWS, row};
use crate::{Error, Hypothesis, Outcome, Sample, Table, memory};

/// A sample with more values than this is counted into bins, not sorted.
const MOST_SORTED: usize = 1 << 16;
/// D is of the order of 1/√n, so bins this many times narrower leave few that could hold it.
const BINS_PER_ROOT: usize = 64;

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
    pub(super) fn of(sample: &Sample, hypothesis: &dyn Hypothesis) -> Result<Self, Error> {
        let (values, is_discrete) = (sample.values(), hypothesis.is_discrete());
        let cdf = |x: f64| probability(hypothesis.cdf(x));
        let steps = if is_discrete {
            distinct_steps(sample.sorted()?, hypothesis)?
        } else if values.len() <= MOST_SORTED {
            let step = |(rank, &x): (usize, &f64)| Step::single(rank, x, cdf(x));
            sample.sorted()?.iter().enumerate().map(step).collect()
        } else if let Some(uniforms) = sample.ready_uniforms() {
            deciding_steps(values, uniforms.iter().copied(), cdf)?
        } else {
            deciding_steps(values, values.iter().map(|&x| cdf(x)), cdf)?
        };
        Ok(Self { n: values.len(), is_discrete, steps })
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

fn distinct_steps(sorted: &[f64], hypothesis: &dyn Hypothesis) -> Result<Vec<Step>, Error> {
    let mut passed = 0;
    let step = |(row, ties): (usize, &[f64])| {
        let x = ties[0];
        passed += ties.len();
        let cdf = (probability(hypothesis.cdf_below(x)), probability(hypothesis.cdf(x)));
        Step { row, x, counts: (passed - ties.len(), passed), cdf }
    };
    let distinct = sorted.chunk_by(|a, b| a == b);
    let mut steps = memory::reserve(distinct.clone().count())?;
    steps.extend(distinct.enumerate().map(step));
    Ok(steps)
}

/// The steps at both ends and those of D⁺ and D⁻, from two passes over the `uniforms` F(x).
///
/// The counts alone bound the distance in each bin to within its width, so only the few bins near
/// the maximum need sorting (Gonzalez, Sahni and Franta, 1977).
fn deciding_steps(
    values: &[f64],
    uniforms: impl Iterator<Item = f64> + Clone,
    cdf: impl Fn(f64) -> f64,
) -> Result<Vec<Step>, Error> {
    let n = values.len();
    let bins = (BINS_PER_ROOT * n.isqrt()).next_power_of_two();
    let bin = |u: f64| ((u * bins as f64) as u32 as usize).min(bins - 1);
    let mut starts = vec![0; bins + 1];
    for u in uniforms.clone() {
        starts[bin(u) + 1] += 1;
    }
    for index in 0..bins {
        starts[index + 1] += starts[index];
    }

    // At the edges of the bins the distance is known. Inside one it can grow by a bin's width.
    let width = 1.0 / bins as f64;
    let excess = |edge: usize| starts[edge] as f64 / n as f64 - edge as f64 * width;
    let highest = (0..=bins).map(excess).fold(0.0, f64::max);
    let lowest = (0..=bins).map(excess).fold(0.0, f64::min);
    let is_wanted = |index: usize| {
        excess(index + 1) + width >= highest
            || excess(index) - width <= lowest
            || starts[index] < END_ROWS
            || starts[index + 1] > n - END_ROWS
    };
    let wanted: Vec<bool> = (0..bins).map(is_wanted).collect();

    let sizes = (0..bins).filter(|&index| wanted[index]).map(|i| starts[i + 1] - starts[i]);
    let mut kept = memory::reserve(sizes.sum())?;
    kept.extend(values.iter().zip(uniforms).filter(|&(_, u)| wanted[bin(u)]).map(|(&x, _)| x));
    kept.sort_unstable_by(f64::total_cmp);

    let mut steps = Vec::new();
    let mut extremes = [(f64::NEG_INFINITY, None); 2];
    for x in kept {
        let u = cdf(x);
        let step = Step::single(starts[bin(u)], x, u);
        starts[bin(u)] += 1;
        if step.row < END_ROWS || step.row >= n - END_ROWS {
            steps.push(step);
        }
        let distances = [step.counts.1 as f64 / n as f64 - u, u - step.counts.0 as f64 / n as f64];
        for (extreme, distance) in extremes.iter_mut().zip(distances) {
            if distance > extreme.0 {
                *extreme = (distance, Some(step));
            }
        }
    }
    steps.extend(extremes.into_iter().filter_map(|(_, step)| step));
    steps.sort_unstable_by_key(|step| step.row);
    Ok(steps)
}
