//! Ways to hand a generator or a closure to the battery.

use std::{iter, ops::RangeInclusive};

use anyhow::Result;
use prng_core::{Generator, SplitMix64, Uniforms};
use rng_tests::battery::{Error, GeneratorSource, Resolution, Source};

pub(super) type Opened = Result<Box<dyn Source>>;

/// A name, and how to start the source from a seed.
pub(super) type Subject = (&'static str, fn(u64) -> Opened);

struct Native<G>(G);

impl<G: Generator> Source for Native<G> {
    fn read(&mut self, out: &mut [u64]) -> Result<usize, Error> {
        GeneratorSource::new(&mut self.0).read(out)
    }

    fn int_range(&self) -> RangeInclusive<u64> {
        self.0.int_range()
    }
}

struct Integers<I>(RangeInclusive<u64>, I);

impl<I: Iterator<Item = u64>> Source for Integers<I> {
    fn read(&mut self, out: &mut [u64]) -> Result<usize, Error> {
        Ok(out.iter_mut().zip(&mut self.1).map(|(slot, value)| *slot = value).count())
    }

    fn int_range(&self) -> RangeInclusive<u64> {
        self.0.clone()
    }
}

/// A generator's native integers.
pub(super) fn native(generator: impl Generator + 'static) -> Opened {
    Ok(Box::new(Native(generator)))
}

/// Integers from 0 to `greatest`.
pub(super) fn up_to(greatest: u64, next: impl FnMut() -> u64 + 'static) -> Opened {
    Ok(Box::new(Integers(0..=greatest, iter::repeat_with(next))))
}

/// The lowest `bits` bits of each integer.
pub(super) fn words(bits: u32, mut next: impl FnMut() -> u64 + 'static) -> Opened {
    let mask = u64::MAX >> (64 - bits);
    up_to(mask, move || next() & mask)
}

/// Doubles, whose resolution the battery has to find.
pub(super) fn doubles(next: impl FnMut() -> f64 + 'static) -> Opened {
    let mut uniforms = iter::repeat_with(next);
    let head: Vec<f64> = uniforms.by_ref().take(Resolution::HEAD).collect();
    let resolution = Resolution::detect(&head)?;
    let integers = head.into_iter().chain(uniforms).map(move |uniform| resolution.to_int(uniform));
    Ok(Box::new(Integers(resolution.int_range(), integers)))
}

/// A generator's uniforms, as [`doubles`].
pub(super) fn uniforms(mut generator: impl Uniforms + 'static) -> Opened {
    doubles(move || generator.next_uniform())
}

/// Sound 64-bit words, from which the other sources are seeded or made.
pub(super) fn noise(seed: u64) -> impl FnMut() -> u64 {
    let mut generator = prng_shift::Xoshiro256PlusPlus::new(seed);
    move || generator.next_int()
}

/// A sound mixing function that is one to one.
pub(super) fn mix(value: u64) -> u64 {
    SplitMix64::new(value).next_int()
}

/// The states of x ← (ax + c) mod m.
pub(super) fn lcg(a: u64, c: u64, m: u128, seed: u64) -> impl FnMut() -> u64 {
    let mut x = u128::from(mix(seed) | 1) % m;
    move || {
        let next = u128::from(a) * x + u128::from(c);
        x = if m.is_power_of_two() { next & (m - 1) } else { next % m };
        x as u64
    }
}

/// The states of Knuth's 64-bit LCG.
pub(super) fn mmix(seed: u64) -> impl FnMut() -> u64 {
    lcg(6_364_136_223_846_793_005, 1_442_695_040_888_963_407, 1 << 64, seed)
}

/// Each word without its lowest `bits` bits.
pub(super) fn dropping(bits: u32, mut next: impl FnMut() -> u64) -> impl FnMut() -> u64 {
    move || next() >> bits
}
