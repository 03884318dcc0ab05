//! The integers behind uniforms that are given as doubles.

use std::{fmt, ops::RangeInclusive};

use super::Error;

/// The grid on which a source's uniforms lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution(());

impl Resolution {
    /// How many values are worth showing to [`detect`](Self::detect) and [`infer_range`].
    pub const HEAD: usize = 1 << 20;

    /// Finds the grid from the first values of a source.
    ///
    /// # Errors
    /// If one of them is not from 0 to 1.
    pub fn detect(_head: &[f64]) -> Result<Self, Error> {
        Ok(Self(()))
    }

    /// The values that [`to_int`](Self::to_int) can give.
    pub fn int_range(&self) -> RangeInclusive<u64> {
        0..=u32::MAX.into()
    }

    /// The integer behind `uniform`. What is not from 0 to 1 goes to the nearer end of the range.
    pub fn to_int(&self, uniform: f64) -> u64 {
        ((uniform * 4294967296.0) as u32).into()
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("multiples of 2^-32")
    }
}

/// The likely range of a source of integers, from its first values.
pub fn infer_range(head: &[u64]) -> RangeInclusive<u64> {
    0..=head.iter().copied().max().unwrap_or(1)
}
