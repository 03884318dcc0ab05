//! The Ljung–Box test, and the autocorrelation function.

use crate::error::within;
use crate::numeric::{index_of_max, short};
use crate::table::row;
use crate::test::{Procedure, impl_test, require_size};
use crate::{About, Accuracy, Alpha, Detail, Error, Outcome, Sample, Table};

/// Each lag takes a pass over the data.
const MOST_LAGS: usize = 10_000;

/// The Ljung–Box test of the first K autocorrelations together: Q = n(n + 2) Σ r(k)²/(n − k).
///
/// The detail `acf` holds r(1) to r(K).
///
/// Ljung and Box (1978), "On a measure of lack of fit in time series models", *Biometrika* 65.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LjungBox {
    lags: Option<usize>,
}

impl LjungBox {
    /// The number of lags K, from 1 to 10,000. The default is n/20, kept from 1 to 10.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags: Some(lags) }
    }
}

impl Procedure for LjungBox {
    const NAME: &str = "ljung-box";
    const ABOUT: About = About {
        detects: "correlation at any of the first few lags",
        ties: "ties do not matter",
        least_size: 20,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: false,
    };

    fn is_customised(&self) -> bool {
        self.lags.is_some()
    }

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let n = sample.len();
        let lags = self.lags.unwrap_or((n / 20).clamp(1, 10));
        let acf = autocorrelations_of(sample, lags)?;
        let term = |i: usize| acf[i] * acf[i] / (n - i - 1) as f64;
        let total: f64 = (0..lags).map(term).sum();
        let worst = index_of_max((0..lags).map(term));
        let table = Table::new(&["k", "r(k)", "r(k)²/(n − k)"], lags, &[worst], |i| {
            row![i + 1, acf[i], term(i)]
        });

        let sign = if acf[worst] < 0.0 { "negatively" } else { "positively" };
        Ok(Outcome::new(Self::NAME, n, "Q", n as f64 * (n + 2) as f64 * total)
            .judged_as_chi_square(lags, alpha)
            .of_independence(format!("Values up to {lags} apart are correlated."))
            .with_finding(format!(
                "values {} apart are {sign} correlated (r = {:.3})",
                worst + 1,
                acf[worst]
            ))
            .with_step("r(k) = Σ (x(i) − x̄)(x(i+k) − x̄) / Σ (x(i) − x̄)²")
            .with_formula(format!("n(n + 2) Σ r(k)²/(n − k) = {n}·{}·{}", n + 2, short(total)))
            .with_table(table)
            .with_detail("acf", Detail::Numbers(acf)))
    }
}
impl_test!(LjungBox);

/// The sample autocorrelations at lags 1 to `lags`, each divided by the whole sum of squares.
///
/// # Errors
/// If `lags` is not from 1 to 10,000 and less than the number of values, or the values are
/// constant or not finite.
pub fn autocorrelations(values: &[f64], lags: usize) -> Result<Vec<f64>, Error> {
    autocorrelations_of(&Sample::new(values)?, lags)
}

fn autocorrelations_of(sample: &Sample, lags: usize) -> Result<Vec<f64>, Error> {
    /// Short enough to stay in the cache while every lag passes over it.
    const BLOCK: usize = 2048;
    require_size(sample, within("lags", lags, 1, MOST_LAGS)? + 1)?;
    if sample.is_constant() {
        return Err(Error::Constant);
    }
    let deviations = sample.deviations()?;
    let mut sums = vec![0.0; lags + 1];
    for (index, block) in deviations.chunks(BLOCK).enumerate() {
        for (lag, sum) in sums.iter_mut().enumerate() {
            let later = deviations.get(index * BLOCK + lag..).unwrap_or_default();
            *sum += block.iter().zip(later).map(|(a, b)| a * b).sum::<f64>();
        }
    }
    Ok(sums[1..].iter().map(|sum| sum / sums[0]).collect())
}
