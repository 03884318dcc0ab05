//! A distance along a sequence.

use core::fmt;

/// A number of steps below 2^256. A far stream starts beyond what `u128` can count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Steps {
    high: u128,
    low: u128,
}

impl Steps {
    /// The exact product `a`·`b`.
    pub fn product(a: u128, b: u128) -> Self {
        let (low, high) = a.carrying_mul(b, 0);
        Self { high, low }
    }

    /// The binary digits from the leading 1 down, as square-and-multiply takes them.
    pub fn bits(self) -> impl Iterator<Item = bool> {
        let digits = |half: u128| (0..128).rev().map(move |place| half >> place & 1 == 1);
        digits(self.high).chain(digits(self.low)).skip_while(|&bit| !bit)
    }

    /// The number, if it fits.
    pub fn to_u128(self) -> Option<u128> {
        (self.high == 0).then_some(self.low)
    }

    pub(crate) const TWO_TO_128: Self = Self { high: 1, low: 0 };

    /// Exact for spacings up to 2^192.
    pub(crate) fn times(self, count: u64) -> Self {
        let Self { high, low } = Self::product(self.low, count.into());
        Self { high: high + self.high * u128::from(count), low }
    }
}

impl From<u128> for Steps {
    fn from(low: u128) -> Self {
        Self { high: 0, low }
    }
}

/// A large power of two is shown as such, and anything else in full.
impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_power_of_two = self.high.count_ones() + self.low.count_ones() == 1;
        match self.to_u128() {
            Some(steps) if !is_power_of_two || steps < 1 << 32 => write!(f, "{steps}"),
            _ if is_power_of_two => write!(f, "2^{}", self.bits().count() - 1),
            _ => write!(f, "{}·2^128 + {}", self.high, self.low),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{string::ToString, vec::Vec};

    #[test]
    fn products_carry_past_128_bits() {
        assert_eq!(Steps::product(1 << 127, 8).to_string(), "2^130");
        assert_eq!(Steps::from(1 << 127).times(6), Steps::TWO_TO_128.times(3));
        assert_eq!(Steps::from(6).bits().collect::<Vec<_>>(), [true, true, false]);
        assert_eq!(Steps::from(0).bits().count(), 0);
    }
}
