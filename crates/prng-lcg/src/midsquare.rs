//! Von Neumann's mid-square method.

use alloc::{format, string::String, vec, vec::Vec};
use core::ops::RangeInclusive;

use prng_core::{Cycle, Error, Generator, Recurrence, State, Uniforms, support};

/// Square the last value, pad it to twice as many digits, and keep the middle ones.
///
/// It soon falls into a short cycle, often at 0, and no theory says when. The uniform is the value
/// over 10^digits, and the state is the last value.
///
/// Von Neumann (1951), "Various techniques used in connection with random digits".
///
/// ```
/// use prng_lcg::{Generator, MidSquare};
///
/// // 1234² = 01 5227 56
/// assert_eq!(MidSquare::new(4, 1234)?.next_int(), 5227);
/// # Ok::<(), prng_lcg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MidSquare {
    /// 10^(digits/2).
    half: u64,
    x: u64,
}

impl MidSquare {
    /// Starts from `seed`, keeping `digits` digits.
    ///
    /// # Errors
    /// If `digits` is not even and from 2 to 18, or the seed has more digits.
    pub fn new(digits: u32, seed: u64) -> Result<Self, Error> {
        if !digits.is_multiple_of(2) || !(2..=18).contains(&digits) {
            return Err(Error::parameter("digits", digits, "an even number from 2 to 18"));
        }
        if seed >= 10_u64.pow(digits) {
            return Err(Error::parameter(
                "the seed",
                seed,
                format_args!("at most {digits} digits long"),
            ));
        }
        Ok(Self { half: 10_u64.pow(digits / 2), x: seed })
    }

    /// ⌊x²/half⌋ mod half², worked on the halves of x so that it fits 64 bits.
    #[inline]
    fn middle_of_square(&self, x: u64) -> u64 {
        let (high, low) = (x / self.half, x % self.half);
        let middle = high * high % self.half * self.half + 2 * high * low + low * low / self.half;
        middle % (self.half * self.half)
    }

    /// How many digits are kept.
    pub fn digits(&self) -> u32 {
        2 * self.half.ilog10()
    }

    /// The tail and period from here, if they show within `max_steps`.
    pub fn cycle(&self, max_steps: u64) -> Option<Cycle> {
        prng_core::find_cycle(self.x, |x| self.middle_of_square(x), max_steps)
    }
}

impl Uniforms for MidSquare {
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_ratio(self.next_int(), self.half.pow(2).into())
    }
}

impl Generator for MidSquare {
    type Int = u64;

    fn int_range(&self) -> RangeInclusive<u64> {
        0..=self.half.pow(2) - 1
    }

    fn next_int(&mut self) -> u64 {
        self.x = self.middle_of_square(self.x);
        self.x
    }
}

impl State for MidSquare {
    fn state(&self) -> Vec<u64> {
        vec![self.x]
    }

    /// Zero is accepted, since the method gets there by itself.
    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        [self.x] = support::state_words(words, *self.int_range().end())?;
        Ok(())
    }
}

prng_core::impl_rand_core!(MidSquare);

impl Recurrence for MidSquare {
    fn rule(&self) -> String {
        let digits = self.digits();
        format!(
            "square x, pad it to {} digits and keep the middle {digits}; u = x/10^{digits}",
            2 * digits
        )
    }

    fn show_step(&self) -> String {
        let (x, digits) = (u128::from(self.x), self.digits() as usize);
        let square = format!("{:01$}", x * x, 2 * digits);
        let (left, rest) = square.split_at(digits / 2);
        let (middle, right) = rest.split_at(digits);
        format!("{x:0digits$}² = {left} {middle} {right} → {middle}")
    }

    fn cycle_within(&self, max_steps: u64) -> Option<Cycle> {
        self.cycle(max_steps)
    }
}

prng_core::impl_serde!(
    MidSquare,
    "midsquare",
    |g: &MidSquare| [("digits", format!("{}", g.digits()))],
    |stored| Self::new(stored.one("digits")?, 0)
);
