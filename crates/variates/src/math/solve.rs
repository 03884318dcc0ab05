//! Root finding, always in a bounded number of steps.

use libm::{exp, log};

use super::{Side, Tail};

/// A tail at a point, with the density there divided by that tail.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TailAndHazard {
    pub(crate) tail: Tail,
    pub(crate) hazard: f64,
}

impl TailAndHazard {
    pub(crate) fn new(ln_density: f64, hazard: f64, side: Side) -> Self {
        Self { tail: Tail { ln: (ln_density - log(hazard)).min(0.0), side }, hazard }
    }
}

/// The point where a log-concave density's tail is `p`. At a point, `at` gives a tail and the slope
/// of the density's logarithm.
///
/// The tail's logarithm is concave too (Prékopa, 1973), so Newton's method converges from anywhere.
/// Near the root Halley's correction makes it converge cubically.
pub(crate) fn log_concave(
    p: f64,
    side: Side,
    start: f64,
    at: impl Fn(f64) -> (TailAndHazard, f64),
) -> f64 {
    const MAX_STEPS: u32 = 200;
    /// A step from this near leaves about the cube, which is below rounding.
    const NEAR: f64 = 1e-5;
    let (target, mut s) = (log(p), start);
    for _ in 0..MAX_STEPS {
        let (TailAndHazard { tail, hazard }, density_slope) = at(s);
        let ln_tail = tail.ln_on(side);
        let (miss, slope) = (target - ln_tail, side.sign() * hazard * exp(tail.ln - ln_tail));
        let newton = miss / slope;
        let bend = newton * (density_slope - slope);
        let step = if bend.abs() < 1.0 { newton / (1.0 + 0.5 * bend) } else { newton };
        // The limit only keeps an overshoot from overflowing.
        let limit = s.abs().max(1.0);
        s += step.max(-limit).min(limit);
        if (miss.abs() < NEAR && step.abs() < NEAR) || step.abs() < 1e-15 * limit {
            break;
        }
    }
    s
}

/// The least x from `low` to `high` at which `holds`, which is taken to hold at `high`.
pub(crate) fn least(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    if low >= high || holds(low) {
        return low;
    }
    // Most steps lie on whole numbers, and these are found in far fewer halvings.
    const FEW_WHOLE_NUMBERS: f64 = 1e15;
    if high - low < FEW_WHOLE_NUMBERS {
        high = least_whole(low, high, &holds);
        low = low.max(high.ceil() - 1.0).min(high.next_down());
    }
    let mut middle = high.next_down();
    while low < middle && middle < high {
        *if holds(middle) { &mut high } else { &mut low } = middle;
        middle = halfway(low, high);
    }
    high + 0.0
}

/// The least whole number above `low` at which `holds`, or else `high`.
pub(crate) fn least_whole(mut low: f64, mut high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    loop {
        let middle = (0.5 * low + 0.5 * high).floor().max(low.floor() + 1.0);
        if middle <= low || middle >= high {
            return high + 0.0;
        }
        *if holds(middle) { &mut high } else { &mut low } = middle;
    }
}

/// Where a rising function first reaches zero, from a start at `x`. It gives its value and slope.
///
/// Newton's steps are taken while they stay inside the bracket. Otherwise the bracket is halved: at
/// first by length, and then by its count of doubles, which ends the search within 64 more steps.
pub(crate) fn newton(
    mut low: f64,
    mut high: f64,
    mut x: f64,
    at: impl Fn(f64) -> (f64, f64),
) -> f64 {
    const NEWTON_STEPS: u32 = 30;
    const HALVINGS_BY_LENGTH: u32 = 8;
    /// A step from this near leaves about the square, which is below rounding.
    const NEAR: f64 = 1e-9;
    for steps in 0..NEWTON_STEPS + u64::BITS + 2 {
        let (value, slope) = at(x);
        *if value >= 0.0 { &mut high } else { &mut low } = x;
        let next = x - value / slope;
        let is_sound = slope > 0.0 && slope.is_finite() && (low..=high).contains(&next);
        if is_sound && value.abs() < NEAR && (next - x).abs() <= NEAR * x.abs() {
            return next;
        }
        x = match steps {
            ..NEWTON_STEPS if is_sound && low < next && next < high => next,
            ..HALVINGS_BY_LENGTH if high - low < 1e100 => 0.5 * low + 0.5 * high,
            _ => halfway(low, high),
        };
        if x <= low || x >= high {
            break;
        }
    }
    high
}

/// The double with as many doubles between it and `low` as between it and `high`.
fn halfway(low: f64, high: f64) -> f64 {
    // Negative doubles fall as their bits rise.
    let reflect = |bits: i64| if bits < 0 { i64::MIN - bits } else { bits };
    let rank = |x: f64| reflect(x.to_bits() as i64);
    f64::from_bits(reflect(rank(low).midpoint(rank(high))) as u64)
}

/// The positive root of a function that rises through zero.
///
/// Steps in ln x that double find a bracket. The Illinois method closes it: false position, with the
/// value halved at an end that stays. Dowell and Jarratt (1971).
pub(crate) fn positive_root(start: f64, function: impl Fn(f64) -> f64) -> Option<f64> {
    let at = |t: f64| (t, function(exp(t)));
    let mut old = at(log(start));
    let mut step = 0.125_f64.copysign(-old.1);
    let mut new = at(old.0 + step);
    while old.1 * new.1 > 0.0 && step.abs() < 64.0 {
        step *= 2.0;
        (old, new) = (new, at(new.0 + step));
    }
    for _ in 0..100 {
        if old.1 * new.1 > 0.0 || (old.1 * new.1).is_nan() {
            return None;
        }
        let t = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
        if new.1 == 0.0 || (t - new.0).abs() < 1e-13 {
            break;
        }
        let next = at(t);
        old = if next.1 * new.1 < 0.0 { new } else { (old.0, 0.5 * old.1) };
        new = next;
    }
    Some(exp(new.0))
}
