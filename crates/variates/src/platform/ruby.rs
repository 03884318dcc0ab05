//! Ruby's `Random`.

use prng_core::Generator;

use super::{Draws, accessors, mask, masked, platform, span, word_32};
use crate::Error;
use crate::method::until_accepted;

platform! {
    /// `rand(low..high)` and `shuffle`.
    Ruby
}

impl<G: Generator<Int = u32>> Draws for Ruby<G> {
    accessors!("Ruby");

    fn range(&mut self, low: i64, high: i64) -> Result<i64, Error> {
        let max = span(low, high, u64::MAX)?;
        let offset = match max >> 32 {
            0 => masked(&mut self.generator, max, |generator| word_32(generator).into())?,
            // A high word that is already too large is rejected before the low one is drawn.
            _ => until_accepted(&mut self.generator, |generator| {
                let top =
                    Some(u64::from(word_32(generator)) << 32 & mask(max)).filter(|&x| x <= max);
                Ok(top.map(|top| top | u64::from(word_32(generator))).filter(|&x| x <= max))
            })?,
        };
        Ok(low.wrapping_add_unsigned(offset))
    }
}
