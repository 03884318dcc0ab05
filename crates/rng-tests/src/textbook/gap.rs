//! The gap test.

use crate::error::within;
use crate::hypothesis::is_standard_uniform;
use crate::null::kolmogorov;
use crate::numeric::{cell, index_of_max};
use crate::table::row;
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Detail, Error, Outcome, Sample, Table};

const MOST_WIDTH: usize = 1000;

/// The gap test: the number of digits between one digit and its next occurrence should follow
/// F(x) = 1 − 0.9^(x+1). D is the greatest distance from it at the end of a class.
///
/// It reads the first decimal of each uniform, or the values themselves if they are the digits 0
/// to 9 and there is no hypothesis. The details are `observed` for each class, `gaps_per_digit`,
/// and with one digit chosen its `gaps`.
///
/// Kendall and Babington Smith (1938), "Randomness and random sampling numbers", *JRSS* 101.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gap {
    digit: Option<u8>,
    width: Option<usize>,
}

impl Gap {
    /// Looks at the gaps of this digit only. The default pools those of all ten.
    #[must_use]
    pub fn digit(self, digit: u8) -> Self {
        Self { digit: Some(digit), ..self }
    }

    /// How many gap lengths make a class, from 1 to 1000. The default is 4.
    #[must_use]
    pub fn width(self, width: usize) -> Self {
        Self { width: Some(width), ..self }
    }
}

impl Procedure for Gap {
    const NAME: &str = "gap";
    const ABOUT: About = About {
        detects: "digits that recur too soon or too late",
        ties: "equal neighbours make a gap of 0",
        least_size: 50,
        accuracy: Accuracy::Conservative,
        needs_hypothesis: true,
    };

    fn is_customised(&self) -> bool {
        *self != Self::default()
    }

    fn is_self_explanatory(&self, sample: &Sample) -> bool {
        let (min, max) = sample.range();
        let has_no_claim =
            sample.hypothesis().map_or(true, |h| max > 1.0 && is_standard_uniform(h));
        has_no_claim && min >= 0.0 && max <= 9.0 && sample.values().iter().all(|x| x.fract() == 0.0)
    }

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let chosen = self.digit.map(|digit| within("digit", digit.into(), 0, 9)).transpose()?;
        let width = within("width", self.width.unwrap_or(4), 1, MOST_WIDTH)?;
        if self.is_self_explanatory(sample) {
            let digits = sample.values().iter().map(|&x| x as usize);
            return Gaps::count(digits, chosen, width).judge(sample.len(), alpha);
        }
        let digits = sample.uniforms()?.iter().map(|&u| cell(u, 10));
        Ok(Gaps::count(digits, chosen, width).judge(sample.len(), alpha)?.on_uniforms_of(sample))
    }
}
impl_test!(Gap);

struct Gaps {
    width: usize,
    observed: Vec<u64>,
    per_digit: [u64; 10],
    /// The gaps of the chosen digit.
    lengths: Option<Vec<u64>>,
}

impl Gaps {
    fn count(digits: impl Iterator<Item = usize>, chosen: Option<usize>, width: usize) -> Self {
        let lengths = chosen.map(|_| Vec::new());
        let mut gaps = Self { width, observed: Vec::new(), per_digit: [0; 10], lengths };
        let mut last_seen = [None; 10];
        for (place, digit) in digits.enumerate() {
            let Some(previous) = last_seen[digit].replace(place) else { continue };
            gaps.per_digit[digit] += 1;
            if chosen.is_none_or(|chosen| chosen == digit) {
                gaps.add(place - previous - 1);
            }
        }
        gaps
    }

    fn add(&mut self, length: usize) {
        let class = length / self.width;
        if class >= self.observed.len() {
            self.observed.resize(class + 1, 0);
        }
        self.observed[class] += 1;
        if let Some(lengths) = &mut self.lengths {
            lengths.push(length as u64);
        }
    }

    fn judge(self, n: usize, alpha: Alpha) -> Result<Outcome, Error> {
        let Self { width, observed, per_digit, lengths } = self;
        let running_total = |total: &mut u64, count: &u64| {
            *total += count;
            Some(*total)
        };
        let cumulative: Vec<u64> = observed.iter().scan(0, running_total).collect();
        let total = *cumulative
            .last()
            .ok_or_else(|| Error::not_applicable("too few digits: there is no gap"))?
            as usize;
        let longest = |class: usize| (class + 1) * width - 1;
        let found = |class: usize| cumulative[class] as f64 / total as f64;
        let claimed = |class: usize| 1.0 - libm::pow(0.9, (longest(class) + 1) as f64);
        let distance = |class: usize| (claimed(class) - found(class)).abs();

        let worst = index_of_max((0..observed.len()).map(distance));
        let headers = ["gap", "count", "share", "S(x)", "F(x)", "|F(x) − S(x)|"];
        let table = Table::new(&headers, observed.len(), &[worst], |i| {
            let label =
                if width == 1 { i.to_string() } else { format!("{}–{}", i * width, longest(i)) };
            row![
                label,
                observed[i],
                observed[i] as f64 / total as f64,
                found(i),
                claimed(i),
                distance(i)
            ]
        });
        let amount = if found(worst) > claimed(worst) { "many" } else { "few" };
        let d = distance(worst);
        let outcome = Outcome::new(Gap::NAME, n, "D", d)
            .judged(kolmogorov::sf(d, total), Some(kolmogorov::critical(alpha, total)), alpha)
            .with_accuracy(Accuracy::Conservative)
            .of_independence("The gaps between equal digits are too short or too long.")
            .with_finding(format!(
                "too {amount} gaps between equal digits are at most {} long",
                longest(worst)
            ))
            .with_step(format!(
                "there are {total} gaps; P(gap = x) = 0.1·0.9^x, so F(x) = 1 − 0.9^(x+1)"
            ))
            .with_formula("max |F(x) − S(x)|")
            .with_table(table)
            .with_detail("observed", Detail::Integers(observed))
            .with_detail("gaps_per_digit", Detail::Integers(per_digit.into()));
        Ok(match lengths {
            Some(lengths) => {
                outcome.with_step(list(&lengths)).with_detail("gaps", Detail::Integers(lengths))
            }
            None => outcome,
        })
    }
}

fn list(lengths: &[u64]) -> String {
    const SHOWN: usize = 30;
    let shown: Vec<String> = lengths.iter().take(SHOWN).map(u64::to_string).collect();
    format!("the gaps are {}{}", shown.join(", "), if lengths.len() > SHOWN { ", …" } else { "" })
}
