//! Exact arithmetic for moduli up to 2^64, and the jumps built on it.

use alloc::{vec, vec::Vec};

use prng_core::{Error, Steps};

/// A modulus from 1 to 2^64.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Modulus {
    largest: u64,
}

impl Modulus {
    pub(crate) fn new(m: u128, least: u128) -> Result<Self, Error> {
        if !(least..=1 << 64).contains(&m) {
            return Err(Error::parameter("the modulus m", m, format_args!("from {least} to 2^64")));
        }
        Ok(Self::of(m))
    }

    /// For a modulus known to be in range.
    pub(crate) const fn of(m: u128) -> Self {
        Self { largest: (m - 1) as u64 }
    }

    #[inline]
    pub(crate) const fn get(self) -> u128 {
        self.largest as u128 + 1
    }

    /// m − 1.
    #[inline]
    pub(crate) const fn largest(self) -> u64 {
        self.largest
    }

    #[inline]
    pub(crate) const fn is_power_of_two(self) -> bool {
        self.largest & self.largest.wrapping_add(1) == 0
    }

    pub(crate) const fn reduce(self, x: u64) -> u64 {
        (x as u128 % self.get()) as u64
    }

    /// a·x + c, all three being reduced already.
    #[inline]
    pub(crate) const fn mul_add(self, a: u64, x: u64, c: u64) -> u64 {
        if self.is_power_of_two() {
            a.wrapping_mul(x).wrapping_add(c) & self.largest
        } else if self.largest >> 32 == 0 {
            (a * x + c) % (self.largest + 1)
        } else {
            ((a as u128 * x as u128 + c as u128) % self.get()) as u64
        }
    }

    /// The multiplier and increment that take x ↦ a·x + c `steps` times at once.
    pub(crate) fn affine_power(self, a: u64, c: u64, steps: Steps) -> (u64, u64) {
        affine_power((a, c), (self.reduce(1), 0), steps, |a, x, c| self.mul_add(a, x, c))
    }

    /// Moves the window of a recurrence x(n + k) = Σ cᵢ·x(n + i) on by `steps`.
    ///
    /// With g = z^steps modulo the characteristic polynomial, x(n + steps) = Σ gᵢ·x(n + i).
    pub(crate) fn jump_window(self, window: &mut [u64], coefficients: &[u64], steps: Steps) {
        let order = window.len();
        let mut power = vec![0; order];
        power[0] = self.reduce(1);
        for bit in steps.bits() {
            let mut product = vec![0; 2 * order];
            for (i, &factor) in power.iter().enumerate() {
                self.add_multiple(&mut product[i + usize::from(bit)..], factor, &power);
            }
            for top in (order..2 * order).rev() {
                let factor = product[top];
                self.add_multiple(&mut product[top - order..], factor, coefficients);
            }
            power.copy_from_slice(&product[..order]);
        }
        let mut sequence: Vec<u64> = window.to_vec();
        for start in 0..order {
            sequence.push(self.dot(coefficients, &sequence[start..]));
            window[start] = self.dot(&power, &sequence[start..]);
        }
    }

    fn add_multiple(self, sum: &mut [u64], factor: u64, terms: &[u64]) {
        sum.iter_mut().zip(terms).for_each(|(sum, &term)| *sum = self.mul_add(factor, term, *sum));
    }

    fn dot(self, left: &[u64], right: &[u64]) -> u64 {
        left.iter().zip(right).fold(0, |sum, (&a, &b)| self.mul_add(a, b, sum))
    }
}

/// The map x ↦ a·x + c taken `steps` times, by squaring.
///
/// Brown (1994), "Random number generation with arbitrary strides", *Trans. Am. Nucl. Soc.* 71.
pub(crate) fn affine_power<T: Copy>(
    (a, c): (T, T),
    (one, zero): (T, T),
    steps: Steps,
    mul_add: impl Fn(T, T, T) -> T,
) -> (T, T) {
    let then = |(a1, c1), (a2, c2)| (mul_add(a2, a1, zero), mul_add(a2, c1, c2));
    steps.bits().fold((one, zero), |power, bit| {
        let squared = then(power, power);
        if bit { then(squared, (a, c)) } else { squared }
    })
}

/// The state of an LCG modulo 2^128, or any lower power of two, `steps` on.
pub(crate) fn jump_wrapping(x: u128, a: u128, c: u128, steps: Steps) -> u128 {
    let mul_add = |a: u128, x, c| a.wrapping_mul(x).wrapping_add(c);
    let (a, c) = affine_power((a, c), (1, 0), steps, mul_add);
    mul_add(a, x, c)
}

/// 1, 1 + a, 1 + a + a², … modulo 2^128.
///
/// With d = x(1) − x(0), an LCG's x(i) is x(0) + d times the i-th of these, whatever its
/// increment. So a block of outputs needs no chain of dependent multiplications.
pub(crate) const fn geometric_sums<const N: usize>(a: u128) -> [u128; N] {
    let mut sums = [1_u128; N];
    let mut i = 1;
    while i < N {
        sums[i] = sums[i - 1].wrapping_mul(a).wrapping_add(1);
        i += 1;
    }
    sums
}

/// The `width` bits from `shift` up of each of `values`, as 32-bit limbs for vector lanes.
pub(crate) const fn limbs<const N: usize>(values: &[u128; N], shift: u32, width: u32) -> [u32; N] {
    let mut limbs = [0; N];
    let mut i = 0;
    while i < N {
        limbs[i] = (values[i] >> shift & ((1 << width) - 1)) as u32;
        i += 1;
    }
    limbs
}
