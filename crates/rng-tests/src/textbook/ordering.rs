//! The test of the orderings of triples.

use crate::pearson::{self, MIN_EXPECTED, Pearson};
use crate::test::{Procedure, TIES_BY_KEY, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

/// The orders of a triple (a, b, c), by the rank of a and then by whether b < c.
const ORDERS: [&str; 6] =
    ["a < b < c", "a < c < b", "b < a < c", "c < a < b", "b < c < a", "c < b < a"];

/// A chi-square test that the six orders of successive triples, which do not overlap, are equally
/// likely. A Fibonacci generator never gives two of them.
///
/// Knuth, *The Art of Computer Programming*, volume 2, section 3.3.2F.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ordering {}

impl Procedure for Ordering {
    const NAME: &str = "ordering";
    const ABOUT: About = About {
        detects: "triples that favour or avoid some order",
        ties: TIES_BY_KEY,
        least_size: 60,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: false,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let exceeds = |i: usize, j: usize| usize::from(sample.is_less(j, i));
        let order = |a: usize| 2 * (exceeds(a, a + 1) + exceeds(a, a + 2)) + exceeds(a + 1, a + 2);
        let orders = (0..sample.len() / 3).map(|triple| order(3 * triple));
        let pearson = Pearson {
            test: Self::NAME,
            observed: &pearson::histogram(ORDERS.len(), orders),
            probabilities: &[1.0 / 6.0; 6],
            label: &|classes| pearson::span(classes, |index| ORDERS[index].into()),
            min_expected: MIN_EXPECTED,
            estimated: 0,
        };
        let outcome = pearson.judge(sample.len(), alpha)?;
        Ok(outcome.of_independence("The six orders of a triple (a, b, c) are not equally likely."))
    }
}
impl_test!(Ordering);
