//! The gap test: the waits between visits to a small interval are geometric.
//!
//! Knuth, *The Art of Computer Programming*, volume 2, section 3.3.2 D.

use prng_core::simd;

use super::{Evidence, MIN_TRIALS, Stream, Test};
use crate::battery::tuples::Tuples;

/// A wait ends unrewarded after this many misses, so that a source with no visits fails too.
const MAX_WAIT: usize = 256;

/// A visit is a word whose one coordinate is 0.
pub(in crate::battery) struct Gaps(pub(in crate::battery) Tuples);

impl Test for Gaps {
    fn name(&self) -> String {
        format!("gaps({})", self.0)
    }

    fn meaning(&self) -> &'static str {
        "The waits between rare values have the wrong lengths, as in lagged Fibonacci generators. \
         This harms simulations of failures, arrivals and other rare events."
    }

    fn needs(&self) -> usize {
        MIN_TRIALS << self.0.bits
    }

    fn run(&self, stream: Stream<'_>) -> Evidence {
        let mut observed = vec![0; MAX_WAIT + 1];
        let mut wait_start = 0;
        simd::vectorize(
            #[inline(always)]
            || {
                for (index, chunk) in stream.words.as_chunks::<64>().0.iter().enumerate() {
                    let mut visits = 0_u64;
                    for (at, &word) in chunk.iter().enumerate() {
                        visits |= u64::from(self.0.coordinate(word) == 0) << at;
                    }
                    while visits != 0 {
                        let at = 64 * index + visits.trailing_zeros() as usize;
                        observed[MAX_WAIT] += ((at - wait_start) / MAX_WAIT) as u64;
                        observed[(at - wait_start) % MAX_WAIT] += 1;
                        wait_start = at + 1;
                        visits &= visits - 1;
                    }
                }
            },
        );
        observed[MAX_WAIT] += ((stream.words.len() / 64 * 64 - wait_start) / MAX_WAIT) as u64;

        let chance = libm::ldexp(1.0, -(self.0.bits as i32));
        let all_miss = |misses: usize| libm::pow(1.0 - chance, misses as f64);
        let waits = (0..MAX_WAIT).map(|misses| all_miss(misses) * chance);
        Evidence::Classes { observed, probabilities: waits.chain([all_miss(MAX_WAIT)]).collect() }
    }
}
