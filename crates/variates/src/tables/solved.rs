//! Tables for a distribution of no fixed form, which may have both a density and points with mass.

use super::{Cell, Cells, Curve, Span, Steps, grid};
use crate::Distribution;
use crate::lazy::Lazy;
use crate::math::Side;

/// A distribution whose quantile is found slowly.
pub(crate) trait Solve: Distribution {
    /// The quantile with `p`, at most one half, on this side.
    fn solve(&self, p: f64, side: Side) -> f64;
}

impl<D: Solve> Curve for D {
    fn solve(&self, p: f64, side: Side) -> f64 {
        Solve::solve(self, p, side)
    }

    fn cell(&self, span: Span) -> Option<Cell> {
        // A cell costs eight solutions, which is too much where no table will keep it.
        if span.from < grid::LEAST {
            return None;
        }
        let solve = |p, side| Solve::solve(self, p, side);
        if self.is_discrete() {
            let [start, end] =
                [0.0, 1.0].map(|share| span.at(share)).map(|(p, side)| solve(p, side));
            if start == end {
                return Cell::interpolating(span, |_, _| start);
            }
            if has_mass(self, start) || has_mass(self, end) {
                return None;
            }
        }
        Cell::interpolating(span, solve)
    }
}

fn has_mass(of: &impl Distribution, x: f64) -> bool {
    let (before, just_before, at) = (x.next_down().next_down(), x.next_down(), of.cdf(x));
    // A density adds as much at the double before, or else less than rounding could.
    at - of.cdf(just_before) > 4.0 * (of.cdf(just_before) - of.cdf(before)).max(1e-15 * at)
}

/// The points with mass, each with the uniforms that surely give it. Those near a tie get NaN.
fn atoms(of: &impl Solve) -> Steps {
    const MAX_ATOMS: usize = 40_000;
    const MARGIN: f64 = 1e-9;
    let (mut steps, mut u) = (Vec::new(), grid::LEAST);
    while u < 1.0 - grid::LEAST && steps.len() < 2 * MAX_ATOMS {
        let (p, side) = Side::Lower.smaller(u);
        let x = Solve::solve(of, p, side);
        let (from, to) = (of.cdf(x.next_down()) + MARGIN, of.cdf(x) - MARGIN);
        if from < to {
            steps.extend([(from, f64::NAN), (to, x)]);
            u = u.max(to) + 2.0 * MARGIN;
        } else {
            u += 1.0 / 4096.0;
        }
    }
    steps.push((1.0, f64::NAN));
    Steps::new(steps)
}

/// The tables of one distribution, which must be the same at every call.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Solved {
    cells: Cells,
    steps: Lazy<Steps>,
}

impl Solved {
    fn steps(&self, of: &impl Solve, draws: usize) -> Option<&Steps> {
        const COST: usize = 256;
        let if_it_pays = || of.is_discrete().then(|| self.steps.get(draws, COST, || atoms(of)));
        self.steps.built().or_else(|| if_it_pays().flatten())
    }

    #[inline]
    pub(crate) fn quantile(&self, of: &impl Solve, u: f64) -> f64 {
        match self.steps(of, 1) {
            Some(steps) => steps.at(u, &|u| self.cells.quantile(of, u)),
            None => self.cells.quantile(of, u),
        }
    }

    pub(crate) fn upper_quantile(&self, of: &impl Solve, q: f64) -> f64 {
        match Side::Upper.smaller(q) {
            // Points with mass come out the same either way, and need no cells.
            (p, side) if of.is_discrete() && !p.is_nan() => Solve::solve(of, p, side),
            (p, side) => self.cells.at_tail(of, p, side),
        }
    }

    pub(crate) fn invert(&self, of: &impl Solve, values: &mut [f64]) {
        match self.steps(of, values.len()) {
            Some(steps) => steps.invert(values, &|u| self.cells.quantile(of, u)),
            None => self.cells.invert(of, values),
        }
    }
}

/// Implements the quantiles of a [`Solve`] from its field `tables`.
macro_rules! quantiles_from_solved {
    () => {
        #[inline]
        fn quantile(&self, u: f64) -> f64 {
            self.tables.quantile(self, u)
        }

        fn upper_quantile(&self, q: f64) -> f64 {
            self.tables.upper_quantile(self, q)
        }

        fn invert(&self, values: &mut [f64]) {
            self.tables.invert(self, values);
        }
    };
}
pub(crate) use quantiles_from_solved;
