//! Weights turned into probabilities.

use crate::math::Side;
use crate::{Error, check};

/// Probabilities in proportion to weights, with their running sums from either end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Weights {
    pub(crate) each: Vec<f64>,
    /// The weights, scaled so that their sums are exact where they can be, and their total.
    pub(crate) scaled: Vec<f64>,
    pub(crate) total: f64,
    /// The probability of each entry and all before it.
    pub(crate) through: Vec<f64>,
    /// The probability of each entry and all after it.
    pub(crate) onward: Vec<f64>,
}

impl Weights {
    /// Checks that there is a weight for each of `count` things, and that some are positive.
    pub(crate) fn check(weights: &[f64], count: usize) -> Result<(), Error> {
        if weights.len() != count {
            let allowed = format_args!("{count}, one for each entry");
            return Err(Error::parameter("the number of weights", weights.len(), allowed));
        }
        for &weight in weights {
            let holds = (0.0..=f64::MAX).contains(&weight);
            check::require(holds, "a weight", weight, "finite and not negative")?;
        }
        check::require(
            weights.iter().any(|&weight| weight > 0.0),
            "the largest weight",
            0.0,
            "positive",
        )
        .map(drop)
    }

    /// Keeps the things whose weight is positive.
    pub(crate) fn select<T>(weights: &[f64], things: Vec<T>) -> Result<(Self, Vec<T>), Error> {
        Self::check(weights, things.len())?;
        let pairs = weights.iter().copied().zip(things).filter(|&(weight, _)| weight > 0.0);
        let (weights, things): (Vec<f64>, Vec<T>) = pairs.unzip();
        Ok((Self::new(&weights), things))
    }

    /// The first entry whose running sum reaches `u`.
    #[inline]
    pub(crate) fn index_at(&self, u: f64) -> usize {
        self.through[..self.each.len() - 1].partition_point(|&cut| cut < u.min(1.0))
    }

    /// The first entry with at most `q` after it.
    pub(crate) fn index_above(&self, q: f64) -> usize {
        self.onward[1..].partition_point(|&above| above > q)
    }

    /// The probability of all the entries on one side of this one.
    #[inline]
    pub(crate) fn beyond(&self, index: usize, side: Side) -> f64 {
        let sum = match side {
            Side::Lower => self.through.get(index.wrapping_sub(1)),
            Side::Upper => self.onward.get(index + 1),
        };
        sum.copied().unwrap_or(0.0)
    }

    fn new(weights: &[f64]) -> Self {
        let weights = as_whole_numbers(weights).unwrap_or_else(|| {
            let exponent = weights.iter().map(|&weight| libm::ilogb(weight)).max().unwrap_or(0);
            weights.iter().map(|&weight| libm::scalbn(weight, -exponent)).collect()
        });
        let through = shares(weights.iter());
        let mut onward = shares(weights.iter().rev());
        onward.reverse();
        let total = running_sums(weights.iter()).last().unwrap_or(1.0);
        let each = weights.iter().map(|weight| weight / total).collect();
        Self { each, scaled: weights, total, through, onward }
    }
}

/// Decimals as typed, scaled to whole numbers, so that 0.1 + 0.7 is exactly 0.8.
fn as_whole_numbers(weights: &[f64]) -> Option<Vec<f64>> {
    (0..=12).map(|places| 10_u64.pow(places) as f64).find_map(|scale| {
        let whole = |&weight: &f64| {
            Some((weight * scale).round()).filter(|&whole| whole < 1e15 && whole / scale == weight)
        };
        weights.iter().map(whole).collect()
    })
}

fn shares<'a>(weights: impl Iterator<Item = &'a f64>) -> Vec<f64> {
    let sums: Vec<f64> = running_sums(weights).collect();
    sums.iter().map(|sum| (sum / sums[sums.len() - 1]).min(1.0)).collect()
}

/// With Neumaier's compensation.
fn running_sums<'a>(weights: impl Iterator<Item = &'a f64>) -> impl Iterator<Item = f64> {
    weights.scan((0.0_f64, 0.0), |(sum, lost), &weight| {
        let next = *sum + weight;
        *lost += (sum.max(weight) - next) + sum.min(weight);
        *sum = next;
        Some(next + *lost)
    })
}
