//! The Anderson–Darling test.

use crate::hypothesis::probability;
use crate::null::anderson;
use crate::numeric::{self, short};
use crate::simulation::Replicates;
use crate::table::row;
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample, Table};

/// Above this, 1 − u has lost digits and the survival function is asked instead.
const FAR_TAIL: f64 = 1.0 - 1e-6;

/// The Anderson–Darling test: a squared distance between the empirical and the hypothesised CDF,
/// weighted towards the tails.
///
/// A value at the very end of the support, such as a typed 0.00, would make A² infinite. It counts
/// as lying 1/(2n) inside. An estimated hypothesis gets a seeded parametric bootstrap.
///
/// Anderson and Darling (1954), "A test of goodness of fit", *JASA* 49.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AndersonDarling {}

impl Procedure for AndersonDarling {
    const NAME: &str = "anderson-darling";
    const ABOUT: About = About {
        detects: "a distribution that is shifted or misshapen, above all in its tails",
        ties: "equal values take consecutive ranks; an end of the support counts as 1/(2n) inside",
        least_size: 5,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: true,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let hypothesis = sample.hypothesis()?;
        let (n, tails) = (sample.len(), Tails::of(sample)?);
        let table = Table::new(&["i", "u(i)", "1 − u(n+1−i)", "term"], n, &[], |i| {
            row![i + 1, tails.lower(i), tails.upper(i), tails.term(i)]
        });
        let statistic = tails.statistic();
        let outcome = Outcome::new(Self::NAME, n, "A²", statistic)
            .of_fit_to(&hypothesis.name())
            .with_finding(tails.finding())
            .with_step("term = (2i − 1)·[ln u(i) + ln(1 − u(n+1−i))], with u in ascending order")
            .with_formula(format!("−n − Σ term/n = −{n} + {}", short(statistic + n as f64)))
            .with_table(table)
            .on_uniforms_of(sample);

        let (p_value, critical) = (anderson::sf(statistic, n), || anderson::critical(alpha, n));
        let outcome = if hypothesis.estimated_parameters() == 0 {
            outcome.judged(p_value, Some(critical()), alpha)
        } else {
            let statistic = |replicate: &Sample| Some(Tails::of(replicate).ok()?.statistic());
            let replicates = Replicates::bootstrap(sample, hypothesis, statistic);
            outcome.judged_after_fitting(replicates, (p_value, critical), alpha)
        };
        Ok(outcome.refuted_by(sample.impossibility()))
    }
}
impl_test!(AndersonDarling);

/// The tail areas of the values, counted inwards from either end.
struct Tails {
    uniforms: Vec<f64>,
    /// The smallest upper tails, to full precision.
    farthest: Vec<f64>,
    /// What stands for a lower and an upper tail of 0.
    floors: (f64, f64),
}

impl Tails {
    fn of(sample: &Sample) -> Result<Self, Error> {
        let (hypothesis, uniforms) = (sample.hypothesis()?, sample.uniforms()?);
        let far = sample.values().iter().zip(uniforms).filter(|(_, u)| **u > FAR_TAIL);
        let far = far.filter(|_| !hypothesis.is_discrete());
        let farthest: Vec<f64> = far.map(|(&x, _)| probability(hypothesis.sf(x))).collect();

        // Short of an end of the support, a tail of 0 has underflowed and is truly extreme.
        let floor =
            |is_at_end| if is_at_end { 0.5 / sample.len() as f64 } else { f64::MIN_POSITIVE };
        let ((min, max), support) = (sample.range(), hypothesis.support());
        Ok(Self {
            uniforms: numeric::sorted(uniforms),
            farthest: numeric::sorted(&farthest),
            floors: (floor(min <= *support.start()), floor(max >= *support.end())),
        })
    }

    fn lower(&self, i: usize) -> f64 {
        if self.uniforms[i] > 0.0 { self.uniforms[i] } else { self.floors.0 }
    }

    fn upper(&self, i: usize) -> f64 {
        let complement = 1.0 - self.uniforms[self.uniforms.len() - 1 - i];
        let tail = self.farthest.get(i).copied().unwrap_or(complement);
        if tail > 0.0 { tail } else { self.floors.1 }
    }

    fn term(&self, i: usize) -> f64 {
        let (lower, upper) = (self.lower(i), self.upper(i));
        // One logarithm serves for both, unless the product underflows.
        let logarithm = match lower * upper {
            product @ f64::MIN_POSITIVE.. => libm::log(product),
            _ => libm::log(lower) + libm::log(upper),
        };
        (2 * i + 1) as f64 * logarithm
    }

    fn statistic(&self) -> f64 {
        let n = self.uniforms.len();
        (-(n as f64) - numeric::sum((0..n).map(|i| self.term(i))) / n as f64).max(0.0)
    }

    /// Names the larger of the first two Legendre components, which dominate A².
    fn finding(&self) -> &'static str {
        let add = |(shift, spread): (f64, f64), u: &f64| {
            let y = 2.0 * u - 1.0;
            (shift + y, spread + 1.5 * y * y - 0.5)
        };
        let (shift, spread) = self.uniforms.iter().fold((0.0, 0.0), add);
        match (3.0 * shift * shift / 2.0 >= 5.0 * spread * spread / 6.0, shift > 0.0, spread > 0.0)
        {
            (true, true, _) => "the shape is wrong, and the values tend to be too large",
            (true, false, _) => "the shape is wrong, and the values tend to be too small",
            (false, _, true) => "the shape is wrong, with too many values towards the ends",
            (false, _, false) => "the shape is wrong, with too many values towards the middle",
        }
    }
}
