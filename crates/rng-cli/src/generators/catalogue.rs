//! Every generator that the command knows. Lists, completions and tests all follow from here.

use anyhow::{Context, Result};
use prng_core::{Entropy, Generator, Jump, SplitMix64, State};
use prng_lcg::{
    Combined, Lcg, Minstd, Minstd0, Subtractive, WichmannHill, platform as congruential,
};
use prng_shift::{
    Mt19937, Mt19937x64, R250, Taus88, Well512a, Well1024a, Well19937c, Xorshift32, Xorshift64,
    Xorshift128, Xoshiro256PlusPlus, Xoshiro256StarStar, platform as shift,
};
use variates::platform::{Dotnet, Java, Numpy, NumpyLegacy, Python, R, Ruby};
use variates::quasi::{Halton, Sobol};

use super::draws::{MtRand, Own};
use super::engine::{Engine, linear, stateless, stepping};
use super::points::Points;
use super::setup::Setup;
use crate::input::quote;
use crate::syntax::did_you_mean;

pub(super) const DEFAULT: &str = "xoshiro256pp";

type Build = fn(&mut Setup) -> Result<Box<dyn Engine>>;

pub(crate) struct Entry {
    pub name: &'static str,
    pub parameters: &'static str,
    pub family: Family,
    pub period: Period,
    pub state_bits: Option<u32>,
    /// What it is, its weaknesses, and whether to use it.
    pub advice: &'static str,
    /// The draws that it offers. For a platform, those reproduced from it.
    pub draws: &'static str,
    pub(super) build: Build,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    ByParameters,
    Congruential,
    ShiftRegister,
    Platform,
    QuasiRandom,
}

/// A period in the syntax of integers.
#[derive(Clone, Copy)]
pub(crate) enum Period {
    Exactly(&'static str),
    AtLeast(&'static str),
    Varies,
}

impl Entry {
    pub(crate) fn find(name: &str) -> Result<&'static Self> {
        CATALOGUE.iter().find(|entry| entry.name == name).with_context(|| {
            let hint = did_you_mean(name, CATALOGUE.iter().map(|entry| entry.name));
            format!("there is no generator {} (see `rng list generators`){hint}", quote(name))
        })
    }

    pub(crate) fn offers(&self, draw: &str) -> bool {
        self.draws.split(", ").any(|own| own == draw)
    }
}

impl Family {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::ByParameters => "by parameters",
            Self::Congruential => "congruential",
            Self::ShiftRegister => "shift register",
            Self::Platform => "platforms",
            Self::QuasiRandom => "quasi-random",
        }
    }
}

const ALL_DRAWS: &str = "uniform, int, range, shuffle, normal, exponential";
const R_DRAWS: &str = "uniform, range, shuffle, normal, exponential";
const TWISTER: &str = "2^19937-1";
const MRG: &str = "3138500310241109354368945108483880589370355473753018713806";
const WICHMANN_HILL: &str = "6953607871644";

const fn by_parameters(
    name: &'static str,
    parameters: &'static str,
    advice: &'static str,
    build: Build,
) -> Entry {
    let (family, period) = (Family::ByParameters, Period::Varies);
    Entry { name, parameters, family, period, state_bits: None, advice, draws: ALL_DRAWS, build }
}

const fn lcg(
    name: &'static str,
    period: &'static str,
    bits: u32,
    advice: &'static str,
    build: Build,
) -> Entry {
    let (family, period) = (Family::Congruential, Period::Exactly(period));
    Entry { family, period, state_bits: Some(bits), ..by_parameters(name, "", advice, build) }
}

const fn register(
    name: &'static str,
    period: &'static str,
    bits: u32,
    advice: &'static str,
    build: Build,
) -> Entry {
    Entry { family: Family::ShiftRegister, ..lcg(name, period, bits, advice, build) }
}

const fn platform(draws: &'static str, entry: Entry) -> Entry {
    Entry { family: Family::Platform, draws, ..entry }
}

const fn quasi(name: &'static str, advice: &'static str, build: Build) -> Entry {
    Entry {
        family: Family::QuasiRandom,
        draws: "uniform",
        ..by_parameters(name, "", advice, build)
    }
}

const fn at_least(entry: Entry) -> Entry {
    match entry.period {
        Period::Exactly(bound) => Entry { period: Period::AtLeast(bound), ..entry },
        _ => entry,
    }
}

fn own<G: Generator + State + Jump + Clone + Send + 'static>(
    generator: G,
) -> Result<Box<dyn Engine>> {
    Ok(linear(Own(generator)))
}

#[rustfmt::skip]
pub(crate) static CATALOGUE: &[Entry] = &[
    by_parameters("midsquare", "digits=4", "For study: soon falls into a short cycle.", |s| Ok(stepping(Own(s.midsquare()?)))),
    by_parameters("fibonacci", "m", "For study: some orders of three values never occur.", |s| own(s.fibonacci()?)),
    by_parameters("lcg", "a, c=0, m", "For study: any linear congruential generator.", |s| own(s.lcg()?)),
    by_parameters("combined", "a=[…], m=[…]", "For study: L'Ecuyer's sum of multiplicative LCGs.", |s| own(s.combined()?)),
    by_parameters("tausworthe", "lags=[…], bits=4", "For study: any linear feedback shift register.", |s| own(s.tausworthe()?)),
    by_parameters("table", "file, digits=5", "Replays a table of random digits, once.", |s| Ok(stepping(Own(s.table()?)))),
    by_parameters("os", "", "The system's entropy: sound, but cannot be repeated.", |_| Ok(stateless(Own(Entropy::new()?)))),

    lcg("minstd0", "2^31-2", 31, "Avoid: its period passes in seconds. a = 16807.", |s| own(Minstd0::new(s.seed()?))),
    lcg("minstd", "2^31-2", 31, "Avoid: its period passes in seconds. a = 48271.", |s| own(Minstd::new(s.seed()?))),
    lcg("randu", "2^29", 31, "Never use: its triples lie on 15 planes.", |s| own(Lcg::randu(s.seed()?))),
    lcg("ansi-c", "2^31", 31, "Never use: its low bits have tiny periods.", |s| own(Lcg::ansi_c(s.seed()?))),
    at_least(lcg("subtractive", "2^55-1", 1645, "Avoid: values 24 and 55 apart are tied together.", |s| own(Subtractive::new(s.seed_in(0, 999_999_999, 1)?)?))),
    lcg("lecuyer88", "2305842648436451838", 62, "Dated: large samples show its lattice.", |s| own(Combined::lecuyer88(s.seed()?))),
    lcg("wichmann-hill", WICHMANN_HILL, 45, "Avoid: it is one LCG of 45 bits.", |s| own(WichmannHill::new(s.seed()?))),
    lcg("mrg32k3a", MRG, 192, "Recommended, above all for streams shared with R or SSJ.", |s| own(s.mrg32k3a()?)),
    lcg("pcg32", "2^64", 128, "Recommended where the state must be small.", |s| own(s.pcg32()?)),
    lcg("pcg64", "2^128", 256, "Recommended.", |s| own(s.pcg64()?)),

    register("taus88", "2^88-2^60-2^59-2^57+2^31+2^29+2^28-1", 88, "Dated: its bits are linear, with a small state.", |s| own(Taus88::new(s.seed()?))),
    register("r250", "2^250-1", 8000, "Avoid: values 147 and 250 apart are tied together.", |s| own(R250::new(s.seed()?))),
    register("mt19937", TWISTER, 19937, "Fine for most simulation; its bits are linear.", |s| own(Mt19937::new(s.seed_or(5489)? as u32))),
    register("mt19937-64", TWISTER, 19937, "Fine for most simulation; its bits are linear.", |s| own(Mt19937x64::new(s.seed_or(5489)?))),
    register("well512a", "2^512-1", 512, "Fine for most simulation; its bits are linear.", |s| own(Well512a::new(s.seed()?))),
    register("well1024a", "2^1024-1", 1024, "Fine for most simulation; its bits are linear.", |s| own(Well1024a::new(s.seed()?))),
    register("well19937c", TWISTER, 19937, "Fine for most simulation; its bits are linear.", |s| own(Well19937c::new(s.seed()?))),
    register("xorshift32", "2^32-1", 32, "Avoid: short, and no value repeats.", |s| own(Xorshift32::new(s.seed()?))),
    register("xorshift64", "2^64-1", 64, "Avoid: neighbouring values are plainly related.", |s| own(Xorshift64::new(s.seed()?))),
    register("xorshift128", "2^128-1", 128, "Avoid: neighbouring values are plainly related.", |s| own(Xorshift128::new(s.seed()?))),
    register("xoshiro256pp", "2^256-1", 256, "Recommended, and the default.", |s| own(Xoshiro256PlusPlus::new(s.seed()?))),
    register("xoshiro256ss", "2^256-1", 256, "Recommended.", |s| own(Xoshiro256StarStar::new(s.seed()?))),
    register("splitmix64", "2^64", 64, "Sound, though no value repeats. It seeds the others.", |s| own(SplitMix64::new(s.seed()?))),

    platform(ALL_DRAWS, register("python", TWISTER, 19937, "random.seed(S). MT19937: its bits are linear.", |s| Ok(linear(Python::new(shift::python(s.magnitude()?)))))),
    platform(ALL_DRAWS, lcg("numpy", "2^128", 256, "np.random.default_rng(S). PCG64: sound.", |s| Ok(linear(Numpy::new(congruential::numpy(s.seed_in(0, u128::MAX, 1)?)))))),
    platform(ALL_DRAWS, register("numpy-legacy", TWISTER, 19937, "np.random.seed(S). MT19937: its bits are linear.", |s| Ok(linear(NumpyLegacy::new(shift::numpy_legacy(s.seed_in(0, u32::MAX, 1)?)))))),
    platform(R_DRAWS, register("r", TWISTER, 19937, "set.seed(S). MT19937: its bits are linear.", |s| Ok(linear(R::new(shift::r(s.r_seed()?)))))),
    platform(R_DRAWS, lcg("r-lecuyer", MRG, 192, "R's L'Ecuyer-CMRG. MRG32k3a: sound.", |s| Ok(linear(R::new(congruential::r_lecuyer(s.r_seed()?)))))),
    platform(R_DRAWS, lcg("r-wichmann-hill", WICHMANN_HILL, 45, "R's Wichmann-Hill. One LCG of 45 bits: weak.", |s| Ok(linear(R::new(congruential::r_wichmann_hill(s.r_seed()?)))))),
    platform("uniform", register("matlab", TWISTER, 19937, "rng(S). MT19937: its bits are linear.", |s| own(shift::matlab(s.seed_in(0, u32::MAX, 0)?)))),
    platform("uniform", register("octave", TWISTER, 19937, "rand('twister', S). MT19937: its bits are linear.", |s| own(shift::octave(s.octave_seed()?)))),
    platform("uniform, int, range, shuffle", register("ruby", TWISTER, 19937, "Random.new(S). MT19937: its bits are linear.", |s| Ok(linear(Ruby::new(shift::ruby(s.magnitude()?)))))),
    platform("int, range, shuffle", register("php", TWISTER, 19937, "mt_srand(S). MT19937: its bits are linear.", |s| Ok(linear(MtRand(shift::php(s.seed()? as u32)))))),
    platform("uniform, int, range, shuffle, normal", lcg("java", "2^48", 48, "new java.util.Random(S). A 48-bit LCG: weak.", |s| Ok(linear(Java::new(congruential::java(s.seed_in(i64::MIN, i64::MAX, 1)?)))))),
    platform("uniform, int, range", at_least(lcg("dotnet", "2^55", 1705, "new System.Random(S). Subtractive: weak.", |s| Ok(linear(Dotnet::new(congruential::dotnet(s.seed_in(i32::MIN, i32::MAX, 1)?))))))),
    platform("int", lcg("glibc", "2^62-2^31", 992, "srand(S). Lagged Fibonacci: weak.", |s| own(congruential::glibc(s.seed()? as u32)))),
    platform("uniform, int", lcg("drand48", "2^48", 48, "srand48(S). A 48-bit LCG: weak.", |s| own(congruential::drand48(s.seed()? as u32)))),

    quasi("halton", "Even, not random. For integrals in a few dimensions.", |s| own(Points::new(Halton::new(s.dimensions)?))),
    quasi("sobol", "Even, not random. For integrals in many dimensions.", |s| own(Points::new(Sobol::new(s.dimensions)?))),
];
