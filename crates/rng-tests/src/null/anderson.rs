//! The distribution of the Anderson–Darling statistic.

use std::f64::consts::{FRAC_PI_2, PI};

use libm::{exp, sin};

use super::CriticalValues;
use crate::Alpha;
use crate::numeric::invert_tail;

/// P(A² ≥ x) for `n` values.
pub(crate) fn sf(x: f64, n: usize) -> f64 {
    /// The fitted correction does not vanish with the tail, so below this it is kept in proportion.
    const LEAST_FITTED: f64 = 0.01;
    let limit = limiting_sf(x);
    let fitted = limit.max(LEAST_FITTED);
    (limit * (1.0 - correction(1.0 - fitted, n as f64) / fitted)).clamp(0.0, 1.0)
}

/// The x with P(A² ≥ x) = α.
pub(crate) fn critical(alpha: Alpha, n: usize) -> f64 {
    static KNOWN: CriticalValues = CriticalValues::new();
    KNOWN.get_or_solve(alpha, n, || invert_tail(|x| sf(x, n), alpha.get(), 0.01, 1000.0))
}

/// The tail as n → ∞, by Smirnov's (1937) series for a sum of χ²₁ weighted by 1/(j(j + 1)).
///
/// Term k integrates between the (2k − 1)th and 2kth of j(j + 1). Writing the variable as
/// y = ((4k + cos θ)² − 1)/4 removes the poles at both ends, and the midpoint rule then converges
/// geometrically.
fn limiting_sf(x: f64) -> f64 {
    const NODES: u32 = 128;
    if x < 0.025 {
        return 1.0;
    }
    let mut total = 0.0;
    for k in 1..=20 {
        let integrand = |node: u32| {
            let (sine, cosine) = libm::sincos(PI * (f64::from(node) + 0.5) / f64::from(NODES));
            let s = f64::from(4 * k) + cosine;
            let y = (s * s - 1.0) / 4.0;
            exp(-x * y / 2.0) * sine * s / 2.0 * (PI / y / sin(FRAC_PI_2 * (1.0 - cosine))).sqrt()
        };
        let term = (0..NODES).map(integrand).sum::<f64>() / f64::from(NODES);
        total += if k % 2 == 1 { term } else { -term };
        if term <= total * f64::EPSILON {
            break;
        }
    }
    total.clamp(0.0, 1.0)
}

/// What `n` values add to the limiting CDF, as fitted by Marsaglia and Marsaglia (2004),
/// "Evaluating the Anderson–Darling distribution", *Journal of Statistical Software* 9(2).
fn correction(cdf: f64, n: f64) -> f64 {
    const MIDDLE: [f64; 6] = [-0.00022633, 6.54034, -14.6538, 14.458, -8.259, 1.91864];
    const UPPER: [f64; 6] = [-130.2137, 745.2337, -1705.091, 1950.646, -1116.360, 255.7844];
    let polynomial = |terms: [f64; 6], t: f64| terms.iter().rev().fold(0.0, |sum, c| sum * t + c);
    let knot = 0.01265 + 0.1757 / n;
    if cdf < knot {
        let t = cdf / knot;
        t.sqrt() * (1.0 - t) * (49.0 * t - 102.0) * (0.0037 / (n * n) + 0.00078 / n + 0.00006) / n
    } else if cdf < 0.8 {
        polynomial(MIDDLE, (cdf - knot) / (0.8 - knot)) * (0.04213 + 0.01365 / n) / n
    } else {
        polynomial(UPPER, cdf) / n
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The other series, that of Anderson and Darling (1954), summed by mpmath to 45 digits.
    #[test]
    fn limit_keeps_its_digits() {
        for (x, p) in [
            (0.3, 0.93815763606),
            (2.5, 0.049541134376),
            (10.0, 1.3815035411e-5),
            (40.0, 6.5341264415e-19),
        ] {
            assert!((limiting_sf(x) / p - 1.0).abs() < 1e-9, "at {x}");
        }
    }

    /// Forty million samples of five, simulated by NumPy.
    #[test]
    fn correction_fits_a_small_sample() {
        for (x, p) in [(0.15, 0.9997), (0.4, 0.8427), (1.0, 0.3526), (2.5, 0.0520)] {
            assert!((sf(x, 5) - p).abs() < 3e-4, "at {x}");
        }
    }
}
