//! A distribution given by a table of values and weights.

use std::ops::RangeInclusive;

use super::Weights;
use crate::distribution::if_finite;
use crate::lazy::Lazy;
use crate::tables::Steps;
use crate::{Distribution, Error, check};

/// Given values, each with a probability in proportion to its weight.
///
/// The values are put in rising order, and one of weight zero is never drawn.
///
/// ```
/// use variates::{Discrete, Distribution};
///
/// let demand = Discrete::new(&[0.0, 1.0, 2.0], &[0.1, 0.7, 0.2])?;
/// assert_eq!([0.1, 0.8, 0.81].map(|u| demand.quantile(u)), [0.0, 1.0, 2.0]);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Discrete {
    pub(crate) values: Vec<f64>,
    pub(crate) weights: Weights,
    steps: Lazy<Steps>,
}

impl Discrete {
    /// The distribution of these values. The weights need not sum to 1.
    ///
    /// # Errors
    /// Unless each value is finite and has a weight, none negative and some positive.
    pub fn new(values: &[f64], weights: &[f64]) -> Result<Self, Error> {
        Weights::check(weights, values.len())?;
        values.iter().try_for_each(|&value| check::finite("a value", value).map(drop))?;
        let mut pairs: Vec<_> = values.iter().copied().zip(weights.iter().copied()).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (values, weights): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        let (weights, values) = Weights::select(&weights, values)?;
        Ok(Self { values, weights, steps: Lazy::default() })
    }

    /// The observed values themselves, each as often as it was seen, as in a bootstrap.
    ///
    /// # Errors
    /// Unless there is a value, and all are finite.
    pub fn resample(observed: impl Into<Vec<f64>>) -> Result<Self, Error> {
        let mut sorted = observed.into();
        if sorted.is_empty() {
            return Err(Error::parameter("the number of values", 0, "at least 1"));
        }
        sorted.sort_unstable_by(f64::total_cmp);
        let (values, counts): (Vec<f64>, Vec<f64>) =
            sorted.chunk_by(f64::eq).map(|equal| (equal[0] + 0.0, equal.len() as f64)).unzip();
        Self::new(&values, &counts)
    }

    /// The distribution of an index into these weights.
    pub(crate) fn of_indices(weights: Weights) -> Self {
        let values = (0..weights.each.len()).map(|index| index as f64).collect();
        Self { values, weights, steps: Lazy::default() }
    }

    /// The values of positive weight, in rising order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The probability of each of the [`values`](Self::values).
    pub fn probabilities(&self) -> &[f64] {
        &self.weights.each
    }

    #[inline]
    fn steps(&self, draws: usize) -> Option<&Steps> {
        let pairs = || self.weights.through.iter().copied().zip(self.values.iter().copied());
        self.steps.get(draws, 256 + self.values.len(), || Steps::new(pairs().collect()))
    }

    fn search(&self, u: f64) -> f64 {
        if u.is_nan() { u } else { self.values[self.weights.index_at(u)] }
    }

    fn count_through(&self, x: f64) -> usize {
        self.values.partition_point(|&value| value <= x)
    }

    fn expect(&self, function: impl Fn(f64) -> f64) -> f64 {
        self.values.iter().zip(&self.weights.each).map(|(&x, p)| p * function(x)).sum()
    }
}

impl Distribution for Discrete {
    fn cdf(&self, x: f64) -> f64 {
        if x.is_nan() {
            return x;
        }
        self.weights.through[..self.count_through(x)].last().copied().unwrap_or(0.0)
    }

    fn sf(&self, x: f64) -> f64 {
        if x.is_nan() {
            return x;
        }
        self.weights.onward.get(self.count_through(x)).copied().unwrap_or(0.0)
    }

    fn density(&self, x: f64) -> f64 {
        if x.is_nan() {
            return x;
        }
        let equal = self.count_through(x.next_down())..self.count_through(x);
        self.weights.each[equal].iter().fold(0.0, |sum, p| sum + p)
    }

    fn ln_density(&self, x: f64) -> f64 {
        libm::log(self.density(x))
    }

    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        match self.steps(1) {
            Some(steps) => steps.at(u, &|u| self.search(u)),
            None => self.search(u),
        }
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        if q.is_nan() {
            return q;
        }
        self.values[self.weights.index_above(q)]
    }

    fn mean(&self) -> Option<f64> {
        if_finite(self.expect(|x| x))
    }

    fn variance(&self) -> Option<f64> {
        let mean = self.mean()?;
        if_finite(self.expect(|x| (x - mean) * (x - mean)))
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.values[0]..=self.values[self.values.len() - 1]
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn invert(&self, values: &mut [f64]) {
        match self.steps(values.len()) {
            Some(steps) => steps.invert(values, &|u| self.search(u)),
            None => values.iter_mut().for_each(|u| *u = self.search(*u)),
        }
    }
}
