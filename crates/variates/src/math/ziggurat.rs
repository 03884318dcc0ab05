//! Layers of equal area that cover a falling curve. Marsaglia and Tsang (2000b).

use libm::{exp, log};

/// A density's shape from zero on, with height 1 there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slope {
    HalfNormal,
    Exponential,
}

impl Slope {
    pub(crate) fn height(self, x: f64) -> f64 {
        exp(if self == Self::HalfNormal { -0.5 * x * x } else { -x })
    }

    fn inverse(self, height: f64) -> f64 {
        if self == Self::HalfNormal { (-2.0 * log(height)).sqrt() } else { -log(height) }
    }

    fn area_beyond(self, x: f64) -> f64 {
        match self {
            Self::HalfNormal => std::f64::consts::TAU.sqrt() * super::normal::cdf(-x),
            Self::Exponential => exp(-x),
        }
    }

    /// Each layer's width from the base up, and then 0. The base holds the tail beyond `edge`, which
    /// must be the one number that makes the last layer end at the top.
    pub(crate) fn widths(self, layers: usize, edge: f64) -> Vec<f64> {
        let area = edge * self.height(edge) + self.area_beyond(edge);
        let above = |&x: &f64| Some(self.inverse(area / x + self.height(x)));
        let upper = std::iter::successors(Some(edge), above).take(layers - 1);
        [area / self.height(edge)].into_iter().chain(upper).chain([0.0]).collect()
    }
}
