//! .NET's seeded `System.Random`.

use crate::lagged::{Lagged, impl_lagged};

const M: u64 = i32::MAX as u64;

/// x(n) = (x(n − 55) − x(n − 34)) mod (2^31 − 1): Knuth's subtractive generator with a lag that he
/// did not choose. See [`dotnet`].
///
/// The integer is `Next()` and the uniform `NextDouble()`. The state is the last 55 values, oldest
/// first.
///
/// ```
/// use prng_lcg::{Generator, platform};
///
/// assert_eq!(platform::dotnet(42).next_int(), 1_434_747_710);
/// ```
#[derive(Clone, Debug)]
pub struct Dotnet(Lagged<55, 34, M>);

/// C#'s `new Random(seed)`.
pub fn dotnet(seed: i32) -> Dotnet {
    // The platform's sums overflow for large seeds, so these must too.
    let subtract = |a: i32, b: i32| match a.wrapping_sub(b) {
        negative @ ..0 => negative + i32::MAX,
        difference => difference,
    };
    let mut x = [0; 55];
    let (mut older, mut newer) = (161_803_398 - seed.saturating_abs(), 1);
    x[54] = older;
    for i in 1..55 {
        x[21 * i % 55 - 1] = newer;
        (older, newer) = (newer, subtract(older, newer));
    }
    for i in (0..55).cycle().take(4 * 55) {
        x[i] = subtract(x[i], x[(i + 31) % 55]);
    }
    Dotnet(Lagged::new(x.map(|value| value.rem_euclid(i32::MAX) as u32), 0))
}

// The characteristic polynomial has two factors, of degrees 18 and 37. The primes known to divide
// the order of either multiply to over 2^55, which bounds the period from below.
impl_lagged!(Dotnet, max: M - 1, dropped: 0, period: 1 << 55, unit: |x| x * (1.0 / M as f64), shown: ("(2^31 − 1)", "u = x/(2^31 − 1)"));
prng_core::impl_restorable!(Dotnet, "dotnet", dotnet(0));
