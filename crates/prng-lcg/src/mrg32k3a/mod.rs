//! L'Ecuyer's combined multiple recursive generator.

#[cfg(target_arch = "x86_64")]
mod kernel;

use alloc::{format, string::String, vec::Vec};
use core::ops::RangeInclusive;

use prng_core::{
    Error, Generator, Jump, Recurrence, SplitMix64, State, Steps, StreamLayout, Uniforms, support,
};

use crate::modular::Modulus;

/// One of the two recurrences, with its coefficients from the oldest value to the newest.
struct Component {
    m: i64,
    coefficients: [i64; 3],
}

const FIRST: Component =
    Component { m: support::MRG32K3A_MODULI[0] as i64, coefficients: [-810_728, 1_403_580, 0] };
const SECOND: Component =
    Component { m: support::MRG32K3A_MODULI[1] as i64, coefficients: [-1_370_589, 0, 527_612] };

/// 1/(m₁ + 1).
const NORM: f64 = 1.0 / (FIRST.m + 1) as f64;

/// MRG32k3a, the generator of SSJ, Arena and R's parallel streams. Period about 2^191.
///
/// ```text
/// x(n) = (1403580·x(n − 2) − 810728·x(n − 3)) mod 4294967087
/// y(n) = (527612·y(n − 1) − 1370589·y(n − 3)) mod 4294944443
/// z(n) = (x(n) − y(n)) mod 4294967087, where 0 counts as 4294967087
/// ```
///
/// The uniform is z/4294967088, so never 0. The state is three x and three y, oldest first, as in
/// R's `.Random.seed[2:7]`; neither three may be all zero. The default is six times 12345.
///
/// L'Ecuyer (1999), "Good parameters and implementations for combined multiple recursive random
/// number generators", *Operations Research* 47(1).
///
/// ```
/// use prng_lcg::{Jump, Mrg32k3a, Uniforms};
///
/// let mut first = Mrg32k3a::default();
/// let mut second = first.stream(1)?;
/// assert_eq!(format!("{:.6} {:.6}", first.next_uniform(), second.next_uniform()), "0.127011 0.759582");
/// # Ok::<(), prng_lcg::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mrg32k3a {
    x: [u64; 3],
    y: [u64; 3],
}

impl Component {
    #[inline(always)]
    const fn step(&self, window: &mut [u64; 3]) -> u64 {
        let ([c0, c1, c2], [oldest, middle, newest]) = (self.coefficients, *window);
        // Only the oldest has a negative coefficient; negating the value keeps the sum unsigned.
        let sum = (-c0) as u64 * (self.m as u64 - oldest) + c1 as u64 * middle + c2 as u64 * newest;
        *window = [middle, newest, sum % self.m as u64];
        window[2]
    }

    fn jump(&self, window: &mut [u64; 3], steps: Steps) {
        let coefficients = self.coefficients.map(|c| c.rem_euclid(self.m) as u64);
        Modulus::of(self.m as u128).jump_window(window, &coefficients, steps);
    }

    fn checked(&self, words: &[u64], name: &'static str) -> Result<[u64; 3], Error> {
        support::nonzero(words, name)?;
        support::state_words(words, self.m as u64 - 1)
    }
}

impl Mrg32k3a {
    /// Fills the state from SplitMix64.
    pub fn new(seed: u64) -> Self {
        let mut mixer = SplitMix64::new(seed);
        Self::from_words(core::iter::repeat_with(|| (mixer.next_int() >> 32) as u32))
    }

    /// Takes the first six words that are below both moduli.
    pub(crate) fn from_words(words: impl Iterator<Item = u32>) -> Self {
        let mut words = words.map(u64::from).filter(|&word| word < SECOND.m as u64);
        let mut window = || core::array::from_fn(|_| words.next().unwrap_or(1));
        Self { x: window(), y: window() }
    }
}

impl Default for Mrg32k3a {
    fn default() -> Self {
        Self { x: [12345; 3], y: [12345; 3] }
    }
}

impl Uniforms for Mrg32k3a {
    #[inline]
    fn next_uniform(&mut self) -> f64 {
        f64::from(self.next_int()) * NORM
    }

    fn fill_uniforms(&mut self, out: &mut [f64]) {
        #[cfg(target_arch = "x86_64")]
        let out = kernel::fill_blocks(self, out);
        out.fill_with(|| self.next_uniform());
    }
}

impl Generator for Mrg32k3a {
    type Int = u32;

    #[inline]
    fn int_range(&self) -> RangeInclusive<u64> {
        1..=FIRST.m as u64
    }

    #[inline]
    fn next_int(&mut self) -> u32 {
        let (x, y) = (FIRST.step(&mut self.x), SECOND.step(&mut self.y));
        (if x > y { x - y } else { x + FIRST.m as u64 - y }) as u32
    }
}

impl Jump for Mrg32k3a {
    fn jump_by(&mut self, steps: Steps) {
        FIRST.jump(&mut self.x, steps);
        SECOND.jump(&mut self.y, steps);
    }

    fn stream_layout(&self) -> Result<StreamLayout, Error> {
        Ok(StreamLayout::mrg32k3a())
    }
}

impl State for Mrg32k3a {
    fn state(&self) -> Vec<u64> {
        [self.x, self.y].concat()
    }

    fn set_state(&mut self, words: &[u64]) -> Result<(), Error> {
        support::state_length(words, 6)?;
        *self = Self {
            x: FIRST.checked(&words[..3], "the first component of the state")?,
            y: SECOND.checked(&words[3..], "the second component of the state")?,
        };
        Ok(())
    }
}

prng_core::impl_rand_core!(Mrg32k3a);
prng_core::impl_seedable!(Mrg32k3a, Self::new);

impl Recurrence for Mrg32k3a {
    fn rule(&self) -> String {
        let (
            Component { m: m1, coefficients: [x3, x2, _] },
            Component { m: m2, coefficients: [y3, _, y1] },
        ) = (FIRST, SECOND);
        let x = format!("x(n) = ({x2}·x(n−2) − {}·x(n−3)) mod {m1}", -x3);
        let y = format!("y(n) = ({y1}·y(n−1) − {}·y(n−3)) mod {m2}", -y3);
        format!("{x}; {y}; z = (x − y) mod {m1}, and u = z/{}", m1 + 1)
    }

    fn show_step(&self) -> String {
        let mut next = self.clone();
        let z = next.next_int();
        format!("x = {}, y = {}, z = {z}", next.x[2], next.y[2])
    }
}

prng_core::impl_restorable!(Mrg32k3a, "mrg32k3a", Self::default());
