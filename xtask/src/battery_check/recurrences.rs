//! The recurrences of the flawed families, each with its parameters left open.

use super::feed::{mix, noise};

/// 2⁶⁴ over the golden ratio: the usual step of a counter.
pub(super) const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// Each word is made by `combine` from those `short` and `long` places before it.
pub(super) fn lagged(
    long: usize,
    short: usize,
    seed: u64,
    mut combine: impl FnMut(u64, u64) -> u64,
) -> impl FnMut() -> u64 {
    let mut ring: Vec<u64> = std::iter::repeat_with(noise(seed)).take(long).collect();
    let mut oldest = 0;
    move || {
        let value = combine(
            ring[if oldest < short { oldest + long } else { oldest } - short],
            ring[oldest],
        );
        ring[oldest] = value;
        oldest = if oldest + 1 == long { 0 } else { oldest + 1 };
        value
    }
}

/// Marsaglia and Zaman's subtract-with-borrow generator, with digits of `bits` bits.
pub(super) fn with_borrow(long: usize, short: usize, bits: u32, seed: u64) -> impl FnMut() -> u64 {
    let (mask, mut borrow) = ((1 << bits) - 1, 0);
    lagged(long, short, seed, move |recent, old| {
        let difference = (recent & mask).wrapping_sub((old & mask) + borrow);
        borrow = difference >> 63;
        difference & mask
    })
}

/// Marsaglia's multiply-with-carry generator: the carry, above a digit of `bits` bits.
pub(super) fn with_carry(a: u64, bits: u32, seed: u64) -> impl FnMut() -> u64 {
    let mut state = mix(seed) % (a << bits);
    move || {
        state = a * (state & ((1 << bits) - 1)) + (state >> bits);
        state
    }
}

/// As [`lagged`], but each word is the sum of those at all the `lags`.
pub(super) fn tapped(lags: &'static [usize], seed: u64) -> impl FnMut() -> u64 {
    let mut ring: Vec<u64> = std::iter::repeat_with(noise(seed)).take(1 << 12).collect();
    let (mask, mut now) = (ring.len() - 1, ring.len());
    move || {
        now += 1;
        ring[now & mask] =
            lags.iter().fold(0, |sum, lag| ring[(now - lag) & mask].wrapping_add(sum));
        ring[now & mask]
    }
}

/// The first `kept` of every `period` words, as in Lüscher (1994).
pub(super) fn decimated(
    kept: usize,
    period: usize,
    mut next: impl FnMut() -> u64,
) -> impl FnMut() -> u64 {
    let mut count = 0;
    move || {
        if count == kept {
            (kept..period).for_each(|_| _ = next());
            count = 0;
        }
        count += 1;
        next()
    }
}

/// Multiply with carry in base 2³², with a lag. `flip` is all ones for the complementary kind.
pub(super) fn lagged_carry(a: u64, lag: usize, flip: u32, seed: u64) -> impl FnMut() -> u64 {
    let mut carry = 1;
    lagged(lag, 1, seed, move |_, old| {
        let sum = a * u64::from(old as u32) + carry;
        carry = sum >> 32;
        (sum as u32 ^ flip).into()
    })
}

/// A multiple recursive generator: the `multipliers` apply to the latest values first.
pub(super) fn recursive<const K: usize>(
    multipliers: [u64; K],
    modulus: u64,
    seed: u64,
) -> impl FnMut() -> u64 {
    let mut next = noise(seed);
    let mut state = [(); K].map(|()| next() % modulus);
    move || {
        let sum: u64 = multipliers.iter().zip(state).map(|(a, x)| a * x % modulus).sum();
        state.rotate_right(1);
        state[0] = sum % modulus;
        state[0]
    }
}

/// The outputs of `step`, which works on a state of random words.
pub(super) fn stepping<const N: usize>(
    seed: u64,
    mut step: impl FnMut(&mut [u64; N]) -> u64,
) -> impl FnMut() -> u64 {
    let mut next = noise(seed);
    let mut state = [(); N].map(|()| next());
    move || step(&mut state)
}

/// Bits `shift` and up of the states of a map modulo 2¹²⁸.
pub(super) fn wide_map(shift: u32, seed: u64, step: impl Fn(u128) -> u128) -> impl FnMut() -> u64 {
    let mut x = u128::from(mix(seed)) << 64 | u128::from(mix(!seed)) | 1;
    move || {
        x = step(x);
        (x >> shift) as u64
    }
}

/// Words of 32 bits, filled from the top with outputs of `BITS` bits.
pub(super) fn packed<const BITS: u32>(mut next: impl FnMut() -> u64) -> impl FnMut() -> u64 {
    move || (0..32 / BITS).fold(0, |word, _| word << BITS | low::<BITS>(next()))
}

/// The lowest `BITS` bits.
pub(super) fn low<const BITS: u32>(x: u64) -> u64 {
    x & u64::MAX >> (64 - BITS)
}

/// The lowest `BITS` bits, rotated to the left.
pub(super) fn rotate<const BITS: u32>(x: u64, by: u32) -> u64 {
    let x = low::<BITS>(x);
    low::<BITS>(x << by | x >> 1 >> (BITS - 1 - by))
}

/// The sum of some words, modulo 2⁶⁴.
pub(super) fn sum<const N: usize>(terms: [u64; N]) -> u64 {
    terms.into_iter().fold(0, u64::wrapping_add)
}

/// Doty-Humphrey's "small fast chaotic" design on words of `BITS` bits.
pub(super) fn small_chaotic<const BITS: u32>(
    [turn, right, left]: [u32; 3],
    seed: u64,
) -> impl FnMut() -> u64 {
    stepping(seed, move |[a, b, c, counter]| {
        let out = sum([*a, *b, *counter]);
        (*a, *b) = (*b ^ low::<BITS>(*b) >> right, sum([*c, *c << left]));
        (*c, *counter) = (sum([rotate::<BITS>(*c, turn), out]), sum([*counter, 1]));
        out
    })
}

/// Kaitchuck's scrambled multiply-with-carry generator, on `LAG` bytes and a carry.
pub(super) fn scrambled_carry<const LAG: usize>(a: u64, seed: u64) -> impl FnMut() -> u64 {
    let mut carry = 1;
    packed::<8>(stepping(seed, move |x: &mut [u64; LAG]| {
        let product = a * low::<8>(x[LAG - 1]);
        let out = sum([x[2] ^ x[1], x[0] ^ product >> 8]);
        x.rotate_right(1);
        x[0] = product + carry;
        carry = x[0] >> 8;
        out
    }))
}

/// Fog's RANROT: a lagged Fibonacci generator whose two terms are rotated.
pub(super) fn ranrot<const BITS: u32>(
    [long, short]: [usize; 2],
    turns: [u32; 2],
    seed: u64,
) -> impl FnMut() -> u64 {
    lagged(long, short, seed, move |recent, old| {
        sum([rotate::<BITS>(old, turns[0]), rotate::<BITS>(recent, turns[1])])
    })
}

/// Three words, to each of which the rotated sum of the others is added.
pub(super) fn add_rotate_add<const BITS: u32>(turns: [u32; 3], seed: u64) -> impl FnMut() -> u64 {
    stepping(seed, move |x: &mut [u64; 3]| {
        for (at, turn) in turns.into_iter().enumerate() {
            x[at] = sum([x[at], rotate::<BITS>(sum([x[(at + 1) % 3], x[(at + 2) % 3]]), turn)]);
        }
        x[0]
    })
}

/// Jenkins's FLEA.
pub(super) fn flea(turns: [u32; 2], seed: u64) -> impl FnMut() -> u64 {
    stepping(seed, move |[a, b, c, d]| {
        let oldest = std::mem::replace(a, rotate::<32>(*b, turns[0]));
        *b = sum([*c, rotate::<32>(*d, turns[1])]);
        *c = sum([*d, *a]);
        *d = sum([oldest, *c]);
        *c
    })
}

/// A counter that goes up by `step`, through rounds of a shift, an exclusive or and a product.
pub(super) fn mixed_counter<const BITS: u32>(
    step: u64,
    rounds: &'static [(u32, u64)],
    seed: u64,
) -> impl FnMut() -> u64 {
    stepping(seed, move |[counter]| {
        *counter = sum([*counter, step]);
        rounds.iter().fold(*counter, |x, &(shift, a)| (x ^ low::<BITS>(x) >> shift).wrapping_mul(a))
    })
}

/// A 64-bit xorshift generator, combined with a 64-bit multiply-with-carry one by exclusive or.
pub(super) fn shift_and_carry(
    [first, second, third]: [u32; 3],
    a: u64,
    seed: u64,
) -> impl FnMut() -> u64 {
    let mut carried = with_carry(a, 32, seed);
    stepping(seed, move |[x]| {
        *x ^= *x >> first;
        *x ^= *x << second;
        *x ^= *x >> third;
        *x ^ carried()
    })
}

/// Xorshift128+ with its sum fed back into the state (Çabuk, Aydin and Dalkılıç, 2017).
pub(super) fn shift_and_add([left, right]: [u32; 2], seed: u64) -> impl FnMut() -> u64 {
    stepping(seed, move |[older, newer]| {
        let shifted = *older ^ *older << left;
        let out = shifted ^ shifted >> right ^ *newer;
        (*older, *newer) = (*newer, sum([out, *newer]));
        out
    })
}

/// The top 32 bits of a sound one-to-one function of a counter of `BITS` bits.
pub(super) fn short_counter<const BITS: u32>(seed: u64) -> impl FnMut() -> u64 {
    let round = |x: u64, _| low::<BITS>((x ^ x >> (BITS / 2)).wrapping_mul(0xd6e8_feb8_6659_fd93));
    stepping(seed, move |[counter]| {
        *counter = sum([*counter, GOLDEN]);
        (0..4).fold(low::<BITS>(*counter), round) >> (BITS - 32)
    })
}

/// Jenkins's small fast generator on words of `BITS` bits.
pub(super) fn small_fast<const BITS: u32>(turns: [u32; 2], seed: u64) -> impl FnMut() -> u64 {
    stepping(seed, move |[a, b, c, d]| {
        let e = a.wrapping_sub(rotate::<BITS>(*b, turns[0]));
        (*a, *b, *c) = (*b ^ rotate::<BITS>(*c, turns[1]), sum([*c, *d]), sum([*d, e]));
        *d = sum([e, *a]);
        *d
    })
}

/// Overton's RomuDuoJr, which multiplies and rotates, on words of `BITS` bits.
pub(super) fn multiply_rotate<const BITS: u32>(
    a: u64,
    turn: u32,
    seed: u64,
) -> impl FnMut() -> u64 {
    stepping(seed, move |[x, y]| {
        let out = *x;
        (*x, *y) = (y.wrapping_mul(a), rotate::<BITS>(y.wrapping_sub(out), turn));
        out
    })
}

/// Two words of `BITS` bits that are added, rotated and combined with a counter.
pub(super) fn rotate_and_count<const BITS: u32>(turns: [u32; 2], seed: u64) -> impl FnMut() -> u64 {
    stepping(seed, move |[a, b, counter]| {
        *counter = sum([*counter, GOLDEN]);
        (*a, *b) = (
            sum([rotate::<BITS>(*b, turns[0]), *counter]),
            *a ^ rotate::<BITS>(sum([*a, *b]), turns[1]),
        );
        *b
    })
}

/// A counter through a few rounds of the Speck cipher, with two words of 32 bits.
pub(super) fn speck(rounds: usize, seed: u64) -> impl FnMut() -> u64 {
    let keys: Vec<u64> = std::iter::repeat_with(noise(!seed)).take(rounds).collect();
    stepping(seed, move |[counter]| {
        *counter = sum([*counter, 1]);
        let (x, y) = keys.iter().fold((*counter >> 32, *counter), |(x, y), key| {
            let x = sum([rotate::<32>(x, 24), y]) ^ key;
            (x, rotate::<32>(y, 3) ^ x)
        });
        x << 32 | low::<32>(y)
    })
}

/// A counter that goes up by `step`, times a masked copy of itself, with the halves folded.
pub(super) fn folded_product<const BITS: u32>(
    step: u64,
    mask: u64,
    seed: u64,
) -> impl FnMut() -> u64 {
    stepping(seed, move |[counter]| {
        *counter = sum([*counter, step]);
        let product = u128::from(low::<BITS>(*counter)) * u128::from(low::<BITS>(*counter ^ mask));
        (product ^ product >> BITS) as u64
    })
}

/// Blackman and Vigna's xoroshiro on two words of `BITS` bits, which `scramble` makes one.
pub(super) fn xoroshiro<const BITS: u32>(
    [a, b, c]: [u32; 3],
    seed: u64,
    scramble: impl Fn(u64, u64) -> u64,
) -> impl FnMut() -> u64 {
    stepping(seed, move |[x, y]| {
        let both = *x ^ *y;
        (*x, *y) = (rotate::<BITS>(*x, a) ^ both ^ both << b, rotate::<BITS>(both, c));
        scramble(*x, *y)
    })
}

/// Saito and Matsumoto's XSadd.
pub(super) fn xsadd(seed: u64) -> impl FnMut() -> u64 {
    stepping(seed, |x: &mut [u64; 4]| {
        let shifted = low::<32>(x[0] ^ x[0] << 15);
        *x = [x[1], x[2], x[3], shifted ^ shifted >> 18 ^ x[3] << 11];
        sum([x[2], x[3]])
    })
}

/// The RC4 cipher, with a table of 2^`BITS` entries.
pub(super) fn rc4<const BITS: u32>(seed: u64) -> impl FnMut() -> u64 {
    let (mut table, mut next) = (Vec::from_iter(0..1_usize << BITS), noise(seed));
    table.sort_by_cached_key(|_| next());
    let (mut i, mut j, mask) = (0, 0, table.len() - 1);
    packed::<BITS>(move || {
        i = (i + 1) & mask;
        j = (j + table[i]) & mask;
        table.swap(i, j);
        table[(table[i] + table[j]) & mask] as u64
    })
}

/// The words of two generators, made one by `combine`.
pub(super) fn both(
    mut first: impl FnMut() -> u64,
    mut second: impl FnMut() -> u64,
    combine: impl Fn(u64, u64) -> u64,
) -> impl FnMut() -> u64 {
    move || combine(first(), second())
}

/// The words that `is_kept`.
pub(super) fn filtered(
    mut next: impl FnMut() -> u64,
    is_kept: impl Fn(u64) -> bool,
) -> impl FnMut() -> u64 {
    move || loop {
        let word = next();
        if is_kept(word) {
            return word;
        }
    }
}
