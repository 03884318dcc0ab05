//! Published generators with known flaws.

use prng_lcg::{
    Combined, Lcg, Minstd, Minstd0, Subtractive, WichmannHill,
    platform::{dotnet, drand48, glibc, java},
};
use prng_shift::{
    Mt19937, R250, Taus88, Well512a, Well1024a, Xorshift32, Xorshift64, Xorshift128,
    platform::python,
};

use super::feed::{Subject, dropping, mix, mmix, native, uniforms, words};

pub(super) const FLAWED: &[Subject] = &[
    ("RANDU", |seed| native(Lcg::randu(2 * seed + 1))),
    ("MINSTD, 16807", |seed| native(Minstd0::new(seed))),
    ("MINSTD, 48271", |seed| native(Minstd::new(seed))),
    ("ANSI C LCG", |seed| native(Lcg::ansi_c(seed))),
    ("Numerical Recipes LCG", |seed| native(Lcg::new(1_664_525, 1_013_904_223, 1 << 32, seed)?)),
    ("LCG 69069", |seed| native(Lcg::new(69_069, 1, 1 << 32, seed)?)),
    ("drand48", |seed| native(drand48(seed as u32))),
    ("Java `nextInt`", |seed| native(java(seed as i64))),
    ("Java `nextDouble`", |seed| uniforms(java(seed as i64))),
    ("MMIX LCG, top half", |seed| words(32, dropping(32, mmix(seed)))),
    ("glibc", |seed| native(glibc(seed as u32))),
    ("subtractive", |seed| native(Subtractive::new(seed)?)),
    (".NET", |seed| native(dotnet(seed as i32))),
    ("Wichmann–Hill", |seed| native(WichmannHill::new(seed))),
    ("L'Ecuyer 1988", |seed| native(Combined::lecuyer88(seed))),
    ("R250", |seed| native(R250::new(seed))),
    ("taus88", |seed| native(Taus88::new(seed))),
    ("xorshift32", |seed| native(Xorshift32::new(seed))),
    ("xorshift64", |seed| native(Xorshift64::new(seed))),
    ("xorshift128", |seed| native(Xorshift128::new(seed))),
    ("xorshift128+, low half", |seed| words(32, xorshift128_plus(seed))),
    ("MT19937", |seed| native(Mt19937::new(seed as u32))),
    ("WELL512a", |seed| native(Well512a::new(seed))),
    ("WELL1024a", |seed| native(Well1024a::new(seed))),
];

pub(super) const FLAWED_DOUBLES: &[Subject] = &[
    ("MINSTD, 48271", |seed| uniforms(Minstd::new(seed))),
    ("drand48", |seed| uniforms(drand48(seed as u32))),
    (".NET", |seed| uniforms(dotnet(seed as i32))),
    ("Wichmann–Hill", |seed| uniforms(WichmannHill::new(seed))),
    ("L'Ecuyer 1988", |seed| uniforms(Combined::lecuyer88(seed))),
    ("MT19937, as in Python", |seed| uniforms(python(seed.into()))),
];

/// Vigna (2017), "Further scramblings of Marsaglia's xorshift generators".
pub(super) fn xorshift128_plus(seed: u64) -> impl FnMut() -> u64 {
    let (mut older, mut newer) = (mix(seed), mix(!seed));
    move || {
        let shifted = older ^ older << 23;
        (older, newer) = (newer, shifted ^ newer ^ shifted >> 18 ^ newer >> 5);
        older.wrapping_add(newer)
    }
}
