//! Families of generators that other batteries are known to fail.
//!
//! The recurrences are published ones; most of the parameters are not. The members that were kept
//! aside were first run after the battery's design was settled. Never tune a test on them.

use std::ops::BitXor;

use super::{
    feed::{Subject, dropping, lcg, mmix, noise, up_to, words},
    invented,
    known::{self, xorshift128_plus},
    recurrences::*,
};

pub(super) struct Family {
    pub(super) name: &'static str,
    /// The members that guided the design.
    pub(super) guides: &'static [Subject],
    pub(super) aside: &'static [Subject],
}

const MERSENNE_31: u64 = (1 << 31) - 1;
const MULTIPLIER_128: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;
const MURMUR: [u64; 2] = [0xff51_afd7_ed55_8ccd, 0xc4ce_b9fe_1a85_ec53];
const ADD: fn(u64, u64) -> u64 = u64::wrapping_add;

pub(super) const FAMILIES: &[Family] = &[
    Family {
        name: "Well-known generators with well-known flaws",
        guides: known::FLAWED,
        aside: &[],
    },
    Family { name: "Some of those as doubles", guides: known::FLAWED_DOUBLES, aside: &[] },
    Family {
        name: "Other linear generators, and faults of devices",
        guides: invented::FLAWED,
        aside: &[],
    },
    Family {
        name: "32 to 48 bits of state, and small chaotic maps",
        guides: &[
            ("mixed 36-bit counter", |seed| words(32, short_counter::<36>(seed))),
            ("mixed 40-bit counter", |seed| words(32, short_counter::<40>(seed))),
            ("8-bit SFC", |seed| words(32, packed::<8>(small_chaotic::<8>([3, 2, 1], seed)))),
            ("8-bit JSF", |seed| words(32, packed::<8>(small_fast::<8>([1, 4], seed)))),
            ("scrambled carry, 32 bits", |seed| words(32, scrambled_carry::<3>(228, seed))),
            ("scrambled carry, 40 bits", |seed| words(32, scrambled_carry::<4>(227, seed))),
            ("16-bit Romu", |seed| words(32, packed::<16>(multiply_rotate::<16>(0x9d2b, 7, seed)))),
            ("xoroshiro32++", |seed| {
                let scramble = |x, y| sum([rotate::<16>(sum([x, y]), 9), x]);
                words(32, packed::<16>(xoroshiro::<16>([13, 5, 10], seed, scramble)))
            }),
            ("16-bit rotations with a counter", |seed| {
                words(32, packed::<16>(rotate_and_count::<16>([5, 11], seed)))
            }),
        ],
        aside: &[
            ("mixed 34-bit counter", |seed| words(32, short_counter::<34>(seed))),
            ("mixed 42-bit counter", |seed| words(32, short_counter::<42>(seed))),
            ("8-bit SFC, other shifts", |seed| {
                words(32, packed::<8>(small_chaotic::<8>([5, 3, 2], seed)))
            }),
            ("PCG with 32 bits of state", |seed| {
                let mut next = lcg(747_796_405, 2_891_336_453, 1 << 32, seed);
                let permute =
                    |x: u64| (((x ^ x >> 10) >> 12) as u16).rotate_right((x >> 28) as u32);
                words(32, packed::<16>(move || permute(next()).into()))
            }),
            ("8-bit rotations with a counter", |seed| {
                words(32, packed::<8>(rotate_and_count::<8>([3, 5], seed)))
            }),
        ],
    },
    Family {
        name: "Add and rotate",
        guides: &[
            ("RANROT (7, 3)", |seed| words(32, ranrot::<32>([7, 3], [9, 13], seed))),
            ("RANROT (17, 9)", |seed| words(32, ranrot::<32>([17, 9], [9, 13], seed))),
            ("RANROT (57, 13)", |seed| words(32, ranrot::<32>([57, 13], [11, 21], seed))),
            ("64-bit RANROT (17, 10)", |seed| words(64, ranrot::<64>([17, 10], [19, 41], seed))),
            ("three words, added and rotated", |seed| {
                words(32, add_rotate_add::<32>([7, 11, 15], seed))
            }),
            ("FLEA", |seed| words(32, flea([15, 27], seed))),
            ("32-bit rotations with a counter", |seed| {
                words(32, rotate_and_count::<32>([7, 19], seed))
            }),
            ("64-bit rotations with a counter", |seed| {
                words(64, rotate_and_count::<64>([23, 41], seed))
            }),
        ],
        aside: &[
            ("RANROT (31, 6)", |seed| words(32, ranrot::<32>([31, 6], [5, 18], seed))),
            ("64-bit RANROT (5, 2)", |seed| words(64, ranrot::<64>([5, 2], [27, 14], seed))),
            ("16-bit RANROT (11, 4)", |seed| {
                words(32, packed::<16>(ranrot::<16>([11, 4], [3, 10], seed)))
            }),
            ("three 64-bit words, added and rotated", |seed| {
                words(64, add_rotate_add::<64>([13, 29, 47], seed))
            }),
            ("FLEA, other rotations", |seed| words(32, flea([9, 20], seed))),
        ],
    },
    Family {
        name: "Lagged, and decimated or added to a small generator",
        guides: &[
            ("RANLUX, 24 of 48", |seed| {
                words(24, decimated(24, 48, with_borrow(24, 10, 24, seed)))
            }),
            ("RANLUX, 24 of 97", |seed| {
                words(24, decimated(24, 97, with_borrow(24, 10, 24, seed)))
            }),
            ("borrow (43, 22), 43 of 86", |seed| {
                words(32, decimated(43, 86, with_borrow(43, 22, 32, seed)))
            }),
            ("Fibonacci (55, 24), 55 of 110", |seed| {
                words(32, dropping(32, decimated(55, 110, lagged(55, 24, seed, ADD))))
            }),
            ("borrow (37, 24) plus an LCG", |seed| {
                words(32, both(with_borrow(37, 24, 32, seed), lcg(69_069, 0, 1 << 32, seed), ADD))
            }),
            ("borrow (37, 24) xor an LCG", |seed| {
                words(
                    32,
                    both(with_borrow(37, 24, 32, seed), lcg(69_069, 0, 1 << 32, seed), u64::bitxor),
                )
            }),
            ("Fibonacci (55, 24) plus a 16-bit carry", |seed| {
                words(
                    32,
                    both(
                        dropping(32, lagged(55, 24, seed, ADD)),
                        with_carry(30_903, 16, seed),
                        ADD,
                    ),
                )
            }),
        ],
        aside: &[
            ("RANLUX, 24 of 72", |seed| {
                words(24, decimated(24, 72, with_borrow(24, 10, 24, seed)))
            }),
            ("48-bit RANLUX, 11 of 36", |seed| {
                words(48, decimated(11, 36, with_borrow(12, 5, 48, seed)))
            }),
            ("Fibonacci (100, 37), 100 of 200", |seed| {
                words(
                    32,
                    dropping(32, decimated(100, 200, lagged(100, 37, seed, u64::wrapping_sub))),
                )
            }),
            ("Fibonacci (127, 97) plus an LCG", |seed| {
                words(
                    32,
                    both(
                        dropping(32, lagged(127, 97, seed, ADD)),
                        lcg(1_664_525, 1, 1 << 32, seed),
                        ADD,
                    ),
                )
            }),
        ],
    },
    Family {
        name: "A counter through a weak mixer",
        guides: &[
            ("two Murmur rounds, step 1", |seed| {
                words(
                    64,
                    mixed_counter::<64>(1, &[(33, MURMUR[0]), (33, MURMUR[1]), (33, 1)], seed),
                )
            }),
            ("SplitMix64, step 1", |seed| {
                words(
                    64,
                    mixed_counter::<64>(
                        1,
                        &[(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb), (31, 1)],
                        seed,
                    ),
                )
            }),
            ("one Murmur round", |seed| {
                words(64, mixed_counter::<64>(GOLDEN, &[(33, MURMUR[0]), (33, 1)], seed))
            }),
            ("Speck, 7 rounds", |seed| words(64, speck(7, seed))),
            ("folded 32-bit square", |seed| words(32, folded_product::<32>(GOLDEN, 0, seed))),
            ("folded 64-bit product, sparse step", |seed| {
                words(64, folded_product::<64>(0x0001_0000_0100_0001, MURMUR[0], seed))
            }),
        ],
        aside: &[
            ("two Murmur rounds, step 2³² + 1", |seed| {
                words(
                    64,
                    mixed_counter::<64>(
                        (1 << 32) + 1,
                        &[(32, MURMUR[1]), (29, MURMUR[0]), (32, 1)],
                        seed,
                    ),
                )
            }),
            ("three rounds with sparse multipliers", |seed| {
                words(
                    64,
                    mixed_counter::<64>(
                        1,
                        &[(63, (1 << 21) - 1), (24, 265), (14, 21), (28, (1 << 31) + 1)],
                        seed,
                    ),
                )
            }),
            ("Speck, 6 rounds", |seed| words(64, speck(6, seed))),
            ("Speck, 8 rounds", |seed| words(64, speck(8, seed))),
        ],
    },
    Family {
        name: "The top of a map modulo 2⁶⁴ or 2¹²⁸",
        guides: &[
            ("128-bit LCG, top 32", |seed| {
                words(32, wide_map(96, seed, |x| x.wrapping_mul(MULTIPLIER_128).wrapping_add(1)))
            }),
            ("128-bit LCG, top 64", |seed| {
                words(64, wide_map(64, seed, |x| x.wrapping_mul(MULTIPLIER_128)))
            }),
            ("Coveyou's x(x + 1), 64 bits", |seed| {
                words(32, wide_map(32, seed, |x| (x & !3 | 2).wrapping_mul(x | 3)))
            }),
            ("128-bit quadratic, top 32", |seed| {
                words(
                    32,
                    wide_map(96, seed, |x| {
                        x.wrapping_mul(x.wrapping_mul(6).wrapping_add(MULTIPLIER_128 + 2))
                            .wrapping_add(1)
                    }),
                )
            }),
            ("x + (x² or 5), 64 bits", |seed| {
                words(32, wide_map(32, seed, |x| x.wrapping_add(x.wrapping_mul(x) | 5)))
            }),
            ("multiplicative Fibonacci (17, 5)", |seed| {
                words(32, dropping(32, lagged(17, 5, seed, |a, b| (a | 1).wrapping_mul(b | 1))))
            }),
        ],
        aside: &[
            ("96-bit LCG, top 32", |seed| {
                words(
                    32,
                    wide_map(64, seed, |x| {
                        x.wrapping_mul(0xc580_cadd_754f_7336_d2ea_a27d).wrapping_add(1)
                    }),
                )
            }),
            ("Coveyou's x(x + 1), 128 bits", |seed| {
                words(64, wide_map(64, seed, |x| (x & !3 | 2).wrapping_mul(x | 3)))
            }),
            ("64-bit cubic, top 32", |seed| {
                words(
                    32,
                    wide_map(32, seed, |x| {
                        x.wrapping_pow(3)
                            .wrapping_mul(4)
                            .wrapping_add(x.wrapping_mul(MULTIPLIER_128))
                            .wrapping_add(1)
                    }),
                )
            }),
        ],
    },
    Family {
        name: "Linear modulo 2, lightly disguised",
        guides: &[
            ("xorshift128+, top half", |seed| words(32, dropping(32, xorshift128_plus(seed)))),
            ("XSadd", |seed| words(32, xsadd(seed))),
            ("xorshift with feedback of its sum", |seed| words(64, shift_and_add([23, 17], seed))),
            ("xorshift xor a carry generator", |seed| {
                words(64, shift_and_carry([17, 31, 8], 4_294_957_665, seed))
            }),
            ("xoroshiro64*, top 24 bits", |seed| {
                words(
                    24,
                    dropping(
                        8,
                        xoroshiro::<32>([26, 9, 13], seed, |x, _| x.wrapping_mul(0x9e37_79bb)),
                    ),
                )
            }),
            ("xoroshiro64 plus an LCG", |seed| {
                words(
                    32,
                    both(
                        xoroshiro::<32>([26, 9, 13], seed, |x, _| x),
                        lcg(69_069, 1, 1 << 32, seed),
                        ADD,
                    ),
                )
            }),
        ],
        aside: &[
            ("xoroshiro128+", |seed| words(64, xoroshiro::<64>([24, 16, 37], seed, ADD))),
            ("xoroshiro64+, top 24 bits", |seed| {
                words(24, dropping(8, xoroshiro::<32>([26, 9, 13], seed, ADD)))
            }),
            ("xoroshiro64, times 5 and rotated", |seed| {
                words(
                    32,
                    xoroshiro::<32>([26, 9, 13], seed, |x, _| rotate::<32>(x.wrapping_mul(5), 7)),
                )
            }),
            ("xoroshiro128 plus a 64-bit LCG", |seed| {
                words(64, both(xoroshiro::<64>([24, 16, 37], seed, |x, _| x), mmix(seed), ADD))
            }),
        ],
    },
    Family {
        name: "Multiply with carry, with a long lag",
        guides: &[
            ("CMWC4096", |seed| words(32, lagged_carry(18_782, 4096, u32::MAX, seed))),
            ("lag 4691", |seed| words(32, lagged_carry(8193, 4691, 0, seed))),
            ("lag 256, a large multiplier", |seed| {
                words(32, lagged_carry(809_430_660, 256, 0, seed))
            }),
        ],
        aside: &[
            ("lag 1024", |seed| words(32, lagged_carry(109_111, 1024, u32::MAX, seed))),
            ("lag 41,790", |seed| words(32, lagged_carry(7_010_176, 41_790, u32::MAX, seed))),
            ("lag 1038, a large multiplier", |seed| {
                words(32, lagged_carry(611_373_678, 1038, 0, seed))
            }),
        ],
    },
    Family {
        name: "A large state and more than three terms",
        guides: &[
            ("four taps to 256", |seed| {
                words(32, dropping(32, tapped(&[55, 119, 179, 256], seed)))
            }),
            ("MRG of order 5", |seed| {
                up_to(
                    MERSENNE_31 - 1,
                    recursive([107_374_182, 0, 0, 0, 104_480], MERSENNE_31, seed),
                )
            }),
        ],
        aside: &[
            ("four taps to 97", |seed| words(32, dropping(32, tapped(&[13, 41, 70, 97], seed)))),
            ("four taps to 1279", |seed| {
                words(32, dropping(32, tapped(&[339, 660, 988, 1279], seed)))
            }),
            ("MRG of order 7", |seed| {
                up_to(
                    MERSENNE_31 - 1,
                    recursive(
                        [
                            1_975_938_786,
                            875_540_239,
                            433_188_390,
                            451_413_575,
                            1_658_907_683,
                            1_513_645_334,
                            1_428_037_821,
                        ],
                        MERSENNE_31,
                        seed,
                    ),
                )
            }),
        ],
    },
    Family {
        name: "Others: rare runs, and tables",
        guides: &[
            ("no word starts with 21 zeros", |seed| {
                words(32, filtered(noise(seed), |x| low::<32>(x) >> 11 != 0))
            }),
            ("RC4 on 4 bits", |seed| words(32, rc4::<4>(seed))),
        ],
        aside: &[
            ("no word ends with 20 ones", |seed| {
                words(32, filtered(noise(seed), |x| x.trailing_ones() < 20))
            }),
            ("RC4", |seed| words(32, rc4::<8>(seed))),
        ],
    },
];
