//! Knuth's subtractive generator.

use prng_core::Error;

use crate::lagged::{Lagged, impl_lagged};

const M: u64 = 1_000_000_000;

/// x(n) = (x(n − 55) − x(n − 24)) mod 10^9. Period at least 2^55 − 1.
///
/// Any three values at those lags are tied together, which tests of gaps and spacings see. The
/// uniform is x/10^9, and the state is the last 55 values, oldest first, not all even.
///
/// Knuth, *The Art of Computer Programming*, volume 2, second edition, section 3.6.
///
/// ```
/// use prng_lcg::{Generator, State, Subtractive};
///
/// let mut generator = Subtractive::new(292_929)?;
/// let last = generator.state();
/// let expected = (last[0] + 1_000_000_000 - last[55 - 24]) % 1_000_000_000;
/// assert_eq!(u64::from(generator.next_int()), expected);
/// # Ok::<(), prng_lcg::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Subtractive(Lagged<55, 24, M>);

impl Subtractive {
    /// Seeds by s(0) = `seed`, s(1) = 1, s(n) = s(n − 2) − s(n − 1), takes x(n) =
    /// s(34(n + 1) mod 55), and drops the next 165 values.
    ///
    /// # Errors
    /// If `seed` is 10^9 or more.
    pub fn new(seed: u64) -> Result<Self, Error> {
        if seed >= M {
            return Err(Error::parameter("the seed", seed, "from 0 to 999999999"));
        }
        let mut s = [1; 55];
        s[0] = seed;
        for n in 2..55 {
            s[n] = (s[n - 2] + M - s[n - 1]) % M;
        }
        Ok(Self(Lagged::new(core::array::from_fn(|n| s[34 * (n + 1) % 55] as u32), 165)))
    }
}

impl_lagged!(Subtractive, max: M - 1, dropped: 0, period: (1 << 55) - 1, unit: |x| x / M as f64, shown: ("10^9", "u = x/10^9"));
prng_core::impl_restorable!(Subtractive, "subtractive", Self(Lagged::new([1; 55], 0)));
