//! The standard normal distribution.
//!
//! The quantile is Wichura (1988), "Algorithm AS 241: the percentage points of the normal
//! distribution", *Applied Statistics* 37(3).

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use fearless_simd::{dispatch, f64x8, prelude::*, u16x8};

use super::elementary::{at_least, at_most, ln, polynomial};
use super::{Lanes, Side, gamma::GammaShape, map_lanes, one};
use crate::distribution::nonzero;

pub(crate) const LN_SQRT_TAU: f64 = 0.918_938_533_204_672_8;

/// The central formula covers |u − ½| up to this.
const CENTRE: f64 = 0.425;
/// e^-25, where the far tail's formula takes over.
const FAR: f64 = 1.388_794_386_496_402e-11;

/// A numerator and a denominator.
type Rational = [[f64; 8]; 2];

#[rustfmt::skip]
const CENTRAL: Rational = [
    [3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946,
     45921.95393154987, 67265.7709270087, 33430.57558358813, 2509.0809287301227],
    [1.0, 42.31333070160091, 687.1870074920579, 5394.196021424751,
     21213.794301586597, 39307.89580009271, 28729.085735721943, 5226.495278852854],
];
#[rustfmt::skip]
const NEAR_TAIL: Rational = [
    [1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045,
     1.2704582524523684, 0.2417807251774506, 0.022723844989269184, 7.745450142783414e-4],
    [1.0, 2.053191626637759, 1.6763848301838038, 0.6897673349851,
     0.14810397642748008, 0.015198666563616457, 5.475938084995345e-4, 1.0507500716444169e-9],
];
#[rustfmt::skip]
const FAR_TAIL: Rational = [
    [6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487,
     0.026532189526576124, 0.0012426609473880784, 2.7115555687434876e-5, 2.0103343992922881e-7],
    [1.0, 0.599832206555888, 0.1369298809227358, 0.014875361290850615,
     7.868691311456133e-4, 1.8463183175100548e-5, 1.421511758316446e-7, 2.0442631033899397e-15],
];

pub(crate) fn cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

pub(crate) fn ln_cdf(z: f64) -> f64 {
    match z {
        ..-30.0 => GammaShape::new(0.5).tail(0.5 * z * z).ln_on(Side::Upper) - LN_2,
        ..0.0 => libm::log(cdf(z)),
        _ => libm::log1p(-cdf(-z)),
    }
}

pub(crate) fn ln_density(z: f64) -> f64 {
    -0.5 * z * z - LN_SQRT_TAU
}

#[inline(always)]
fn rational<const N: usize>(r: Lanes<N>, [numerator, denominator]: &Rational) -> Lanes<N> {
    polynomial(r, numerator) / polynomial(r, denominator)
}

#[inline(always)]
fn central<const N: usize>(u: Lanes<N>) -> Lanes<N> {
    let q = u - 0.5;
    q * rational((q * q).map(|square| CENTRE * CENTRE - square), &CENTRAL)
}

#[inline(always)]
fn smaller_tail(u: f64) -> f64 {
    at_least(at_most(u, 1.0 - u), 0.0)
}

#[inline(always)]
fn near_tail<const N: usize>(u: Lanes<N>) -> Lanes<N> {
    let z = rational((-ln(u.map(smaller_tail))).map(f64::sqrt) - 1.6, &NEAR_TAIL);
    Lanes::from_fn(|i| z[i].copysign(u[i] - 0.5))
}

#[inline]
pub(crate) fn quantile(u: f64) -> f64 {
    if (u - 0.5).abs() <= CENTRE { one(u, central) } else { tail_quantile(u) }
}

fn tail_quantile(u: f64) -> f64 {
    if smaller_tail(u) >= FAR {
        return one(u, near_tail);
    }
    let z = one((-libm::log(nonzero(smaller_tail(u)))).sqrt() - 5.0, |r| rational(r, &FAR_TAIL));
    if u > 0.5 { z } else { -z }
}

/// Shorter runs are not worth packing. It is a multiple of every vector's length.
const STRIDE: usize = 32;
const BLOCK: usize = 2048;

/// Replaces each uniform by `finish` of its quantile. `finish` must be `#[inline(always)]`.
///
/// The central formula runs on every value. The 15% that lie in the tails are packed beforehand,
/// so that their dearer formula runs on full vectors too, and are put back afterwards.
#[inline]
pub(crate) fn invert(values: &mut [f64], finish: impl Fn(f64) -> f64 + Copy) {
    let (blocks, rest) = values.split_at_mut(values.len() / STRIDE * STRIDE);
    rest.iter_mut().for_each(|value| *value = finish(quantile(*value)));
    if blocks.is_empty() {
        return;
    }
    let mut tails = Tails { values: [0.0; BLOCK + STRIDE], places: [0; BLOCK + STRIDE] };
    for block in blocks.chunks_mut(BLOCK) {
        let count = dispatch!(prng_core::simd::token(), simd => tails.pack(simd, block));
        map_lanes!(block, 2, |u| central(u).map(finish));
        let packed = &mut tails.values[..count.next_multiple_of(STRIDE)];
        packed[count..].fill(0.5);
        if prng_core::simd::vectorize(
            #[inline(always)]
            || any_far(packed),
        ) {
            packed.iter_mut().for_each(|u| *u = finish(quantile(*u)));
        } else {
            map_lanes!(packed, 2, |u| near_tail(u).map(finish));
        }
        std::iter::zip(&tails.places[..count], &tails.values)
            .for_each(|(&place, &x)| block[usize::from(place)] = x);
    }
}

#[inline(always)]
fn any_far(uniforms: &[f64]) -> bool {
    uniforms.iter().fold(0, |count, &u| count + u64::from(smaller_tail(u) < FAR)) > 0
}

#[repr(align(64))]
struct Tails {
    values: [f64; BLOCK + STRIDE],
    places: [u16; BLOCK + STRIDE],
}

/// The places of the set bits of each byte.
static PLACES: [[u16; 8]; 256] = {
    let (mut table, mut index) = ([[0; 8]; 256], 0_usize);
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        table[byte][(byte & ((1 << bit) - 1)).count_ones() as usize] = bit as u16;
        index += 1;
    }
    table
};

impl Tails {
    /// Copies out the values that lie in the tails, and returns how many there are.
    #[inline(always)]
    fn pack<S: Simd>(&mut self, simd: S, block: &[f64]) -> usize {
        let mut count = 0;
        for (start, eight) in (0..).step_by(8).zip(block.as_chunks::<8>().0) {
            let is_central = (f64x8::from_slice(simd, eight) - 0.5).abs().simd_le(CENTRE);
            let in_tail = !is_central.to_bitmask() as u8;
            let places = u16x8::from_slice(simd, &PLACES[usize::from(in_tail)]) + start as u16;
            places.store_slice(&mut self.places[count..count + 8]);
            count += in_tail.count_ones() as usize;
        }
        std::iter::zip(&self.places[..count], &mut self.values)
            .for_each(|(&place, u)| *u = block[usize::from(place)]);
        count
    }
}
