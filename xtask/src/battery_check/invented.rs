//! Flawed sources beyond the known ones: made-up faults of generators, programs and devices.

use prng_core::Generator;
use prng_shift::{Well19937c, Xorshift32, Xorshift64};

use super::{
    feed::{Subject, doubles, dropping, lcg, mix, mmix, native, noise, up_to, words},
    recurrences::{lagged, with_borrow, with_carry},
};

const MERSENNE_31: u64 = (1 << 31) - 1;
const MERSENNE_61: u64 = (1 << 61) - 1;
const PRIME_64: u64 = u64::MAX - 58;

pub(super) const FLAWED: &[Subject] = &[
    ("a 64-bit carry generator plus a 32-bit LCG", |seed| {
        let (mut carried, mut x) = (mix(seed) >> 3, seed as u32);
        words(32, move || {
            carried = 698_769_069 * (carried & 0xffff_ffff) + (carried >> 32);
            x = x.wrapping_mul(69_069).wrapping_add(12_345);
            x.wrapping_add(carried as u32).into()
        })
    }),
    ("lagged Fibonacci (1279, 418), top half", |seed| {
        words(32, dropping(32, lagged(1279, 418, seed, u64::wrapping_add)))
    }),
    ("subtract with borrow (24, 10), 24 bits", |seed| words(24, with_borrow(24, 10, 24, seed))),
    ("multiply with carry, 64-bit state", |seed| words(32, with_carry(4_294_957_665, 32, seed))),
    ("LCG mod 2⁶¹ − 1, a = 2³⁰ − 2¹⁹", |seed| {
        up_to(MERSENNE_61 - 1, lcg((1 << 30) - (1 << 19), 0, MERSENNE_61.into(), seed))
    }),
    ("LCG mod 2⁶⁴ − 59, top half", |seed| {
        words(32, dropping(32, lcg(13_891_176_665_706_064_842, 0, PRIME_64.into(), seed)))
    }),
    ("xorshift32 plus an LCG", |seed| {
        let (mut shift, mut next) = (Xorshift32::new(seed), lcg(69_069, 1, 1 << 32, seed));
        words(32, move || u64::from(shift.next_int()) + next())
    }),
    ("WELL19937c", |seed| native(Well19937c::new(seed))),
    ("a cycle of 30 million", |seed| words(64, reindexed(seed, |n| n % 30_000_000))),
    ("bit 13 is 1 with chance 0.501", |seed| words(32, sometimes(500, seed, |x, _| x | 1 << 13))),
    ("bit 5 of 64 is 0 with chance 0.501", |seed| words(64, sometimes(500, seed, |x, _| x & !32))),
    ("stutters once in 10⁶", |seed| words(32, sometimes(1_000_000, seed, |_, last| last))),
    ("never repeats: a permuted 32-bit counter", |seed| {
        let mut counter = mix(seed) as u32;
        words(32, move || {
            counter = counter.wrapping_add(1);
            let round = |x: u32, _| x.rotate_left(16) ^ mix(u64::from(x as u16)) as u16 as u32;
            (0..6).fold(counter, round).into()
        })
    }),
    ("one half copies a bit of the other, 1 time in 50", |seed| {
        words(64, sometimes(50, seed, |x, _| x & !8 | x >> 40 & 8))
    }),
    ("doubles to the power 1.002", |seed| {
        let mut next = noise(seed);
        doubles(move || (next() as f64 / u64::MAX as f64).powf(1.002))
    }),
    ("lagged Fibonacci (23209, 9739), as doubles", |seed| {
        let mut next = dropping(11, lagged(23_209, 9739, seed, u64::wrapping_sub));
        doubles(move || next() as f64 / (1_u64 << 53) as f64)
    }),
    ("lagged Fibonacci (97, 33) less a Weyl sequence, 24 bits", |seed| {
        let mut next = lagged(97, 33, seed, u64::wrapping_sub);
        let mut weyl = lcg(1, 16_777_213 - 7_654_321, 16_777_213, seed);
        words(24, move || next().wrapping_sub(weyl()))
    }),
    ("subtract with borrow (12, 5), 48 bits", |seed| words(48, with_borrow(12, 5, 48, seed))),
    ("two 16-bit carry generators side by side", |seed| {
        let (mut high, mut low) = (with_carry(36_969, 16, seed), with_carry(18_000, 16, !seed));
        words(32, move || (high() << 16) + low())
    }),
    ("MRG of order 2 mod 2³¹ − 1", |seed| {
        let (mut older, mut newer) = (seed, mix(seed) % MERSENNE_31);
        up_to(MERSENNE_31 - 1, move || {
            (older, newer) = (newer, (1_498_809_829 * newer + 1_160_990_996 * older) % MERSENNE_31);
            newer
        })
    }),
    ("sum of two LCGs with prime moduli, as doubles", |seed| {
        let mut first = lcg(48_271, 0, MERSENNE_31.into(), seed);
        let mut second = lcg(40_692, 0, 2_147_483_399, !seed);
        doubles(move || {
            (first() as f64 / MERSENNE_31 as f64 + second() as f64 / 2_147_483_399.0) % 1.0
        })
    }),
    ("xorshift64*", |seed| {
        let mut generator = Xorshift64::new(seed);
        words(64, move || generator.next_int().wrapping_mul(0x2545_f491_4f6c_dd1d))
    }),
    ("MMIX LCG, top 16 bits", |seed| words(16, dropping(48, mmix(seed)))),
    ("MINSTD through a shuffling table", |seed| {
        let mut next = lcg(16_807, 0, MERSENNE_31.into(), seed);
        let (mut table, mut last) = ([(); 32].map(|()| next()), 0);
        up_to(MERSENNE_31 - 1, move || {
            last = std::mem::replace(&mut table[(last >> 26) as usize], next());
            last
        })
    }),
    ("one buffer of 1,024 values is sent twice", |seed| {
        words(32, reindexed(seed, |n| if n >> 10 == 20_000 { n - 1024 } else { n }))
    }),
    ("every 1,000th value is 0", |seed| {
        let (mut next, mut count) = (noise(seed), 0);
        words(32, move || {
            count += 1;
            if count % 1000 == 0 { 0 } else { next() }
        })
    }),
    ("bytes that never equal the one before", |seed| {
        let (mut next, mut last) = (noise(seed), 0);
        words(8, move || {
            last += 1 + next() % 255;
            last
        })
    }),
    ("the top bit sticks 1 time in 300", |seed| {
        words(32, sometimes(300, seed, |x, last| x & !(1 << 31) | last & 1 << 31))
    }),
    ("32 bits reduced mod 10⁸", |seed| {
        let mut next = dropping(32, noise(seed));
        up_to(99_999_999, move || next() % 100_000_000)
    }),
];

/// Sound words, read at the places that `place` gives for 1, 2, 3, …
fn reindexed(seed: u64, place: fn(u64) -> u64) -> impl FnMut() -> u64 {
    let mut count = 0;
    move || {
        count += 1;
        mix(mix(place(count)) ^ seed)
    }
}

/// Sound words, of which one in `period` at random becomes `spoil(word, the word before)`.
fn sometimes(period: u64, seed: u64, spoil: fn(u64, u64) -> u64) -> impl FnMut() -> u64 {
    let (mut next, mut last) = (noise(seed), 0);
    move || {
        last = if next() < u64::MAX / period { spoil(next(), last) } else { next() };
        last
    }
}
