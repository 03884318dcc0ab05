//! The L2-star discrepancy.

use crate::error::within;
use crate::numeric::{self, short};
use crate::test::{Procedure, impl_test, require_size};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample};

const MOST_DIMENSIONS: usize = 100;
/// The time grows as points² × dimensions; this much takes a few seconds.
const MOST_WORK: usize = 4_000_000_000;

/// The L2-star discrepancy of successive points in the unit cube: how unevenly they fill it.
///
/// It is a measure, with no p-value and no verdict. The detail `random` is its root mean square
/// for random points, which quasi-random ones stay well below. Its cost limits it to about
/// 63,000/√d points in d dimensions.
///
/// Warnock (1972), "Computational investigations of low-discrepancy point sets".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Discrepancy {
    dimensions: Option<usize>,
}

impl Discrepancy {
    /// How many successive values make a point, from 1 to 100. The default is 1.
    #[must_use]
    pub fn dimensions(self, dimensions: usize) -> Self {
        Self { dimensions: Some(dimensions) }
    }
}

impl Procedure for Discrepancy {
    const NAME: &str = "discrepancy";
    const ABOUT: About = About {
        detects: "points that fill the unit cube unevenly; a measure, with no verdict",
        ties: "ties do not matter",
        least_size: 1,
        accuracy: Accuracy::Exact,
        needs_hypothesis: true,
    };

    fn compute(&self, sample: &Sample, _: Alpha) -> Result<Outcome, Error> {
        let d = within("dimensions", self.dimensions.unwrap_or(1), 1, MOST_DIMENSIONS)?;
        require_size(sample, d)?;
        let (points, most) = (sample.len() / d, (MOST_WORK / d).isqrt());
        if points > most {
            return Err(Error::not_applicable(format!(
                "too many points: the discrepancy in {d} dimension(s) takes at most {most}, not {points}"
            )));
        }
        let statistic = warnock(&sample.uniforms()?[..points * d], d);
        let volume = |side: f64| libm::pow(side, d as f64);
        let random = ((volume(0.5) - volume(1.0 / 3.0)) / points as f64).sqrt();
        // Random points themselves fall within this factor about 99 times in 100.
        let margin = if d == 1 { 3.0 } else { 2.0 };
        let evenly = match statistic / random {
            ratio if ratio < 1.0 / margin => "more evenly than",
            ratio if ratio > margin => "less evenly than",
            _ => "about as evenly as",
        };

        let mut outcome = Outcome::new(Self::NAME, sample.len(), "T", statistic)
            .with_accuracy(Accuracy::Exact)
            .with_hypotheses(
                "The points fill the unit cube evenly.",
                "The points leave gaps and clusters.",
            )
            .with_finding(format!(
                "the points are spread {evenly} random ones, which give about {}",
                short(random)
            ))
            .with_count("points", points)
            .with_number("random", random)
            .with_step(format!("there are N = {points} points in d = {d} dimension(s)"))
            .with_formula("√(3^−d − (2/N) Σ Π (1 − x²)/2 + (1/N²) Σ Σ Π (1 − max(x, y)))")
            .with_step(format!("random points give about √((2^−d − 3^−d)/N) = {}", short(random)))
            .on_uniforms_of(sample);
        if let left @ 1.. = sample.len() % d {
            outcome = outcome.with_caution(format!(
                "The last {left} value(s) make no whole point, and were left out."
            ));
        }
        Ok(outcome)
    }
}
impl_test!(Discrepancy);

fn warnock(coordinates: &[f64], d: usize) -> f64 {
    let points = coordinates.len() / d;
    // One column for each dimension lets the inner loop run on vectors.
    let column = |k: usize| coordinates[k..].iter().step_by(d).map(|x| 1.0 - x).collect();
    let columns: Vec<Vec<f64>> = (0..d).map(column).collect();
    let mut overlaps = vec![0.0; points];
    let row = |i: usize| {
        let overlaps = &mut overlaps[..=i];
        overlaps.fill(1.0);
        for column in &columns {
            let own = column[i];
            for (overlap, &other) in overlaps.iter_mut().zip(column) {
                *overlap *= if other < own { other } else { own };
            }
        }
        2.0 * overlaps.iter().sum::<f64>() - overlaps[i]
    };
    let pairs = numeric::sum((0..points).map(row));
    let single = |point: &[f64]| point.iter().map(|x| (1.0 - x * x) / 2.0).product::<f64>();
    let singles = numeric::sum(coordinates.chunks(d).map(single));
    let n = points as f64;
    (libm::pow(3.0, -(d as f64)) - 2.0 * singles / n + pairs / (n * n)).max(0.0).sqrt()
}
