//! PHP 8.2's Mersenne Twister functions.

use prng_core::Generator;

use super::{Draws, accessors, platform, span, word_32};
use crate::Error;
use crate::method::until_accepted;

platform! {
    /// `mt_rand(low, high)` and `shuffle`. These use all 32 bits of the Twister, and not only the 31
    /// that `mt_rand()` shows.
    Php
}

impl<G: Generator<Int = u32>> Draws for Php<G> {
    accessors!("PHP");

    fn range(&mut self, low: i64, high: i64) -> Result<i64, Error> {
        let max = span(low, high, u64::MAX)?;
        let (count, is_wide) = (u128::from(max) + 1, max >> 32 != 0);
        let top = u128::from(if is_wide { u64::MAX } else { u32::MAX.into() });
        let limit = if count.is_power_of_two() { top } else { top - top % count - 1 };
        until_accepted(&mut self.generator, |generator| {
            let first = u128::from(word_32(generator));
            let word = if is_wide { first | u128::from(word_32(generator)) << 32 } else { first };
            Ok((word <= limit).then(|| low.wrapping_add((word % count) as i64)))
        })
    }
}
