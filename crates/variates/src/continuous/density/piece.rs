//! A stretch of a density over which its area is known.

use libm::{exp, expm1, log};

use crate::math::elementary::{ln_ratio, saturate};
use crate::math::{Side, quadrature, solve};

pub(crate) type Function = dyn Fn(f64) -> f64 + Send + Sync;

/// The function's value, or 0 where it has none that a density could have. The survey refuses a
/// function for which that matters.
pub(crate) fn height(f: &Function, x: f64) -> f64 {
    usable(value_near(f, x))
}

/// The value at `x`, or beside it if there is a hole, as sin(x − 1)/(x − 1) has at 1.
pub(super) fn value_near(f: &Function, x: f64) -> f64 {
    let value = f(x);
    if value.is_nan() { f(x.next_up()) } else { value }
}

pub(super) fn usable(value: f64) -> f64 {
    if (0.0..=f64::MAX).contains(&value) { value } else { 0.0 }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub(crate) from: f64,
    pub(crate) to: f64,
    pub(crate) area: f64,
    /// The greatest height that was seen, which is infinite if there is no greatest.
    pub(crate) top: f64,
    /// What stands for the function where quadrature cannot reach.
    pub(super) law: Option<PowerLaw>,
}

/// The area from the open end to x is the piece's times ((x − origin)/reach)^power. The open end is
/// the origin if the power is positive, and else infinity.
#[derive(Clone, Copy, Debug)]
pub(super) struct PowerLaw {
    pub(super) origin: f64,
    pub(super) reach: f64,
    pub(super) power: f64,
}

impl PowerLaw {
    fn open_side(self) -> Side {
        if self.reach * self.power > 0.0 { Side::Lower } else { Side::Upper }
    }
}

impl Piece {
    /// The area on one side of `x`.
    pub(super) fn area_on(&self, f: &Function, x: f64, side: Side) -> f64 {
        let (all, none) = match side {
            Side::Lower => (x >= self.to, x <= self.from),
            Side::Upper => (x <= self.from, x >= self.to),
        };
        match self.law {
            _ if all => self.area,
            _ if none => 0.0,
            Some(law) => {
                let ln_share = law.power * ln_ratio((x - law.origin).abs(), law.reach.abs());
                self.area * if side == law.open_side() { exp(ln_share) } else { -expm1(ln_share) }
            }
            None => {
                let (from, to) = if side == Side::Lower { (self.from, x) } else { (x, self.to) };
                quadrature::lobatto(from, to, |x| height(f, x)).min(self.area)
            }
        }
    }

    /// The point with this share of the area on one side.
    pub(super) fn solve(&self, f: &Function, share: f64, side: Side) -> f64 {
        let share = share.clamp(0.0, 1.0);
        let from_below = side.split(share).0;
        if let Some(law) = self.law {
            let from_open_end = if side == law.open_side() { share } else { 1.0 - share };
            return saturate(law.origin + law.reach * exp(log(from_open_end) / law.power));
        }
        let (start, wanted) = (self.from + from_below * (self.to - self.from), share * self.area);
        if wanted == 0.0 {
            return if side == Side::Lower { self.from } else { self.to };
        }
        solve::newton(self.from, self.to, start.min(self.to), |x| {
            (side.sign() * (self.area_on(f, x, side) / wanted - 1.0), height(f, x) / wanted)
        })
    }

    /// The piece's own mean and variance, where they are finite.
    pub(super) fn moments(&self, f: &Function) -> (Option<f64>, Option<f64>) {
        /// A moment this near to diverging is taken to, since the power is only measured.
        const MARGIN: f64 = 1e-6;
        let Some(PowerLaw { origin, reach, power }) = self.law else {
            let average = |of: &dyn Fn(f64) -> f64| {
                quadrature::between(self.from, self.to, |x| of(x) * (height(f, x) / self.area))
            };
            let mean = self.from + average(&|x| x - self.from);
            return (Some(mean), Some(average(&|x| (x - mean) * (x - mean))));
        };
        let moment = |order: f64| {
            (power > 0.0 || power + order < -MARGIN).then_some(power / (power + order))
        };
        let variance = moment(2.0).zip(moment(1.0)).map(|(square, mean)| square - mean * mean);
        (moment(1.0).map(|mean| origin + reach * mean), variance.map(|v| v * reach * reach))
    }
}
