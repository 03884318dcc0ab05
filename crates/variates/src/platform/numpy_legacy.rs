//! NumPy's `RandomState`.

use prng_core::Generator;

use super::{
    Draws, accessors, exponential_by_inversion, first_of_pair, masked, platform, span, word_32,
};
use crate::Error;
use crate::method::{Work, polar_pair};

platform! {
    /// `np.random`'s `randint`, `permutation`, `standard_normal` and `standard_exponential`.
    NumpyLegacy
}

impl<G: Generator<Int = u32>> Draws for NumpyLegacy<G> {
    accessors!("NumPy's RandomState");

    fn range(&mut self, low: i64, high: i64) -> Result<i64, Error> {
        let max = span(low, high, u64::MAX)?;
        let offset = masked(&mut self.generator, max, |generator| {
            let first = u64::from(word_32(generator));
            if max >> 32 == 0 { first } else { first << 32 | u64::from(word_32(generator)) }
        })?;
        Ok(low.wrapping_add_unsigned(offset))
    }

    fn normal(&mut self) -> Result<f64, Error> {
        first_of_pair(&mut self.spare, || {
            polar_pair(&mut self.generator, &mut Work::hidden())
                .map(|[first, second]| [second, first])
        })
    }

    fn exponential(&mut self) -> Result<f64, Error> {
        Ok(exponential_by_inversion(&mut self.generator))
    }
}
