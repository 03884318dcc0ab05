//! The distribution that joins a sample's values by straight lines.

use std::ops::RangeInclusive;

use super::interval::Interval;
use crate::distribution::{Short, if_finite};
use crate::{Distribution, Error, check};

/// Straight lines between the sorted values of a sample, each gap with the same probability.
///
/// This is the default quantile of R and NumPy: type 7 in Hyndman and Fan (1996). It gives nothing
/// outside the sample's range, and a repeated value has mass.
///
/// ```
/// use variates::{Distribution, Empirical};
///
/// let repairs = Empirical::new([4.0, 1.0, 2.0])?;
/// assert_eq!([0.0, 0.5, 0.75].map(|u| repairs.quantile(u)), [1.0, 2.0, 3.0]);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Empirical {
    sorted: Vec<f64>,
    has_ties: bool,
}

impl Empirical {
    /// The distribution of these values.
    ///
    /// # Errors
    /// Unless there are at least two, all finite.
    pub fn new(values: impl Into<Vec<f64>>) -> Result<Self, Error> {
        let mut sorted = values.into();
        if sorted.len() < 2 {
            return Err(Error::parameter("the number of values", sorted.len(), "at least 2"));
        }
        sorted.iter().try_for_each(|&value| check::finite("a value", value).map(drop))?;
        sorted.sort_unstable_by(f64::total_cmp);
        Ok(Self { has_ties: sorted.windows(2).any(|pair| pair[0] == pair[1]), sorted })
    }

    /// The lines that join (`min`, 0) and each (x₍ᵢ₎, i/n), as in Banks, Carson, Nelson and Nicol
    /// (2010). Unlike [`new`](Self::new), it can give less than the least value.
    ///
    /// # Errors
    /// Unless there is a value, all are finite, and none is below `min`.
    pub fn with_min(values: impl Into<Vec<f64>>, min: f64) -> Result<Self, Error> {
        let mut points = values.into();
        if points.is_empty() {
            return Err(Error::parameter("the number of values", 0, "at least 1"));
        }
        points.push(check::finite("min", min)?);
        let this = Self::new(points)?;
        let least = this.sorted[0];
        let allowed = format_args!("at most the least value, which is {least:?}");
        check::require(min <= least, "min", min, allowed).map(|_| this)
    }

    /// The points that the lines join, in rising order.
    pub fn values(&self) -> &[f64] {
        &self.sorted
    }

    fn gaps(&self) -> usize {
        self.sorted.len() - 1
    }

    fn gap(&self, index: usize) -> Interval {
        Interval::new(self.sorted[index], self.sorted[index + 1])
    }

    /// The index of the gap that holds `x`, or else whether `x` is past the last.
    fn find(&self, x: f64) -> Result<usize, bool> {
        match self.sorted.partition_point(|&value| value <= x) {
            count if (1..=self.gaps()).contains(&count) => Ok(count - 1),
            count => Err(count > 0),
        }
    }

    /// The gap that `u` falls in, and how far along it.
    fn locate(&self, u: f64) -> (usize, f64) {
        let position = u.clamp(0.0, 1.0) * self.gaps() as f64;
        let index = (position as usize).min(self.gaps() - 1);
        (index, position - index as f64)
    }

    fn average(&self, term: impl Fn(f64, f64) -> f64) -> f64 {
        self.sorted.windows(2).map(|pair| term(pair[0], pair[1]) / self.gaps() as f64).sum()
    }
}

impl Distribution for Empirical {
    fn cdf(&self, x: f64) -> f64 {
        let within = |i: usize| (i as f64 + self.gap(i).below(x)) / self.gaps() as f64;
        if x.is_nan() { x } else { self.find(x).map_or_else(f64::from, within) }
    }

    fn sf(&self, x: f64) -> f64 {
        let within = |i| ((self.gaps() - 1 - i) as f64 + self.gap(i).above(x)) / self.gaps() as f64;
        if x.is_nan() { x } else { self.find(x).map_or_else(|past| f64::from(!past), within) }
    }

    fn ln_density(&self, x: f64) -> f64 {
        if x.is_nan() {
            return x;
        }
        let at_top = || self.find(x.next_down()).ok().filter(|_| x == self.sorted[self.gaps()]);
        let within = |i| -self.gap(i).ln_width() - libm::log(self.gaps() as f64);
        self.find(x).ok().or_else(at_top).map_or(f64::NEG_INFINITY, within)
    }

    fn quantile(&self, u: f64) -> f64 {
        let (index, share) = self.locate(u);
        if share < 0.5 { self.gap(index).up(share) } else { self.gap(index).down(1.0 - share) }
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        let (index, share) = self.locate(q);
        self.gap(self.gaps() - 1 - index).down(share)
    }

    fn mean(&self) -> Option<f64> {
        Some(self.average(f64::midpoint))
    }

    fn variance(&self) -> Option<f64> {
        let mean = self.mean()?;
        if_finite(self.average(|a, b| {
            let (offset, width) = (a.midpoint(b) - mean, b - a);
            offset * offset + width * width / 12.0
        }))
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.sorted[0]..=self.sorted[self.gaps()]
    }

    fn is_discrete(&self) -> bool {
        self.has_ties
    }

    fn formula(&self, u: f64) -> String {
        let (index, share) = self.locate(u);
        let (low, high) = (Short(self.sorted[index]), Short(self.sorted[index + 1]));
        let (gaps, position) = (self.gaps(), Short(index as f64 + share));
        format!(
            "{gaps}·u = {position}, in gap {}: x = {low} + {}·({high} − {low})",
            index + 1,
            Short(share)
        )
    }
}
