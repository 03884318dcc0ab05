//! The variance-heterogeneity test.

use crate::numeric::{index_of_max, short};
use crate::table::row;
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample, Table};

/// The variance-heterogeneity test: Bartlett's test that every band of frequencies carries the same
/// variance.
///
/// The m periodogram ordinates are cut into about √m bands, at most 100. Each ordinate has two
/// degrees of freedom.
///
/// Cox and Lewis (1966), *The Statistical Analysis of Series of Events*, chapter 6; Bartlett (1937).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct VarianceHeterogeneity {}

impl Procedure for VarianceHeterogeneity {
    const NAME: &str = "variance-heterogeneity";
    const ABOUT: About = About {
        detects: "cycles: variance that gathers in some bands of frequencies",
        ties: "ties do not matter",
        least_size: 30,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: false,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let power = sample.periodogram()?;
        let m = power.len();
        let k = m.isqrt().min(100);
        let bands: Vec<Band> =
            (0..k).map(|i| Band::new(power, i * m / k, (i + 1) * m / k)).collect();
        let total: f64 = bands.iter().map(Band::term).sum();
        let reciprocals: f64 = bands.iter().map(|band| 1.0 / band.df as f64).sum();
        let correction = 1.0 + (reciprocals - 0.5 / m as f64) / (3 * (k - 1)) as f64;

        let peak = index_of_max(bands.iter().map(|band| band.power));
        let table =
            Table::new(&["cycles per value", "ν", "power", "−ν ln power"], k, &[peak], |i| {
                row![bands[i].label(), bands[i].df, bands[i].power, bands[i].term()]
            });
        Ok(Outcome::new(Self::NAME, sample.len(), "χ²", (total / correction).max(0.0))
            .judged_as_chi_square(k - 1, alpha)
            .of_independence("Some bands of frequencies carry more of the variance than others.")
            .with_finding(format!(
                "the spectrum is not flat: it peaks at {} cycles per value",
                bands[peak].label()
            ))
            .with_count("bands", k)
            .with_step(format!(
                "the periodogram is cut into k = {k} bands; power is relative to its mean"
            ))
            .with_step(format!("C = 1 + (Σ 1/ν − 1/Σ ν)/(3(k − 1)) = {}", short(correction)))
            .with_formula(format!("Σ −ν ln power/C = {}/{}", short(total), short(correction)))
            .with_table(table))
    }
}
impl_test!(VarianceHeterogeneity);

struct Band {
    frequencies: [f64; 2],
    df: usize,
    /// The mean power, relative to that of the whole spectrum.
    power: f64,
}

impl Band {
    fn new(shares: &[f64], start: usize, end: usize) -> Self {
        let (m, len) = (shares.len() as f64, end - start);
        let power = shares[start..end].iter().sum::<f64>() * m / len as f64;
        Self { frequencies: [start, end].map(|index| 0.5 * index as f64 / m), df: 2 * len, power }
    }

    fn term(&self) -> f64 {
        -(self.df as f64) * libm::log(self.power)
    }

    fn label(&self) -> String {
        format!("{:.3}–{:.3}", self.frequencies[0], self.frequencies[1])
    }
}
