//! Irreducible and primitive polynomials, and the period that any polynomial gives.
//!
//! Lidl and Niederreiter, *Finite Fields*, chapter 3.

use alloc::vec::Vec;

use num_integer::Integer;

use super::{Modulus, Polynomial};

/// Beyond this degree d, 2^d − 1 is not factored.
const MAX_FACTORED_DEGREE: usize = 128;

/// The larger degrees d for which 2^d − 1 is prime, up to the longest lag allowed.
const MERSENNE_EXPONENTS: [usize; 11] =
    [521, 607, 1279, 2203, 2281, 3217, 4253, 4423, 9689, 9941, 11213];

/// Rabin's test: x^(2^d) = x, and no factor's degree divides d properly.
pub(crate) fn is_irreducible(polynomial: &Polynomial) -> bool {
    let (degree, modulus) = (polynomial.degree(), Modulus::new(polynomial));
    let x = modulus.reduce(&Polynomial::from_exponents([1]));
    let mut power = x.clone();
    for step in 1..=degree {
        power = modulus.reduce(&power.squared());
        if step < degree && degree % step == 0 && !common_factor(polynomial, &power).is_one() {
            return false;
        }
    }
    power == x
}

/// Whether an irreducible polynomial's order is 2^d − 1, or `None` if that cannot be told.
pub(crate) fn is_primitive(irreducible: &Polynomial) -> Option<bool> {
    let degree = irreducible.degree();
    if MERSENNE_EXPONENTS.contains(&degree) {
        return Some(true);
    }
    Some(order(irreducible)? == all_ones(degree))
}

/// The least e with x^e = 1, for a polynomial with constant term 1 and a degree of at most 128.
pub(crate) fn order(polynomial: &Polynomial) -> Option<u128> {
    if polynomial.degree() > MAX_FACTORED_DEGREE {
        return None;
    }
    let modulus = Modulus::new(polynomial);
    let (mut rest, mut power) = (polynomial.clone(), Polynomial::from_exponents([1]));
    let mut order = 1_u128;
    for degree in 1..=polynomial.degree() {
        power = modulus.reduce(&power.squared());
        // Each irreducible factor of this degree, once.
        let mut factors = common_factor(&rest, &power);
        if !factors.is_one() {
            order = order.lcm(&order_dividing_all_ones(&factors, degree));
        }
        while !factors.is_one() {
            rest = rest.div_rem(&factors).0;
            factors = rest.gcd(&factors);
        }
    }
    // Repeated factors multiply the order by a power of two.
    while polynomial.degree() > 0 && !modulus.power_of_x(order.into()).is_one() {
        order *= 2;
    }
    Some(order)
}

/// gcd(polynomial, power − x).
fn common_factor(polynomial: &Polynomial, power: &Polynomial) -> Polynomial {
    let mut difference = Polynomial::from_exponents([1]);
    difference.add_shifted(power, 0);
    polynomial.gcd(&difference)
}

fn order_dividing_all_ones(factors: &Polynomial, degree: usize) -> u128 {
    let modulus = Modulus::new(factors);
    let mut order = all_ones(degree);
    for prime in primes_of_all_ones(degree) {
        while order.is_multiple_of(prime) && modulus.power_of_x((order / prime).into()).is_one() {
            order /= prime;
        }
    }
    order
}

fn all_ones(bits: usize) -> u128 {
    u128::MAX >> (128 - bits)
}

/// The primes of 2^d − 1. Taking out those of each 2^e − 1 with e | d first keeps the rest easy.
fn primes_of_all_ones(degree: usize) -> Vec<u128> {
    let mut primes: Vec<u128> = Vec::new();
    for divisor in (1..=degree).filter(|&divisor| degree.is_multiple_of(divisor)) {
        let mut rest = all_ones(divisor);
        for &prime in &primes {
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
        }
        if rest > 1 {
            let found = machine_factor::factorize_128(rest);
            primes.extend(&found.factors[..found.len]);
        }
    }
    primes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_all_ones_number_is_factored_whole() {
        for degree in 1..=MAX_FACTORED_DEGREE {
            let mut rest = all_ones(degree);
            for prime in primes_of_all_ones(degree) {
                assert_eq!(prime % 2, 1);
                while rest.is_multiple_of(prime) {
                    rest /= prime;
                }
            }
            assert_eq!(rest, 1, "2^{degree} - 1");
        }
    }
}
