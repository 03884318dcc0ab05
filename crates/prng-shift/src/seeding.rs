//! From one seed to a whole state.

use prng_core::{Error, Generator, SplitMix64};

/// The first state that `check` accepts, made of the top halves of SplitMix64's outputs.
pub(crate) fn words_32<const N: usize>(
    seed: u64,
    check: impl Fn(&[u32; N]) -> Result<(), Error>,
) -> [u32; N] {
    let mut mixer = SplitMix64::new(seed);
    loop {
        let words = core::array::from_fn(|_| (mixer.next_int() >> 32) as u32);
        if check(&words).is_ok() {
            return words;
        }
    }
}
