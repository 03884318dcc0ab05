//! Probabilities held so that neither tail loses its digits.

use std::f64::consts::LN_2;

use libm::{exp, expm1, log, log1p};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub(crate) fn other(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }

    /// The way in which this tail's probability moves as x grows.
    pub(crate) fn sign(self) -> f64 {
        if self == Self::Lower { 1.0 } else { -1.0 }
    }

    /// The smaller tail at the point where this one holds `p`, which is forced into [0, 1].
    #[inline]
    pub(crate) fn smaller(self, p: f64) -> (f64, Self) {
        let (p, side) = if p > 0.5 { (1.0 - p, self.other()) } else { (p, self) };
        (if p <= 0.0 { 0.0 } else { p }, side)
    }

    /// The probabilities below and above the point where this tail holds `p`.
    pub(crate) fn split(self, p: f64) -> (f64, f64) {
        if self == Self::Lower { (p, 1.0 - p) } else { (1.0 - p, p) }
    }
}

/// The logarithm of the probability on one side of a point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tail {
    pub(crate) ln: f64,
    pub(crate) side: Side,
}

impl Tail {
    /// At a point with no probability on this side.
    pub(crate) fn empty(side: Side) -> Self {
        Self { ln: f64::NEG_INFINITY, side }
    }

    pub(crate) fn on(self, side: Side) -> f64 {
        if side == self.side { exp(self.ln) } else { 0.0 - expm1(self.ln) }
    }

    pub(crate) fn ln_on(self, side: Side) -> f64 {
        if side == self.side { self.ln } else { ln_complement(self.ln) }
    }

    pub(crate) fn mirrored(self) -> Self {
        Self { side: self.side.other(), ..self }
    }
}

/// A tail probability at an unbounded end, where 0 counts as 2^-53.
#[inline(always)]
pub(crate) fn nonzero(p: f64) -> f64 {
    if p <= 0.0 { 0.5 * f64::EPSILON } else { p }
}

/// ln(1 − p) from ln p.
pub(crate) fn ln_complement(ln_p: f64) -> f64 {
    if ln_p > -LN_2 { log(-expm1(ln_p.min(0.0))) } else { log1p(-exp(ln_p)) }
}

/// ln(p + q) from ln p and ln q.
pub(crate) fn ln_add(ln_p: f64, ln_q: f64) -> f64 {
    let (small, large) = if ln_p < ln_q { (ln_p, ln_q) } else { (ln_q, ln_p) };
    if small == f64::NEG_INFINITY || (large == f64::INFINITY && !small.is_nan()) {
        return large;
    }
    large + log1p(exp(small - large))
}
