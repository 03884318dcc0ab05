//! R, with its default kinds since version 3.6.

use std::f64::consts::LN_2;

use prng_core::Generator;

use super::{Draws, accessors, mask, platform, span};
use crate::Error;
use crate::math::normal;
use crate::method::until_accepted;

platform! {
    /// `sample`, `rnorm` and `rexp`, on any of R's generators.
    R
}

impl<G: Generator> Draws for R<G> {
    accessors!("R");

    fn range(&mut self, low: i64, high: i64) -> Result<i64, Error> {
        let max = span(low, high, 4_500_000_000_000_000 - 1)?;
        // R takes the logarithm in floating point, which matters just above a large power of two.
        let bits = libm::log2((max + 1) as f64).ceil() as u32;
        until_accepted(&mut self.generator, |generator| {
            let chunks = (0..=bits / 16).map(|_| (generator.next_uniform() * 65536.0) as u64);
            let offset = chunks.fold(0, |word, chunk| word << 16 | chunk) & mask((1 << bits) - 1);
            Ok((offset <= max).then(|| low + offset as i64))
        })
    }

    fn shuffle<T>(&mut self, items: &mut [T]) -> Result<(), Error> {
        // Even the last item costs a draw.
        for last in (0..items.len()).rev() {
            items.swap(last, self.range(0, last as i64)? as usize);
        }
        items.reverse();
        Ok(())
    }

    fn normal(&mut self) -> Result<f64, Error> {
        const SCALE: f64 = (1 << 27) as f64;
        let coarse = (SCALE * self.generator.next_uniform()).floor();
        Ok(normal::quantile((coarse + self.generator.next_uniform()) / SCALE))
    }

    /// Algorithm SA of Ahrens and Dieter (1972), *Communications of the ACM* 15(10).
    fn exponential(&mut self) -> Result<f64, Error> {
        let mut u = until_accepted(&mut self.generator, |generator| {
            Ok(Some(generator.next_uniform()).filter(|&u| u > 0.0))
        })?;
        let mut whole = 0.0;
        while 2.0 * u <= 1.0 {
            (u, whole) = (2.0 * u, whole + LN_2);
        }
        let u = 2.0 * u - 1.0;
        if u <= LN_2 {
            return Ok(whole + u);
        }
        let (mut least, mut term, mut sum) = (self.generator.next_uniform(), LN_2, LN_2);
        for k in 2..=16 {
            least = least.min(self.generator.next_uniform());
            term *= LN_2 / f64::from(k);
            sum += term;
            if u <= sum {
                break;
            }
        }
        Ok(whole + least * LN_2)
    }
}
