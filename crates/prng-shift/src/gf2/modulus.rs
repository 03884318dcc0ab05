//! Arithmetic modulo one polynomial.

use alloc::vec::Vec;

use prng_core::{Steps, simd};

use super::{Polynomial, add};

/// A nonzero polynomial, kept at all 64 bit offsets so that reducing is plain word-wise XOR.
pub(crate) struct Modulus {
    degree: usize,
    shifted: Vec<Polynomial>,
}

impl Modulus {
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        let shifted = (0..64).map(|shift| polynomial.shifted(shift)).collect();
        Self { degree: polynomial.degree(), shifted }
    }

    pub(crate) fn reduce(&self, polynomial: &Polynomial) -> Polynomial {
        let mut words = polynomial.words().to_vec();
        simd::vectorize(
            #[inline(always)]
            || {
                for power in (self.degree..polynomial.len()).rev() {
                    if words[power / 64] >> (power % 64) & 1 == 1 {
                        let shift = power - self.degree;
                        add(&mut words[shift / 64..], self.shifted[shift % 64].words());
                    }
                }
            },
        );
        Polynomial::from_words(words)
    }

    pub(crate) fn power_of_x(&self, exponent: Steps) -> Polynomial {
        exponent.bits().fold(self.reduce(&Polynomial::from_exponents([0])), |power, bit| {
            self.reduce(&power.squared().shifted(bit.into()))
        })
    }
}
