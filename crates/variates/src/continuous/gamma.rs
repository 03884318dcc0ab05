//! The gamma distribution, with the Erlang and the chi-square.

use std::ops::RangeInclusive;

use libm::{exp, expm1, log};

use crate::distribution::{if_finite, nonzero, tails_from_tail};
use crate::lazy::Cached;
use crate::math::elementary::{at_most, ln_ratio, scaled_exp};
use crate::math::{Side, Tail, gamma::GammaShape, map_lanes, one};
use crate::tables::{Cell, Cells, Curve, Knot, Span};
use crate::{Distribution, Error, check};

/// Below this shape the quantile is too high a power of u to fit, and its logarithm is tabulated.
pub(super) const SMALL_SHAPE: f64 = 0.125;
/// Below this a standard value may have lost digits, and its logarithm is used.
const TINY: f64 = 1e-290;

/// The density x^(shape − 1)·e^(−x/scale), scaled to a total of 1.
///
/// With a tiny shape many values underflow, and are 0.
///
/// ```
/// use variates::{Distribution, Gamma};
///
/// let service = Gamma::new(2.5, 4.0)?;
/// assert_eq!(service.mean(), Some(10.0));
///
/// let critical = Gamma::chi_square(9.0)?.upper_quantile(0.05);
/// assert!((critical - 16.919).abs() < 1e-3);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Gamma {
    shape: f64,
    scale: f64,
    tabulates_log: bool,
    standard: Cached<GammaShape>,
    cells: Cells,
}

impl Gamma {
    /// The distribution with mean `shape`·`scale`.
    ///
    /// # Errors
    /// Unless the shape is from 1e-4 to 1e18, and the scale positive and finite.
    #[inline]
    pub fn new(shape: f64, scale: f64) -> Result<Self, Error> {
        Ok(Self::unchecked(check::shape("shape", shape)?, check::positive("scale", scale)?))
    }

    /// The distribution with mean `shape`/`rate`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    #[inline]
    pub fn with_rate(shape: f64, rate: f64) -> Result<Self, Error> {
        Self::new(shape, 1.0 / check::positive("rate", rate)?)
    }

    /// The Erlang distribution: the sum of `k` exponential phases, with this mean in all.
    ///
    /// # Errors
    /// Unless `k` is from 1 to 1e18, and the mean positive and finite.
    pub fn erlang(k: u64, mean: f64) -> Result<Self, Error> {
        let k = check::shape("k", k as f64)?;
        Self::new(k, check::positive("mean", mean)? / k)
    }

    /// The chi-square distribution with `df` degrees of freedom, which need not be whole.
    ///
    /// # Errors
    /// Unless `df` is from 1e-4 to 1e18.
    pub fn chi_square(df: f64) -> Result<Self, Error> {
        Ok(Self::unchecked(0.5 * check::shape("df", df)?, 2.0))
    }

    #[inline]
    fn unchecked(shape: f64, scale: f64) -> Self {
        let tabulates_log = shape < SMALL_SHAPE;
        Self { shape, scale, tabulates_log, standard: Cached::default(), cells: Cells::default() }
    }

    /// The shape.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// The scale.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The rate, which is 1 over the scale.
    pub fn rate(&self) -> f64 {
        1.0 / self.scale
    }

    #[inline(always)]
    pub(crate) fn into_shape_and_scale(self) -> (f64, f64) {
        self.cells.discard();
        (self.shape, self.scale)
    }

    fn standard(&self) -> &GammaShape {
        self.standard.get(|| GammaShape::new(self.shape))
    }

    /// The logarithm of the density of ln X.
    fn ln_kernel(&self, x: f64) -> f64 {
        match x / self.scale {
            ..TINY => self.standard().ln_kernel_at_log(ln_ratio(x, self.scale) - log(self.shape)),
            standard => self.standard().ln_kernel(standard),
        }
    }

    fn tail(&self, x: f64) -> Tail {
        match x / self.scale {
            ..TINY if x > 0.0 => {
                Tail { ln: self.ln_kernel(x) - log(self.shape), side: Side::Lower }
            }
            standard => self.standard().tail(standard),
        }
    }

    fn knot(&self, p: f64, side: Side) -> Knot {
        let a = self.shape;
        let s = match (p, side) {
            (0.0, Side::Lower) => f64::NEG_INFINITY,
            _ => self.standard().log_quantile(nonzero(p), side),
        };
        let (standard, excess) = (a * exp(s), a * expm1(s));
        let ln_density = self.standard().ln_kernel_at_log(s);
        if self.tabulates_log {
            return Knot {
                x: s + log(a),
                unit: 1.0,
                ln_density,
                decay: [excess, standard, standard],
            };
        }
        let x = match standard {
            ..TINY => self.at_log(s + log(a)),
            _ => at_most(self.scale * standard, f64::MAX),
        };
        Knot { x, unit: x, ln_density, decay: [excess + 1.0, a - 1.0, 2.0 - 2.0 * a] }
    }

    /// The value whose standard one has this logarithm.
    fn at_log(&self, ln: f64) -> f64 {
        one(ln, |ln| scaled_exp(ln, self.scale))
    }

    #[inline(always)]
    fn finish(&self, tabulated: f64) -> f64 {
        if self.tabulates_log {
            std::hint::cold_path();
            return self.at_log(tabulated);
        }
        tabulated
    }
}

impl Curve for Gamma {
    fn solve(&self, p: f64, side: Side) -> f64 {
        self.knot(p, side).x
    }

    fn cell(&self, span: Span) -> Option<Cell> {
        Cell::hermite(span, &|p, side| self.knot(p, side))
    }
}

impl Distribution for Gamma {
    tails_from_tail!();

    fn ln_density(&self, x: f64) -> f64 {
        match x {
            0.0 if self.shape < 1.0 => f64::INFINITY,
            0.0 if self.shape == 1.0 => -log(self.scale),
            _ if x <= 0.0 || x / self.scale == f64::INFINITY => f64::NEG_INFINITY,
            _ => self.ln_kernel(x) - log(x),
        }
    }

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        self.finish(self.cells.quantile(self, u))
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        self.finish(self.cells.at_tail(self, q, Side::Upper))
    }

    fn mean(&self) -> Option<f64> {
        if_finite(self.shape * self.scale)
    }

    fn variance(&self) -> Option<f64> {
        if_finite(self.shape * self.scale * self.scale)
    }

    fn support(&self) -> RangeInclusive<f64> {
        0.0..=f64::INFINITY
    }

    fn invert(&self, values: &mut [f64]) {
        self.cells.invert(self, values);
        if self.tabulates_log {
            let scale = self.scale;
            map_lanes!(values, |ln| scaled_exp(ln, scale));
        }
    }
}
