//! The standard normal distribution.
//!
//! The quantile is algorithm AS 241 of Wichura (1988).

use std::f64::consts::FRAC_1_SQRT_2;

use super::elementary::{at_least, at_most, ln, polynomial};
use super::quadrature::continued_fraction;
use super::stirling::LN_SQRT_TAU;
use super::{nonzero, one};

/// The central formula covers |u − ½| up to this.
const CENTRE: f64 = 0.425;
/// e^-25, where the far tail's formula takes over.
const FAR: f64 = 1.388_794_386_496_402e-11;

/// A numerator and a denominator.
type Rational = [[f64; 8]; 2];

#[rustfmt::skip]
const CENTRAL: Rational = [
    [3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946,
     45921.95393154987, 67265.7709270087, 33430.57558358813, 2509.0809287301227],
    [1.0, 42.31333070160091, 687.1870074920579, 5394.196021424751,
     21213.794301586597, 39307.89580009271, 28729.085735721943, 5226.495278852854],
];
#[rustfmt::skip]
const NEAR_TAIL: Rational = [
    [1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045,
     1.2704582524523684, 0.2417807251774506, 0.022723844989269184, 7.745450142783414e-4],
    [1.0, 2.053191626637759, 1.6763848301838038, 0.6897673349851,
     0.14810397642748008, 0.015198666563616457, 5.475938084995345e-4, 1.0507500716444169e-9],
];
#[rustfmt::skip]
const FAR_TAIL: Rational = [
    [6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487,
     0.026532189526576124, 0.0012426609473880784, 2.7115555687434876e-5, 2.0103343992922881e-7],
    [1.0, 0.599832206555888, 0.1369298809227358, 0.014875361290850615,
     7.868691311456133e-4, 1.8463183175100548e-5, 1.421511758316446e-7, 2.0442631033899397e-15],
];

pub(crate) fn cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

pub(crate) fn ln_cdf(z: f64) -> f64 {
    match z {
        f64::NEG_INFINITY => z,
        // Laplace's fraction for the density over the tail: Abramowitz and Stegun (1964), 26.2.14.
        ..-30.0 => ln_density(z) - libm::log(continued_fraction(-z, |m| (m, -z))),
        ..0.0 => libm::log(cdf(z)),
        _ => libm::log1p(-cdf(-z)),
    }
}

pub(crate) fn ln_density(z: f64) -> f64 {
    -0.5 * z * z - LN_SQRT_TAU
}

fn rational(r: f64, [numerator, denominator]: &Rational) -> f64 {
    polynomial(r, numerator) / polynomial(r, denominator)
}

pub(crate) fn quantile(u: f64) -> f64 {
    let q = u - 0.5;
    if q.abs() <= CENTRE {
        return q * rational(CENTRE * CENTRE - q * q, &CENTRAL);
    }
    let size = match at_least(at_most(u, 1.0 - u), 0.0) {
        p @ FAR.. => rational((-one(p, ln)).sqrt() - 1.6, &NEAR_TAIL),
        p => rational((-libm::log(nonzero(p))).sqrt() - 5.0, &FAR_TAIL),
    };
    size.copysign(q)
}
