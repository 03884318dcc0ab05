//! The distribution of the Kolmogorov–Smirnov distance between two samples.

use super::kolmogorov;
use crate::{Accuracy, Alpha};

/// The largest sample for which the paths are counted.
const EXACT_UP_TO: usize = 10_000;

/// The p-value of the distance `d` between samples of `m` and `n` values, the critical value, and
/// their accuracy.
pub(crate) fn judge(d: f64, m: usize, n: usize, alpha: Alpha) -> (f64, f64, Accuracy) {
    let product = m as f64 * n as f64;
    let effective = ((product / (m + n) as f64).round_ties_even() as usize).max(1);
    let approximate = kolmogorov::critical(alpha, effective);
    if m.max(n) > EXACT_UP_TO {
        return (kolmogorov::sf(d, effective), approximate, Accuracy::Asymptotic);
    }
    // The critical value is the greatest distance that does not reject.
    let mut accepted = 0;
    let mut rejected = ((2.0 * approximate).min(1.0) * product) as usize + 1;
    while rejected - accepted > 1 {
        let middle = accepted.midpoint(rejected);
        if exact_sf(middle, m, n) <= alpha.get() {
            rejected = middle;
        } else {
            accepted = middle;
        }
    }
    (exact_sf((d * product).round() as usize, m, n), accepted as f64 / product, Accuracy::Exact)
}

/// P(mn·D ≥ `reach`): the chance that a random path from (0, 0) to (m, n) touches
/// |in − jm| ≥ `reach` (Hodges, 1958). Adding up what leaves the band keeps a tiny tail's digits.
fn exact_sf(reach: usize, m: usize, n: usize) -> f64 {
    let mut arriving = vec![0.0; n + 1];
    arriving[0] = 1.0;
    let mut escaped = 0.0;
    let mut first = 0;
    for i in 0..=m {
        let mut from_left = 0.0;
        for (j, from_above) in arriving.iter_mut().enumerate().skip(first) {
            let here = std::mem::take(from_above) + std::mem::take(&mut from_left);
            if (i * n).abs_diff(j * m) < reach {
                let each = here / (m - i + n - j).max(1) as f64;
                (*from_above, from_left) = (each * (m - i) as f64, each * (n - j) as f64);
                continue;
            }
            escaped += here;
            if j * m >= i * n {
                break;
            }
            first = j + 1;
        }
    }
    f64::min(escaped, 1.0)
}
