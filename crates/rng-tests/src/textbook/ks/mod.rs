//! The Kolmogorov–Smirnov test.

mod distance;
mod two_samples;

use distance::Distance;

use crate::null::kolmogorov;
use crate::numeric::short;
use crate::simulation::Replicates;
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

/// The Kolmogorov–Smirnov test: D is the greatest distance between the empirical CDF and the
/// hypothesised one.
///
/// The details are `d_plus`, `d_minus`, and where D is reached: at x = `at`, between the heights
/// `ecdf` and `cdf`. A discrete hypothesis gets its true distance and a conservative p-value; an
/// estimated one gets a seeded parametric bootstrap.
///
/// ```
/// use rng_tests::{Alpha, Ks, Sample, StandardUniform, Test};
///
/// let sample = Sample::new(&[0.44, 0.81, 0.14, 0.05, 0.93])?.against(&StandardUniform);
/// let outcome = Ks::default().run(&sample, Alpha::default())?;
/// assert!((outcome.statistic - 0.26).abs() < 1e-12);
/// # Ok::<(), rng_tests::Error>(())
/// ```
///
/// Kolmogorov (1933); Knuth, *The Art of Computer Programming*, volume 2, section 3.3.1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ks {}

impl Ks {
    /// Tests whether two samples come from one distribution (Smirnov, 1939).
    ///
    /// The p-value is exact up to 10,000 values in each. In the details, `ecdf` is the first
    /// sample's CDF and `cdf` the second's.
    ///
    /// # Errors
    /// If a sample is empty or holds a value that is not finite, or all values are equal.
    pub fn run_two_samples(
        &self,
        first: &[f64],
        second: &[f64],
        alpha: Alpha,
    ) -> Result<Outcome, Error> {
        two_samples::run(&Sample::new(first)?, &Sample::new(second)?, alpha)
    }
}

impl Procedure for Ks {
    const NAME: &str = "ks";
    const ABOUT: About = About {
        detects: "a distribution that is shifted or misshapen, above all in its middle",
        ties: "equal values make one taller step of the empirical CDF",
        least_size: 1,
        accuracy: Accuracy::Exact,
        needs_hypothesis: true,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let hypothesis = sample.hypothesis()?;
        let n = sample.len();
        let mut outcome = Distance::of(sample, hypothesis)?.outcome().of_fit_to(&hypothesis.name());
        if let Some(event) = sample.impossibility()? {
            outcome =
                outcome.with_caution(format!("Whatever D says, the hypothesis rules out {event}."));
        }
        let p_value = kolmogorov::sf(outcome.statistic, n);
        let critical = || kolmogorov::critical(alpha, n);
        if hypothesis.estimated_parameters() == 0 {
            let accuracy =
                if hypothesis.is_discrete() { Accuracy::Conservative } else { Accuracy::Exact };
            return Ok(outcome.judged(p_value, Some(critical()), alpha).with_accuracy(accuracy));
        }

        // √n·(D + 1/(6n)) hardly depends on n (Bol'shev, 1963), which lets replicates be smaller.
        let shift = |n: usize| if hypothesis.is_discrete() { 0.0 } else { 1.0 / (6 * n) as f64 };
        let replicates = Replicates::bootstrap(sample, hypothesis, |replicate| {
            let size = replicate.len();
            let d = Distance::of(replicate, replicate.hypothesis().ok()?).ok()?.greatest();
            Some((d + shift(size)) * (size as f64 / n as f64).sqrt() - shift(n))
        });
        Ok(outcome.judged_after_fitting(replicates, (p_value, critical), alpha))
    }
}
impl_test!(Ks);

/// Where one CDF is farthest above, or below, another.
#[derive(Clone, Copy, Default)]
struct Extreme {
    /// The row of the table.
    row: usize,
    at: f64,
    ecdf: f64,
    cdf: f64,
}

impl Extreme {
    fn excess(self) -> f64 {
        self.ecdf - self.cdf
    }
}

/// The outcome, yet to be judged, for the points where the empirical CDF is `above` and `below`
/// by most.
fn unjudged(n: usize, above: Extreme, below: Extreme, formulas: [&str; 2]) -> Outcome {
    let (d_plus, d_minus) = (above.excess().max(0.0), (-below.excess()).max(0.0));
    let (extreme, side) =
        if d_plus >= d_minus { (above, "at or below") } else { (below, "at or above") };
    Outcome::new(Ks::NAME, n, "D", d_plus.max(d_minus))
        .with_finding(format!("too many values lie {side} {}", short(extreme.at)))
        .with_number("d_plus", d_plus)
        .with_number("d_minus", d_minus)
        .with_number("at", extreme.at)
        .with_number("ecdf", extreme.ecdf)
        .with_number("cdf", extreme.cdf)
        .with_step(format!("D⁺ = max {} = {}", formulas[0], short(d_plus)))
        .with_step(format!("D⁻ = max {} = {}", formulas[1], short(d_minus)))
        .with_formula("max(D⁺, D⁻)")
}
