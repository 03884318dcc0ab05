//! The normal copula.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::cholesky::Cholesky;
use super::ties::Grades;
use crate::{Distribution, Error, Normal, check};

/// Turns independent uniforms into ones with given rank correlations.
///
/// Each uniform becomes a normal, the normals are mixed to a correlation ρ, and each goes back
/// through Φ. For continuous distributions, Spearman's correlation r needs ρ = 2·sin(πr/6). Ties
/// weaken a correlation, so for discrete ones ρ is solved for, with tied values sharing their
/// mean rank. Cario and Nelson (1997). See the [module](super) for an example.
#[derive(Clone, Debug, PartialEq)]
pub struct NormalCopula {
    dimensions: usize,
    /// The axes that a pair names. The others are left alone.
    axes: Vec<usize>,
    factor: Cholesky,
}

impl NormalCopula {
    /// The copula under which variates of these distributions have these rank correlations.
    ///
    /// Each pair is two axes, counted from 0, and their correlation. Pairs left out have none.
    /// A correlation of 1 or −1 stands for the strongest that ties allow.
    ///
    /// # Errors
    /// If a pair is given twice or names no two axes, if a correlation is beyond ±1 or beyond what
    /// ties allow, or if the correlations cannot all hold at once.
    pub fn new(of: &[&dyn Distribution], pairs: &[(usize, usize, f64)]) -> Result<Self, Error> {
        let mut normal = BTreeMap::new();
        let mut grades = BTreeMap::new();
        for &(a, b, rank) in pairs {
            let (first, last) = (a.min(b), a.max(b));
            if first == last || last >= of.len() || normal.contains_key(&(last, first)) {
                let allowed = format_args!("two different axes below {}, given once", of.len());
                return Err(Error::parameter("a pair", (a, b), allowed));
            }
            check::require((-1.0..=1.0).contains(&rank), "a correlation", rank, "from -1 to 1")?;
            let rho = if rank == 0.0 || rank.abs() == 1.0 {
                rank
            } else if of[a].is_discrete() || of[b].is_discrete() {
                for axis in [a, b] {
                    grades.entry(axis).or_insert_with(|| Grades::of(of[axis]));
                }
                let solved = grades[&a].normal_correlation(&grades[&b], rank);
                solved.map_err(|most| Error::Ties { axes: [a, b], most })?
            } else {
                2.0 * libm::sin(PI * rank / 6.0)
            };
            normal.insert((last, first), rho);
        }
        let mut axes: Vec<usize> = pairs.iter().flat_map(|&(a, b, _)| [a, b]).collect();
        axes.sort_unstable();
        axes.dedup();
        let correlation = |i: usize, j: usize| *normal.get(&(axes[i], axes[j])).unwrap_or(&0.0);
        let factor = Cholesky::new(axes.len(), &correlation).map_err(|error| match error {
            Error::Correlations { axes: own } => {
                Error::Correlations { axes: own.iter().map(|&index| axes[index]).collect() }
            }
            other => other,
        })?;
        Ok(Self { dimensions: of.len().max(1), axes, factor })
    }

    /// How many coordinates a point has.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// Correlates whole points in place. An axis with no correlation to an earlier one keeps its
    /// uniforms.
    pub fn correlate(&self, points: &mut [f64]) {
        let mut z = vec![0.0; self.axes.len()];
        for point in points.chunks_exact_mut(self.dimensions) {
            for (index, &axis) in self.axes.iter().enumerate() {
                z[index] = Normal::STANDARD.quantile(point[axis]);
                if !self.factor.stands_alone(index) {
                    point[axis] = Normal::STANDARD.cdf(self.factor.mix(index, &z));
                }
            }
        }
    }
}
