//! The spectral test.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;

use super::lattice::shortest_vector;

/// Hermite's constant γ to the power t, for t from 2 to 8.
const HERMITE: [f64; 7] = [4.0 / 3.0, 2.0, 4.0, 8.0, 64.0 / 3.0, 64.0, 256.0];

/// How coarse an LCG's lattice is in one dimension t.
///
/// All its t-tuples of uniforms lie on parallel planes 1/ν apart, and no such planes are farther.
///
/// Coveyou and MacPherson (1967), "Fourier analysis of uniform random number generators", *JACM*
/// 14; the merit is that of Fishman and Moore (1986).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectral {
    /// The dimension t.
    pub dimension: usize,
    /// ν², exactly.
    pub nu_squared: u128,
    /// ν over the most that any lattice of this density allows, from 0 to 1.
    pub merit: f64,
    /// The planes' normal h: h₁·u(i) + h₂·u(i + 1) + … is the same modulo 1 for every i.
    pub normal: Vec<i64>,
}

pub(crate) fn spectral_test(a: u64, m: u128) -> Vec<Spectral> {
    let in_dimension = |(dimension, hermite): (usize, f64)| {
        // The integer vectors h with h₁ + h₂·a + … + h_t·a^(t − 1) ≡ 0 mod m.
        let mut basis = vec![vec![BigInt::ZERO; dimension]; dimension];
        basis[0][0] = m.into();
        let mut power = 1;
        for (i, row) in basis.iter_mut().enumerate().skip(1) {
            power = power * u128::from(a) % m;
            (row[0], row[i]) = (-BigInt::from(power), 1.into());
        }
        let mut normal = shortest_vector(basis);
        if normal.iter().find(|&&h| h != 0).is_some_and(|&h| h < 0) {
            normal.iter_mut().for_each(|h| *h = -*h);
        }
        let nu_squared: u128 = normal.iter().map(|&h| u128::from(h.unsigned_abs()).pow(2)).sum();
        let best = libm::pow(libm::sqrt(hermite) * m as f64, 1.0 / dimension as f64);
        Spectral { dimension, nu_squared, merit: libm::sqrt(nu_squared as f64) / best, normal }
    };
    (2..).zip(HERMITE).map(in_dimension).collect()
}
