//! The ziggurat method, for the normal and the exponential.

use std::fmt;
use std::sync::LazyLock;

use fearless_simd::{dispatch, f64x4, prelude::*, u64x4};
use prng_core::Uniforms;

use super::sampler::{Notes, samples_from_draw, verdict};
use super::{Cost, Moments, Sampler, until_accepted};
use crate::continuous::Line;
use crate::distribution::{BLOCK, Short};
use crate::math::ziggurat::Slope;
use crate::math::{gather_pairs, nonzero, normal};
use crate::{Error, Exponential, Normal};

const LAYER_BITS: u32 = 10;
const LAYERS: usize = 1 << LAYER_BITS;
/// Adding this rounds a uniform to a multiple of 1/[`LAYERS`], and leaves that in the low bits.
const ROUNDER: f64 = (1_u64 << (52 - LAYER_BITS)) as f64;

static NORMAL: LazyLock<Box<Layers>> =
    LazyLock::new(|| Layers::new(Slope::HalfNormal, 4.038_849_846_109_504));
static EXPONENTIAL: LazyLock<Box<Layers>> =
    LazyLock::new(|| Layers::new(Slope::Exponential, 9.256_164_544_265_543));

#[derive(PartialEq)]
struct Layers {
    slope: Slope,
    /// From the base up. A point is surely under the curve unless it is outer: beyond the next width.
    widths: [f64; LAYERS + 1],
    heights: [f64; LAYERS + 1],
    /// Turns what rounding takes from a uniform into a share of a width, from −1 to 1 for the normal
    /// and from 0 to 1 for the exponential.
    share: Line,
}

impl Layers {
    fn new(slope: Slope, edge: f64) -> Box<Self> {
        let listed = slope.widths(LAYERS, edge);
        let widths: [f64; LAYERS + 1] = std::array::from_fn(|layer| listed[layer]);
        let (middle, span) = if slope == Slope::HalfNormal { (0.0, 2.0) } else { (0.5, 1.0) };
        let unit = span * LAYERS as f64;
        // Half the step between 53-bit uniforms centres them, and keeps an exponential above 0.
        let share = Line { origin: middle + unit * f64::EPSILON / 4.0, unit };
        let heights = widths.map(|width| slope.height(width));
        Box::new(Self { slope, widths, heights, share })
    }

    /// The layer that a uniform rounds to, and the point along it that the remainder picks.
    #[inline(always)]
    fn propose(&self, u: f64) -> (usize, f64) {
        let rounded = u + ROUNDER;
        let layer = rounded.to_bits() as usize % LAYERS;
        let share = (u - (rounded - ROUNDER)) * self.share.unit + self.share.origin;
        (layer, share * self.widths[layer])
    }

    #[inline(always)]
    fn is_outer(&self, layer: usize, z: f64) -> bool {
        z.abs() >= self.widths[layer + 1]
    }

    /// What a second uniform makes of a point that is outer: a height to test in the layer, or
    /// in the base a point of the tail, by inversion.
    #[cold]
    fn settle(&self, layer: usize, z: f64, v: f64) -> Option<f64> {
        let (edge, rest) = (self.widths[1], nonzero(1.0 - v));
        let (bottom, top) = (self.heights[layer], self.heights[layer + 1]);
        match (layer, self.slope) {
            (0, Slope::HalfNormal) => Some(normal::quantile(rest * normal::cdf(-edge)).copysign(z)),
            (0, Slope::Exponential) => Some(edge - libm::log(rest)),
            _ => (bottom + v * (top - bottom) < self.slope.height(z)).then_some(z),
        }
    }

    /// Turns uniforms into variates in place, up to the last few, and gives the count of variates
    /// and of uniforms used. The count falls behind at each point that is outer.
    #[inline(always)]
    fn compact<S: Simd>(&self, simd: S, block: &mut [f64], line: Line) -> (usize, usize) {
        let (mut made, mut used, share) = (0, 0, self.share);
        // A fifth uniform may be needed to settle the fourth.
        while let Some(&[a, b, c, d, _]) = block[used..].first_chunk() {
            let u = f64x4::from_slice(simd, &[a, b, c, d]);
            let rounded = u + ROUNDER;
            let bits: u64x4<S> = rounded.bitcast();
            let mut rows: [&[f64]; 4] = [&[]; 4];
            for (row, layer) in rows.iter_mut().zip((bits & (LAYERS as u64 - 1)).to_array()) {
                *row = &self.widths[layer as usize % LAYERS..][..2];
            }
            let [width, inner] = gather_pairs(simd, rows, 0);
            let z = ((u - (rounded - ROUNDER)) * share.unit + share.origin) * width;
            let (x, inside) = (z * line.unit + line.origin, z.abs().simd_lt(inner));
            if inside.all_true() {
                x.store_slice(&mut block[made..made + 4]);
                (made, used) = (made + 4, used + 4);
                continue;
            }
            let miss = inside.to_bitmask().trailing_ones() as usize;
            let (layer, z) = self.propose(block[used + miss]);
            let settled = self.settle(layer, z, block[used + miss + 1]);
            let mut values = x.to_array();
            values[miss] = line.at(settled.unwrap_or(0.0));
            block[made..=made + miss].copy_from_slice(&values[..=miss]);
            (made, used) = (made + miss + usize::from(settled.is_some()), used + miss + 2);
        }
        (made, used)
    }
}

impl fmt::Debug for Layers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.slope.fmt(f)
    }
}

/// A point in one of 1,024 layers of equal area that cover the density. Marsaglia and Tsang (2000b).
///
/// A uniform's first ten bits pick the layer, and the others the point, so a generator should have
/// at least 31 bits. Over 99% of the points need no second uniform. These are not NumPy's numbers;
/// for those see [`platform::Numpy`](crate::platform::Numpy).
///
/// ```
/// use variates::method::{Sampler, Ziggurat};
/// use variates::{Normal, prng_core::SplitMix64};
///
/// let mut noise = [0.0; 10_000];
/// Ziggurat::normal(Normal::STANDARD).fill(&mut SplitMix64::new(1), &mut noise)?;
/// assert!((6700..6950).contains(&noise.iter().filter(|z| z.abs() < 1.0).count()));
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ziggurat {
    layers: &'static Layers,
    line: Line,
}

impl Ziggurat {
    /// The sampler of this normal distribution.
    #[inline]
    pub fn normal(normal: Normal) -> Self {
        Self { layers: &NORMAL, line: Line { origin: normal.location(), unit: normal.sd() } }
    }

    /// The sampler of this exponential distribution.
    #[inline]
    pub fn exponential(exponential: Exponential) -> Self {
        Self { layers: &EXPONENTIAL, line: Line { origin: 0.0, unit: exponential.scale() } }
    }

    /// Fills as much of a block as its own length of uniforms is good for, and says how much.
    fn fill_most(&self, source: &mut dyn Uniforms, block: &mut [f64]) -> usize {
        let (layers, line) = (self.layers, self.line);
        source.fill_uniforms(block);
        let (mut made, mut used) =
            dispatch!(prng_core::simd::token(), simd => layers.compact(simd, block, line));
        while let Some(&u) = block.get(used) {
            let (layer, z) = layers.propose(u);
            used += 1;
            let found = Some(z).filter(|&z| !layers.is_outer(layer, z)).or_else(|| {
                let v = block.get(used).copied().unwrap_or_else(|| source.next_uniform());
                used += 1;
                layers.settle(layer, z, v)
            });
            if let Some(z) = found {
                block[made] = line.at(z);
                made += 1;
            }
        }
        made
    }

    #[inline(always)]
    fn draw(&self, source: &mut dyn Uniforms, work: &mut impl Notes) -> Result<f64, Error> {
        // The first trial nearly always serves, so it is kept out of the loop and its count.
        let z = match self.trial(source, work) {
            Some(z) => source.status().map(|()| z)?,
            None => until_accepted(
                source,
                #[inline(always)]
                |source| Ok(self.trial(source, work)),
            )?,
        };
        let Line { origin, unit } = self.line;
        let x =
            if self.line.can_overflow() { self.line.at_with_care(z) } else { origin + unit * z };
        work.note(|| format!("x = {} + {}·z = {}", Short(origin), Short(unit), Short(x)));
        Ok(x)
    }

    #[inline(always)]
    fn trial(&self, source: &mut dyn Uniforms, work: &mut impl Notes) -> Option<f64> {
        let (layers, u) = (self.layers, source.next_uniform());
        let (layer, z) = layers.propose(u);
        work.note(|| {
            let [u, z, inner] = [u, z, layers.widths[layer + 1]].map(Short);
            format!("u = {u} picks layer {layer} of {LAYERS} and z = {z}; within {inner} it is under the curve")
        });
        if !layers.is_outer(layer, z) {
            return Some(z);
        }
        let v = source.next_uniform();
        let found = layers.settle(layer, z, v);
        work.note(|| match found {
            Some(z) if layer == 0 => format!("v = {} gives z = {} in the tail", Short(v), Short(z)),
            _ => format!(
                "v = {} picks a height in the layer: {}",
                Short(v),
                verdict(found.is_some())
            ),
        });
        found
    }
}

impl Sampler for Ziggurat {
    samples_from_draw!();

    fn moments(&self) -> Moments {
        let Line { origin, unit } = self.line;
        let mean = if self.layers.slope == Slope::HalfNormal { origin } else { unit };
        Moments { mean: Some(mean), variance: crate::distribution::if_finite(unit * unit) }
    }

    fn cost(&self) -> Cost {
        Cost::About(1.01)
    }

    fn fill(&mut self, source: &mut dyn Uniforms, out: &mut [f64]) -> Result<(), Error> {
        for block in out.chunks_mut(BLOCK) {
            let made = if self.line.can_overflow() { 0 } else { self.fill_most(source, block) };
            source.status()?;
            for value in &mut block[made..] {
                *value = self.sample(source)?;
            }
        }
        Ok(())
    }
}
