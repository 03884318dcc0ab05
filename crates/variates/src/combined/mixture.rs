//! A mixture of distributions.

use std::ops::RangeInclusive;

use libm::{exp, fma, log};

use super::moments::mixed;
use crate::discrete::{TIE, Weights};
use crate::math::elementary::at_most;
use crate::math::{Side, ln_add, nonzero, solve};
use crate::tables::{Solve, Solved, quantiles_from_solved};
use crate::{Distribution, Error};

/// Above this a tail's logarithm has lost digits, which the other tail still has.
const NEARLY_ALL: f64 = -1e-3;

/// One of several distributions, each with a probability in proportion to its weight.
///
/// Its quantile is solved for, and tabulated once many values are drawn.
///
/// ```
/// use variates::{Distribution, Mixture, Normal};
///
/// let two_shifts = Mixture::new(&[1.0, 1.0], vec![Normal::new(10.0, 1.0)?, Normal::new(30.0, 1.0)?])?;
/// assert!((two_shifts.quantile(0.5) - 20.0).abs() < 1e-9);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Mixture<D = Box<dyn Distribution>> {
    weights: Weights,
    parts: Vec<D>,
    is_discrete: bool,
    tables: Solved,
}

impl<D: Distribution> Mixture<D> {
    /// The mixture of these parts. The weights need not sum to 1.
    ///
    /// # Errors
    /// Unless each part has a weight, none negative and some positive.
    pub fn new(weights: &[f64], parts: Vec<D>) -> Result<Self, Error> {
        let (weights, parts) = Weights::select(weights, parts)?;
        let is_discrete = parts.iter().any(D::is_discrete);
        Ok(Self { weights, parts, is_discrete, tables: Solved::default() })
    }

    /// The parts of positive weight.
    pub fn parts(&self) -> &[D] {
        &self.parts
    }

    /// The probability of each of the [`parts`](Self::parts).
    pub fn probabilities(&self) -> &[f64] {
        &self.weights.each
    }

    fn pairs(&self) -> impl Iterator<Item = (f64, &D)> + Clone {
        self.weights.each.iter().copied().zip(&self.parts)
    }

    fn total(&self, function: impl Fn(&D) -> f64) -> f64 {
        self.pairs().map(|(p, part)| p * function(part)).sum()
    }

    fn ln_total(&self, function: impl Fn(&D) -> f64) -> f64 {
        self.pairs().map(|(p, part)| log(p) + function(part)).fold(f64::NEG_INFINITY, ln_add)
    }

    fn hull(&self, ends: impl Fn(&D) -> (f64, f64)) -> (f64, f64) {
        let empty = (f64::INFINITY, f64::NEG_INFINITY);
        self.parts.iter().map(ends).fold(empty, |all, one| (all.0.min(one.0), all.1.max(one.1)))
    }

    /// By how much the `weight` of some parts exceeds `p`, a tail probability on this side.
    fn surplus(&self, weight: f64, p: f64, side: Side) -> f64 {
        let total = self.weights.total;
        // A uniform typed as 0.7 ties with a weight typed so, though neither is a double.
        let u = 1.0 - p;
        let ties_from_below = side == Side::Upper && 1.0 - u == p && (total - weight) / total == u;
        if weight / total == p || ties_from_below { 0.0 } else { fma(-p, total, weight) / total }
    }

    /// The logarithm of a ratio that is 1 where the tail on this side is `p`, and its slope.
    ///
    /// Between parts that lie far apart the CDF is level to all its digits. So a part that is mostly
    /// within the tail counts as its whole weight, less what it has outside. What is missing is
    /// then set against what the other parts add, and neither is lost beside the weights.
    fn balance(&self, x: f64, p: f64, side: Side) -> (f64, f64) {
        let (mut whole, mut tails, mut densities) = (0.0, [0.0; 2], [0.0; 2]);
        for ((share, part), weight) in self.pairs().zip(&self.weights.scaled) {
            let within = tail(part, x, side);
            let is_whole = within > 0.5;
            whole += if is_whole { *weight } else { 0.0 };
            tails[usize::from(is_whole)] +=
                share * if is_whole { tail(part, x, side.other()) } else { within };
            densities[usize::from(is_whole)] += share * part.density(x);
        }
        let surplus = self.surplus(whole, p, side);
        let (added, missing) = (tails[0] + surplus.max(0.0), tails[1] + (-surplus).max(0.0));
        if surplus == 0.0 && added.min(missing) < 1e-290 {
            return self.balance_in_logarithms(x);
        }
        (side.sign() * log(added / missing), densities[0] / added + densities[1] / missing)
    }

    /// The same at a tie, where only the parts' own tails are left, and may underflow.
    fn balance_in_logarithms(&self, x: f64) -> (f64, f64) {
        let [mut tails, mut densities] = [[f64::NEG_INFINITY; 2]; 2];
        for (share, part) in self.pairs() {
            let (below, above) = (part.ln_cdf(x), part.ln_sf(x));
            let k = usize::from(below > above);
            tails[k] = ln_add(tails[k], log(share) + below.min(above));
            densities[k] = ln_add(densities[k], log(share) + part.ln_density(x));
        }
        let value = if tails[0] == tails[1] { 0.0 } else { tails[0] - tails[1] };
        (value, exp(densities[0] - tails[0]) + exp(densities[1] - tails[1]))
    }
}

fn tail(of: &impl Distribution, x: f64, side: Side) -> f64 {
    if side == Side::Lower { of.cdf(x) } else { of.sf(x) }
}

impl<D: Distribution> Solve for Mixture<D> {
    fn solve(&self, p: f64, side: Side) -> f64 {
        let end = if side == Side::Lower { *self.support().start() } else { *self.support().end() };
        if p == 0.0 && end.is_finite() {
            return end;
        }
        let p = nonzero(p);
        // The mixture's quantile lies among those of its parts.
        let (low, high) = self.hull(|part| {
            let x = if side == Side::Lower { part.quantile(p) } else { part.upper_quantile(p) };
            (x, x)
        });
        if self.is_discrete {
            return solve::least(low, high, |x| {
                side.sign() * (tail(self, x, side) / p - 1.0) >= -TIE
            });
        }
        solve::newton(low, high, low, |x| self.balance(x, p, side))
    }
}

impl<D: Distribution> Distribution for Mixture<D> {
    quantiles_from_solved!();

    fn cdf(&self, x: f64) -> f64 {
        at_most(self.total(|part| part.cdf(x)), 1.0)
    }

    fn sf(&self, x: f64) -> f64 {
        at_most(self.total(|part| part.sf(x)), 1.0)
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        match self.ln_total(|part| part.ln_cdf(x)) {
            NEARLY_ALL.. => libm::log1p(-self.sf(x)),
            ln => ln,
        }
    }

    fn ln_sf(&self, x: f64) -> f64 {
        match self.ln_total(|part| part.ln_sf(x)) {
            NEARLY_ALL.. => libm::log1p(-self.cdf(x)),
            ln => ln,
        }
    }

    fn density(&self, x: f64) -> f64 {
        self.total(|part| part.density(x))
    }

    fn ln_density(&self, x: f64) -> f64 {
        self.ln_total(|part| part.ln_density(x))
    }

    fn mean(&self) -> Option<f64> {
        mixed(self.pairs().map(|(p, part)| (p, part.mean(), None))).0
    }

    fn variance(&self) -> Option<f64> {
        let parts: Vec<_> =
            self.pairs().map(|(p, part)| (p, part.mean(), part.variance())).collect();
        mixed(parts.into_iter()).1
    }

    fn support(&self) -> RangeInclusive<f64> {
        let (min, max) = self.hull(|part| part.support().into_inner());
        min..=max
    }

    fn is_discrete(&self) -> bool {
        self.is_discrete
    }
}
