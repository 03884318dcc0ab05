//! Cutting a distribution into classes.

use std::ops::Range;

use super::Closed;
use crate::Hypothesis;
use crate::hypothesis::{probability, uniform_bounds};
use crate::numeric::short;
use crate::pearson::{histogram, span};

/// Consecutive classes that cover the whole line.
pub(super) struct Classes {
    /// The inner edges, ascending.
    edges: Vec<f64>,
    probabilities: Vec<f64>,
    support: (f64, f64),
    kind: Kind,
}

enum Kind {
    Intervals(Closed),
    /// Each class ends at its one likely value; the last is `last`.
    Values {
        last: f64,
    },
}

impl Classes {
    pub(super) fn equally_likely(hypothesis: &dyn Hypothesis, bins: usize, closed: Closed) -> Self {
        let bounds = uniform_bounds(hypothesis);
        let edge = |p: f64| match bounds {
            Some((0.0, 1.0)) => p,
            Some((min, max)) => as_typed(min + p * (max - min), max.max(-min)),
            None => hypothesis.quantile(p),
        };
        Self {
            edges: levels(bins).map(edge).collect(),
            probabilities: vec![1.0 / bins as f64; bins],
            support: hypothesis.support().into_inner(),
            kind: Kind::Intervals(closed),
        }
    }

    /// A class for each value that `n` draws could well reach, unless there are more than `most`.
    pub(super) fn one_per_value(
        hypothesis: &dyn Hypothesis,
        n: usize,
        most: usize,
    ) -> Option<Self> {
        /// Enough to get past a jump whatever the rounding of its height.
        const NUDGE: f64 = 1e-11;
        let negligible = (0.05 / n as f64).max(4.0 * NUDGE);
        let mut edges = Vec::new();
        let mut value = hypothesis.quantile(negligible);
        while hypothesis.sf(value) > negligible {
            edges.push(value);
            if edges.len() >= most {
                return None;
            }
            value = hypothesis.quantile(probability(hypothesis.cdf(value) + NUDGE));
        }
        Some(Self::ending_at(edges, hypothesis, Kind::Values { last: value }))
    }

    /// At most `bins` classes, as equally likely as the jumps allow.
    pub(super) fn between_quantiles(hypothesis: &dyn Hypothesis, bins: usize) -> Self {
        let mut edges: Vec<f64> = levels(bins).map(|p| hypothesis.quantile(p)).collect();
        edges.dedup();
        edges.retain(|&edge| hypothesis.sf(edge) > 0.0);
        Self::ending_at(edges, hypothesis, Kind::Intervals(Closed::Right))
    }

    fn ending_at(edges: Vec<f64>, hypothesis: &dyn Hypothesis, kind: Kind) -> Self {
        let mut below = 0.0;
        let up_to = |&edge: &f64| {
            let cdf = hypothesis.cdf(edge);
            probability(cdf - std::mem::replace(&mut below, cdf))
        };
        let beyond = edges.last().map_or(1.0, |&edge| probability(hypothesis.sf(edge)));
        let probabilities = edges.iter().map(up_to).chain([beyond]).collect();
        Self { edges, probabilities, support: hypothesis.support().into_inner(), kind }
    }

    pub(super) fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    pub(super) fn count(&self, values: &[f64]) -> Vec<u64> {
        let class = |x: &f64| match self.kind {
            Kind::Intervals(Closed::Left) => self.edges.partition_point(|edge| edge <= x),
            _ => self.edges.partition_point(|edge| edge < x),
        };
        histogram(self.probabilities.len(), values.iter().map(class))
    }

    pub(super) fn label(&self, classes: Range<usize>) -> String {
        let (min, max) = self.support;
        let lower = classes.start.checked_sub(1).map(|index| self.edges[index]);
        let upper = self.edges.get(classes.end - 1).copied();
        match self.kind {
            Kind::Intervals(closed) => {
                let holds_lower = lower.map_or(min.is_finite(), |_| closed == Closed::Left);
                let holds_upper = upper.map_or(max.is_finite(), |_| closed == Closed::Right);
                let (open, close) =
                    (if holds_lower { '[' } else { '(' }, if holds_upper { ']' } else { ')' });
                format!(
                    "{open}{}, {}{close}",
                    short(lower.unwrap_or(min)),
                    short(upper.unwrap_or(max))
                )
            }
            Kind::Values { last } => {
                let value = |index: usize| self.edges.get(index).copied().unwrap_or(last);
                if upper.is_none() && last < max {
                    format!("≥ {}", short(value(classes.start)))
                } else if lower.is_none() && value(0) > min {
                    format!("≤ {}", short(value(classes.end - 1)))
                } else {
                    span(classes, |index| short(value(index)))
                }
            }
        }
    }
}

fn levels(bins: usize) -> impl Iterator<Item = f64> {
    (1..bins).map(move |index| index as f64 / bins as f64)
}

/// The short decimal that `edge` stands for, if arithmetic at this `magnitude` has just missed one.
fn as_typed(edge: f64, magnitude: f64) -> f64 {
    let decimals = (13.0 - libm::log10(magnitude).floor()).clamp(0.0, 40.0) as usize;
    let typed = format!("{edge:.decimals$}").parse().unwrap_or(edge);
    if (typed - edge).abs() <= 4.0 * f64::EPSILON * magnitude { typed } else { edge }
}
