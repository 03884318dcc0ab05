//! Student's t distribution.

use std::f64::consts::LN_2;
use std::ops::RangeInclusive;

use libm::{exp, log};

use crate::distribution::{nonzero, tails_from_tail};
use crate::math::beta::{BetaShape, Point};
use crate::math::elementary::{at_least, saturate, scaled_exp};
use crate::math::{Lanes, Side, Tail, map_lanes, one};
use crate::tables::{Cell, Cells, Curve, Knot, Span};
use crate::{Distribution, Error, check};

/// Below this the quantile is too high a power of u to fit, and arsinh(t/√df) is tabulated.
const SMALL_DF: f64 = 0.5;

/// A normal variate divided by the root of an independent chi-square over its degrees of freedom.
///
/// ```
/// use variates::{Distribution, StudentT};
///
/// // The factor for a 95% interval from ten replications.
/// let factor = StudentT::new(9.0)?.quantile(0.975);
/// assert!((factor - 2.262).abs() < 1e-3);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct StudentT {
    df: f64,
    /// The distribution of df/(df + t²).
    beta: BetaShape,
    cells: Cells,
}

impl StudentT {
    /// The distribution with `df` degrees of freedom, which need not be whole.
    ///
    /// # Errors
    /// Unless `df` is from 1e-4 to 1e18.
    pub fn new(df: f64) -> Result<Self, Error> {
        let df = check::shape("df", df)?;
        Ok(Self { df, beta: BetaShape::new(0.5 * df, 0.5), cells: Cells::default() })
    }

    /// The degrees of freedom.
    pub fn df(&self) -> f64 {
        self.df
    }

    fn point(&self, t: f64) -> Point {
        match t.abs() {
            1e100.. => Point::from_logit(log(self.df) - 2.0 * log(t.abs())),
            _ => Point::new(self.df / (self.df + t * t), t * t / (self.df + t * t)),
        }
    }

    fn tail(&self, t: f64) -> Tail {
        let ln = self.beta.tail(self.point(t)).ln_on(Side::Lower) - LN_2;
        Tail { ln, side: if t > 0.0 { Side::Upper } else { Side::Lower } }
    }

    fn knot(&self, p: f64, side: Side) -> Knot {
        let (df, sign) = (self.df, -side.sign());
        // ln(df/t²)
        let logit = match Side::Lower.smaller(2.0 * nonzero(p)) {
            (0.0, _) => f64::INFINITY,
            (both, end) => self.beta.logit_quantile(both, end),
        };
        let at = Point::from_logit(logit);
        // The density of y = arsinh(t/√df) is cosh(y)^−df/B(df/2, ½).
        let ln_cosh = (-0.5 * logit).max(0.0) + 0.5 * libm::log1p(exp(-logit.abs()));
        let (ln_density, tanh) =
            (self.ln_density(0.0) + 0.5 * log(df) - df * ln_cosh, sign * at.y.sqrt());
        if df < SMALL_DF {
            let y = sign * (ln_cosh + libm::log1p(tanh.abs())) + 0.0;
            let decay = [df * tanh, df * at.x, -2.0 * df * at.x * tanh];
            return Knot { x: y, unit: 1.0, ln_density, decay };
        }
        let t = saturate(sign * exp(0.5 * (log(df) - logit))) + 0.0;
        let decay = [tanh, 1.0 - 2.0 * at.y, tanh * (8.0 * at.y - 6.0)].map(|h| (df + 1.0) * h);
        Knot { x: t, unit: libm::hypot(df.sqrt(), t), ln_density, decay }
    }

    #[inline(always)]
    fn finish(&self, tabulated: f64) -> f64 {
        if self.df < SMALL_DF {
            one(tabulated, |y| scaled_sinh(y, self.df.sqrt()))
        } else {
            tabulated
        }
    }
}

#[inline(always)]
fn scaled_sinh<const N: usize>(y: Lanes<N>, scale: f64) -> Lanes<N> {
    scaled_exp(y, 0.5 * scale) - scaled_exp(-y, 0.5 * scale)
}

impl Curve for StudentT {
    fn solve(&self, p: f64, side: Side) -> f64 {
        self.knot(p, side).x
    }

    fn cell(&self, span: Span) -> Option<Cell> {
        Cell::hermite(span, &|p, side| self.knot(p, side))
    }
}

impl Distribution for StudentT {
    tails_from_tail!();

    #[inline(always)]
    fn quantile(&self, u: f64) -> f64 {
        self.finish(self.cells.quantile(self, u))
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        self.finish(self.cells.at_tail(self, q, Side::Upper))
    }

    fn ln_density(&self, t: f64) -> f64 {
        // The density is flat this near to zero, where the quotient would be 0/0.
        let t = at_least(t.abs(), 1e-20);
        self.beta.ln_kernel(self.point(t)) - log(t)
    }

    fn mean(&self) -> Option<f64> {
        (self.df > 1.0).then_some(0.0)
    }

    fn variance(&self) -> Option<f64> {
        (self.df > 2.0).then(|| self.df / (self.df - 2.0))
    }

    fn support(&self) -> RangeInclusive<f64> {
        f64::NEG_INFINITY..=f64::INFINITY
    }

    fn invert(&self, values: &mut [f64]) {
        self.cells.invert(self, values);
        if self.df < SMALL_DF {
            let scale = self.df.sqrt();
            map_lanes!(values, 2, |y| scaled_sinh(y, scale));
        }
    }
}
