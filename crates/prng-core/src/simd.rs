//! The choice of vector instructions. It changes speed, and never a bit of any result.
//!
//! With `std` the widest level that the processor has is picked at run time, no higher than the
//! environment variable `RNG_SIMD` (`scalar`, `avx2` or `avx512`) or [`set_ceiling`] allow.

use core::fmt;
use core::str::FromStr;
use core::sync::atomic::{AtomicU8, Ordering};

use crate::Error;

/// A set of vector instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Portable code, for any architecture.
    Scalar,
    /// 256-bit vectors on x86.
    Avx2,
    /// 512-bit vectors on x86, from Ice Lake and Zen 4 on.
    Avx512,
}

const LEVELS: [Level; 3] = [Level::Scalar, Level::Avx2, Level::Avx512];
const UNDECIDED: u8 = u8::MAX;
static IN_USE: AtomicU8 = AtomicU8::new(UNDECIDED);

/// The level in use.
#[inline]
pub fn level() -> Level {
    match LEVELS.get(usize::from(IN_USE.load(Ordering::Relaxed))) {
        Some(&level) => level,
        None => set_ceiling(ceiling_from_environment()),
    }
}

/// Keeps the whole process at or below `ceiling`, and returns the level now in use.
#[cold]
pub fn set_ceiling(ceiling: Level) -> Level {
    let level = available().filter(|&level| level <= ceiling).last().unwrap_or(Level::Scalar);
    IN_USE.store(level as u8, Ordering::Relaxed);
    level
}

/// The levels that this processor has, narrowest first.
pub fn available() -> impl Iterator<Item = Level> {
    LEVELS.into_iter().filter(|&level| token_for(level).is_some())
}

fn ceiling_from_environment() -> Level {
    #[cfg(feature = "std")]
    if let Some(level) = std::env::var("RNG_SIMD").ok().and_then(|name| name.parse().ok()) {
        return level;
    }
    Level::Avx512
}

#[inline]
fn token_for(level: Level) -> Option<fearless_simd::Level> {
    use fearless_simd::Level as Token;
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let detected = Token::try_detect().unwrap_or(Token::baseline());
    match level {
        Level::Scalar => Some(Token::baseline()),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx2 => detected.as_avx2().map(Token::Avx2),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512 => detected.as_avx512().map(Token::Avx512),
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        _ => None,
    }
}

/// The proof that [`level`] is there, for the kernels of this workspace.
#[doc(hidden)]
#[inline]
pub fn token() -> fearless_simd::Level {
    token_for(level()).unwrap_or(fearless_simd::Level::baseline())
}

/// Runs a kernel compiled for [`level`]. Only what is `#[inline(always)]`, the closure included,
/// gets the wider instructions.
#[doc(hidden)]
#[inline]
pub fn vectorize<R>(kernel: impl FnOnce() -> R) -> R {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    match token() {
        fearless_simd::Level::Avx512(simd) => return fearless_simd::Simd::vectorize(simd, kernel),
        fearless_simd::Level::Avx2(simd) => return fearless_simd::Simd::vectorize(simd, kernel),
        _ => {}
    }
    kernel()
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        })
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        LEVELS
            .into_iter()
            .find(|level| alloc::format!("{level}").eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::parameter("the vector level", name, "scalar, avx2 or avx512"))
    }
}
