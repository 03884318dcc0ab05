//! An LCG's parameters from its outputs.

use alloc::{vec, vec::Vec};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::number::{Solutions, factors};
use crate::{Lcg, modular::Modulus};

const LEAST_OUTPUTS: usize = 4;

/// An LCG that gives some outputs, and how many others do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovery {
    /// The generator, ready to give the next output. It has the least modulus that fits, which is
    /// the likeliest, and c = 0 if that fits.
    pub lcg: Lcg,
    /// Larger moduli that fit too, and may predict other values.
    pub other_moduli: Vec<u128>,
    /// How many multipliers fit this modulus. They all predict the same values.
    pub multipliers: u128,
}

/// Why no LCG was recovered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RecoveryError {
    /// There are too few outputs to say anything.
    #[error("recovering an LCG needs at least {LEAST_OUTPUTS} outputs, not {0}; ten are plenty")]
    TooFew(usize),
    /// The outputs do not settle the modulus.
    #[error("these outputs fit several LCGs and do not settle the modulus; give more of them")]
    Undetermined,
    /// No modulus up to 2^64 fits.
    #[error("no LCG fits: these are not whole, consecutive outputs of a congruential generator")]
    NoFit,
}

/// Finds a, c and m from consecutive outputs.
///
/// The differences t obey t(i + 1) ≡ a·t(i), so m divides every t(i + 2)·t(i) − t(i + 1)². Boyar
/// (1989), "Inferring sequences produced by pseudo-random number generators", *JACM* 36(1).
///
/// ```
/// use prng_lcg::{Generator, theory::recover};
///
/// let mut found = recover(&[10, 3, 0, 1, 6, 15])?.lcg;
/// assert_eq!((found.a(), found.c(), found.m(), found.next_int()), (5, 1, 16, 12));
/// # Ok::<(), prng_lcg::theory::RecoveryError>(())
/// ```
///
/// # Errors
/// If the outputs fit no LCG, or are too few to settle the modulus.
pub fn recover(outputs: &[u64]) -> Result<Recovery, RecoveryError> {
    if outputs.len() < LEAST_OUTPUTS {
        return Err(RecoveryError::TooFew(outputs.len()));
    }
    let largest = u128::from(outputs.iter().copied().max().unwrap_or(0));
    let mut multiple = BigInt::ZERO;
    for four in outputs.windows(4) {
        let [t0, t1, t2] = [0, 1, 2].map(|i| BigInt::from(four[i + 1]) - four[i]);
        let determinant = t2 * t0 - t1.pow(2);
        if multiple.is_zero() || !determinant.is_multiple_of(&multiple) {
            multiple = multiple.gcd(&determinant);
        }
        if !multiple.is_zero() && multiple <= largest.into() {
            return Err(RecoveryError::NoFit);
        }
    }
    let moduli = divisors(multiple).ok_or(RecoveryError::Undetermined)?;
    let mut fits = moduli.into_iter().filter(|&m| m > largest).filter_map(|m| fit(outputs, m));
    let (lcg, multipliers) = fits.next().ok_or(RecoveryError::NoFit)?;
    Ok(Recovery { lcg, other_moduli: fits.map(|(lcg, _)| lcg.m()).collect(), multipliers })
}

/// The divisors up to 2^64 in order, or `None` for zero or a number too hard to factor.
fn divisors(mut n: BigInt) -> Option<Vec<u128>> {
    const MAX_DIVISORS: usize = 1 << 20;
    let mut primes = Vec::new();
    let mut trials = 2..1_u128 << 16;
    let rest = loop {
        match n.to_u128() {
            Some(0) => return None,
            Some(rest) if rest <= 1 << 64 => break rest,
            _ => {}
        }
        let prime = trials.find(|&trial| (&n % trial).is_zero())?;
        let mut power = 0;
        while (&n % prime).is_zero() {
            (n, power) = (n / prime, power + 1);
        }
        primes.push((prime, power));
    };
    let mut all = vec![1_u128];
    for (prime, power) in primes.into_iter().chain(factors(rest)) {
        let multiples = |divisor| {
            let step = move |d: &u128| d.checked_mul(prime).filter(|&d| d <= 1 << 64);
            core::iter::successors(Some(divisor), step).take(power as usize + 1)
        };
        all = all.into_iter().flat_map(multiples).collect();
        if all.len() > MAX_DIVISORS {
            return None;
        }
    }
    all.sort_unstable();
    Some(all)
}

/// The generator with this modulus that gives the outputs, and how many multipliers do.
fn fit(outputs: &[u64], m: u128) -> Option<(Lcg, u128)> {
    let modulus = Modulus::of(m);
    let minus = |x: u64, y: u64| modulus.mul_add(modulus.largest(), y, x);
    let any_c = outputs.windows(3).try_fold(Solutions::ALL, |a, x| {
        a.solving(minus(x[1], x[0]), minus(x[2], x[1]), modulus)
    })?;
    let a = any_c.solving(outputs[0], outputs[1], modulus).unwrap_or(any_c).first;
    let c = minus(outputs[1], modulus.mul_add(a, outputs[0], 0));
    Some((Lcg::with_modulus(a, c, modulus, *outputs.last()?), m / any_c.step))
}
