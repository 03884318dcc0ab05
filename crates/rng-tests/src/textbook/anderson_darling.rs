//! The Anderson–Darling test.

use std::f64::consts::LN_2;

use crate::null::anderson;
use crate::numeric::{self, short};
use crate::simulation::Replicates;
use crate::table::row;
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample, Table, memory};

/// A smaller tail area may have lost digits or underflowed, so its logarithm is asked for instead.
const FAR_TAIL: f64 = 1e-6;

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
            row![i + 1, tails.area(LOWER, i), tails.area(UPPER, i), tails.term(i)]
        });
        let statistic = tails.statistic();
        let mut outcome = Outcome::new(Self::NAME, n, "A²", statistic)
            .of_fit_to(&hypothesis.name())
            .with_finding(tails.finding())
            .with_step("term = (2i − 1)·[ln u(i) + ln(1 − u(n+1−i))], with u in ascending order")
            .with_formula(format!("−n − Σ term/n = −{n} + {}", short(statistic + n as f64)))
            .with_table(table)
            .on_uniforms_of(sample);
        if tails.has_underflowed {
            outcome = outcome.with_caution("A value lies too far out for its tail area to be computed, so A² is too small and the p-value too large.");
        }

        let (p_value, critical) = (anderson::sf(statistic, n), || anderson::critical(alpha, n));
        let outcome = if hypothesis.estimated_parameters() == 0 {
            outcome.judged(p_value, Some(critical()), alpha)
        } else {
            let statistic = |replicate: &Sample| Some(Tails::of(replicate).ok()?.statistic());
            let replicates = Replicates::bootstrap(sample, hypothesis, statistic);
            outcome.judged_after_fitting(replicates, (p_value, critical), alpha)
        };
        Ok(outcome.refuted_by(sample.impossibility()?))
    }
}
impl_test!(AndersonDarling);

const LOWER: usize = 0;
const UPPER: usize = 1;

/// The tail areas of the values, counted inwards from either end.
struct Tails {
    uniforms: Vec<f64>,
    /// The logarithms of the areas below [`FAR_TAIL`] on each side, from the end inwards.
    farthest: [Vec<f64>; 2],
    /// Whether the hypothesis gave an area of 0 short of an end of its support.
    has_underflowed: bool,
}

impl Tails {
    fn of(sample: &Sample) -> Result<Self, Error> {
        let (hypothesis, uniforms) = (sample.hypothesis()?, sample.uniforms()?);
        let (support, mut has_underflowed) = (hypothesis.support(), false);
        let mut ln_area = |side: usize, x: f64| {
            let ln_tail =
                |x| if side == LOWER { hypothesis.ln_cdf(x) } else { hypothesis.ln_sf(x) };
            let mut logarithm = ln_tail(x);
            if hypothesis.is_discrete() {
                logarithm = ln_midpoint(logarithm, ln_tail(x.next_down()));
            }
            if logarithm.is_finite() {
                logarithm
            } else if x <= *support.start() || x >= *support.end() {
                libm::log(0.5 / sample.len() as f64)
            } else {
                has_underflowed = true;
                libm::log(f64::MIN_POSITIVE)
            }
        };
        let mut farthest = [Vec::new(), Vec::new()];
        for (side, logarithms) in farthest.iter_mut().enumerate() {
            let is_far = |u: f64| if side == LOWER { u < FAR_TAIL } else { 1.0 - u < FAR_TAIL };
            let far = sample.values().iter().zip(uniforms).filter(|(_, u)| is_far(**u));
            let mut far_values = memory::reserve(far.clone().count())?;
            far_values.extend(far.map(|(&x, _)| x));
            far_values.sort_unstable_by(|a, b| {
                if side == LOWER { a.total_cmp(b) } else { b.total_cmp(a) }
            });
            far_values.iter_mut().for_each(|x| *x = ln_area(side, *x));
            *logarithms = far_values;
        }
        Ok(Self { uniforms: memory::sorted(uniforms)?, farthest, has_underflowed })
    }

    fn area(&self, side: usize, i: usize) -> f64 {
        match self.farthest[side].get(i) {
            Some(&logarithm) => libm::exp(logarithm),
            None if side == LOWER => self.uniforms[i],
            None => 1.0 - self.uniforms[self.uniforms.len() - 1 - i],
        }
    }

    fn term(&self, i: usize) -> f64 {
        let ln_area = |side: usize| {
            self.farthest[side].get(i).copied().unwrap_or_else(|| libm::log(self.area(side, i)))
        };
        // Away from the ends one logarithm serves for both.
        let logarithm = if self.farthest.iter().all(|far| far.len() <= i) {
            libm::log(self.area(LOWER, i) * self.area(UPPER, i))
        } else {
            ln_area(LOWER) + ln_area(UPPER)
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

/// The logarithm of the middle of a jump, from those of its ends.
fn ln_midpoint(a: f64, b: f64) -> f64 {
    a.max(b) + libm::log1p(libm::exp(-(a - b).abs())) - LN_2
}
