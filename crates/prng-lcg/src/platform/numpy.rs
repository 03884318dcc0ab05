//! NumPy's seeding of PCG64.

use crate::{Pcg64, pcg::join};

/// NumPy's `default_rng(seed)`: a `SeedSequence` feeding PCG64. The uniform is `random()`.
///
/// The mixing is O'Neill's (2015) `seed_seq_fe`, with a pool of four words.
///
/// ```
/// use prng_lcg::{Uniforms, platform};
///
/// assert_eq!(platform::numpy(42).next_uniform(), 0.7739560485559633);
/// ```
pub fn numpy(seed: u128) -> Pcg64 {
    let mut hash = hasher(0x43b0_d7e5, 0x931e_8875);
    let mut pool = [0, 32, 64, 96].map(|shift| hash((seed >> shift) as u32));
    for from in 0..4 {
        for to in (0..4).filter(|&to| to != from) {
            let mixed = pool[to].wrapping_mul(0xca01_f9dd);
            let mixed = mixed.wrapping_sub(hash(pool[from]).wrapping_mul(0x4973_f715));
            pool[to] = mixed ^ mixed >> 16;
        }
    }
    let mut hash = hasher(0x8b51_f9dd, 0x58f3_8ded);
    let halves: [u64; 8] = core::array::from_fn(|i| hash(pool[i % 4]).into());
    let word = |i: usize| halves[2 * i + 1] << 32 | halves[2 * i];
    Pcg64::with_sequence(join(word(0), word(1)), join(word(2), word(3)))
}

/// A hash whose key moves on with every use.
fn hasher(mut key: u32, multiplier: u32) -> impl FnMut(u32) -> u32 {
    move |value| {
        let keyed = value ^ key;
        key = key.wrapping_mul(multiplier);
        let product = keyed.wrapping_mul(key);
        product ^ product >> 16
    }
}
