//! The GNU C library's `rand`.

use crate::lagged::{Lagged, impl_lagged};

/// x(n) = (x(n − 31) + x(n − 3)) mod 2^32, less its lowest bit. Period (2^31 − 1)·2^31. See
/// [`glibc`].
///
/// The integer is `rand()`. C has no uniform from it; this one is `rand()` over 2^31. The state is
/// the last 31 values, oldest first, not all even.
///
/// ```
/// use prng_lcg::{Generator, platform};
///
/// assert_eq!(platform::glibc(1).next_int(), 1_804_289_383);
/// ```
#[derive(Clone, Debug)]
pub struct Glibc(Lagged<31, 3, { 1 << 32 }>);

/// C's `srand(seed)` with glibc, where 0 acts as 1.
pub fn glibc(seed: u32) -> Glibc {
    let mut x = [seed.max(1); 31];
    for i in 1..31 {
        x[i] = (16807 * i64::from(x[i - 1] as i32)).rem_euclid(i32::MAX.into()) as u32;
    }
    x.rotate_left(3);
    Glibc(Lagged::new(x, 310))
}

impl_lagged!(
    Glibc,
    max: (1 << 31) - 1,
    dropped: 1,
    period: ((1 << 31) - 1) << 31,
    unit: |x| x / (1_u64 << 31) as f64,
    shown: ("2^32", "the value is x≫1")
);
prng_core::impl_restorable!(Glibc, "glibc", glibc(1));
