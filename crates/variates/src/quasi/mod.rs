//! Quasi-random points, which cover the unit cube more evenly than random ones.
//!
//! They suit integration. They are not random, and fail tests of independence by design.
//!
//! ```
//! use variates::quasi::{Sequence, Sobol};
//! use variates::{Distribution, Normal};
//!
//! let mut points = Sobol::new(1)?;
//! points.skip_points(1); // The origin would stand for −∞.
//! assert_eq!(Normal::STANDARD.sample(&mut points), 0.0);
//! # Ok::<(), variates::Error>(())
//! ```

mod halton;
mod sobol;

pub use halton::Halton;
use prng_core::Uniforms;
pub use sobol::Sobol;

use crate::Error;

/// The most dimensions that a sequence may have: all that Joe and Kuo give numbers for.
pub const MAX_DIMENSIONS: usize = 21_201;

/// Beyond this many points a double could not tell them apart.
const POINTS: u64 = 1 << 53;

/// 2^53 points, starting at the origin. As [`Uniforms`] it gives their coordinates in turn.
pub trait Sequence: Uniforms {
    /// How many coordinates a point has.
    fn dimensions(&self) -> usize;

    /// The index of the point that the next coordinate belongs to, and its place in that point.
    fn position(&self) -> (u64, usize);

    /// Moves on by whole points, in constant time.
    fn skip_points(&mut self, count: u64);
}

#[derive(Clone, Copy, Debug)]
struct Cursor {
    dimensions: usize,
    point: u64,
    axis: usize,
}

impl Cursor {
    fn new(dimensions: usize) -> Result<Self, Error> {
        if !(1..=MAX_DIMENSIONS).contains(&dimensions) {
            let allowed = format_args!("from 1 to {MAX_DIMENSIONS}");
            return Err(Error::parameter("dimensions", dimensions, allowed));
        }
        Ok(Self { dimensions, point: 0, axis: 0 })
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
        prng_core::support::within(self.point.saturating_add(u64::from(self.axis > 0)), POINTS)
    }
}
