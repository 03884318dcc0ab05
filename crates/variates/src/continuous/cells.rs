//! Fast quantiles for Pearson's families, from Taylor polynomials on small cells.
//!
//! A cell holds the tail probabilities that share an exponent and five leading bits. The density
//! satisfies f′/f = N(x)/D(x), with N linear and D quadratic, so one exact solution at the cell's
//! centre gives every derivative of the quantile there (Steinbrecher and Shaw, 2008, "Quantile
//! mechanics"). A few draws make their own cells and many share a table, with the same values.

use std::ops::{Add, Mul};

use fearless_simd::{dispatch, f64x4, prelude::*};
use prng_core::support::transpose;

use crate::lazy::Lazy;
use crate::math::{Side, elementary::at_most};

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
    const NONE: Self = Self([f64::NAN; TERMS]);

    fn new(family: &impl Pearson, index: usize, side: Side) -> Self {
        if index == PER_SIDE {
            return Self::NONE;
        }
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
            return Self::NONE;
        }
        Self(std::array::from_fn(|k| if k == 0 { x } else { unit * series[k] }))
    }

    fn at(&self, p: f64) -> f64 {
        let (c, t) = (&self.0, offset(p));
        cubic(std::array::from_fn(|k| c[k + 4] * fourth_power(t) + c[k]), t)
    }
}

/// Where `p` lies in its cell, from −1 to 1.
#[inline(always)]
fn offset(p: f64) -> f64 {
    f64::from_bits(2.0_f64.to_bits() | p.to_bits() << (64 - OFFSET_BITS) >> 12) - 3.0
}

#[inline(always)]
fn fourth_power(t: f64) -> f64 {
    (t * t) * (t * t)
}

#[inline(always)]
fn cubic<T: Copy + Add<Output = T> + Mul<Output = T>>(c: [T; 4], t: T) -> T {
    (c[3] * t + c[2]) * (t * t) + (c[1] * t + c[0])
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

/// The lower tail's cells and the upper's, interleaved, and then two of NaN for all other tails.
type Table = [Cell; 2 * PER_SIDE + 2];

#[inline(always)]
fn index(p: f64) -> usize {
    (p.to_bits() >> OFFSET_BITS).wrapping_sub(FIRST).min(PER_SIDE as u64) as usize
}

#[derive(Clone, Debug)]
pub(super) struct Cells(Lazy<Box<Table>>);

impl Cells {
    pub(super) fn new() -> Self {
        Self(Lazy::new())
    }

    fn table(&self, family: &impl Pearson, draws: usize) -> Option<&Table> {
        let cell =
            |place: usize| Cell::new(family, place / 2, [Side::Lower, Side::Upper][place % 2]);
        self.0
            .get(draws, 2 * PER_SIDE, || Box::new(std::array::from_fn(cell)))
            .map(|table| &**table)
    }

    /// The quantile with `p`, at most one half, on this side.
    pub(super) fn quantile(&self, family: &impl Pearson, p: f64, side: Side) -> f64 {
        let x = match self.table(family, 1) {
            Some(table) => table[2 * index(p) + side as usize].at(p),
            None => Cell::new(family, index(p), side).at(p),
        };
        if x.is_nan() { family.solve(p, side).x } else { x }
    }

    /// Replaces each uniform by its quantile.
    pub(super) fn invert(&self, family: &impl Pearson, values: &mut [f64]) {
        let one_by_one = |u: f64| {
            let (p, side) = Side::Lower.smaller(u);
            self.quantile(family, p, side)
        };
        let (blocks, rest) = values.as_chunks_mut::<BLOCK>();
        match self.table(family, BLOCK * blocks.len()) {
            Some(table) => {
                dispatch!(prng_core::simd::token(), simd => look_up(simd, table, blocks, &one_by_one))
            }
            None => blocks.iter_mut().flatten().for_each(|u| *u = one_by_one(*u)),
        }
        rest.iter_mut().for_each(|u| *u = one_by_one(*u));
    }
}

const BLOCK: usize = 128;

/// Each cell's two halves are folded into one vector. Four such are transposed, which leaves a
/// cubic for each of four values.
#[inline(always)]
fn look_up<S: Simd>(
    simd: S,
    table: &Table,
    blocks: &mut [[f64; BLOCK]],
    otherwise: &dyn Fn(f64) -> f64,
) {
    let (mut places, [mut offsets, mut powers]) = ([0_u32; BLOCK], [[0.0; BLOCK]; 2]);
    for block in blocks {
        for (i, &u) in block.iter().enumerate() {
            let p = at_most(u, 1.0 - u);
            places[i] = (2 * index(p) + usize::from(u > 0.5)) as u32;
            offsets[i] = offset(p);
            powers[i] = fourth_power(offset(p));
        }
        for (start, four) in (0..BLOCK).step_by(4).zip(block.as_chunks_mut::<4>().0) {
            let mut rows = [f64x4::splat(simd, 0.0); 4];
            for (row, i) in rows.iter_mut().zip(start..) {
                let (low, high) = table[places[i] as usize].0.split_at(4);
                *row = f64x4::from_slice(simd, high) * powers[i] + f64x4::from_slice(simd, low);
            }
            let x = cubic(transpose(rows), f64x4::from_slice(simd, &offsets[start..start + 4]));
            if x.is_nan().any_true() {
                std::iter::zip(four, x.to_array())
                    .for_each(|(u, x)| *u = if x.is_nan() { otherwise(*u) } else { x });
            } else {
                x.store_slice(four);
            }
        }
    }
}
