//! The shortest vector of a small integer lattice, exactly.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

/// A shortest nonzero vector of the lattice that these independent rows span, given that its
/// entries fit `i64`.
pub(super) fn shortest_vector(rows: Vec<Vec<BigInt>>) -> Vec<i64> {
    let mut basis = Basis::new(rows);
    basis.reduce();
    let first = basis.rows[0].clone();
    let mut search = Search { basis: &basis, best_norm: dot(&first, &first), best: first };
    search.descend(&mut vec![0; basis.rows.len()], basis.rows.len(), 0.0);
    search.best.iter().filter_map(BigInt::to_i64).collect()
}

fn dot(left: &[BigInt], right: &[BigInt]) -> BigInt {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn ratio(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let float = |n: &BigInt| n.to_f64().unwrap_or(f64::INFINITY);
    float(numerator) / float(denominator)
}

/// A basis with its Gram–Schmidt data in integers: `d[i]` is the Gram determinant of the first i
/// rows, and `lambda[i][j]` is μ(i, j)·d[j + 1].
struct Basis {
    rows: Vec<Vec<BigInt>>,
    d: Vec<BigInt>,
    lambda: Vec<Vec<BigInt>>,
}

impl Basis {
    fn new(rows: Vec<Vec<BigInt>>) -> Self {
        let n = rows.len();
        let (mut d, mut lambda) = (vec![BigInt::from(1); n + 1], vec![vec![BigInt::ZERO; n]; n]);
        for i in 0..n {
            for j in 0..=i {
                let project = |u, k: usize| (&d[k + 1] * u - &lambda[i][k] * &lambda[j][k]) / &d[k];
                let u = (0..j).fold(dot(&rows[i], &rows[j]), project);
                *(if j < i { &mut lambda[i][j] } else { &mut d[i + 1] }) = u;
            }
        }
        Self { rows, d, lambda }
    }

    /// LLL reduction in integers: de Weger's variant, as in Cohen (1993), *A Course in
    /// Computational Algebraic Number Theory*, algorithm 2.6.7.
    fn reduce(&mut self) {
        let mut k = 1;
        while k < self.rows.len() {
            for j in (0..k).rev() {
                self.shorten(k, j);
            }
            let after_swap = &self.d[k + 1] * &self.d[k - 1] + self.lambda[k][k - 1].pow(2);
            if 4 * &after_swap < 3 * self.d[k].pow(2) {
                self.swap_down(k, after_swap / &self.d[k]);
                k = (k - 1).max(1);
            } else {
                k += 1;
            }
        }
    }

    /// Takes the nearest multiple of row j from row k.
    fn shorten(&mut self, k: usize, j: usize) {
        let twice: BigInt = 2 * &self.lambda[k][j];
        if twice.abs() <= self.d[j + 1] {
            return;
        }
        let multiple = (twice + &self.d[j + 1]).div_floor(&(2 * &self.d[j + 1]));
        self.lambda[k][j] -= &multiple * &self.d[j + 1];
        for matrix in [&mut self.rows, &mut self.lambda] {
            let (before, after) = matrix.split_at_mut(k);
            after[0].iter_mut().zip(&before[j]).for_each(|(entry, by)| *entry -= &multiple * by);
        }
    }

    fn swap_down(&mut self, k: usize, new_d: BigInt) {
        self.rows.swap(k, k - 1);
        self.lambda.swap(k, k - 1);
        let link = core::mem::take(&mut self.lambda[k - 1][k - 1]);
        for row in &mut self.lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&self.d[k + 1] * &row[k - 1] - &link * &old) / &self.d[k];
            row[k - 1] = (&new_d * old + &link * &row[k]) / &self.d[k + 1];
        }
        (self.lambda[k][k - 1], self.d[k]) = (link, new_d);
    }
}

/// Fincke and Pohst's (1985) enumeration. Doubles, with a margin, only prune it; the lengths that
/// are compared are exact.
struct Search<'a> {
    basis: &'a Basis,
    best: Vec<BigInt>,
    best_norm: BigInt,
}

impl Search<'_> {
    /// Tries every value of the first `free` coefficients, the others having `used` up some length.
    fn descend(&mut self, coefficients: &mut [i64], free: usize, used: f64) {
        let Some(level) = free.checked_sub(1) else {
            return self.consider(coefficients);
        };
        let Basis { d, lambda, .. } = self.basis;
        let shift = |i: usize| coefficients[i] as f64 * ratio(&lambda[i][level], &d[free]);
        let centre = -(free..coefficients.len()).map(shift).sum::<f64>();
        let length = ratio(&d[free], &d[level]);
        let room = ratio(&self.best_norm, &d[0]) * (1.0 + 1e-9) - used;
        let reach = libm::sqrt(room.max(0.0) / length);
        for value in libm::ceil(centre - reach) as i64..=libm::floor(centre + reach) as i64 {
            coefficients[level] = value;
            let offset = value as f64 - centre;
            self.descend(coefficients, level, used + offset * offset * length);
        }
    }

    fn consider(&mut self, coefficients: &[i64]) {
        let entry =
            |j: usize| self.basis.rows.iter().zip(coefficients).map(|(row, &c)| &row[j] * c).sum();
        let vector: Vec<BigInt> = (0..coefficients.len()).map(entry).collect();
        let norm = dot(&vector, &vector);
        if !norm.is_zero() && norm < self.best_norm {
            (self.best, self.best_norm) = (vector, norm);
        }
    }
}
