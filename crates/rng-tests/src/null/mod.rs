//! The distributions of the statistics when the null hypothesis holds: the tables at the back of
//! a textbook, computed.
//!
//! ```
//! use rng_tests::{Alpha, null};
//!
//! let critical = null::chi_square_critical(Alpha::new(0.05)?, 9)?;
//! assert!((critical - 16.919).abs() < 1e-3);
//! # Ok::<(), rng_tests::Error>(())
//! ```

pub(crate) mod anderson;
pub(crate) mod kolmogorov;
pub(crate) mod two_sample;

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use crate::error::within;
use crate::numeric::invert_tail;
use crate::{Alpha, Error, special};

/// P(χ² > x) with `df` degrees of freedom.
///
/// # Errors
/// If `df` is 0 or `x` is NaN.
pub fn chi_square_sf(x: f64, df: u64) -> Result<f64, Error> {
    Ok(special::chi_square_sf(number("x", x)?, degrees_of_freedom(df)?))
}

/// The x with P(χ² > x) = α.
///
/// # Errors
/// If `df` is 0.
pub fn chi_square_critical(alpha: Alpha, df: u64) -> Result<f64, Error> {
    let df = degrees_of_freedom(df)?;
    Ok(invert_tail(|x| special::chi_square_sf(x, df), alpha.get(), 0.0, f64::MAX))
}

/// P(D ≥ d) for the two-sided Kolmogorov–Smirnov distance of `n` values.
///
/// It is exact to n = 1000 (Durbin, 1973; Marsaglia, Tsang and Wang, 2003) and good to six
/// digits beyond (Pelz and Good, 1976). A tiny tail keeps its digits (Smirnov, 1944).
///
/// # Errors
/// If `n` is 0 or `d` is NaN.
pub fn ks_p_value(d: f64, n: usize) -> Result<f64, Error> {
    Ok(kolmogorov::sf(number("d", d)?, within("n", n, 1, usize::MAX)?))
}

/// The d with P(D ≥ d) = α for the two-sided Kolmogorov–Smirnov distance of `n` values.
///
/// # Errors
/// If `n` is 0.
pub fn ks_critical(alpha: Alpha, n: usize) -> Result<f64, Error> {
    Ok(kolmogorov::critical(alpha, within("n", n, 1, usize::MAX)?))
}

/// P(Z ≤ z) for a standard normal Z; 0 for NaN.
pub fn normal_cdf(z: f64) -> f64 {
    special::normal_sf(-z)
}

/// P(Z > z) for a standard normal Z; 0 for NaN.
pub fn normal_sf(z: f64) -> f64 {
    special::normal_sf(z)
}

/// The z with P(Z > z) = α. For a two-sided test, pass half the level.
pub fn normal_critical(alpha: Alpha) -> f64 {
    match alpha.get() {
        0.5 => 0.0,
        area @ ..0.5 => normal_upper_point(area),
        area => -normal_upper_point(1.0 - area),
    }
}

/// The z with P(Z > z) = `area`, for an area of at most a half.
pub(crate) fn normal_upper_point(area: f64) -> f64 {
    invert_tail(special::normal_sf, area, 0.0, 40.0)
}

fn number(name: &'static str, x: f64) -> Result<f64, Error> {
    if x.is_nan() { Err(Error::parameter(name, x, "a number")) } else { Ok(x) }
}

fn degrees_of_freedom(df: u64) -> Result<f64, Error> {
    if df == 0 { Err(Error::parameter("df", df, "at least 1")) } else { Ok(df as f64) }
}

/// Critical values by level and sample size. One costs as much as fifty p-values, and repeated
/// testing asks for the same one every time.
struct CriticalValues(Mutex<BTreeMap<(u64, usize), f64>>);

impl CriticalValues {
    const CAPACITY: usize = 4096;

    const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    fn get_or_solve(&self, alpha: Alpha, n: usize, solve: impl FnOnce() -> f64) -> f64 {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (alpha.get().to_bits(), n);
        if let Some(&critical) = known().get(&key) {
            return critical;
        }
        let critical = solve();
        let mut known = known();
        if known.len() >= Self::CAPACITY {
            known.clear();
        }
        known.insert(key, critical);
        critical
    }
}
