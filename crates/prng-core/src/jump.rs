//! Jumping ahead, and the streams that jumping makes.

use crate::{Error, Generator, Steps};

/// A generator that can jump ahead in time logarithmic in the distance.
pub trait Jump: Generator {
    /// Moves on as if [`next_int`](Generator::next_int) had been called `steps` times.
    fn jump_by(&mut self, steps: Steps);

    /// How the sequence from here is cut into streams.
    ///
    /// # Errors
    /// If the period is not known.
    fn stream_layout(&self) -> Result<StreamLayout, Error>;

    /// [`jump_by`](Self::jump_by) for a plain integer.
    fn jump(&mut self, steps: u128) {
        self.jump_by(steps.into());
    }

    /// A copy at the start of a stream, counted from 0. Stream 0 starts here, so
    /// `stream(1)` of `stream(1)` is `stream(2)`: take every stream from the same generator.
    ///
    /// # Errors
    /// If the period does not hold that many streams.
    fn stream(&self, stream: u64) -> Result<Self, Error>
    where
        Self: Clone,
    {
        self.substream(stream, 0)
    }

    /// A copy at the start of a substream of a stream, both counted from 0.
    ///
    /// # Errors
    /// If the period does not hold that many streams, or a stream that many substreams.
    fn substream(&self, stream: u64, substream: u64) -> Result<Self, Error>
    where
        Self: Clone,
    {
        let mut moved = self.clone();
        if (stream, substream) == (0, 0) {
            return Ok(moved);
        }
        let layout = self.stream_layout()?;
        for (kind, index, last, spacing) in [
            ("stream", stream, layout.last_stream, layout.stream_spacing),
            ("substream", substream, layout.last_substream, layout.substream_spacing),
        ] {
            if index > last {
                return Err(Error::NoSuchStream { kind, index, last });
            }
            moved.jump_by(spacing.times(index));
        }
        Ok(moved)
    }
}

impl<G: Jump + ?Sized> Jump for alloc::boxed::Box<G> {
    fn jump_by(&mut self, steps: Steps) {
        (**self).jump_by(steps);
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        (**self).stream_layout()
    }
}

/// How a period is cut into streams, and each stream into substreams, none overlapping.
///
/// After L'Ecuyer, Simard, Chen and Kelton (2002), "An object-oriented random-number package with
/// many long streams and substreams", *Operations Research* 50(6).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamLayout {
    stream_spacing: Steps,
    substream_spacing: Steps,
    last_stream: u64,
    last_substream: u64,
}

impl StreamLayout {
    /// For periods above 2^192: streams 2^128 steps apart, substreams 2^64.
    pub fn long_period() -> Self {
        Self {
            stream_spacing: Steps::TWO_TO_128,
            substream_spacing: Steps::from(1 << 64),
            last_stream: u64::MAX,
            last_substream: u64::MAX,
        }
    }

    /// The layout of R and SSJ for MRG32k3a: streams 2^127 steps apart, substreams 2^76.
    pub fn mrg32k3a() -> Self {
        let [m1, m2] = crate::support::MRG32K3A_MODULI.map(u128::from);
        // The period is (m1³ − 1)(m2³ − 1)/2, so the product's high half counts the streams.
        let (_, streams) = (m1.pow(3) - 1).carrying_mul(m2.pow(3) - 1, 0);
        Self {
            stream_spacing: Steps::from(1 << 127),
            substream_spacing: Steps::from(1 << 76),
            last_stream: streams as u64 - 1,
            last_substream: (1 << 51) - 1,
        }
    }

    /// For a period of at least `period`. With 3^e the largest power of three within it, streams
    /// are 3^⌊2e/3⌋ steps apart and substreams 3^⌊e/2⌋.
    ///
    /// The spacings are odd because an LCG modulo 2^b repeats its low bits at every distance that
    /// is a power of two.
    pub fn for_period(period: u128) -> Self {
        let period = period.max(1);
        let exponent = period.ilog(3);
        let (stream, substream) = (3_u128.pow(2 * exponent / 3), 3_u128.pow(exponent / 2));
        Self {
            stream_spacing: stream.into(),
            substream_spacing: substream.into(),
            last_stream: (period / stream - 1) as u64,
            last_substream: (stream / substream - 1) as u64,
        }
    }

    /// The steps from one stream's start to the next.
    pub fn stream_spacing(&self) -> Steps {
        self.stream_spacing
    }

    /// The steps from one substream's start to the next.
    pub fn substream_spacing(&self) -> Steps {
        self.substream_spacing
    }

    /// The index of the last whole stream.
    pub fn last_stream(&self) -> u64 {
        self.last_stream
    }

    /// The index of a stream's last substream.
    pub fn last_substream(&self) -> u64 {
        self.last_substream
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn streams_fit_the_period_and_substreams_the_stream() {
        for period in (1..3000).chain([(1 << 31) - 2, 1 << 64, u128::MAX]) {
            let layout = StreamLayout::for_period(period);
            let streams = layout.stream_spacing.times(layout.last_stream + 1);
            assert!(streams <= period.into());
            assert!(layout.stream_spacing.times(layout.last_stream + 2) > period.into());
            let substreams = layout.substream_spacing.times(layout.last_substream + 1);
            assert_eq!(substreams, layout.stream_spacing);
        }
    }
}
