//! L'Ecuyer's combination of multiplicative generators.

use alloc::{format, string::String, vec::Vec};
use core::ops::RangeInclusive;

use num_bigint::BigUint;
use num_integer::Integer;
use prng_core::{
    Cycle, Error, Generator, Jump, Recurrence, SplitMix64, State, Steps, StreamLayout, Uniforms,
    support,
};

use crate::{Lcg, modular::Modulus, theory};

/// z = (x₁ − x₂ + x₃ − …) mod (m₁ − 1), where each xⱼ comes from a multiplicative LCG of its own.
///
/// A z of 0 counts as m₁ − 1, and the uniform is z/m₁. The period is at most the least common
/// multiple of the components' periods. The state is the last x of each, none of them 0.
///
/// L'Ecuyer (1988), "Efficient and portable combined random number generators", *CACM* 31(6).
///
/// ```
/// use prng_lcg::{Combined, Generator, State};
///
/// let mut pair = Combined::new(&[3, 2], &[7, 5], 0)?;
/// pair.set_state(&[1, 1])?;
/// assert_eq!(pair.next_int(), 3 - 2);
/// # Ok::<(), prng_lcg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combined {
    components: Vec<Lcg>,
}

impl Combined {
    /// The most components allowed.
    pub const MAX_COMPONENTS: usize = 32;

    /// Components with these multipliers and moduli, seeded from SplitMix64.
    ///
    /// # Errors
    /// If the lists differ in length, are empty or too long, a modulus is below 2, or a multiplier
    /// shares a factor with its modulus.
    pub fn new(a: &[u64], m: &[u64], seed: u64) -> Result<Self, Error> {
        if !(1..=Self::MAX_COMPONENTS).contains(&m.len()) {
            let allowed = format_args!("from 1 to {}", Self::MAX_COMPONENTS);
            return Err(Error::parameter("the number of moduli m", m.len(), allowed));
        }
        if a.len() != m.len() {
            let allowed = format_args!("{}, one for each modulus", m.len());
            return Err(Error::parameter("the number of multipliers a", a.len(), allowed));
        }
        for (&a, &m) in a.iter().zip(m) {
            Modulus::new(m.into(), 2)?;
            if a.gcd(&m) != 1 {
                return Err(Error::parameter("a", a, format_args!("prime to its modulus {m}")));
            }
        }
        Ok(Self::seeded(a, m, seed))
    }

    /// The paper's 32-bit generator: a = 40014 and 40692, m = 2147483563 and 2147483399.
    pub fn lecuyer88(seed: u64) -> Self {
        Self::seeded(&[40014, 40692], &[2_147_483_563, 2_147_483_399], seed)
    }

    fn seeded(a: &[u64], m: &[u64], seed: u64) -> Self {
        let mut mixer = SplitMix64::new(seed);
        let component = |(&a, &m): (&u64, &u64)| {
            Lcg::with_modulus(a, 0, Modulus::of(m.into()), 1 + mixer.next_int() % (m - 1))
        };
        Self { components: a.iter().zip(m).map(component).collect() }
    }

    /// The components, each at its last value.
    pub fn components(&self) -> &[Lcg] {
        &self.components
    }

    /// The period of the state, or `None` if it is 2^128 or more.
    pub fn period(&self) -> Option<u128> {
        let periods = self.components.iter().map(|lcg| BigUint::from(theory::cycle(lcg).period));
        periods.fold(BigUint::from(1_u8), |lcm, period| lcm.lcm(&period)).try_into().ok()
    }

    #[inline]
    fn span(&self) -> u64 {
        self.components[0].modulus().largest()
    }
}

impl Uniforms for Combined {
    fn next_uniform(&mut self) -> f64 {
        support::unit_from_ratio(self.next_int(), self.components[0].m())
    }
}

impl Generator for Combined {
    type Int = u64;

    fn int_range(&self) -> RangeInclusive<u64> {
        1..=self.span()
    }

    fn next_int(&mut self) -> u64 {
        let span = self.span();
        // Horner's rule in −1, from the last component, keeps the sum within 0..span.
        let z = self.components.iter_mut().rev().fold(0, |rest, lcg| {
            let x = lcg.next_int();
            let x = if x < span { x } else { x % span };
            if x >= rest { x - rest } else { span - (rest - x) }
        });
        if z == 0 { span } else { z }
    }
}

impl Jump for Combined {
    fn jump_by(&mut self, steps: Steps) {
        self.components.iter_mut().for_each(|lcg| lcg.jump_by(steps));
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::for_period(self.period().unwrap_or(u128::MAX)))
    }
}

impl State for Combined {
    fn state(&self) -> Vec<u64> {
        self.components.iter().map(Lcg::x).collect()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        support::state_length(words, self.components.len())?;
        let mut components = self.components.clone();
        for (lcg, &x) in components.iter_mut().zip(words) {
            support::nonzero(&[x], "one component of the state")?;
            lcg.set_state(&[x])?;
        }
        self.components = components;
        Ok(())
    }
}

prng_core::impl_rand_core!(Combined);

impl Recurrence for Combined {
    fn rule(&self) -> String {
        let span = self.span();
        format!(
            "step each LCG; z = (x₁ − x₂ + …) mod {span}, with 0 taken as {span}; u = z/{}",
            self.components[0].m()
        )
    }

    fn show_step(&self) -> String {
        let part = |lcg: &Lcg| format!("{}·{} → {}", lcg.a(), lcg.x(), lcg.clone().next_int());
        format!(
            "{};  z = {}",
            support::joined(self.components.iter().map(part), ", "),
            self.clone().next_int()
        )
    }

    fn cycle_within(&self, _max_steps: u64) -> Option<Cycle> {
        self.period().map(|period| Cycle { tail: 0, period })
    }
}

prng_core::impl_serde!(
    Combined,
    "combined",
    |g: &Combined| [
        ("a", support::joined(g.components.iter().map(Lcg::a), ",")),
        ("m", support::joined(g.components.iter().map(Lcg::m), ",")),
    ],
    |stored| Self::new(&stored.list("a")?, &stored.list("m")?, 0)
);
