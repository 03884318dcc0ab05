//! The gap test: the waits between visits to a small interval are geometric.
//!
//! Knuth, *The Art of Computer Programming*, volume 2, section 3.3.2 D.

use super::{Evidence, MIN_TRIALS, Stream, Test, for_each_rare};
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
        let is_visit = |word| self.0.coordinate(word) == 0;
        for_each_rare(stream.words, is_visit, |at| {
            observed[MAX_WAIT] += ((at - wait_start) / MAX_WAIT) as u64;
            observed[(at - wait_start) % MAX_WAIT] += 1;
            wait_start = at + 1;
        });
        observed[MAX_WAIT] += ((stream.words.len() / 64 * 64 - wait_start) / MAX_WAIT) as u64;

        let chance = libm::ldexp(1.0, -(self.0.bits as i32));
        let all_miss = |misses: usize| libm::pow(1.0 - chance, misses as f64);
        let waits = (0..MAX_WAIT).map(|misses| all_miss(misses) * chance);
        Evidence::Classes { observed, probabilities: waits.chain([all_miss(MAX_WAIT)]).collect() }
    }
}
