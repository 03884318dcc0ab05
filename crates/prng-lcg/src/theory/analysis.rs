//! An LCG's period, and the reasons for it.

use alloc::{format, string::String, vec, vec::Vec};
use core::fmt;

use num_integer::Integer;
use prng_core::{Cycle, Generator, Jump};

use super::number::{Solutions, carmichael, factors, least_divisor};
use crate::Lcg;

const FIXED_POINTS_LISTED: u128 = 10;

/// An LCG's period from its seed, and the reasons for it.
///
/// Hull and Dobell (1962), "Random number generators", *SIAM Review* 4(3); Knuth, *The Art of
/// Computer Programming*, volume 2, section 3.2.1.2.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// The tail and period.
    pub cycle: Cycle,
    /// The longest period for this modulus: m if c ≠ 0, and Carmichael's λ(m) if c = 0.
    pub longest_period: u128,
    /// The conditions that together give the longest period.
    pub conditions: Vec<Condition>,
    /// The primes of m, each with its power.
    pub modulus_factors: Vec<(u128, u32)>,
    /// The first few seeds that never move.
    pub fixed_points: Vec<u64>,
    /// How many such seeds there are.
    pub fixed_point_count: u128,
    /// What is wrong with this seed.
    pub warnings: Vec<Warning>,
}

impl Analysis {
    /// Whether the period is the longest that this kind of generator allows.
    pub fn full_period(&self) -> bool {
        self.cycle.period == self.longest_period
    }
}

/// One condition for the longest period.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The condition, in words.
    pub condition: &'static str,
    /// Whether it holds.
    pub holds: bool,
    /// The numbers that decide it.
    pub evidence: String,
}

/// Something wrong with a seed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The seed is 0 and so is c.
    ZeroSeed,
    /// The seed is a fixed point.
    StuckSeed,
    /// With c = 0 and an even modulus, the seed is even.
    EvenSeed,
    /// With c = 0, the seed shares this odd factor with the modulus.
    SharedFactor(u128),
    /// The sequence runs into this fixed point.
    BecomesStuck(u64),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ZeroSeed => {
                f.write_str("with c = 0 a seed of zero is stuck: every value is zero")
            }
            Self::StuckSeed => {
                f.write_str("this seed is a fixed point: the generator is stuck on it")
            }
            Self::EvenSeed => {
                f.write_str("with c = 0 an even seed can shorten the period: take an odd one")
            }
            Self::SharedFactor(factor) => write!(
                f,
                "with c = 0 a seed that shares the factor {factor} with m can shorten the period"
            ),
            Self::BecomesStuck(x) => write!(f, "the sequence reaches {x} and is stuck there"),
        }
    }
}

/// Modulo each p^e in m the map is a contraction, which settles within e steps, or a permutation
/// whose order divides (p − 1)·p^e.
pub(crate) fn cycle(lcg: &Lcg) -> Cycle {
    let (mut multiple, mut primes) = (lcg.m(), Vec::new());
    for (prime, _) in factors(lcg.m()) {
        multiple *= prime - 1;
        primes.push(prime);
        primes.extend(factors(prime - 1).iter().map(|&(prime, _)| prime));
    }
    let (mut entry, mut tail) = (lcg.clone(), 0);
    while after(&entry, multiple) != entry.x() {
        entry.next_int();
        tail += 1;
    }
    Cycle {
        tail,
        period: least_divisor(multiple, &primes, |steps| after(&entry, steps) == entry.x()),
    }
}

fn after(lcg: &Lcg, steps: u128) -> u64 {
    let mut moved = lcg.clone();
    moved.jump(steps);
    moved.x()
}

pub(crate) fn analyze(lcg: &Lcg) -> Analysis {
    let (cycle, modulus, modulus_factors) = (cycle(lcg), lcg.modulus(), factors(lcg.m()));
    let (longest_period, conditions) = match lcg.c() {
        0 => (carmichael(&modulus_factors), multiplicative_conditions(lcg, &modulus_factors)),
        _ => (lcg.m(), hull_dobell(lcg, &modulus_factors)),
    };
    // x is fixed when (1 − a)·x ≡ c.
    let one_minus_a = modulus.mul_add(modulus.largest(), lcg.a(), modulus.reduce(1));
    let fixed = Solutions::ALL.solving(one_minus_a, lcg.c(), modulus);
    let fixed_point_count = fixed.map_or(0, |fixed| lcg.m() / fixed.step);
    let listed = 0..fixed_point_count.min(FIXED_POINTS_LISTED);
    Analysis {
        cycle,
        longest_period,
        conditions,
        modulus_factors,
        fixed_points: listed.filter_map(|k| fixed.map(|x| x.first + (k * x.step) as u64)).collect(),
        fixed_point_count,
        warnings: warnings(lcg, cycle),
    }
}

fn condition(condition: &'static str, holds: bool, evidence: String) -> Condition {
    Condition { condition, holds, evidence }
}

fn hull_dobell(lcg: &Lcg, factors: &[(u128, u32)]) -> Vec<Condition> {
    let (a_minus_1, c, m) = (i128::from(lcg.a()) - 1, lcg.c(), lcg.m());
    let common = m.gcd(&c.into());
    let missing = factors.iter().find(|&&(prime, _)| a_minus_1 % prime as i128 != 0);
    vec![
        condition(
            "c and m have no common factor",
            common == 1,
            format!("gcd({c}, {m}) = {common}"),
        ),
        condition(
            "every prime factor of m divides a − 1",
            missing.is_none(),
            match missing {
                Some((prime, _)) => format!("{prime} does not divide {a_minus_1}"),
                None => format!("each divides {a_minus_1}"),
            },
        ),
        condition(
            "if 4 divides m, it divides a − 1",
            m % 4 != 0 || a_minus_1 % 4 == 0,
            format!("m mod 4 = {}, (a − 1) mod 4 = {}", m % 4, a_minus_1.rem_euclid(4)),
        ),
    ]
}

fn multiplicative_conditions(lcg: &Lcg, factors: &[(u128, u32)]) -> Vec<Condition> {
    let (a, m, x) = (lcg.a(), lcg.m(), lcg.x());
    let (longest, powers) =
        (carmichael(factors), cycle(&Lcg::with_modulus(a, 0, lcg.modulus(), 1)));
    let is_unit = m.gcd(&a.into()) == 1;
    let has_longest_order = is_unit && powers.period == longest;
    let order = if is_unit {
        format!("the order of {a} is {}, of at most {longest}", powers.period)
    } else {
        format!("{a} shares a factor with m")
    };
    let common = m.gcd(&x.into());
    match factors {
        [(2, 4..)] => vec![
            condition(
                "a mod 8 is 3 or 5",
                matches!(a % 8, 3 | 5),
                format!("{a} mod 8 = {}", a % 8),
            ),
            condition("the seed is odd", x.is_odd(), format!("the seed is {x}")),
        ],
        [(_, 1)] => vec![
            condition("a is a primitive root of the prime m", has_longest_order, order),
            condition("the seed is not zero", x != 0, format!("the seed is {x}")),
        ],
        _ => vec![
            condition("a has the largest order modulo m", has_longest_order, order),
            condition(
                "the seed and m have no common factor",
                common == 1,
                format!("gcd({x}, {m}) = {common}"),
            ),
        ],
    }
}

fn warnings(lcg: &Lcg, cycle: Cycle) -> Vec<Warning> {
    if lcg.c() == 0 && lcg.x() == 0 {
        return vec![Warning::ZeroSeed];
    }
    let stuck = match cycle {
        Cycle { tail: 0, period: 1 } => Some(Warning::StuckSeed),
        Cycle { tail, period: 1 } => Some(Warning::BecomesStuck(after(lcg, tail))),
        _ => None,
    };
    let shared = match lcg.m().gcd(&lcg.x().into()) {
        common if lcg.c() != 0 || common == 1 => None,
        common if common.is_even() => Some(Warning::EvenSeed),
        common => Some(Warning::SharedFactor(common)),
    };
    stuck.into_iter().chain(shared).collect()
}
