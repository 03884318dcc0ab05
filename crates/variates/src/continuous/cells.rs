//! Fast quantiles for Pearson's families, from Taylor polynomials on small cells.
//!
//! A cell holds the tail probabilities that share an exponent and five leading bits. The density
//! satisfies f′/f = N(x)/D(x), with N linear and D quadratic, so one exact solution at the cell's
//! centre gives every derivative of the quantile there (Steinbrecher and Shaw, 2008, "Quantile
//! mechanics"). A few draws make their own cells and many share a table, with the same values.

use crate::lazy::Lazy;
use crate::math::Side;

const INDEX_BITS: u32 = 5;
const OFFSET_BITS: u32 = 52 - INDEX_BITS;
/// Cells cover tails from 2^-21 up to one half. The rest are solved one by one.
const FIRST: u64 = (1.0 / (1 << 21) as f64).to_bits() >> OFFSET_BITS;
const PER_SIDE: usize = 20 << INDEX_BITS;
const TERMS: usize = 8;
const TOLERANCE: f64 = 1e-12;

/// An exact quantile, with the density's equation expanded about it.
pub(super) struct Solution {
    pub(super) x: f64,
    /// ln(f·D) at x.
    pub(super) ln_kernel: f64,
    pub(super) numerator: [f64; 2],
    pub(super) denominator: [f64; 3],
}

pub(super) trait Pearson {
    fn solve(&self, p: f64, side: Side) -> Solution;
}

/// Coefficients, lowest first, in a variable that runs from −1 to 1. They are NaN where no such
/// polynomial is good enough.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Cell([f64; TERMS]);

impl Cell {
    fn new(family: &impl Pearson, index: usize, side: Side) -> Self {
        let start = (FIRST + index as u64) << OFFSET_BITS;
        let centre = f64::from_bits(start | 1 << (OFFSET_BITS - 1));
        let Solution { x, ln_kernel, numerator, denominator } = family.solve(centre, side);
        // In units of the first-order term nothing underflows, however small x is.
        let rate = side.sign() * (centre - f64::from_bits(start)) * libm::exp(-ln_kernel);
        let unit = rate * denominator[0];
        let series = taylor(
            [numerator[0] * rate, numerator[1] * unit * rate],
            [denominator[1] * rate, denominator[2] * unit * rate],
        );
        let dropped = series[TERMS].abs() + series[TERMS + 1].abs();
        let is_good = dropped < 1e-6 && dropped * unit.abs() <= TOLERANCE * x.abs();
        if !is_good || x.abs() > 1e150 {
            return Self([f64::NAN; TERMS]);
        }
        Self(std::array::from_fn(|k| if k == 0 { x } else { unit * series[k] }))
    }

    #[inline(always)]
    fn at(&self, p: f64) -> f64 {
        let offset = p.to_bits() << (64 - OFFSET_BITS) >> 12;
        let t = f64::from_bits(2.0_f64.to_bits() | offset) - 3.0;
        let (c, square) = (&self.0, t * t);
        // Odd and even terms apart, which the compiler pairs up in one register.
        let even = ((c[6] * square + c[4]) * square + c[2]) * square + c[0];
        let odd = ((c[7] * square + c[5]) * square + c[3]) * square + c[1];
        even + t * odd
    }
}

/// The series ξ = t + … that solves (1 + d₀ξ + d₁ξ²)·ξ″ = −(n₀ + n₁ξ)·ξ′².
fn taylor(n: [f64; 2], d: [f64; 2]) -> [f64; TERMS + 2] {
    type Series = [f64; TERMS + 2];
    let product = |a: &Series, b: &Series, k: usize| (0..=k).map(|i| a[i] * b[k - i]).sum::<f64>();
    let [mut xi, mut first, mut second, mut first_squared, mut factor] = [[0.0; TERMS + 2]; 5];
    (xi[1], first[0]) = (1.0, 1.0);
    for k in 0..TERMS {
        first_squared[k] = product(&first, &first, k);
        factor[k] = d[0] * xi[k] + d[1] * product(&xi, &xi, k);
        second[k] = -n[0] * first_squared[k]
            - n[1] * product(&xi, &first_squared, k)
            - product(&factor, &second, k);
        first[k + 1] = second[k] / (k + 1) as f64;
        xi[k + 2] = first[k + 1] / (k + 2) as f64;
    }
    xi
}

/// The lower tail's cells and the upper's, interleaved.
#[derive(Clone, Debug)]
pub(super) struct Cells(Lazy<Box<[[Cell; 2]]>>);

impl Cells {
    pub(super) fn new() -> Self {
        Self(Lazy::new())
    }

    fn table(&self, family: &impl Pearson, draws: usize) -> Option<&[[Cell; 2]]> {
        let pair = |index| [Side::Lower, Side::Upper].map(|side| Cell::new(family, index, side));
        self.0.get(draws, 2 * PER_SIDE, || (0..PER_SIDE).map(pair).collect()).map(|table| &**table)
    }

    /// The quantile with `p`, at most one half, on this side.
    pub(super) fn quantile(&self, family: &impl Pearson, p: f64, side: Side) -> f64 {
        let x = match (index(p), self.table(family, 1)) {
            (PER_SIDE.., _) => f64::NAN,
            (index, Some(table)) => table[index][side as usize].at(p),
            (index, None) => Cell::new(family, index, side).at(p),
        };
        if x.is_nan() { family.solve(p, side).x } else { x }
    }

    #[inline]
    pub(super) fn invert(
        &self,
        family: &impl Pearson,
        values: &mut [f64],
        finish: impl Fn(f64) -> f64,
    ) {
        let table = self.table(family, values.len()).unwrap_or_default();
        for value in values {
            let u = *value;
            let p = crate::math::elementary::at_most(u, 1.0 - u);
            let x = table.get(index(p)).map_or(f64::NAN, |pair| pair[usize::from(u > 0.5)].at(p));
            *value = finish(if x.is_nan() { self.without_table(family, u) } else { x });
        }
    }

    #[cold]
    fn without_table(&self, family: &impl Pearson, u: f64) -> f64 {
        let (p, side) = Side::Lower.smaller(u);
        self.quantile(family, p, side)
    }
}

#[inline(always)]
fn index(p: f64) -> usize {
    usize::try_from((p.to_bits() >> OFFSET_BITS).wrapping_sub(FIRST)).unwrap_or(usize::MAX)
}
