//! Quasi-random points, which cover the unit cube more evenly than random ones.
//!
//! They suit integration. They are not random, and fail tests of independence by design.
//!
//! Scrambled points are as even, and each is uniform. So an average over them has no bias, and
//! repeats with other seeds give its error.
//!
//! ```
//! use variates::quasi::{Halton, Sequence};
//! use variates::{Distribution, Normal};
//!
//! let mut points = Halton::new(1)?;
//! points.skip_points(1); // The origin would stand for −∞.
//! assert_eq!(Normal::STANDARD.sample(&mut points), 0.0);
//! # Ok::<(), variates::Error>(())
//! ```

mod halton;
mod scramble;
#[cfg(feature = "sobol")]
mod sobol;
#[cfg(all(test, feature = "sobol"))]
mod tests;

pub use halton::Halton;
use prng_core::{Uniforms, support};
#[cfg(feature = "sobol")]
pub use sobol::Sobol;

use crate::Error;

/// The most dimensions that a sequence may have: all that Joe and Kuo give numbers for.
pub const MAX_DIMENSIONS: usize = 21_201;

/// Beyond this many points a double could not tell them apart.
const POINTS: u64 = 1 << 53;

/// 2^53 points, the first being the origin unless they are scrambled. As [`Uniforms`] it gives
/// their coordinates in turn.
///
/// The [`State`](prng_core::State) of either sequence here is its [position](Self::position), and
/// then the seed if it is scrambled.
pub trait Sequence: Uniforms {
    /// How many coordinates a point has.
    fn dimensions(&self) -> usize;

    /// The index of the point that the next coordinate belongs to, and its place in that point.
    fn position(&self) -> (u64, usize);

    /// Moves on by whole points, in constant time.
    fn skip_points(&mut self, count: u64);

    /// Whether the points are randomised.
    fn is_scrambled(&self) -> bool {
        false
    }

    /// An axis, from 0, that is known to move with the next one over the coming `count` points,
    /// and roughly their correlation.
    fn aligned_axes(&self, _count: u64) -> Option<(usize, f64)> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cursor {
    dimensions: usize,
    point: u64,
    axis: usize,
    /// The seed of the scrambling.
    seed: Option<u64>,
}

impl Cursor {
    fn new(dimensions: usize) -> Result<Self, Error> {
        if !(1..=MAX_DIMENSIONS).contains(&dimensions) {
            let allowed = format_args!("from 1 to {MAX_DIMENSIONS}");
            return Err(Error::parameter("dimensions", dimensions, allowed));
        }
        Ok(Self { dimensions, point: 0, axis: 0, seed: None })
    }

    /// The point and axis to give now, unless the points are used up.
    #[inline]
    fn advance(&mut self) -> Option<(u64, usize)> {
        let now = (self.point, self.axis);
        self.axis += 1;
        if self.axis == self.dimensions {
            (self.point, self.axis) = (self.point.saturating_add(1), 0);
        }
        (now.0 < POINTS).then_some(now)
    }

    fn status(&self) -> Result<(), prng_core::Error> {
        support::within(self.point.saturating_add(u64::from(self.axis > 0)), POINTS)
    }

    fn state(&self) -> Vec<u64> {
        [self.point, self.axis as u64].into_iter().chain(self.seed).collect()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), prng_core::Error> {
        support::state_length(words, self.state().len())?;
        let [point, axis] = support::state_words(&words[..2], POINTS)?;
        if axis >= self.dimensions as u64 {
            return Err(prng_core::Error::parameter(
                "the axis",
                axis,
                "below the number of dimensions",
            ));
        }
        (self.point, self.axis, self.seed) = (point, axis as usize, words.get(2).copied());
        Ok(())
    }
}

/// A fraction below 1, whose terms may be too long for a word.
fn ratio(above: u128, below: u128) -> f64 {
    let excess = (128 - below.leading_zeros()).saturating_sub(64);
    support::unit_from_ratio((above >> excess) as u64, below.div_ceil(1 << excess))
}
