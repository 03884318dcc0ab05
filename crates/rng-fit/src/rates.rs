//! Arrival rates through a repeating period, from the times of events.

use std::collections::BTreeMap;

use variates::arrivals::Arrivals;
use variates::{Distribution, Gamma};

use crate::Error;

/// The events in each equal slot of a period, such as each hour of the day.
///
/// Every whole period from the first event's to the last's counts as watched.
///
/// ```
/// // Two days, in hours, cut into a morning and an afternoon.
/// let rates = rng_fit::Rates::new(&[1.0, 2.5, 13.0, 27.0], 24.0, 2)?;
/// assert_eq!(rates.rates(), [3.0 / 24.0, 1.0 / 24.0]);
/// # Ok::<(), rng_fit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rates {
    counts: Vec<u64>,
    width: f64,
    /// The events in each period that has any, by the period's number.
    totals: BTreeMap<i64, u64>,
}

impl Rates {
    /// Counts events at these times, in any order. A period starts at time 0.
    ///
    /// # Errors
    /// If there is no event or no slot, or a time is not finite, or the period is not positive.
    pub fn new(times: &[f64], period: f64, slots: usize) -> Result<Self, Error> {
        if !(period.is_normal() && period > 0.0 && slots > 0) {
            return Err(Error::cannot_fit("a period has a positive length, and at least one slot"));
        }
        let (mut counts, mut totals, width) =
            (vec![0; slots], BTreeMap::new(), period / slots as f64);
        for (position, time) in (1..).zip(times) {
            if !time.is_finite() || time.abs() > 1e15 * width {
                return Err(Error::Observation {
                    position,
                    fault: "is not a time that a slot can hold",
                });
            }
            let slot = (time / width).floor() as i64;
            counts[slot.rem_euclid(slots as i64) as usize] += 1;
            *totals.entry(slot.div_euclid(slots as i64)).or_default() += 1;
        }
        if totals.is_empty() { Err(Error::Empty) } else { Ok(Self { counts, width, totals }) }
    }

    /// The events in each slot, over all periods.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// The length of a slot.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// How many periods were watched.
    pub fn periods(&self) -> u64 {
        let mut numbers = self.totals.keys();
        numbers.next().zip(numbers.next_back()).map_or(1, |(first, last)| first.abs_diff(*last) + 1)
    }

    /// How many of them hold no event.
    pub fn empty_periods(&self) -> u64 {
        self.periods() - self.totals.len() as u64
    }

    /// The events per unit of time in each slot.
    pub fn rates(&self) -> Vec<f64> {
        self.counts.iter().map(|&count| count as f64 / self.watched()).collect()
    }

    /// A 95% interval for each rate, which is exact for a Poisson count. Garwood (1936).
    pub fn intervals(&self) -> Vec<[f64; 2]> {
        let end =
            |events: u64, p| Gamma::new(events as f64, 1.0).map_or(0.0, |own| own.quantile(p));
        let interval = |&count: &u64| {
            [end(count, 0.025), end(count + 1, 0.975)].map(|end| end / self.watched())
        };
        self.counts.iter().map(interval).collect()
    }

    /// The variance of the totals of the periods that hold events, over their mean, and its p-value.
    /// It is near 1 for a Poisson process. Where it is larger the intervals are too narrow.
    pub fn dispersion(&self) -> Option<(f64, f64)> {
        let df = self.totals.len() as f64 - 1.0;
        let mean = self.counts.iter().sum::<u64>() as f64 / (df + 1.0);
        let squares: f64 = self.totals.values().map(|&total| (total as f64 - mean).powi(2)).sum();
        Some((squares / mean / df, Gamma::new(df / 2.0, 2.0).ok()?.sf(squares / mean)))
    }

    /// The process with these rates.
    ///
    /// # Errors
    /// If a rate is too large or too small for a double.
    pub fn arrivals(&self) -> Result<Arrivals, Error> {
        Ok(Arrivals::new(&self.rates(), self.width)?)
    }

    fn watched(&self) -> f64 {
        self.periods() as f64 * self.width
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_period_is_watched_too() {
        let rates = Rates::new(&[-9.0, -8.0, 12.0, 19.5, 11.0], 10.0, 2).unwrap();
        assert_eq!((rates.counts(), rates.periods(), rates.empty_periods()), (&[4, 1][..], 3, 1));
        // R: poisson.test(4, 15)$conf.int
        let [low, high] = rates.intervals()[0];
        assert!((low - 0.072_657_69).abs() < 1e-7 && (high - 0.682_772_58).abs() < 1e-7);
        assert!(Rates::new(&[], 1.0, 1).is_err() && Rates::new(&[f64::NAN], 1.0, 1).is_err());
    }
}
