//! The beta distribution, with the PERT.

use std::ops::RangeInclusive;

use libm::log;

use super::cells::{Cells, Pearson, Solution};
use super::interval::Interval;
use crate::distribution::{quantiles_from_tail, tails_from_tail};
use crate::math::beta::{BetaShape, Point};
use crate::math::{Side, Tail, elementary::map};
use crate::{Distribution, Error, check};

/// The density x^(alpha − 1)·(1 − x)^(beta − 1) on [0, 1], scaled to a total of 1.
///
/// With tiny shapes many values round to 0 or to 1.
#[derive(Clone, Debug)]
pub struct Beta {
    standard: BetaShape,
    range: Interval,
    cells: Cells,
}

impl Beta {
    /// The distribution with mean `alpha`/(`alpha` + `beta`).
    ///
    /// # Errors
    /// Unless both are from 1e-4 to 1e18.
    pub fn new(alpha: f64, beta: f64) -> Result<Self, Error> {
        Self::on_range(alpha, beta, 0.0, 1.0)
    }

    /// The same, stretched to run from `min` to `max`.
    ///
    /// # Errors
    /// Unless both shapes are from 1e-4 to 1e18, and the bounds finite with `min` below `max`.
    pub fn on_range(alpha: f64, beta: f64, min: f64, max: f64) -> Result<Self, Error> {
        let standard = BetaShape::new(check::shape("alpha", alpha)?, check::shape("beta", beta)?);
        check::bounds(min, max)?;
        Ok(Self { standard, range: Interval::new(min, max), cells: Cells::new() })
    }

    /// The PERT distribution: a beta from `min` to `max` with mean (min + 4·mode + max)/6.
    ///
    /// # Errors
    /// Unless they are finite and in order, with `min` below `max`.
    pub fn pert(min: f64, mode: f64, max: f64) -> Result<Self, Error> {
        check::bounds_and_mode(min, mode, max)?;
        let range = Interval::new(min, max);
        let standard = BetaShape::new(1.0 + 4.0 * range.below(mode), 1.0 + 4.0 * range.above(mode));
        Ok(Self { standard, range, cells: Cells::new() })
    }

    /// The shape at the lower end.
    pub fn alpha(&self) -> f64 {
        self.standard.a
    }

    /// The shape at the upper end.
    pub fn beta(&self) -> f64 {
        self.standard.b
    }

    /// The lower bound.
    pub fn min(&self) -> f64 {
        self.range.min
    }

    /// The upper bound.
    pub fn max(&self) -> f64 {
        self.range.max
    }

    pub(crate) fn shapes(&self) -> [f64; 2] {
        [self.standard.a, self.standard.b]
    }

    /// Moves a point of [0, 1] to this distribution's range.
    #[inline(always)]
    pub(crate) fn place(&self, x: f64) -> f64 {
        self.range.up(x)
    }

    fn point(&self, x: f64) -> Point {
        Point::new(self.range.below(x), self.range.above(x))
    }

    fn tail(&self, x: f64) -> Tail {
        self.standard.tail(self.point(x))
    }

    fn tail_quantile(&self, p: f64, side: Side) -> f64 {
        self.place(self.cells.quantile(&self.standard, p, side))
    }
}

impl Pearson for BetaShape {
    fn solve(&self, p: f64, side: Side) -> Solution {
        let logit =
            if p > 0.0 { self.logit_quantile(p, side) } else { -side.sign() * f64::INFINITY };
        let at @ Point { x, y, .. } = Point::from_logit(logit);
        Solution {
            x,
            ln_kernel: self.ln_kernel(at),
            numerator: [(self.a - 1.0) * y - (self.b - 1.0) * x, 2.0 - self.a - self.b],
            denominator: [x * y, y - x, -1.0],
        }
    }
}

impl Distribution for Beta {
    tails_from_tail!();
    quantiles_from_tail!();

    fn ln_density(&self, x: f64) -> f64 {
        let at_end = |own: f64, other: f64| match own {
            1.0 => log(other),
            _ => (1.0 - own) * f64::INFINITY,
        };
        let standard = match self.point(x) {
            _ if !self.range.contains(x) => f64::NEG_INFINITY,
            Point { x: 0.0, .. } => at_end(self.standard.a, self.standard.b),
            Point { y: 0.0, .. } => at_end(self.standard.b, self.standard.a),
            at => self.standard.ln_kernel(at) - log(at.x * at.y),
        };
        standard - self.range.ln_width()
    }

    fn mean(&self) -> Option<f64> {
        let [a, b] = self.shapes();
        Some(self.place(a / (a + b)))
    }

    fn variance(&self) -> Option<f64> {
        let [a, b] = self.shapes();
        self.range.variance(a * b / ((a + b) * (a + b) * (a + b + 1.0)))
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.range.min..=self.range.max
    }

    fn invert(&self, values: &mut [f64]) {
        let range = self.range;
        self.cells.invert(&self.standard, values);
        map(values, move |x| range.up(x));
    }
}
