//! The ziggurats of 256 layers, with the bits of a word used as NumPy uses them.

use std::sync::LazyLock;

use libm::exp;
use prng_core::{Generator, bridge};

use super::exponential_by_inversion;
use crate::Error;
use crate::math::ziggurat::Slope;
use crate::method::until_accepted;

/// Where each tail starts.
const NORMAL_EDGE: f64 = 3.654_152_885_361_009;
const EXPONENTIAL_EDGE: f64 = 7.697_117_470_131_05;

static NORMAL: LazyLock<Layers> = LazyLock::new(|| Layers::new(Slope::HalfNormal, NORMAL_EDGE, 52));
static EXPONENTIAL: LazyLock<Layers> =
    LazyLock::new(|| Layers::new(Slope::Exponential, EXPONENTIAL_EDGE, 53));

/// Layer 0 is the base with the tail, and the others run from the top down.
struct Layers {
    /// The width of a layer, per unit of the random integer.
    unit: [f64; 256],
    /// The integer below which a point is under the layer above, and so under the curve.
    inner: [u64; 256],
    height: [f64; 256],
}

impl Layers {
    fn new(slope: Slope, edge: f64, bits: u32) -> Self {
        let (widths, scale) = (slope.widths(256, edge), (1_u64 << bits) as f64);
        let from_base = |layer: usize| (256 - layer) % 256;
        Self {
            unit: std::array::from_fn(|i| widths[from_base(i)] / scale),
            inner: std::array::from_fn(|i| {
                (widths[from_base(i) + 1] / widths[from_base(i)] * scale) as u64
            }),
            height: std::array::from_fn(|i| slope.height(widths[256 - i])),
        }
    }

    fn height_in(&self, layer: usize, u: f64) -> f64 {
        (self.height[layer - 1] - self.height[layer]) * u + self.height[layer]
    }
}

/// One trial.
#[inline]
pub(super) fn normal(generator: &mut impl Generator<Int = u64>) -> Result<Option<f64>, Error> {
    let (layers, word) = (&*NORMAL, bridge::next_u64(generator));
    let (layer, size) = (word as usize & 0xff, word >> 9 & ((1 << 52) - 1));
    let signed = |x: f64, bit: u32| f64::from_bits(x.to_bits() | word >> bit << 63);
    let x = signed(size as f64 * layers.unit[layer], 8);
    if size < layers.inner[layer] {
        return Ok(Some(x));
    }
    if layer > 0 {
        return Ok(
            (layers.height_in(layer, generator.next_uniform()) < exp(-0.5 * x * x)).then_some(x)
        );
    }
    until_accepted(generator, |generator| {
        let beyond = exponential_by_inversion(generator) / NORMAL_EDGE;
        let accepted = 2.0 * exponential_by_inversion(generator) > beyond * beyond;
        Ok(accepted.then(|| Some(signed(NORMAL_EDGE + beyond, 17))))
    })
}

/// One trial.
#[inline]
pub(super) fn exponential(generator: &mut impl Generator<Int = u64>) -> Option<f64> {
    let (layers, word) = (&*EXPONENTIAL, bridge::next_u64(generator));
    let (layer, size) = (word as usize >> 3 & 0xff, word >> 11);
    let x = size as f64 * layers.unit[layer];
    match layer {
        _ if size < layers.inner[layer] => Some(x),
        0 => Some(EXPONENTIAL_EDGE + exponential_by_inversion(generator)),
        _ => (layers.height_in(layer, generator.next_uniform()) < exp(-x)).then_some(x),
    }
}
