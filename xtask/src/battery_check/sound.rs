//! Sources that the battery must never fail.

use prng_core::{SplitMix64, Uniforms};
use prng_lcg::{Mrg32k3a, Pcg32};
use prng_shift::Xoshiro256PlusPlus;

use super::feed::{Subject, doubles, native, noise, uniforms, up_to, words};

pub(super) const GENERATORS: &[Subject] = &[
    ("MRG32k3a", |seed| native(Mrg32k3a::new(seed))),
    ("xoshiro256++", |seed| native(Xoshiro256PlusPlus::new(seed))),
    ("SplitMix64", |seed| native(SplitMix64::new(seed))),
    ("PCG32", |seed| native(Pcg32::new(seed))),
];

pub(super) const FORMS: &[Subject] = &[
    ("31-bit words", |seed| words(31, noise(seed))),
    ("24-bit words", |seed| words(24, noise(seed))),
    ("16-bit words", |seed| words(16, noise(seed))),
    ("bytes", |seed| words(8, noise(seed))),
    ("single bits", |seed| words(1, noise(seed))),
    ("decimal digits", |seed| up_to(9, below(10, seed))),
    ("integers below 10¹⁵", |seed| up_to(999_999_999_999_999, below(10_u64.pow(15), seed))),
    ("53-bit doubles", |seed| uniforms(Xoshiro256PlusPlus::new(seed))),
    ("MRG32k3a as doubles", |seed| uniforms(Mrg32k3a::new(seed))),
    ("doubles rounded to singles", |seed| {
        let mut generator = Pcg32::new(seed);
        doubles(move || f64::from(generator.next_uniform() as f32))
    }),
    ("doubles rounded to 6 decimals", |seed| {
        let mut generator = Pcg32::new(seed);
        doubles(move || (generator.next_uniform() * 1e6).round() / 1e6)
    }),
];

fn below(bound: u64, seed: u64) -> impl FnMut() -> u64 {
    let mut next = noise(seed);
    move || loop {
        let candidate = next() >> bound.leading_zeros();
        if candidate < bound {
            return candidate;
        }
    }
}
