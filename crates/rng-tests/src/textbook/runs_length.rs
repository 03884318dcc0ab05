//! The test of the lengths of runs up.

use crate::pearson::{self, Pearson};
use crate::test::{Procedure, TIES_BY_KEY, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

/// Runs of this length and longer share a class.
const LONGEST: usize = 8;

/// A chi-square test of the lengths of runs up: a run has length k with chance 1/k! − 1/(k + 1)!.
///
/// The value that ends a run is skipped, which makes the runs independent.
///
/// Knuth, *The Art of Computer Programming*, volume 2, exercise 3.3.2–14.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunsLength {}

impl Procedure for RunsLength {
    const NAME: &str = "runs-length";
    const ABOUT: About = About {
        detects: "rising stretches that are too long or too short",
        ties: TIES_BY_KEY,
        least_size: 100,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: false,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let n = sample.len();
        let mut observed = [0; LONGEST];
        let mut start = 0;
        while start < n {
            // Cutting a run at the longest class keeps a count growing when the data only rises.
            let limit = start + LONGEST;
            let end =
                (start + 1..limit.min(n)).find(|&i| !sample.is_less(i - 1, i)).unwrap_or(limit);
            if end <= n {
                observed[end - start - 1] += 1;
            }
            start = end + 1;
        }

        let at_least = |length: usize| 1.0 / (1..=length).product::<usize>() as f64;
        let chance = |k: usize| at_least(k) - if k < LONGEST { at_least(k + 1) } else { 0.0 };
        let pearson = Pearson {
            test: Self::NAME,
            observed: &observed,
            probabilities: &(1..=LONGEST).map(chance).collect::<Vec<_>>(),
            label: &|classes| match classes.end {
                LONGEST => format!("length ≥ {}", classes.start + 1),
                _ => format!("length {}", pearson::span(classes, |index| (index + 1).to_string())),
            },
            min_expected: 5.0,
            estimated: 0,
        };
        let mut outcome =
            pearson.judge(n, alpha)?.of_independence("Runs up are too long or too short.");
        outcome.work.insert(
            0,
            "P(length k) = 1/k! − 1/(k + 1)!; one value is skipped after each run".into(),
        );
        Ok(outcome)
    }
}
impl_test!(RunsLength);
