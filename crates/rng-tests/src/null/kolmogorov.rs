//! The distribution of the two-sided Kolmogorov–Smirnov distance.
//!
//! The choice of method follows Simard and L'Ecuyer (2011), "Computing the two-sided
//! Kolmogorov–Smirnov distribution", *Journal of Statistical Software* 39(11).

use std::f64::consts::{PI, TAU};

use libm::{exp, log, log1p};

use super::CriticalValues;
use crate::Alpha;
use crate::numeric::invert_tail;

/// The largest sample whose distribution is computed exactly. Durbin's vector would underflow at
/// about twice this.
pub(crate) const EXACT_UP_TO: usize = 1000;

/// P(D ≥ d) for `n` values, at least one.
pub(crate) fn sf(d: f64, n: usize) -> f64 {
    let size = n as f64;
    let exponent = size * d * d;
    let p = if size * d <= 0.5 {
        1.0
    } else if d >= 1.0 || exponent > 400.0 {
        0.0
    } else if d >= 0.5 || exponent >= 3.0 {
        // Crossing both bounds is less likely than crossing one by a factor of exp(−6nd²).
        2.0 * smirnov_sf(d, n)
    } else if n <= EXACT_UP_TO {
        1.0 - durbin_cdf(d, n)
    } else {
        1.0 - pelz_good_cdf(d, size)
    };
    p.clamp(0.0, 1.0)
}

/// The d with P(D ≥ d) = α.
pub(crate) fn critical(alpha: Alpha, n: usize) -> f64 {
    static KNOWN: CriticalValues = CriticalValues::new();
    KNOWN.get_or_solve(alpha, n, || invert_tail(|d| sf(d, n), alpha.get(), 0.5 / n as f64, 1.0))
}

/// P(D⁺ ≥ d), by Smirnov's sum.
fn smirnov_sf(d: f64, n: usize) -> f64 {
    let size = n as f64;
    if size > 1e8 {
        // The logarithms of the factorials would swamp the terms (Maag and Dicaire, 1971).
        return exp(-(6.0 * size * d + 1.0).powi(2) / (18.0 * size));
    }
    let term = |j: f64| {
        let reached = d + j / size;
        let ways = crate::special::ln_choose(size, j);
        if reached < 1.0 {
            exp(ways + (size - j) * log1p(-reached) + (j - 1.0) * log(reached))
        } else {
            0.0
        }
    };
    // The terms of a long sum form one smooth hump, which a few thousand of them trace.
    let stride = (n / 2000).max(1);
    d * stride as f64 * (0..n).step_by(stride).map(|j| term(j as f64)).sum::<f64>()
}

/// P(D < d) as n!/nⁿ times the central entry of the nth power of Durbin's matrix.
fn durbin_cdf(d: f64, n: usize) -> f64 {
    /// An entry j places off the edge of the matrix is at most 1/j!, and 1/20! is lost in rounding.
    const BAND: usize = 20;
    let size = n as f64;
    let k = (size * d).ceil() as usize;
    let (h, m) = (k as f64 - size * d, 2 * k - 1);

    let mut inner = vec![1.0; m + 1];
    let mut border = vec![0.0; m + 1];
    let mut power = 1.0;
    for j in 1..=m {
        power *= h;
        inner[j] = inner[j - 1] / j as f64;
        border[j] = (1.0 - power) * inner[j];
    }
    let corner = (1.0 - 2.0 * power + libm::pow((2.0 * h - 1.0).max(0.0), m as f64)) * inner[m];

    let (mut vector, mut next) = (vec![0.0; m], vec![0.0; m]);
    vector[k - 1] = 1.0;
    for step in 1..=n {
        for (entry, weight) in next.iter_mut().zip(&border[1..]) {
            *entry = weight * vector[0];
        }
        for (offset, weight) in inner.iter().enumerate().take(BAND.min(m - 1)) {
            for (entry, value) in next[offset..m - 1].iter_mut().zip(&vector[1..]) {
                *entry += weight * value;
            }
        }
        let last_row = (1..m).map(|column| border[m - column] * vector[column]);
        next[m - 1] = corner * vector[0] + last_row.sum::<f64>();
        for (value, entry) in vector.iter_mut().zip(&next) {
            *value = entry * (step as f64 / size);
        }
    }
    vector[k - 1]
}

/// P(D < d) by Pelz and Good's series in 1/√n, for nd² below 3.
fn pelz_good_cdf(d: f64, size: f64) -> f64 {
    let root = size.sqrt();
    let z = root * d;
    let z2 = z * z;
    let (z4, z6) = (z2 * z2, z2 * z2 * z2);
    let mut orders = [0.0; 4];
    for k in 1..=16 {
        let square = |x: f64| PI * PI * x * x;
        let (a, b) = (square(f64::from(k) - 0.5), square(f64::from(k)));
        let (half, whole) = (exp(-a / (2.0 * z2)), exp(-b / (2.0 * z2)));
        let second = 6.0 * z6 + 2.0 * z4 + a * (2.0 * z4 - 5.0 * z2 + a * (1.0 - 2.0 * z2));
        let third = a
            * (135.0 * z4 - 96.0 * z6 + a * (212.0 * z4 - 60.0 * z2 + a * (5.0 - 30.0 * z2)))
            - 30.0 * z6
            - 90.0 * z6 * z2;
        orders[0] += half;
        orders[1] += half * (a - z2) / (6.0 * z2 * z);
        orders[2] += half * second / (72.0 * z6) - whole * b / (36.0 * z2);
        orders[3] +=
            half * third / (6480.0 * z6 * z2 * z) + whole * b * (3.0 * z2 - b) / (216.0 * z4 * z);
    }
    TAU.sqrt() / z * orders.iter().rev().fold(0.0, |higher, order| order + higher / root)
}
