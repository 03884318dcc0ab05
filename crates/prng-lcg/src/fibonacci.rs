//! The Fibonacci generator.

use alloc::{format, string::String, vec::Vec};
use core::ops::RangeInclusive;

use num_integer::Integer;
use prng_core::{
    Cycle, Error, Generator, Jump, Recurrence, State, Steps, StreamLayout, Uniforms, support,
};

use crate::{modular::Modulus, theory};

/// x(i + 1) = (x(i) + x(i − 1)) mod m.
///
/// A value never lies strictly between the two before it, where chance would put a third of them.
/// The uniform is x/m, and the state is the last two values, the older first.
///
/// Knuth, *The Art of Computer Programming*, volume 2, section 3.2.2.
///
/// ```
/// use prng_lcg::{Fibonacci, Generator};
///
/// let mut sums = Fibonacci::new(10, 7)?;
/// assert_eq!([sums.next_int(), sums.next_int(), sums.next_int()], [8, 9, 7]);
/// # Ok::<(), prng_lcg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fibonacci {
    modulus: Modulus,
    pair: [u64; 2],
}

impl Fibonacci {
    /// Starts from x(0) = `seed` mod `m` and x(1) = 1.
    ///
    /// # Errors
    /// If `m` is not from 2 to 2^64.
    pub fn new(m: u128, seed: u64) -> Result<Self, Error> {
        let modulus = Modulus::new(m, 2)?;
        Ok(Self { modulus, pair: [modulus.reduce(seed), 1] })
    }

    /// The modulus.
    pub fn m(&self) -> u128 {
        self.modulus.get()
    }

    /// The period from this state. There is no tail.
    ///
    /// Wall (1960), "Fibonacci series modulo m", *American Mathematical Monthly* 67.
    pub fn period(&self) -> u128 {
        let (mut multiple, mut primes) = (1_u128, alloc::vec![2]);
        for (prime, power) in theory::factors(self.m()) {
            let modulo_prime = match prime % 5 {
                0 => 20,
                1 | 4 => prime - 1,
                _ => 2 * (prime + 1),
            };
            multiple = multiple.lcm(&(modulo_prime * prime.pow(power - 1)));
            primes.push(prime);
            primes.extend(theory::factors(modulo_prime / 2).iter().map(|&(prime, _)| prime));
        }
        theory::least_divisor(multiple, &primes, |steps| {
            let mut jumped = self.clone();
            jumped.jump(steps);
            jumped == *self
        })
    }
}

impl Uniforms for Fibonacci {
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_ratio(self.next_int(), self.m())
    }
}

impl Generator for Fibonacci {
    type Int = u64;

    fn int_range(&self) -> RangeInclusive<u64> {
        0..=self.modulus.largest()
    }

    fn next_int(&mut self) -> u64 {
        let [older, newer] = self.pair;
        self.pair = [newer, self.modulus.mul_add(1, newer, older)];
        self.pair[1]
    }
}

impl Jump for Fibonacci {
    fn jump_by(&mut self, steps: Steps) {
        self.modulus.jump_window(&mut self.pair, &[1, 1], steps);
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(self.period()))
    }
}

impl State for Fibonacci {
    fn state(&self) -> Vec<u64> {
        self.pair.to_vec()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        let pair = support::state_words(words, self.modulus.largest())?;
        support::nonzero(&pair, "the state").map(|()| self.pair = pair)
    }
}

prng_core::impl_rand_core!(Fibonacci);

impl Recurrence for Fibonacci {
    fn rule(&self) -> String {
        format!("x is the sum of the last two values mod {m}, and u = x/{m}", m = self.m())
    }

    fn show_step(&self) -> String {
        let [older, newer] = self.pair;
        format!("({older} + {newer}) mod {} = {}", self.m(), self.clone().next_int())
    }

    fn cycle_within(&self, _max_steps: u64) -> Option<Cycle> {
        Some(Cycle { tail: 0, period: self.period() })
    }
}

prng_core::impl_serde!(
    Fibonacci,
    "fibonacci",
    |g: &Fibonacci| [("m", format!("{}", g.m()))],
    |stored| Self::new(stored.one("m")?, 0)
);
