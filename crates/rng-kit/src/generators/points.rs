//! A quasi-random sequence as a generator, one coordinate to a step.

use std::ops::RangeInclusive;

use prng_core::{Error, Generator, Jump, State, Steps, StreamLayout, Uniforms, support};
use variates::quasi::Sequence;

/// The state is the index of the point, and the axis.
#[derive(Clone)]
pub(super) struct Points<S> {
    origin: S,
    sequence: S,
}

impl<S: Sequence + Clone> Points<S> {
    pub(super) fn new(sequence: S) -> Self {
        Self { origin: sequence.clone(), sequence }
    }

    fn advance(&mut self, points: u64, axes: usize) {
        self.sequence.skip_points(points);
        self.sequence.fill_uniforms(&mut vec![0.0; axes]);
    }
}

impl<S: Sequence> Uniforms for Points<S> {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        self.sequence.next_uniform()
    }

    fn status(&self) -> Result<(), Error> {
        self.sequence.status()
    }
}

impl<S: Sequence> Generator for Points<S> {
    type Int = u32;

    fn int_range(&self) -> RangeInclusive<u64> {
        0..=u32::MAX.into()
    }

    fn next_int(&mut self) -> u32 {
        (self.next_uniform() * 4_294_967_296.0) as u32
    }
}

impl<S: Sequence + Clone> Jump for Points<S> {
    fn jump_by(&mut self, steps: Steps) {
        let (steps, dimensions) =
            (steps.to_u128().unwrap_or(u128::MAX), self.sequence.dimensions() as u128);
        self.advance(
            (steps / dimensions).try_into().unwrap_or(u64::MAX),
            (steps % dimensions) as usize,
        );
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Err(Error::UnknownPeriod)
    }
}

impl<S: Sequence + Clone> State for Points<S> {
    fn state(&self) -> Vec<u64> {
        let (point, axis) = self.sequence.position();
        vec![point, axis as u64]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let [point, axis] = support::state_words(words, 1 << 53)?;
        if axis >= self.origin.dimensions() as u64 {
            return Err(Error::parameter("the axis", axis, "below the number of dimensions"));
        }
        self.sequence = self.origin.clone();
        self.advance(point, axis as usize);
        Ok(())
    }
}
