//! Factors, orders and linear congruences.

use alloc::vec::Vec;

use num_integer::Integer;

use crate::modular::Modulus;

/// The primes of `n` with their powers, in order, for n from 1 to 2^64.
pub(crate) fn factors(n: u128) -> Vec<(u128, u32)> {
    let twos = n.trailing_zeros();
    let mut all = Vec::from_iter((twos > 0).then_some((2, twos)));
    if n >> twos > 1 {
        let found = machine_factor::factorize((n >> twos) as u64);
        let powers = found.factors.into_iter().zip(found.powers).take(found.len);
        all.extend(powers.map(|(prime, power)| (u128::from(prime), u32::from(power))));
    }
    all.sort_unstable();
    all
}

/// The least divisor of `multiple` that `returns`, which must hold for just the multiples of one
/// number. `primes` must include every prime of `multiple`.
pub(crate) fn least_divisor(
    multiple: u128,
    primes: &[u128],
    returns: impl Fn(u128) -> bool,
) -> u128 {
    primes.iter().fold(multiple, |mut steps, &prime| {
        while steps.is_multiple_of(prime) && returns(steps / prime) {
            steps /= prime;
        }
        steps
    })
}

/// Carmichael's λ(m): the largest order that a multiplier can have.
pub(super) fn carmichael(factors: &[(u128, u32)]) -> u128 {
    factors.iter().fold(1, |lcm, &(prime, power)| match (prime, power) {
        (2, 3..) => lcm.lcm(&(1 << (power - 2))),
        _ => lcm.lcm(&((prime - 1) * prime.pow(power - 1))),
    })
}

/// The numbers `first`, `first + step`, … below a modulus that `step` divides.
#[derive(Clone, Copy, Debug)]
pub(super) struct Solutions {
    pub(super) first: u64,
    pub(super) step: u128,
}

impl Solutions {
    pub(super) const ALL: Self = Self { first: 0, step: 1 };

    /// Those of these x for which factor·x ≡ target, both being reduced already.
    pub(super) fn solving(self, factor: u64, target: u64, modulus: Modulus) -> Option<Self> {
        // With x = first + step·k, this is one congruence in k.
        let m = modulus.get() as i128;
        let slope = (u128::from(factor) * self.step % modulus.get()) as i128;
        let gap =
            (i128::from(target) - i128::from(modulus.mul_add(factor, self.first, 0))).rem_euclid(m);
        let euclid = slope.extended_gcd(&m);
        if gap % euclid.gcd != 0 {
            return None;
        }
        let choices = m / euclid.gcd;
        let k = (gap / euclid.gcd) as u128 * euclid.x.rem_euclid(choices) as u128 % choices as u128;
        Some(Self { first: self.first + (self.step * k) as u64, step: self.step * choices as u128 })
    }
}
