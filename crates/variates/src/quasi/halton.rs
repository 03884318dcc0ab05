//! The Halton sequence.

use prng_core::{Uniforms, support::unit_from_ratio};

use super::{Cursor, Sequence};
use crate::Error;

/// Coordinate j of point i is the digits of i in the j-th prime base, mirrored about the point.
///
/// Past a dozen dimensions neighbouring coordinates move together; prefer [`Sobol`](super::Sobol).
/// Halton (1960), *Numerische Mathematik* 2.
#[derive(Clone, Debug)]
pub struct Halton {
    bases: Vec<u64>,
    cursor: Cursor,
}

impl Halton {
    /// The sequence in this many dimensions.
    ///
    /// # Errors
    /// Unless they are from 1 to [`MAX_DIMENSIONS`](super::MAX_DIMENSIONS).
    pub fn new(dimensions: usize) -> Result<Self, Error> {
        let cursor = Cursor::new(dimensions)?;
        let is_prime = |&n: &u64| (2..=n.isqrt()).all(|divisor| n % divisor != 0);
        Ok(Self { bases: (2..).filter(is_prime).take(dimensions).collect(), cursor })
    }
}

fn radical_inverse(mut index: u64, base: u64) -> f64 {
    let (mut mirrored, mut scale) = (0_u128, 1_u128);
    while index > 0 {
        (mirrored, scale) =
            (mirrored * u128::from(base) + u128::from(index % base), scale * u128::from(base));
        index /= base;
    }
    let excess = (128 - scale.leading_zeros()).saturating_sub(64);
    unit_from_ratio((mirrored >> excess) as u64, scale.div_ceil(1 << excess))
}

impl Uniforms for Halton {
    fn next_uniform(&mut self) -> f64 {
        self.cursor.advance().map_or(0.0, |(point, axis)| radical_inverse(point, self.bases[axis]))
    }

    fn status(&self) -> Result<(), prng_core::Error> {
        self.cursor.status()
    }
}

impl Sequence for Halton {
    fn dimensions(&self) -> usize {
        self.cursor.dimensions
    }

    fn position(&self) -> (u64, usize) {
        (self.cursor.point, self.cursor.axis)
    }

    fn skip_points(&mut self, count: u64) {
        self.cursor.point = self.cursor.point.saturating_add(count);
    }
}
