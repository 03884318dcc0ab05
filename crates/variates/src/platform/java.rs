//! `java.util.Random`.

use prng_core::Generator;

use super::{Draws, accessors, first_of_pair, platform, span, word_32};
use crate::Error;
use crate::method::{Work, polar_pair, until_accepted};

platform! {
    /// `low + nextInt(count)`, `Collections.shuffle` and `nextGaussian`.
    Java
}

impl<G: Generator<Int = u32>> Draws for Java<G> {
    accessors!("Java");

    fn range(&mut self, low: i64, high: i64) -> Result<i64, Error> {
        let count = span(low, high, i32::MAX as u64 - 1)? + 1;
        until_accepted(&mut self.generator, |generator| {
            let bits = u64::from(word_32(generator) >> 1);
            let offset = if count.is_power_of_two() { (count * bits) >> 31 } else { bits % count };
            Ok((bits - bits % count + count <= 1 << 31).then(|| low + offset as i64))
        })
    }

    fn normal(&mut self) -> Result<f64, Error> {
        first_of_pair(&mut self.spare, || polar_pair(&mut self.generator, &mut Work::hidden()))
    }
}
