//! Collisions: how many points fall in a cell that is already taken.
//!
//! Knuth, *The Art of Computer Programming*, volume 2, section 3.3.2 I.

use super::{Evidence, Stream, Test};
use crate::battery::{buckets, tuples::Tuples};

/// The count is Poisson only while most cells are empty.
const CELLS_PER_POINT: u64 = 64;

pub(in crate::battery) struct Collisions(pub(in crate::battery) Tuples);

impl Test for Collisions {
    fn name(&self) -> String {
        format!("collisions({})", self.0)
    }

    fn meaning(&self) -> &'static str {
        "Values recur too often, or too seldom as when a generator shows its whole state. This \
         matters once a run draws more than the square root of the number of possible values."
    }

    fn needs(&self) -> usize {
        self.0.words_for(256)
    }

    fn run(&self, stream: Stream<'_>) -> Evidence {
        let cells = 1_u64 << self.0.key_bits();
        let count = (self.0.count_in(stream.words.len()) as u64).min(cells / CELLS_PER_POINT);
        let mut keys = Vec::with_capacity(count as usize);
        let words = &stream.words[..self.0.words_for(count as usize)];
        self.0.for_each_batch(words, |batch, _| keys.extend(batch));

        let (points, cells) = (count as f64, cells as f64);
        let taken = cells * -libm::expm1(points * libm::log1p(-1.0 / cells));
        Evidence::Count { observed: buckets::count_repeats(&keys), mean: points - taken }
    }
}
