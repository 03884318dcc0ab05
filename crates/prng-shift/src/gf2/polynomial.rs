//! A polynomial over GF(2), packed into words.

use alloc::{vec, vec::Vec};

use super::add;

/// Bit i is the coefficient of x^i. The last word is never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polynomial {
    words: Vec<u64>,
}

impl Polynomial {
    pub(crate) fn from_words(mut words: Vec<u64>) -> Self {
        while words.last() == Some(&0) {
            words.pop();
        }
        Self { words }
    }

    /// The sum of x^e over `exponents`.
    pub(crate) fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut words = Vec::new();
        for exponent in exponents {
            words.resize(words.len().max(exponent / 64 + 1), 0);
            words[exponent / 64] ^= 1 << (exponent % 64);
        }
        Self::from_words(words)
    }

    /// The characteristic polynomial of the shortest recurrence that `bits` obey.
    ///
    /// Massey (1969), "Shift-register synthesis and BCH decoding", *IEEE Trans. Inf. Theory* 15.
    pub(crate) fn minimal(bits: impl Iterator<Item = bool>) -> Self {
        let bits: Vec<bool> = bits.collect();
        let last = bits.len().saturating_sub(1);
        // Reversed, so that the latest bits line up with the connection polynomial.
        let mut reversed = vec![0_u64; bits.len() / 32 + 4];
        for (index, &bit) in bits.iter().enumerate() {
            reversed[(last - index) / 64] |= u64::from(bit) << ((last - index) % 64);
        }
        let one = Self::from_exponents([0]);
        let (mut connection, mut previous) = (one.clone(), one);
        let (mut length, mut gap) = (0, 1);
        for index in 0..bits.len() {
            if connection.dot(&reversed, last - index) {
                let before = (2 * length <= index).then(|| connection.clone());
                connection.add_shifted(&previous, gap);
                if let Some(before) = before {
                    (previous, length, gap) = (before, index + 1 - length, 0);
                }
            }
            gap += 1;
        }
        Self::from_exponents((0..=length).filter(|&i| connection.coefficient(length - i)))
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// The degree plus one; 0 for the zero polynomial.
    pub(crate) fn len(&self) -> usize {
        64 * self.words.len() - self.words.last().map_or(0, |word| word.leading_zeros() as usize)
    }

    pub(crate) fn degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub(crate) fn is_one(&self) -> bool {
        self.words == [1]
    }

    #[inline]
    pub(crate) fn coefficient(&self, power: usize) -> bool {
        self.words.get(power / 64).is_some_and(|word| word >> (power % 64) & 1 == 1)
    }

    /// This times x^shift.
    pub(crate) fn shifted(&self, shift: usize) -> Self {
        let mut product = Self::default();
        product.add_shifted(self, shift);
        product
    }

    /// Adds `other` times x^shift.
    pub(crate) fn add_shifted(&mut self, other: &Self, shift: usize) {
        let (skip, bits) = (shift / 64, shift % 64);
        let mut words = core::mem::take(&mut self.words);
        words.resize(words.len().max(other.words.len() + skip + 1), 0);
        if bits == 0 {
            add(&mut words[skip..], &other.words);
        } else {
            words[skip..].iter_mut().zip(&other.words).for_each(|(sum, w)| *sum ^= w << bits);
            let carried = words[skip + 1..].iter_mut().zip(&other.words);
            carried.for_each(|(sum, w)| *sum ^= w >> (64 - bits));
        }
        *self = Self::from_words(words);
    }

    /// Squaring only spreads the bits out, since the cross terms cancel.
    pub(crate) fn squared(&self) -> Self {
        fn spread(half: u64) -> u64 {
            let x = (half | half << 16) & 0x0000_ffff_0000_ffff;
            let x = (x | x << 8) & 0x00ff_00ff_00ff_00ff;
            let x = (x | x << 4) & 0x0f0f_0f0f_0f0f_0f0f;
            let x = (x | x << 2) & 0x3333_3333_3333_3333;
            (x | x << 1) & 0x5555_5555_5555_5555
        }
        let halves = self.words.iter().flat_map(|&word| [word & 0xffff_ffff, word >> 32]);
        Self::from_words(halves.map(spread).collect())
    }

    /// The quotient and remainder by a nonzero divisor.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let (mut powers, mut rest) = (Vec::new(), self.clone());
        while let Some(power) = rest.len().checked_sub(divisor.len()) {
            rest.add_shifted(divisor, power);
            powers.push(power);
        }
        (Self::from_exponents(powers), rest)
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.len() > 0 {
            let rest = a.div_rem(&b).1;
            a = core::mem::replace(&mut b, rest);
        }
        a
    }

    /// The parity of these coefficients and the bits of `words` from `offset` on.
    fn dot(&self, words: &[u64], offset: usize) -> bool {
        let (words, bits) = (&words[offset / 64..], offset % 64);
        let aligned = words.iter().zip(&words[1..]).map(|(a, b)| a >> bits | b << 1 << (63 - bits));
        aligned.zip(&self.words).fold(0, |sum, (a, b)| sum ^ a & b).count_ones() % 2 == 1
    }
}
