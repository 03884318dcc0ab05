//! The standard normal distribution.
//!
//! The quantile is Wichura (1988), "Algorithm AS 241: the percentage points of the normal
//! distribution", *Applied Statistics* 37(3).

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use fearless_simd::prelude::*;

use super::elementary::{self, at_least, ln, polynomial};
use super::{Side, gamma::GammaShape};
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

/// A macro, since the same lines must serve a number and a vector.
macro_rules! central {
    ($q:expr) => {{
        let r = -($q * $q) + CENTRE * CENTRE;
        $q * polynomial(r, &CENTRAL[0]) / polynomial(r, &CENTRAL[1])
    }};
}

#[inline]
pub(crate) fn quantile(u: f64) -> f64 {
    let q = u - 0.5;
    if q.abs() <= CENTRE {
        return central!(q);
    }
    if smaller_tail(u) >= FAR {
        return near_tail(u);
    }
    let r = (-libm::log(nonzero(smaller_tail(u)))).sqrt() - 5.0;
    let z = polynomial(r, &FAR_TAIL[0]) / polynomial(r, &FAR_TAIL[1]);
    if q > 0.0 { z } else { -z }
}

#[inline(always)]
fn smaller_tail(u: f64) -> f64 {
    at_least(elementary::at_most(u, 1.0 - u), 0.0)
}

#[inline(always)]
fn near_tail(u: f64) -> f64 {
    let r = (-ln(smaller_tail(u))).sqrt() - 1.6;
    (polynomial(r, &NEAR_TAIL[0]) / polynomial(r, &NEAR_TAIL[1])).copysign(u - 0.5)
}

/// Replaces each uniform by `finish` of its quantile. `finish` must be `#[inline(always)]`.
#[inline]
pub(crate) fn invert(values: &mut [f64], finish: impl Fn(f64) -> f64 + Copy) {
    let (blocks, rest) = values.split_at_mut(values.len() / STRIDE * STRIDE);
    let mut one_by_one = [rest, &mut []];
    match prng_core::simd::token() {
        _ if blocks.is_empty() => {}
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        fearless_simd::Level::Avx512(simd) => invert_vectors(simd, blocks, finish),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        fearless_simd::Level::Avx2(simd) => invert_vectors(simd, blocks, finish),
        _ => one_by_one[1] = blocks,
    }
    one_by_one.into_iter().flatten().for_each(|value| *value = finish(quantile(*value)));
}

/// A multiple of every vector's length.
const STRIDE: usize = 32;
const BLOCK: usize = 1024;

/// Packs the 15% of values that lie in the tails, so that their dearer formula runs on full
/// vectors, and then deals them back among the central ones.
#[inline]
#[cfg_attr(not(any(target_arch = "x86", target_arch = "x86_64")), expect(dead_code))]
fn invert_vectors<S: Simd>(simd: S, values: &mut [f64], finish: impl Fn(f64) -> f64) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let lanes = <S::f64s as SimdBase<S>>::LEN;
            let mut tails = [0.0; BLOCK + STRIDE];
            for block in values.chunks_mut(BLOCK) {
                let mut count = 0;
                for lot in block.chunks_exact(lanes) {
                    let u = S::f64s::from_slice(simd, lot);
                    let in_tail = !(u - 0.5).abs().simd_le(CENTRE);
                    u.compress(in_tail).store_slice(&mut tails[count..count + lanes]);
                    count += in_tail.to_bitmask().count_ones() as usize;
                }
                tails[count..count + STRIDE].fill(0.5);
                invert_tails(&mut tails[..count.next_multiple_of(STRIDE)]);
                count = 0;
                for lot in block.chunks_exact_mut(lanes) {
                    let q = S::f64s::from_slice(simd, lot) - 0.5;
                    let in_tail = !q.abs().simd_le(CENTRE);
                    let packed = S::f64s::from_slice(simd, &tails[count..count + lanes]);
                    packed.expand_merge(in_tail, central!(q)).store_slice(lot);
                    count += in_tail.to_bitmask().count_ones() as usize;
                }
                block.iter_mut().for_each(|z| *z = finish(*z));
            }
        },
    );
}

#[inline(always)]
fn invert_tails(tails: &mut [f64]) {
    if tails.iter().fold(false, |any, &u| any | (smaller_tail(u) < FAR)) {
        tails.iter_mut().for_each(|u| *u = quantile(*u));
    } else {
        for u in tails {
            *u = near_tail(*u);
        }
    }
}
