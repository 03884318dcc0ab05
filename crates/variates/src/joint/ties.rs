//! Rank correlations under a normal copula, where values can tie.
//!
//! A value's grade is the mean of F just below it and F at it. As a function of the normal z that
//! it came from, the grade rises in steps. By Mehler's formula, two such functions of normals with
//! correlation ρ have the covariance Σ aₖ·bₖ·ρᵏ, where a and b are their Hermite coefficients.

use crate::{Distribution, Normal};

/// A part of a distribution without ties is treated as ties of at most one part in this many.
const CELLS: u32 = 1024;
/// The terms left out weigh less than 10^-4 for |ρ| ≤ 0.999.
const TERMS: usize = 4000;

/// The Hermite coefficients of a distribution's grade, from the first, scaled to variance 1.
pub(super) struct Grades(Vec<f64>);

impl Grades {
    pub(super) fn of(distribution: &dyn Distribution) -> Self {
        let mut edges = vec![0.0, 1.0];
        for cell in 0..=CELLS {
            let x = distribution.quantile(f64::from(cell) / f64::from(CELLS));
            edges.extend([distribution.cdf(x.next_down()), distribution.cdf(x)]);
        }
        edges.sort_by(f64::total_cmp);
        edges.dedup_by(|edge, kept| *edge - *kept < 1e-12);
        let cubes: f64 = edges.windows(2).map(|cell| (cell[1] - cell[0]).powi(3)).sum();
        let sd = ((1.0 - cubes) / 12.0).sqrt();
        let mut coefficients = vec![0.0; TERMS];
        let roots: Vec<f64> = (0..=TERMS).map(|k| (k as f64).sqrt()).collect();
        for around in edges.windows(3) {
            let (z, step) = (Normal::STANDARD.quantile(around[1]), (around[2] - around[0]) / 2.0);
            // A step at z adds step·φ(z)·hₖ(z)/√(k+1), with hₖ the orthonormal polynomials.
            let (mut before, mut term) = (0.0, step / sd * Normal::STANDARD.density(z));
            for (k, coefficient) in coefficients.iter_mut().enumerate() {
                *coefficient += term / roots[k + 1];
                (before, term) = (term, (z * term - roots[k] * before) / roots[k + 1]);
            }
        }
        Self(coefficients)
    }

    fn rank_correlation(&self, other: &Self, rho: f64) -> f64 {
        self.0.iter().zip(&other.0).rev().fold(0.0, |sum, (a, b)| (sum + a * b) * rho)
    }

    /// The ρ that gives this rank correlation, or else the strongest correlation of its sign.
    pub(super) fn normal_correlation(&self, other: &Self, rank: f64) -> Result<f64, f64> {
        let (mut weak, mut strong) = (0.0, rank.signum());
        let most = self.rank_correlation(other, strong);
        if most.abs() < rank.abs() {
            return Err(most);
        }
        for _ in 0..40 {
            let middle = (weak + strong) / 2.0;
            let is_weak = self.rank_correlation(other, middle).abs() < rank.abs();
            *(if is_weak { &mut weak } else { &mut strong }) = middle;
        }
        Ok(strong)
    }
}
