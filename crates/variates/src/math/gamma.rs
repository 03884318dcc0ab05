//! The incomplete gamma function and its inverse.

use libm::{exp, expm1, log};

use super::quadrature::{self, continued_fraction};
use super::solve::{self, TailAndHazard};
use super::stirling::{deviance, ln_peak};
use super::{Side, Tail, normal};

/// Above this shape the continued fractions are slow within [`REACH`] standard deviations of the
/// mean, and the density is integrated there instead.
pub(super) const LARGE: f64 = 300.0;
pub(super) const REACH: f64 = 4.0;

/// The gamma distribution of scale 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GammaShape {
    pub(crate) a: f64,
    ln_peak: f64,
}

impl GammaShape {
    pub(crate) fn new(a: f64) -> Self {
        Self { a, ln_peak: ln_peak(a) }
    }

    /// ln(x^a·e^−x/Γ(a)): the density of ln X.
    pub(crate) fn ln_kernel(&self, x: f64) -> f64 {
        self.ln_peak - deviance(self.a, x, self.a - x, || log(x))
    }

    pub(crate) fn tail(&self, x: f64) -> Tail {
        match x {
            1e300.. => Tail { ln: -x, side: Side::Upper },
            _ if x > 0.0 => self.evaluate(x, self.a - x, self.ln_kernel(x)).tail,
            _ => Tail::empty(Side::Lower),
        }
    }

    /// s = ln(x/a) for the x with `p` on this side, and the logarithm of the kernel there.
    pub(crate) fn log_quantile(&self, p: f64, side: Side) -> (f64, f64) {
        let a = self.a;
        let kernel = |s: f64| self.ln_peak - deviance(a, a * exp(s), -a * expm1(s), || log(a) + s);
        let at = |s: f64| self.evaluate(a * exp(s), -a * expm1(s), kernel(s));
        let s = solve::log_concave(p, side, self.guess(p, side), at);
        (s, kernel(s))
    }

    /// The power law near zero, or else Wilson and Hilferty's cube.
    fn guess(&self, p: f64, side: Side) -> f64 {
        let a = self.a;
        let near_zero =
            (Tail { ln: log(p), side }.ln_on(Side::Lower) + log(a) - self.ln_peak) / a - 1.0;
        let root = 1.0 - 1.0 / (9.0 * a) + side.sign() * normal::quantile(p) / (3.0 * a.sqrt());
        if root > 0.0 { near_zero.max(3.0 * log(root)) } else { near_zero }
    }

    /// `excess` is a − x, which a caller may know better than this difference would.
    fn evaluate(&self, x: f64, excess: f64, ln_kernel: f64) -> TailAndHazard {
        let a = self.a;
        let side = if excess > -1.0 { Side::Lower } else { Side::Upper };
        let edge = side.sign() * REACH * a.sqrt();
        if a < LARGE || excess.abs() >= edge.abs() {
            return TailAndHazard::new(ln_kernel, self.hazard(x, excess, side), side);
        }
        let kernel = |d: f64| exp(self.ln_peak - deviance(a, a - d, d, || log(a - d)));
        let tail = kernel(edge) / self.hazard(a - edge, edge, side)
            + quadrature::between(excess, edge, |d| kernel(d) / (a - d));
        TailAndHazard::new(ln_kernel, exp(ln_kernel) / tail, side)
    }

    /// The kernel over the tail: Legendre's fraction above, and below, the limit of the beta's.
    fn hazard(&self, x: f64, excess: f64, side: Side) -> f64 {
        let a = self.a;
        if side == Side::Upper {
            return continued_fraction(1.0 - excess, |m| (m * (a - m), 2.0 * m + 1.0 - excess));
        }
        continued_fraction(a * (excess + 1.0) / (a + 1.0), |m| {
            let ratio = x / (a + (2.0 * m - 1.0));
            let rest = (a + m) * (excess + 1.0 + 2.0 * m) / (a + 2.0 * m + 1.0);
            ((a + (m - 1.0)) * m * ratio * ratio, m + m * ratio + rest)
        })
    }
}
