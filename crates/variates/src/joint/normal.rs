//! The multivariate normal distribution.

use prng_core::Uniforms;

use super::cholesky::Cholesky;
use crate::{Distribution, Error, Normal, check};

/// Normal variates with given means and covariances: x = μ + L·z, where L·Lᵀ is the covariance.
///
/// Each coordinate takes one uniform, by inversion. The matrix may be singular.
///
/// ```
/// use variates::{joint::MultivariateNormal, prng_core::SplitMix64};
///
/// let height_and_weight = MultivariateNormal::new(&[170.0, 70.0], &[[81.0, 54.0], [54.0, 144.0]])?;
/// let mut person = [0.0; 2];
/// height_and_weight.fill(&mut SplitMix64::new(1), &mut person);
/// assert!((130.0..210.0).contains(&person[0]));
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct MultivariateNormal {
    means: Vec<f64>,
    sds: Vec<f64>,
    factor: Cholesky,
}

impl MultivariateNormal {
    /// The distribution with these means, and these rows of covariances.
    ///
    /// # Errors
    /// Unless the matrix is square, symmetric and positive semidefinite, with a positive variance
    /// for each of at least one mean, and all numbers are finite.
    pub fn new(means: &[f64], covariance: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        Self::from_rows(means, &covariance.iter().map(AsRef::as_ref).collect::<Vec<_>>())
    }

    fn from_rows(means: &[f64], rows: &[&[f64]]) -> Result<Self, Error> {
        let size = means.len();
        let mut lengths = rows.iter().map(|row| row.len()).chain([rows.len()]);
        if let Some(length) = lengths.find(|&length| length != size || size == 0) {
            let allowed = format_args!("the number of means, {size}, and at least 1");
            return Err(Error::parameter("each side of the covariance", length, allowed));
        }
        let mut sds = Vec::new();
        for (i, row) in rows.iter().enumerate() {
            check::finite("a mean", means[i])?;
            sds.push(check::positive("a variance", row[i])?.sqrt());
            for j in 0..i {
                let (below, above) = (check::finite("a covariance", row[j])?, rows[j][i]);
                let is_mirrored = (below - above).abs() <= 1e-12 * sds[i] * sds[j];
                let allowed = format_args!("the same as its mirror image, {above:?}");
                check::require(is_mirrored, "a covariance", below, allowed)?;
            }
        }
        let factor = Cholesky::new(size, &|i, j| rows[i][j] / sds[i] / sds[j])?;
        Ok(Self { means: means.into(), sds, factor })
    }

    /// How many coordinates a point has.
    pub fn dimensions(&self) -> usize {
        self.means.len()
    }

    /// Fills `out` with points, one after another. A last part of a point gets its first coordinates.
    pub fn fill(&self, source: &mut dyn Uniforms, out: &mut [f64]) {
        Normal::STANDARD.fill(source, out);
        for point in out.chunks_mut(self.dimensions()) {
            for axis in (0..point.len()).rev() {
                point[axis] = self.means[axis] + self.sds[axis] * self.factor.mix(axis, point);
            }
        }
    }
}
