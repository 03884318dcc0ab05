//! A printed table of random digits, replayed.

use alloc::{sync::Arc, vec, vec::Vec};
use core::ops::RangeInclusive;

use crate::{Error, Generator, State, Uniforms, bridge, support};

/// A table of decimal digits, read a few at a time, as RAND's *A Million Random Digits* (1955) was.
///
/// The state is one word: how many groups have been read. Past its end the table gives zeros and
/// [`status`](Uniforms::status) reports that it has run out. For the same reason it is a fallible
/// `rand_core::TryRng`; wrap it in `rand_core::UnwrapErr` for `rand`.
///
/// ```
/// use prng_core::{DigitTable, Uniforms};
///
/// let mut table = DigitTable::new("10097 32533", 5)?;
/// assert_eq!([table.next_uniform(), table.next_uniform()], [0.10097, 0.32533]);
/// assert_eq!(table.remaining(), Some(0));
/// # Ok::<(), prng_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DigitTable {
    groups: Arc<[u64]>,
    modulus: u64,
    position: usize,
    spare_digits: usize,
}

impl DigitTable {
    /// Reads `text` in groups of `digits`. White space, commas and semicolons are ignored.
    ///
    /// # Errors
    /// If `digits` is not from 1 to 18, or the text holds anything else or no whole group.
    pub fn new(text: &str, digits: u32) -> Result<Self, Error> {
        if !(1..=18).contains(&digits) {
            return Err(Error::parameter("digits", digits, "from 1 to 18"));
        }
        let mut all = Vec::new();
        for (index, line) in text.lines().enumerate() {
            for symbol in line.chars().filter(|&c| !c.is_whitespace() && c != ',' && c != ';') {
                let Some(digit) = symbol.to_digit(10) else {
                    let found = format_args!("{symbol:?} (line {})", index + 1);
                    return Err(Error::parameter("the table", found, "made of digits"));
                };
                all.push(digit as u8);
            }
        }
        let groups = all.chunks_exact(digits as usize);
        if groups.len() == 0 {
            let allowed = format_args!("at least {digits} digits long");
            return Err(Error::parameter("the table", all.len(), allowed));
        }
        let number = |group: &[u8]| group.iter().fold(0, |n, &digit| 10 * n + u64::from(digit));
        Ok(Self {
            spare_digits: groups.remainder().len(),
            groups: groups.map(number).collect(),
            modulus: 10_u64.pow(digits),
            position: 0,
        })
    }

    /// How many digits at the end are too few to make a group.
    pub fn spare_digits(&self) -> usize {
        self.spare_digits
    }
}

impl Uniforms for DigitTable {
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_ratio(self.next_int(), self.modulus.into())
    }

    fn remaining(&self) -> Option<u64> {
        Some(self.groups.len().saturating_sub(self.position) as u64)
    }

    fn status(&self) -> Result<(), Error> {
        support::within(self.position as u64, self.groups.len() as u64)
    }
}

impl Generator for DigitTable {
    type Int = u64;

    fn int_range(&self) -> RangeInclusive<u64> {
        0..=self.modulus - 1
    }

    fn next_int(&mut self) -> u64 {
        let group = self.groups.get(self.position).copied();
        self.position = self.position.saturating_add(1);
        group.unwrap_or(0)
    }
}

impl State for DigitTable {
    fn state(&self) -> Vec<u64> {
        vec![self.position.min(self.groups.len()) as u64]
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let [position] = support::state_words(words, self.groups.len() as u64)?;
        self.position = position as usize;
        Ok(())
    }
}

bridge::impl_fallible_rand_core!(DigitTable);

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;
    use rand_core::TryRng;

    #[test]
    fn reports_its_end() {
        let mut table = DigitTable::new("12 34\n5", 2).unwrap();
        assert_eq!((table.next_int(), table.next_int(), table.spare_digits()), (12, 34, 1));
        assert_eq!(table.status(), Ok(()));
        assert_eq!(table.try_next_u32(), Err(Error::Exhausted(2)));
    }

    #[test]
    fn names_the_line_of_a_stray_symbol() {
        let message = DigitTable::new("123\n4x6", 3).unwrap_err().to_string();
        assert!(message.contains("'x' (line 2)"), "{message}");
    }
}
