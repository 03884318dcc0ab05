//! A polynomial that stands for a quantile over a short span of tail probabilities.
//!
//! Each passes through the solved quantile at both ends of its span, so neighbours meet exactly,
//! and the quantile never falls as the uniform rises. It is fitted with degree 7, and then
//! economised to degree 5 (Lanczos, 1956), which shows how good it is.

use std::ops::{Add, Mul};

use crate::math::Side;

pub(super) const TERMS: usize = 6;
const FITTED_TERMS: usize = 8;
const MANTISSA_BITS: u32 = 52;

/// The estimated error that a cell may have, relative to its values. At a kink the true error is a
/// few times the estimate, which still leaves it far within 1e-10.
const TOLERANCE: f64 = 2e-12;
/// The same relative to its rise, which keeps the shape of a narrow distribution far from zero.
const RISE_TOLERANCE: f64 = 1e-8;
/// A rise this small, relative to the values, is mostly rounding, and gets a straight line.
const FLAT: f64 = 64.0 * f64::EPSILON;

/// The extrema of the Chebyshev polynomial of degree 7, moved to [0, 1]: sin²(jπ/14).
const NODES: [f64; FITTED_TERMS] = [
    0.0,
    0.049_515_566,
    0.188_255_099,
    0.388_739_533,
    0.611_260_467,
    0.811_744_901,
    0.950_484_434,
    1.0,
];

/// The coefficients of t², t³, … of a fit, for t from 0 to 1. Its ends settle the first two.
type Bend = [f64; FITTED_TERMS - 2];

/// The tail probabilities on one side that share an exponent and some leading bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(super) from: f64,
    to: f64,
    side: Side,
    bits: u32,
}

impl Span {
    pub(super) fn around(p: f64, side: Side, bits: u32) -> Self {
        let step = 1 << (MANTISSA_BITS - bits);
        let start = p.to_bits() / step * step;
        Self { from: f64::from_bits(start), to: f64::from_bits(start + step), side, bits }
    }

    /// The probability at this share of the span. Both sides meet at the lower side's median.
    pub(super) fn at(self, share: f64) -> (f64, Side) {
        let p = self.from + share * self.width();
        (p, if p == 0.5 { Side::Lower } else { self.side })
    }

    fn width(self) -> f64 {
        self.to - self.from
    }
}

/// A cell's variable: the bits of `p` that follow the leading ones, from 0 up to 2^−`bits`.
#[inline(always)]
pub(super) fn offset(p: f64, bits: u32) -> f64 {
    let trailing = (1 << (MANTISSA_BITS - bits)) - 1;
    f64::from_bits(p.to_bits() & trailing | 1.0_f64.to_bits()) - 1.0
}

/// A solved quantile, with what its density f says about the derivatives there.
pub(crate) struct Knot {
    pub(crate) x: f64,
    /// A length that suits the place, so that nothing below underflows however small x is.
    pub(crate) unit: f64,
    /// ln(f·unit).
    pub(crate) ln_density: f64,
    /// H = −f′/f and its first two derivatives, with lengths measured in the unit.
    pub(crate) decay: [f64; 3],
}

impl Knot {
    /// The quantile's Taylor coefficients of orders 1 to 4, for a step of `du` in the uniform.
    ///
    /// They follow from Q′ = 1/f and Q″ = H·Q′². Steinbrecher and Shaw (2008).
    fn taylor(&self, du: f64) -> [f64; 4] {
        let slope = libm::exp(libm::log(du.abs()) - self.ln_density).copysign(du);
        let [h, h1, h2] = self.decay;
        let (h, h1, h2) = (h * slope, h1 * slope * slope, h2 * slope * slope * slope);
        [1.0, h / 2.0, (h1 + 2.0 * h * h) / 6.0, (h2 + 7.0 * h * h1 + 6.0 * h * h * h) / 24.0]
            .map(|factor| factor * slope * self.unit)
    }
}

/// Coefficients of the [`offset`], lowest first.
#[derive(Clone, Copy)]
pub(crate) struct Cell(pub(super) [f64; TERMS]);

impl Cell {
    /// Gives NaN everywhere.
    pub(super) const NONE: Self = Self([f64::NAN; TERMS]);

    /// The cell that matches a value and three derivatives at each end, if it is good enough.
    pub(crate) fn hermite(span: Span, solve: &dyn Fn(f64, Side) -> Knot) -> Option<Self> {
        let [start, end] = [0.0, 1.0].map(|share| span.at(share)).map(|(p, side)| solve(p, side));
        let du = span.side.sign() * span.width();
        let ([a1, a2, a3, a4], [b1, b2, b3, b4]) = (start.taylor(du), end.taylor(du));
        // What the start's cubic misses at the end is made up by t⁴·(c₄ + c₅t + c₆t² + c₇t³).
        let value = (end.x - start.x) - (a1 + a2 + a3);
        let (first, second, third) =
            (b1 - (a1 + 2.0 * a2 + 3.0 * a3), b2 - (a2 + 3.0 * a3), b3 - a3);
        let c4 = 35.0 * value - 15.0 * first + 5.0 * second - third;
        let c5 = -84.0 * value + 39.0 * first - 14.0 * second + 3.0 * third;
        let c6 = 70.0 * value - 34.0 * first + 13.0 * second - 3.0 * third;
        let c7 = -20.0 * value + 10.0 * first - 4.0 * second + third;
        // The error is c₈·t⁴(1 − t)⁴, at most c₈/256, and each fourth derivative reveals c₈.
        let c8 = (a4 - c4).abs() + (b4 - (c4 + 5.0 * c5 + 15.0 * c6 + 35.0 * c7)).abs();
        Self::checked(span, [start.x, end.x], [a2, a3, c4, c5, c6, c7], c8 / 512.0)
    }

    /// The cell through eight solved points, if it is good enough.
    pub(super) fn interpolating(span: Span, solve: impl Fn(f64, Side) -> f64) -> Option<Self> {
        let (ends, bend) = interpolate(span, &solve);
        Self::checked(span, ends, bend, 0.0)
    }

    /// The same for a function that is known to be smooth.
    pub(super) fn of_smooth(span: Span, solve: impl Fn(f64, Side) -> f64) -> Self {
        let (ends, bend) = interpolate(span, &solve);
        Self::joining(span, ends, economise(bend).0)
    }

    fn checked(span: Span, ends: [f64; 2], bend: Bend, fit_error: f64) -> Option<Self> {
        let (curve, dropped) = economise(bend);
        let (rise, size) = ((ends[1] - ends[0]).abs(), ends[0].abs().max(ends[1].abs()));
        let allowed = (TOLERANCE * size).min(RISE_TOLERANCE * rise + 4.0 * f64::EPSILON * size);
        // While the higher terms change the slope by less than this, it keeps its sign.
        let turn: f64 = (2..).zip(curve).map(|(k, c)| f64::from(k + 1) * c.abs()).sum();
        let cell = match rise {
            _ if rise <= FLAT * size => Self::joining(span, ends, [0.0; TERMS - 2]),
            _ if fit_error + dropped <= allowed && turn < 0.9 * rise => {
                Self::joining(span, ends, curve)
            }
            _ => return None,
        };
        cell.0.iter().all(|c| c.is_finite()).then_some(cell)
    }

    /// The cell from one value to another, with these coefficients of t², t³, … for t from 0 to 1.
    fn joining(span: Span, [start, end]: [f64; 2], curve: [f64; TERMS - 2]) -> Self {
        let mut terms = [start; TERMS];
        terms[1] = (end - start) - curve.iter().rev().sum::<f64>();
        terms[2..].copy_from_slice(&curve);
        let (stretch, mut power) = (f64::from(1 << span.bits), 1.0);
        for term in &mut terms {
            *term *= power;
            power *= stretch;
        }
        Self(terms)
    }

    #[inline(always)]
    pub(super) fn at(&self, p: f64, bits: u32) -> f64 {
        evaluate(self.0, offset(p, bits))
    }
}

/// Horner's rule, for a number or a vector.
#[inline(always)]
pub(super) fn evaluate<T: Copy + Add<Output = T> + Mul<Output = T>>(c: [T; TERMS], t: T) -> T {
    ((((c[5] * t + c[4]) * t + c[3]) * t + c[2]) * t + c[1]) * t + c[0]
}

/// The bend without its last two terms, and the most that this moves the polynomial.
///
/// It is the remainder on dividing by ω(t), the product of t − sin²(jπ/10) for j from 0 to 5. That
/// is 0 at both ends, and within 1/1024 between them.
fn economise([c2, c3, c4, c5, c6, c7]: Bend) -> ([f64; TERMS - 2], f64) {
    /// ω's coefficients of t to t⁵. That of t⁶ is 1.
    const OMEGA: [f64; 5] = [-5.0 / 256.0, 85.0 / 256.0, -13.0 / 8.0, 53.0 / 16.0, -3.0];
    // The quotient is q₀ + q₁·t.
    let (q0, q1) = (c6 - c7 * OMEGA[4], c7);
    let kept = std::array::from_fn(|k| [c2, c3, c4, c5][k] - q0 * OMEGA[k + 1] - q1 * OMEGA[k]);
    (kept, ((q0 + 0.5 * q1).abs() + 0.25 * q1.abs()) / 1024.0)
}

/// Newton's interpolation at the [`NODES`], which gives the ends and the bend.
fn interpolate(span: Span, solve: &dyn Fn(f64, Side) -> f64) -> ([f64; 2], Bend) {
    let points = NODES.map(|share| span.at(share));
    let t = points.map(|(p, _)| (p - span.from) / span.width());
    let mut c = points.map(|(p, side)| solve(p, side));
    let ends = [c[0], c[FITTED_TERMS - 1]];
    for order in 1..FITTED_TERMS {
        for j in (order..FITTED_TERMS).rev() {
            c[j] = (c[j] - c[j - 1]) / (t[j] - t[j - order]);
        }
    }
    for node in (0..FITTED_TERMS - 1).rev() {
        for j in node..FITTED_TERMS - 1 {
            c[j] -= t[node] * c[j + 1];
        }
    }
    let [_, _, bend @ ..] = c;
    (ends, bend)
}
