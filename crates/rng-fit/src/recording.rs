//! Recording new values as the data were recorded, for a bootstrap.
//!
//! If how a value is recorded says nothing more about it, each span has one chance of being
//! reported for any value within it (Heitjan and Rubin, 1991). That chance is the span's share of
//! the observations over its share of the sample's own curve. For the classes of a table it is 1,
//! and for censored lifetimes it is the Kaplan–Meier estimate of the censoring times. A value for
//! which no span is reported is seen, and rounded as the others were.

use prng_core::{Generator, SplitMix64, Uniforms};
use variates::Distribution;

use crate::Curve;
use crate::data::{Data, Point, Span};

const MOST_TRIES: usize = 1000;

pub(crate) struct Recorder<'a> {
    data: &'a Data,
    /// For each span in order, the sum of the chances so far, and the greatest bound so far.
    by_low: Vec<(f64, f64)>,
    /// The same sums with the spans in order of their upper bounds, and those bounds.
    by_high: Vec<(f64, f64)>,
    random: SplitMix64,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(data: &'a Data) -> Self {
        let curve = (!data.spans.is_empty()).then(|| Curve::of(data));
        let chance = |span: &Span| {
            let within = curve.as_ref().map_or(1.0, |curve| curve.share_within(span));
            ((span.weight / (data.n * within)).min(1.0), span.high)
        };
        let mut by_low: Vec<_> = data.spans.iter().map(chance).collect();
        let mut by_high = by_low.clone();
        by_high.sort_by(|a, b| a.1.total_cmp(&b.1));
        for sums in [&mut by_low, &mut by_high] {
            for i in 1..sums.len() {
                sums[i] = (sums[i - 1].0 + sums[i].0, sums[i - 1].1.max(sums[i].1));
            }
        }
        // Seeding from the data repeats a result exactly, yet shares no luck between samples.
        let probes = data.all().step_by(data.distinct().div_ceil(256));
        let words = probes.flat_map(|span| [span.low, span.high, span.weight].map(f64::to_bits));
        let seed = words.fold(0, |hash, word| SplitMix64::new(hash ^ word).next_int());
        Self { data, by_low, by_high, random: SplitMix64::new(seed) }
    }

    /// A sample of `size` values from `distribution`, recorded as the data were.
    pub(crate) fn draw(&mut self, distribution: &dyn Distribution, size: usize) -> Data {
        let mut values = vec![0.0; size];
        distribution.fill(&mut self.random, &mut values);
        let (mut points, mut spans) = (Vec::with_capacity(size), Vec::new());
        let tick = self.data.grid.filter(|grid| grid.is_blurred).map(|grid| grid.step);
        for x in values {
            let x = tick.map_or(x, |tick| x + tick * (self.random.next_uniform() - 0.5));
            match self.span_for(x) {
                Some(span) => spans.push(Span { weight: 1.0, ..span }),
                None => {
                    points.push(Point { x: self.data.grid.map_or(x, |g| g.round(x)), weight: 1.0 })
                }
            }
        }
        Data::pooled(points, spans, self.data.grid)
    }

    fn span_for(&mut self, x: f64) -> Option<Span> {
        let spans = &self.data.spans;
        let sum =
            |sums: &[(f64, f64)], count: usize| count.checked_sub(1).map_or(0.0, |i| sums[i].0);
        // The spans that hold x are among those from `first` to just before `end`.
        let end = spans.partition_point(|span| span.low < x);
        let first = self.by_low.partition_point(|&(_, reach)| reach < x);
        let passed = self.by_high.partition_point(|&(_, high)| high < x);
        let chance = sum(&self.by_low, end) - sum(&self.by_high, passed);
        let can_be_seen = !self.data.points.is_empty();
        if can_be_seen && (first >= end || self.random.next_uniform() >= chance) {
            return None;
        }
        let (from, to) = (sum(&self.by_low, first), sum(&self.by_low, end));
        for _ in 0..if first < end { MOST_TRIES } else { 0 } {
            let target = from + (to - from) * self.random.next_uniform();
            let index =
                self.by_low.partition_point(|&(sum, _)| sum <= target).clamp(first, end - 1);
            if spans[index].high >= x {
                return Some(spans[index]);
            }
        }
        // The value lies in a class that the table left out, as it was empty.
        let low = passed.checked_sub(1).map_or(f64::NEG_INFINITY, |last| self.by_high[last].1);
        let high = spans.get(end).map_or(f64::INFINITY, |next| next.low);
        Some(Span { low, high, weight: 1.0 })
    }
}
