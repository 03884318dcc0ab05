//! The triangular square root of a matrix of correlations.

use crate::Error;

/// A variance left over that is this small is rounding, and the axis follows from earlier ones.
const NEGLIGIBLE: f64 = 1e-12;
/// Narrowing a conflict down takes time in the fourth power of its axes.
const MAX_NARROWED: usize = 100;

/// The lower triangle L with L·Lᵀ = R, for a positive semidefinite R with ones on its diagonal.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cholesky {
    rows: Vec<Vec<f64>>,
}

impl Cholesky {
    /// `correlation` is asked only for pairs whose first axis is the later one.
    pub(super) fn new(
        size: usize,
        correlation: &dyn Fn(usize, usize) -> f64,
    ) -> Result<Self, Error> {
        let mut axes: Vec<usize> = (0..size).collect();
        let failed = match factor(&axes, correlation) {
            Ok(rows) => return Ok(Self { rows }),
            Err(failed) => failed,
        };
        axes.truncate(failed + 1);
        for index in (0..failed).rev().filter(|_| failed < MAX_NARROWED) {
            let axis = axes.remove(index);
            if factor(&axes, correlation).is_ok() {
                axes.insert(index, axis);
            }
        }
        Err(Error::Correlations { axes })
    }

    /// Whether an axis is independent of all before it.
    pub(super) fn stands_alone(&self, axis: usize) -> bool {
        self.rows[axis][..axis].iter().all(|&weight| weight == 0.0)
    }

    /// One coordinate of L·z. It reads no later coordinate of z.
    pub(super) fn mix(&self, axis: usize, z: &[f64]) -> f64 {
        dot(&self.rows[axis], z)
    }
}

/// The rows of the factor, or the first row that has none.
fn factor(
    axes: &[usize],
    correlation: &dyn Fn(usize, usize) -> f64,
) -> Result<Vec<Vec<f64>>, usize> {
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for (i, &axis) in axes.iter().enumerate() {
        let mut row = Vec::with_capacity(i + 1);
        for (j, above) in rows.iter().enumerate() {
            let left = correlation(axis, axes[j]) - dot(&row, above);
            if above[j] == 0.0 && left * left > NEGLIGIBLE {
                return Err(i);
            }
            row.push(if above[j] == 0.0 { 0.0 } else { left / above[j] });
        }
        let variance = 1.0 - dot(&row, &row);
        if variance < -NEGLIGIBLE {
            return Err(i);
        }
        row.push(if variance > NEGLIGIBLE { variance.sqrt() } else { 0.0 });
        rows.push(row);
    }
    Ok(rows)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
