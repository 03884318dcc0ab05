//! A distribution that the data is compared with.

use std::fmt;

use crate::axis::Axis;
use crate::figure::{Marks, Role};

/// More points than this on a curve could not be told apart.
pub(crate) const DETAIL: usize = 400;

type Function<'a> = Box<dyn Fn(f64) -> f64 + 'a>;

/// A named distribution, given by its functions.
pub struct Model<'a> {
    pub(crate) name: String,
    pub(crate) cdf: Function<'a>,
    pub(crate) quantile: Function<'a>,
    pub(crate) form: Form<'a>,
}

pub(crate) enum Form<'a> {
    Continuous { density: Function<'a> },
    Discrete { cdf_below: Function<'a> },
}

impl<'a> Model<'a> {
    /// A distribution with a density.
    pub fn continuous(
        name: impl Into<String>,
        cdf: impl Fn(f64) -> f64 + 'a,
        density: impl Fn(f64) -> f64 + 'a,
        quantile: impl Fn(f64) -> f64 + 'a,
    ) -> Self {
        let form = Form::Continuous { density: Box::new(density) };
        Self { name: name.into(), cdf: Box::new(cdf), quantile: Box::new(quantile), form }
    }

    /// A distribution with jumps: `cdf` gives P(X ≤ x), and `cdf_below` gives P(X < x).
    pub fn discrete(
        name: impl Into<String>,
        cdf: impl Fn(f64) -> f64 + 'a,
        cdf_below: impl Fn(f64) -> f64 + 'a,
        quantile: impl Fn(f64) -> f64 + 'a,
    ) -> Self {
        let form = Form::Discrete { cdf_below: Box::new(cdf_below) };
        Self { name: name.into(), cdf: Box::new(cdf), quantile: Box::new(quantile), form }
    }

    pub(crate) fn cdf_below(&self, x: f64) -> f64 {
        match &self.form {
            Form::Continuous { .. } => (self.cdf)(x),
            Form::Discrete { cdf_below } => cdf_below(x),
        }
    }
}

impl fmt::Debug for Model<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("name", &self.name).finish_non_exhaustive()
    }
}

/// A function drawn across an axis.
pub(crate) fn curve(axis: &Axis, function: impl Fn(f64) -> f64) -> Marks {
    let places = (0..DETAIL).map(|k| axis.at(k as f64 + 0.5, DETAIL));
    Marks::Line(places.map(|x| (x, function(x))).collect())
}

/// One model is named in the caption, and several in a legend.
pub(crate) fn legend(models: &[Model]) -> Vec<(Role, String)> {
    let entries = models.iter().enumerate().filter(|_| models.len() > 1);
    entries.map(|(index, model)| (Role::Model(index), model.name.clone())).collect()
}
