//! Latin hypercubes.

use prng_core::{Uniforms, support};

use super::NormalCopula;
use crate::Error;

/// The most coordinates in all. Building takes up to 20 bytes for each.
const MAX_VALUES: usize = 100_000_000;

/// n points such that, on each axis, one falls in each of n equal strata.
///
/// As [`Uniforms`] it gives their coordinates in turn. It draws n points, keeps only their ranks on
/// each axis, and then draws each coordinate's place within its stratum. McKay, Beckman and
/// Conover (1979); with a copula, Stein (1987).
///
/// ```
/// use variates::{Uniforms, joint::LatinHypercube, prng_core::SplitMix64};
///
/// let mut design = LatinHypercube::new(4, 1, SplitMix64::new(1))?;
/// let mut quarters = [0; 4].map(|_| (4.0 * design.next_uniform()) as u32);
/// quarters.sort();
/// assert_eq!(quarters, [0, 1, 2, 3]);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct LatinHypercube<U> {
    strata: Vec<u32>,
    points: f64,
    given: usize,
    source: U,
}

impl<U: Uniforms> LatinHypercube<U> {
    /// A hypercube with independent axes.
    ///
    /// # Errors
    /// If it has no dimension or over 10^8 coordinates, or if the source runs out.
    pub fn new(points: usize, dimensions: usize, mut source: U) -> Result<Self, Error> {
        let strata = ranks(points, dimensions, None, &mut source)?;
        Ok(Self { strata, points: points as f64, given: 0, source })
    }

    /// A hypercube whose axes have the copula's rank correlations.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn correlated(points: usize, copula: &NormalCopula, mut source: U) -> Result<Self, Error> {
        let strata = ranks(points, copula.dimensions(), Some(copula), &mut source)?;
        Ok(Self { strata, points: points as f64, given: 0, source })
    }
}

fn ranks(
    points: usize,
    dimensions: usize,
    copula: Option<&NormalCopula>,
    source: &mut dyn Uniforms,
) -> Result<Vec<u32>, Error> {
    let count = points.saturating_mul(dimensions);
    if dimensions == 0 || count > MAX_VALUES {
        let allowed = "at most 100,000,000 coordinates, in at least one dimension";
        return Err(Error::parameter(
            "a hypercube",
            format_args!("{points} × {dimensions}"),
            allowed,
        ));
    }
    let mut keys = vec![0.0; count];
    source.fill_uniforms(&mut keys);
    source.status()?;
    copula.inspect(|copula| copula.correlate(&mut keys));
    let mut ranks = vec![0; count];
    for axis in 0..dimensions {
        // The key's leading 37 bits and the point's index share a word, which sorts fastest.
        let tagged = |(point, key): (u64, &f64)| {
            ((key * SCALE) as u64).min(SCALE as u64 - 1) << INDEX_BITS | point
        };
        let mut order: Vec<u64> =
            (0..).zip(keys.iter().skip(axis).step_by(dimensions)).map(tagged).collect();
        order.sort_unstable();
        for (rank, tagged) in (0..).zip(order) {
            ranks[(tagged % (1 << INDEX_BITS)) as usize * dimensions + axis] = rank;
        }
    }
    Ok(ranks)
}

const INDEX_BITS: u32 = MAX_VALUES.ilog2() + 1;
const SCALE: f64 = (1_u64 << (64 - INDEX_BITS)) as f64;

impl<U: Uniforms> Uniforms for LatinHypercube<U> {
    fn next_uniform(&mut self) -> f64 {
        let stratum = self.strata.get(self.given).copied();
        self.given = self.given.saturating_add(1);
        stratum.map_or(0.0, |stratum| {
            let top = (f64::from(stratum + 1) / self.points).next_down();
            ((f64::from(stratum) + self.source.next_uniform()) / self.points).min(top)
        })
    }

    fn remaining(&self) -> Option<u64> {
        Some(self.strata.len().saturating_sub(self.given) as u64)
    }

    fn status(&self) -> Result<(), prng_core::Error> {
        self.source.status().and(support::within(self.given as u64, self.strata.len() as u64))
    }
}
