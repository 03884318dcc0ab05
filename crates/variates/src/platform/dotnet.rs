//! .NET's seeded `System.Random`.

use prng_core::{Generator, bridge};

use super::{Draws, accessors, platform, span};
use crate::Error;

const MAX: i64 = i32::MAX as i64;

platform! {
    /// `Next(low, high + 1)`.
    Dotnet
}

impl<G: Generator> Dotnet<G> {
    /// `Next()`, which is the native integer of .NET's own generator.
    fn next_sample(&mut self) -> Result<i64, Error> {
        Ok(bridge::next_up_to(&mut self.generator, MAX as u64 - 1)? as i64)
    }
}

impl<G: Generator<Int = u32>> Draws for Dotnet<G> {
    accessors!(".NET");

    fn range(&mut self, low: i64, high: i64) -> Result<i64, Error> {
        if !(-MAX - 1..MAX).contains(&low) {
            return Err(Error::parameter("the range's bottom", low, "from -2^31 to 2^31-2"));
        }
        let count = span(low, high, (MAX - 1 - low) as u64)? as i64 + 1;
        let u = if count <= MAX {
            self.generator.next_uniform()
        } else {
            // A second draw gives a sign, and so one more bit.
            let size = self.next_sample()?;
            let signed = if self.next_sample()? % 2 == 0 { -size } else { size };
            (signed + MAX - 1) as f64 / (2 * MAX - 1) as f64
        };
        Ok(low + (u * count as f64) as i64)
    }

    fn shuffle<T>(&mut self, _items: &mut [T]) -> Result<(), Error> {
        Err(Error::NotOffered { platform: Self::NAME, draw: "shuffle" })
    }
}
