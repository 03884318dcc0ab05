//! A few hundred weighted values whose likelihood is that of a million.
//!
//! A log-density is smooth over a short run of sorted values, so their sum is taken by the
//! two-point Gauss rule for the run: the two nodes that share its first four moments. Runs shrink
//! to single values towards both ends, where a density changes fastest.

use std::borrow::Cow;

use crate::data::{Data, Point, Span, mean_and_sd};

/// How closely condensed data follow the whole.
#[derive(Clone, Copy)]
pub(crate) struct Fineness {
    /// Data with no more different observations than this are left as they are.
    whole: usize,
    /// A run is this many times shorter than its distance from the nearer end.
    divisor: usize,
}

impl Fineness {
    /// For the estimates that are reported.
    pub(crate) const FINE: Self = Self { whole: 2000, divisor: 32 };
    /// For intervals, which need only four digits.
    pub(crate) const MEDIUM: Self = Self { whole: 150, divisor: 6 };
    /// For choosing among starts, and for a bootstrap's fits.
    pub(crate) const COARSE: Self = Self { whole: 60, divisor: 2 };
}

impl Data {
    pub(crate) fn condensed(&self, fineness: Fineness) -> Cow<'_, Self> {
        if self.distinct() <= fineness.whole {
            return Cow::Borrowed(self);
        }
        let bounds = |bound: fn(&Span) -> (f64, f64)| {
            let open = self.spans.iter().filter(|span| bound(span).1.is_infinite());
            let points: Vec<_> = open.map(|s| Point { x: bound(s).0, weight: s.weight }).collect();
            nodes(&points, fineness).into_iter()
        };
        let above = bounds(|span| (span.low, span.high));
        let below = bounds(|span| (span.high, span.low));
        let spans = (self.spans.iter().filter(|span| !span.is_open()).copied())
            .chain(above.map(|Point { x, weight }| Span { low: x, high: f64::INFINITY, weight }))
            .chain(below.map(|Point { x, weight }| Span { low: -f64::INFINITY, high: x, weight }));
        let pooled = Self::pooled(nodes(&self.points, fineness), spans.collect(), self.grid);
        Cow::Owned(Self { n: self.n, ..pooled })
    }
}

fn nodes(points: &[Point], fineness: Fineness) -> Vec<Point> {
    let (mut nodes, mut start) = (Vec::new(), 0);
    while start < points.len() {
        let length =
            (start / fineness.divisor).min((points.len() - start) / (fineness.divisor + 1));
        let end = start + length.max(1);
        add_run(&points[start..end], &mut nodes);
        start = end;
    }
    nodes
}

fn add_run(run: &[Point], nodes: &mut Vec<Point>) {
    let [first, _, .., last] = run else { return nodes.extend(run) };
    let width = last.x - first.x;
    // A gap between two clusters is no stretch over which a density is smooth.
    let is_gap =
        |pair: &[Point]| pair[1].x - pair[0].x > width * (24.0 / run.len() as f64).min(0.75);
    if let Some(gap) = run.windows(2).position(is_gap) {
        add_run(&run[..=gap], nodes);
        return add_run(&run[gap + 1..], nodes);
    }
    let weight: f64 = run.iter().map(|point| point.weight).sum();
    let offsets = run.iter().map(|point| Point { x: point.x - first.x, ..*point });
    let (mean, sd) = mean_and_sd(offsets.clone());
    let cubes = offsets.map(|point| point.weight * ((point.x - mean) / sd).powi(3));
    let half_skew = cubes.sum::<f64>() / (2.0 * weight);
    let reach = (1.0 + half_skew * half_skew).sqrt();
    nodes.extend([-1.0, 1.0].map(|side: f64| Point {
        x: (first.x + (mean + sd * (half_skew + side * reach))).max(first.x).min(last.x),
        weight: weight * (reach - side * half_skew) / (2.0 * reach),
    }));
}

#[cfg(test)]
mod tests {
    use prng_core::SplitMix64;
    use variates::{Distribution, Gamma};

    use super::*;
    use crate::likelihood::log_likelihood;

    #[test]
    fn condensing_keeps_the_likelihood() {
        let mut values = vec![0.0; 100_000];
        Gamma::new(0.7, 3.0).unwrap().fill(&mut SplitMix64::new(1), &mut values);
        let points = values.iter().map(|&x| Point { x, weight: 1.0 }).collect();
        let data = Data::pooled(points, Vec::new(), None);
        let condensed = data.condensed(Fineness::FINE);
        assert!(condensed.distinct() < 1500, "{}", condensed.distinct());

        let other = Gamma::new(0.8, 2.5).unwrap();
        let whole: f64 = values.iter().map(|&x| other.ln_density(x)).sum();
        assert!((log_likelihood(&other, &condensed) / whole - 1.0).abs() < 1e-9);
    }
}
