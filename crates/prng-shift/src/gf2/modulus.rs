//! Arithmetic modulo one polynomial.

use alloc::vec::Vec;

use prng_core::{Steps, simd};

use super::{Polynomial, add};

/// Up to this many terms, flipping each term's bits is quicker than adding the whole polynomial.
const SPARSE_TERMS: usize = 1000;

/// A nonzero polynomial, in the form in which it reduces others fastest.
pub(crate) struct Modulus {
    degree: usize,
    form: Form,
}

enum Form {
    /// The polynomial at all 64 bit offsets, so that reducing is plain word-wise XOR.
    Dense(Vec<Polynomial>),
    /// The exponents of a few terms, the others at least a word below the first, as in a Twister.
    Sparse(Vec<usize>),
}

impl Modulus {
    pub(crate) fn new(polynomial: &Polynomial) -> Self {
        let degree = polynomial.degree();
        let terms: Vec<_> = (0..=degree).filter(|&power| polynomial.coefficient(power)).collect();
        let has_gap = terms.iter().rev().nth(1).is_some_and(|&second| second + 64 <= degree);
        let form = if has_gap && terms.len() <= SPARSE_TERMS {
            Form::Sparse(terms)
        } else {
            Form::Dense((0..64).map(|shift| polynomial.shifted(shift)).collect())
        };
        Self { degree, form }
    }

    pub(crate) fn reduce(&self, polynomial: &Polynomial) -> Polynomial {
        let (mut words, excess) = (polynomial.words().to_vec(), self.degree..polynomial.len());
        match &self.form {
            Form::Dense(shifted) => simd::vectorize(
                #[inline(always)]
                || {
                    for power in excess.rev() {
                        if words[power / 64] >> (power % 64) & 1 == 1 {
                            let shift = power - self.degree;
                            add(&mut words[shift / 64..], shifted[shift % 64].words());
                        }
                    }
                },
            ),
            Form::Sparse(terms) => {
                words.push(0);
                for power in excess.step_by(64).rev() {
                    let pair =
                        u128::from(words[power / 64 + 1]) << 64 | u128::from(words[power / 64]);
                    let quotient = u128::from((pair >> (power % 64)) as u64);
                    for term in terms {
                        let at = power - self.degree + term;
                        let product = quotient << (at % 64);
                        words[at / 64] ^= product as u64;
                        words[at / 64 + 1] ^= (product >> 64) as u64;
                    }
                }
            }
        }
        Polynomial::from_words(words)
    }

    pub(crate) fn power_of_x(&self, exponent: Steps) -> Polynomial {
        exponent.bits().fold(self.reduce(&Polynomial::from_exponents([0])), |power, bit| {
            self.reduce(&power.squared().shifted(bit.into()))
        })
    }
}
