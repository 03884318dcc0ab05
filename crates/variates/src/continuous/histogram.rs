//! The distribution of a grouped table.

use std::ops::RangeInclusive;

use super::interval::Interval;
use crate::combined::mixed;
use crate::discrete::Weights;
use crate::distribution::Short;
use crate::math::Side;
use crate::math::elementary::{at_least, at_most};
use crate::{Discrete, Distribution, Error, check};

/// Classes between edges, each with a weight that is spread evenly over it.
///
/// ```
/// use variates::{Distribution, Histogram};
///
/// // Of 100 repairs, 31 took from 0.25 to 0.5 hours, 10 from 0.5 to 1, and so on.
/// let repair = Histogram::new(&[0.25, 0.5, 1.0, 1.5, 2.0], &[31.0, 10.0, 25.0, 34.0])?;
/// assert!((repair.quantile(0.83) - 1.75).abs() < 1e-12);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Histogram {
    /// Those of positive weight.
    classes: Vec<Interval>,
    /// The distribution of an index into them.
    index: Discrete,
}

impl Histogram {
    /// The distribution with `weights[i]` from `edges[i]` to `edges[i + 1]`. The weights need not
    /// sum to 1.
    ///
    /// # Errors
    /// Unless the edges are finite and rise, and each class has a weight, none negative and some
    /// positive.
    pub fn new(edges: &[f64], weights: &[f64]) -> Result<Self, Error> {
        if edges.len() != weights.len() + 1 {
            let allowed = format_args!("{}, one more than the weights", weights.len() + 1);
            return Err(Error::parameter("the number of edges", edges.len(), allowed));
        }
        let class = |pair: &[f64]| {
            let [from, to] =
                [check::finite("an edge", pair[0])?, check::finite("an edge", pair[1])?];
            let allowed = format_args!("above the one before, which is {from:?}");
            check::require(from < to, "an edge", to, allowed).map(|to| Interval::new(from, to))
        };
        let classes = edges.windows(2).map(class).collect::<Result<_, _>>()?;
        let (weights, classes) = Weights::select(weights, classes)?;
        Ok(Self { classes, index: Discrete::of_indices(weights) })
    }

    /// Each class of positive weight, with its probability.
    pub fn classes(&self) -> impl Iterator<Item = (RangeInclusive<f64>, f64)> {
        self.pairs().map(|(p, class)| (class.min..=class.max, p))
    }

    fn pairs(&self) -> impl Iterator<Item = (f64, &Interval)> + Clone {
        self.index.probabilities().iter().copied().zip(&self.classes)
    }

    /// The index of the last class that starts at or below `x`, or else of the first.
    fn find(&self, x: f64) -> usize {
        self.classes[1..].partition_point(|class| class.min <= x)
    }

    /// The probabilities before a class, in it and after it.
    #[inline]
    fn parts(&self, index: usize) -> [f64; 3] {
        let weights = &self.index.weights;
        [
            weights.beyond(index, Side::Lower),
            weights.each[index],
            weights.beyond(index, Side::Upper),
        ]
    }

    fn moments(&self) -> (Option<f64>, Option<f64>) {
        mixed(
            self.pairs().map(|(p, class)| {
                (p, Some(class.min.midpoint(class.max)), class.variance(1.0 / 12.0))
            }),
        )
    }
}

impl Distribution for Histogram {
    fn cdf(&self, x: f64) -> f64 {
        let index = self.find(x);
        let [before, within, _] = self.parts(index);
        match self.classes[index].below(x) {
            1.0 => self.index.weights.through[index],
            share => at_most(before + within * share, 1.0),
        }
    }

    fn sf(&self, x: f64) -> f64 {
        let index = self.find(x);
        let [_, within, after] = self.parts(index);
        match self.classes[index].above(x) {
            1.0 => self.index.weights.onward[index],
            share => at_most(after + within * share, 1.0),
        }
    }

    fn ln_density(&self, x: f64) -> f64 {
        let index = self.find(x);
        match self.classes[index] {
            _ if x.is_nan() => x,
            class if class.excludes(x) => f64::NEG_INFINITY,
            class => libm::log(self.parts(index)[1]) - class.ln_width(),
        }
    }

    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        let index = self.index.quantile(u) as usize;
        let [before, within, _] = self.parts(index);
        let share = (u - before) / at_least(within, f64::MIN_POSITIVE);
        if u >= 1.0 { self.classes[index].max } else { self.classes[index].up(share) }
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        let index = self.index.upper_quantile(q) as usize;
        let [_, within, after] = self.parts(index);
        self.classes[index].down((q - after) / at_least(within, f64::MIN_POSITIVE))
    }

    fn mean(&self) -> Option<f64> {
        self.moments().0
    }

    fn variance(&self) -> Option<f64> {
        self.moments().1
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.classes[0].min..=self.classes[self.classes.len() - 1].max
    }

    fn formula(&self, u: f64) -> String {
        let index = self.index.quantile(u) as usize;
        let ([before, within, _], class) = (self.parts(index), self.classes[index]);
        let [from, to, slope] =
            [before, before + within, (class.max - class.min) / within].map(Short);
        let [low, high] = [class.min, class.max].map(Short);
        format!(
            "F rises from {from} to {to} between {low} and {high}: x = {low} + {slope}·(u − {from})"
        )
    }
}
