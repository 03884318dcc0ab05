//! The Halton sequence.

use prng_core::{State, Uniforms};

use super::{Cursor, Sequence, ratio, scramble};
use crate::Error;

/// Coordinate j of point i is the digits of i in the j-th prime base, mirrored about the point.
///
/// Past a dozen dimensions neighbouring coordinates move together, unless they are scrambled.
/// Halton (1960).
///
/// ```
/// use variates::{Uniforms, quasi::Halton};
///
/// let mut points = [0.0; 6];
/// Halton::new(2)?.fill_uniforms(&mut points);
/// assert_eq!(points, [0.0, 0.0, 0.5, 1.0 / 3.0, 0.25, 2.0 / 3.0]);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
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

    /// The same points under the scrambling that a seed picks.
    #[must_use]
    pub fn scrambled(mut self, seed: u64) -> Self {
        self.cursor.seed = Some(seed);
        self
    }
}

fn radical_inverse(mut index: u64, base: u64) -> f64 {
    let (mut mirrored, mut scale) = (0_u128, 1_u128);
    while index > 0 {
        (mirrored, scale) =
            (mirrored * u128::from(base) + u128::from(index % base), scale * u128::from(base));
        index /= base;
    }
    ratio(mirrored, scale)
}

impl Uniforms for Halton {
    fn next_uniform(&mut self) -> f64 {
        let Some((point, axis)) = self.cursor.advance() else { return 0.0 };
        match (self.cursor.seed.map(|seed| scramble::key(seed, axis)), self.bases[axis]) {
            (None, base) => radical_inverse(point, base),
            (Some(key), 2) => scramble::binary(point.reverse_bits(), key),
            (Some(key), base) => scramble::mirrored(point, base, key),
        }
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

    fn is_scrambled(&self) -> bool {
        self.cursor.seed.is_some()
    }

    fn aligned_axes(&self, count: u64) -> Option<(usize, f64)> {
        // In bases p and q the leading digits are sawteeth that drift apart by 1/p − 1/q a point.
        // At an offset δ they correlate as 1 − 6δ(1 − δ), of which this is the integral.
        let integral = |offset: f64| offset * (1.0 - offset) * (1.0 - 2.0 * offset);
        let (first, count) = (self.cursor.point as f64, count as f64);
        let correlation = |pair: &[u64]| {
            let drift = 1.0 / pair[0] as f64 - 1.0 / pair[1] as f64;
            let [start, end] =
                [first, first + count].map(|point| integral((point * drift).fract()));
            (end - start) / (count * drift)
        };
        let strongest = self
            .bases
            .windows(2)
            .map(correlation)
            .enumerate()
            .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        // Random points would often correlate by up to two standard errors.
        let notable = (2.0 / count.sqrt()).max(0.25);
        strongest.filter(|(_, correlation)| correlation.abs() > notable && !self.is_scrambled())
    }
}

impl State for Halton {
    fn state(&self) -> Vec<u64> {
        self.cursor.state()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), prng_core::Error> {
        self.cursor.set_state(words)
    }
}
