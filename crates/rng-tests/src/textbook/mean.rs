//! The test of the mean.

use crate::moments::Moments;
use crate::numeric::{self, short};
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

/// The test of the mean: z = (x̄ − μ)/(σ/√n), with μ and σ from the hypothesis.
///
/// By the central limit theorem z is normal. Where the hypothesis is too skewed or too lumpy for
/// that at this n, the p-value is simulated. The detail `mean` is x̄.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mean {}

impl Procedure for Mean {
    const NAME: &str = "mean";
    const ABOUT: About = About {
        detects: "values that are too large or too small on average",
        ties: "ties do not matter",
        least_size: 5,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: true,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let moments = Moments::of(sample)?;
        let (n, mean) = (sample.len(), sample.mean());
        let z = |values: &[f64]| {
            numeric::sum(values.iter().map(|&x| moments.standardise(x))) / (n as f64).sqrt()
        };
        let [found, claimed, sd] = [mean, moments.mean, moments.sd].map(short);
        let outcome = Outcome::new(Self::NAME, n, "z", z(sample.values()))
            .with_hypotheses(
                format!("The mean is {claimed}."),
                format!("The mean is not {claimed}."),
            )
            .with_signed_finding(
                &format!("the mean is too low: {found} where {claimed} is expected"),
                &format!("the mean is too high: {found} where {claimed} is expected"),
            )
            .with_number("mean", mean)
            .with_formula(format!("(x̄ − μ)/(σ/√n) = ({found} − {claimed})/({sd}/√{n})"));
        Ok(moments.judge(outcome, sample, |y| y, z, alpha))
    }
}
impl_test!(Mean);
