//! The tests themselves.

mod autocorrelation;
mod birthday;
mod bits;
mod collisions;
mod gaps;
mod hands;
mod lag_search;
mod linear_complexity;
mod rank;
mod relation;
mod repeats;
mod serial;
mod weights;

pub(super) use autocorrelation::Autocorrelation;
pub(super) use birthday::Birthday;
pub(super) use bits::{BitBias, BitPairs};
pub(super) use collisions::Collisions;
pub(super) use gaps::Gaps;
pub(super) use hands::{Maximum, Poker};
pub(super) use lag_search::LagSearch;
pub(super) use linear_complexity::LinearComplexity;
pub(super) use rank::Rank;
pub(super) use relation::LinearRelation;
pub(super) use repeats::{Replays, Stutter};
pub(super) use serial::Serial;
pub(super) use weights::{HammingWeights, Weights};

use prng_core::simd;

use super::{block::Stream, evidence::Evidence};

/// A χ² test needs this many trials, so that pooling leaves too many classes for a perfect fit to
/// happen by chance.
const MIN_TRIALS: usize = 1 << 12;

/// One test with its parameters chosen.
pub(super) trait Test: Send {
    /// Its name and parameters.
    fn name(&self) -> String;

    /// What a failure means, and for whom.
    fn meaning(&self) -> &'static str;

    /// The fewest words for which its null distribution holds.
    fn needs(&self) -> usize;

    /// Examines a stream of at least that many words.
    fn run(&self, stream: Stream<'_>) -> Evidence;

    /// What the score at `index` of its [`Evidence::Scores`] measures.
    fn name_score(&self, _index: usize) -> Option<String> {
        None
    }
}

/// The probabilities of 0 to `trials` successes.
fn binomial(trials: usize, chance: f64) -> Vec<f64> {
    let probability = |hits: usize| {
        let ways = crate::special::ln_choose(trials as f64, hits as f64);
        let misses = (trials - hits) as f64;
        libm::exp(ways + hits as f64 * libm::log(chance) + misses * libm::log1p(-chance))
    };
    (0..=trials).map(probability).collect()
}

/// Counts how many runs of `len` words fall in each class. `classify` should be inlined.
#[inline(always)]
fn tally(
    words: &[u32],
    len: usize,
    probabilities: Vec<f64>,
    classify: impl Fn(&[u32]) -> usize,
) -> Evidence {
    let mut observed = vec![0; probabilities.len()];
    simd::vectorize(
        #[inline(always)]
        || {
            for run in words.chunks_exact(len) {
                observed[classify(run)] += 1;
            }
        },
    );
    Evidence::Classes { observed, probabilities }
}

/// Visits in order the place of each word that `is_rare`, leaving out the last `len` % 64 words.
#[inline(always)]
fn for_each_rare(words: &[u32], is_rare: impl Fn(u32) -> bool, mut visit: impl FnMut(usize)) {
    simd::vectorize(
        #[inline(always)]
        || {
            for (index, chunk) in words.as_chunks::<64>().0.iter().enumerate() {
                let mut found = 0_u64;
                for (at, &word) in chunk.iter().enumerate() {
                    found |= u64::from(is_rare(word)) << at;
                }
                while found != 0 {
                    visit(64 * index + found.trailing_zeros() as usize);
                    found &= found - 1;
                }
            }
        },
    );
}

#[cfg(test)]
fn random_words(len: usize) -> Vec<u32> {
    use prng_core::Generator;
    let mut generator = prng_core::SplitMix64::new(len as u64);
    (0..len).map(|_| generator.next_int() as u32).collect()
}
