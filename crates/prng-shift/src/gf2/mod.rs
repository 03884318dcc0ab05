//! Polynomials over GF(2), and the jump-ahead that they give.
//!
//! If P is a polynomial that the step T satisfies, and g = x^k mod P, then T^k = g(T): the state
//! k steps on is a sum of the next few states. Haramoto, Matsumoto, Nishimura, Panneton and
//! L'Ecuyer (2008), "Efficient jump ahead for F2-linear random number generators", *INFORMS
//! Journal on Computing* 20(3).

mod modulus;
mod order;
mod polynomial;

use alloc::vec::Vec;
use core::ops::BitXorAssign;

pub(crate) use modulus::Modulus;
pub(crate) use order::{is_irreducible, is_primitive, order};
pub(crate) use polynomial::Polynomial;
use prng_core::{Steps, simd};

/// The polynomial g with T^steps = g(T), given any one bit of each successive state of a
/// generator whose state has `degree` bits that matter.
pub(crate) fn jump_polynomial(
    steps: Steps,
    degree: usize,
    bits: impl FnMut() -> bool,
) -> Polynomial {
    // Some states carry bits that no later state depends on. They wash out within two steps,
    // which the factor x² allows for.
    const WASH_OUT: usize = 2;
    let bits = core::iter::repeat_with(bits).skip(WASH_OUT).take(2 * degree);
    Modulus::new(&Polynomial::minimal(bits).shifted(WASH_OUT)).power_of_x(steps)
}

/// The state `steps` on from `start`, for a generator whose whole state is `N` words.
pub(crate) fn jump_state<G: Clone, W, const N: usize>(
    start: &G,
    steps: Steps,
    degree: usize,
    step: impl Fn(&mut G) -> bool,
    words: impl Fn(&G) -> &[W; N],
) -> [W; N]
where
    W: Copy + Default + BitXorAssign,
{
    let mut walker = start.clone();
    let jump = jump_polynomial(steps, degree, || step(&mut walker));
    let (mut walker, mut sum) = (start.clone(), [W::default(); N]);
    for power in 0..jump.len() {
        if jump.coefficient(power) {
            add(&mut sum, words(&walker));
        }
        step(&mut walker);
    }
    sum
}

/// The `N` words that follow after `steps` are dropped from a linear sequence of words.
pub(crate) fn jump_window<W, const N: usize>(
    steps: Steps,
    degree: usize,
    next_word: impl FnMut() -> W,
) -> [W; N]
where
    W: Copy + Default + BitXorAssign + Into<u64>,
{
    let words: Vec<W> = core::iter::repeat_with(next_word).take(2 * degree + N + 2).collect();
    let mut lowest_bits = words.iter().map(|&word| word.into() & 1 == 1);
    let jump = jump_polynomial(steps, degree, || lowest_bits.next() == Some(true));
    let mut sum = [W::default(); N];
    simd::vectorize(
        #[inline(always)]
        || {
            for power in (0..jump.len()).filter(|&power| jump.coefficient(power)) {
                add(&mut sum, &words[power..]);
            }
        },
    );
    sum
}

#[inline(always)]
fn add<W: Copy + BitXorAssign>(sum: &mut [W], term: &[W]) {
    for (sum, &term) in sum.iter_mut().zip(term) {
        *sum ^= term;
    }
}
