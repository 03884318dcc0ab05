//! Good's serial test.

use crate::numeric::{cell, index_of_max, short};
use crate::pearson::histogram;
use crate::table::row;
use crate::test::{Procedure, impl_test};
use crate::{About, Accuracy, Alpha, Error, Outcome, Sample, Table};

/// Divisions of [0, 1]. Each divides 100, so data typed to two decimals fills them evenly.
const DIVISIONS: [usize; 7] = [4, 5, 10, 20, 25, 50, 100];
const MIN_EXPECTED: usize = 5;

/// Good's serial test: successive pairs should fill a d × d grid evenly.
///
/// The pairs overlap and wrap round, so Pearson's ψ₂² for them is not chi-square. Its second
/// difference ψ₂² − 2ψ₁² is, with (d − 1)² degrees of freedom, and is nearly blind to the
/// frequencies of single values. The grid is as fine as lets a cell expect five pairs, up to
/// d = 100.
///
/// Good (1953), "The serial test for sampling numbers and other tests for randomness",
/// *Proceedings of the Cambridge Philosophical Society* 49.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Serial {}

impl Procedure for Serial {
    const NAME: &str = "serial";
    const ABOUT: About = About {
        detects: "successive pairs that crowd on to lines or into patches",
        ties: "a value on an edge goes to the cell above, as typed",
        least_size: 80,
        accuracy: Accuracy::Asymptotic,
        needs_hypothesis: true,
    };

    fn compute(&self, sample: &Sample, alpha: Alpha) -> Result<Outcome, Error> {
        let (n, uniforms) = (sample.len(), sample.uniforms()?);
        let d = DIVISIONS.into_iter().rfind(|d| d * d * MIN_EXPECTED <= n).unwrap_or(DIVISIONS[0]);
        let mut previous = cell(uniforms[n - 1], d as u32);
        let pair = |&u: &f64| {
            let current = cell(u, d as u32);
            std::mem::replace(&mut previous, current) * d + current
        };
        let pairs = histogram(d * d, uniforms.iter().map(pair));
        let singles: Vec<u64> = pairs.chunks(d).map(|row| row.iter().sum()).collect();

        let expected = n as f64 / (d * d) as f64;
        let term = |count: u64, expected: f64| (count as f64 - expected).powi(2) / expected;
        let psi_pairs: f64 = pairs.iter().map(|&count| term(count, expected)).sum();
        let psi_singles: f64 = singles.iter().map(|&count| term(count, n as f64 / d as f64)).sum();
        let worst = index_of_max(pairs.iter().map(|&count| term(count, expected)));
        let label = |i: usize| format!("[{}, {})", i as f64 / d as f64, (i + 1) as f64 / d as f64);
        let table =
            Table::new(&["u(i)", "u(i+1)", "O", "E", "(O − E)²/E"], d * d, &[worst], |i| {
                row![label(i / d), label(i % d), pairs[i], expected, term(pairs[i], expected)]
            });

        let amount = if pairs[worst] as f64 > expected { "often" } else { "seldom" };
        let df = (d - 1) * (d - 1);
        Ok(Outcome::new(Self::NAME, n, "∇²ψ²", (psi_pairs - 2.0 * psi_singles).max(0.0))
            .judged_as_chi_square(df, alpha)
            .of_independence("A value depends on the one before it.")
            .with_finding(format!(
                "pairs are spread unevenly: {} is followed by {} too {amount}",
                label(worst / d),
                label(worst % d)
            ))
            .with_count("divisions", d)
            .with_step(format!(
                "ψ₂² = Σ (O − E)²/E over {d} × {d} cells of pairs = {}",
                short(psi_pairs)
            ))
            .with_step(format!(
                "ψ₁² = Σ (O − E)²/E over {d} classes of values = {}",
                short(psi_singles)
            ))
            .with_formula("ψ₂² − 2ψ₁²")
            .with_step(format!("df = ({d} − 1)² = {df}"))
            .with_table(table)
            .on_uniforms_of(sample))
    }
}
impl_test!(Serial);
