//! Integrals and continued fractions.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

const ORDER: usize = 18;

/// The roots of the Legendre polynomial and their weights, by Newton's method.
static NODES: LazyLock<[(f64, f64); ORDER]> = LazyLock::new(|| {
    let n = ORDER as f64;
    std::array::from_fn(|i| {
        let (mut x, mut slope) = (libm::cos(PI * (i as f64 + 0.75) / (n + 0.5)), 0.0);
        for _ in 0..6 {
            let (before, last) =
                (1..ORDER).map(|k| k as f64).fold((1.0, x), |(before, last), k| {
                    (last, ((2.0 * k + 1.0) * x * last - k * before) / (k + 1.0))
                });
            slope = n * (x * last - before) / (x * x - 1.0);
            x -= last / slope;
        }
        (x, 2.0 / ((1.0 - x * x) * slope * slope))
    })
});

/// The integral of a smooth function between two points in either order, by Gauss–Legendre.
pub(crate) fn between(from: f64, to: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (middle, half) = (0.5 * (from + to), 0.5 * (to - from).abs());
    half * NODES.iter().map(|&(x, weight)| weight * function(middle + half * x)).sum::<f64>()
}

/// The same by the Gauss–Lobatto rule of nine points: Abramowitz and Stegun (1964), table 25.6.
///
/// Its outer points lie just inside the ends, so a jump cannot hide next to one, and a jump at one
/// does not count.
pub(crate) fn lobatto(from: f64, to: f64, function: impl Fn(f64) -> f64) -> f64 {
    const CENTRE_WEIGHT: f64 = 0.371_519_274_376_417_2;
    const NODES_AND_WEIGHTS: [(f64, f64); 3] = [
        (0.363_117_463_826_178_2, 0.346_428_510_973_046_3),
        (0.677_186_279_510_737_7, 0.274_538_712_500_161_7),
        (0.899_757_995_411_460_2, 0.165_495_361_560_805_5),
    ];
    let (middle, half) = (from.midpoint(to), 0.5 * (to - from));
    let inside = |x: f64| function(x.max(from.next_up()).min(to.next_down()));
    let pair =
        |(x, weight): (f64, f64)| weight * (inside(middle - half * x) + inside(middle + half * x));
    let outer = (inside(from) + inside(to)) / 36.0;
    half * (outer
        + NODES_AND_WEIGHTS.into_iter().map(pair).sum::<f64>()
        + CENTRE_WEIGHT * inside(middle))
}

/// The tanh-sinh rule on (0, 1), which bears singular ends, as weights and distances from the
/// nearer end. Each pair serves both ends. Takahasi and Mori (1974).
pub(crate) fn tanh_sinh() -> impl Iterator<Item = (f64, f64)> {
    const STEP: f64 = 1.0 / 256.0;
    (0..1536).map(|k| {
        let t = (f64::from(k) + 0.5) * STEP;
        let p = 1.0 / (1.0 + libm::exp(PI * libm::sinh(t)));
        (2.0 * STEP * FRAC_PI_2 * libm::cosh(t) * p * (1.0 - p), p)
    })
}

/// first + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(m)` gives aₘ and bₘ.
pub(crate) fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    const MAX_TERMS: u32 = 2000;
    let nonzero = |x: f64| if x == 0.0 { 1e-150 } else { x };
    let mut value = nonzero(first);
    let (mut c, mut d) = (value, 0.0);
    for m in 1..MAX_TERMS {
        let (a, b) = term(m.into());
        d = 1.0 / nonzero(b + a * d);
        c = nonzero(b + a / c);
        value *= c * d;
        if (c * d - 1.0).abs() <= f64::EPSILON {
            break;
        }
    }
    value
}
