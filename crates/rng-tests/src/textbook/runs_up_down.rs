//! The test of runs up and down.

use super::run_count::RunCount;
use crate::test::{Procedure, TIES_BY_KEY, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

const EXACT_UP_TO: usize = 100;

/// The test of runs up and down: the number of rising and falling stretches should be near
/// (2n − 1)/3.
///
/// z has no continuity correction. Up to 100 values its p-value is exact. The detail `runs` is
/// their number.
///
/// Levene and Wolfowitz (1944), *Annals of Mathematical Statistics* 15.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunsUpDown {}

impl Procedure for RunsUpDown {
    const NAME: &str = "runs-up-down";
    const ABOUT: About = About {
        detects: "trends, or zigzags",
        ties: TIES_BY_KEY,
        least_size: 10,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: false,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let n = sample.len();
        let turns = (2..n).filter(|&i| sample.is_less(i - 2, i - 1) != sample.is_less(i - 1, i));
        let count = RunCount {
            runs: turns.count() + 1,
            mean: (2.0 * n as f64 - 1.0) / 3.0,
            variance: (16.0 * n as f64 - 29.0) / 90.0,
            chances: (n <= EXACT_UP_TO).then(|| chances(n)),
        };
        Ok(count
            .judge(Self::NAME, n, ["(2n − 1)/3", "(16n − 29)/90"], alpha)
            .of_independence("The values change direction too often or too seldom.")
            .with_signed_finding(
                "too few runs up and down: the values drift",
                "too many runs up and down: the values zigzag",
            ))
    }
}
impl_test!(RunsUpDown);

/// The chance of each number of runs in a random order of `n` values, by André's (1884) recurrence.
fn chances(n: usize) -> Vec<f64> {
    let mut chances = vec![0.0; n];
    chances[1] = 1.0;
    for size in 3..=n {
        for runs in (2..size).rev() {
            let ways = runs as f64 * chances[runs]
                + 2.0 * chances[runs - 1]
                + (size - runs) as f64 * chances[runs - 2];
            chances[runs] = ways / size as f64;
        }
        chances[1] /= size as f64;
    }
    chances
}
