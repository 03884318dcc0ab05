//! The test of the variance.

use crate::moments::Moments;
use crate::numeric::{finite, short};
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

/// The test of the variance: z = (s² − σ²)/√Var(s²), where s² has the divisor n − 1.
///
/// Var(s²) = (μ₄ − σ⁴(n − 3)/(n − 1))/n comes from the hypothesis, which therefore need not be
/// normal. Where z is not yet normal at this n, the p-value is simulated. The detail `variance`
/// is s².
///
/// Cramér (1946), *Mathematical Methods of Statistics*, section 27.4.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variance {}

impl Procedure for Variance {
    const NAME: &str = "variance";
    const ABOUT: About = About {
        detects: "values that are spread too widely or too narrowly",
        ties: "ties do not matter",
        least_size: 10,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: true,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let moments = Moments::of(sample)?;
        if moments.has_two_values() {
            return Err(Error::not_applicable(
                "with two possible values, the mean fixes the variance",
            ));
        }
        let kurtosis = moments.kurtosis().ok_or_else(|| {
            Error::not_applicable("the hypothesis has too heavy a tail for s² to settle")
        })?;
        let n = sample.len() as f64;
        let relative_error = ((kurtosis - (n - 3.0) / (n - 1.0)) / n).sqrt();
        let ratio = |values: &[f64]| {
            let standardised = values.iter().map(|&x| moments.standardise(x));
            let mean = standardised.clone().sum::<f64>() / n;
            finite(standardised.map(|y| (y - mean).powi(2)).sum::<f64>() / (n - 1.0))
        };
        let z = |ratio: f64| (ratio - 1.0) / relative_error;

        let (observed, unit) = (ratio(sample.values()), moments.sd * moments.sd);
        let [found, claimed, error] = [observed, 1.0, relative_error].map(|x| short(x * unit));
        let outcome = Outcome::new(Self::NAME, sample.len(), "z", z(observed))
            .with_hypotheses(
                format!("The variance is {claimed}."),
                format!("The variance is not {claimed}."),
            )
            .with_signed_finding(
                &format!("the variance is too low: {found} where {claimed} is expected"),
                &format!("the variance is too high: {found} where {claimed} is expected"),
            )
            .with_number("variance", observed * unit)
            .with_step(format!("s² = Σ (x − x̄)²/(n − 1) = {found}"))
            .with_step(format!("se = √((μ₄ − σ⁴(n − 3)/(n − 1))/n) = {error}"))
            .with_formula(format!("(s² − σ²)/se = ({found} − {claimed})/{error}"));
        Ok(moments.judge(outcome, sample, |y| y * y, |values| z(ratio(values)), alpha))
    }
}
impl_test!(Variance);
