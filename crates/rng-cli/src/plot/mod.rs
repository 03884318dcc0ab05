//! Pictures. Each kind lays out a figure, which is then drawn as SVG or as text.

mod axis;
mod dependence;
mod figure;
mod shape;
mod svg;
mod terminal;

use anyhow::{Result, ensure};
pub(crate) use dependence::{acf, lag};
pub(crate) use shape::{ecdf, histogram, qq};

use crate::distributions::Hypothesised;
use crate::report::grouped;

/// The data to draw, and what to call it.
pub(crate) struct Subject {
    values: Vec<f64>,
    origin: String,
    /// The name of what was measured.
    quantity: String,
    hypothesis: Option<Hypothesised>,
    min: f64,
    max: f64,
}

impl Subject {
    pub(crate) fn new(
        values: Vec<f64>,
        origin: String,
        quantity: String,
        hypothesis: Option<Hypothesised>,
    ) -> Result<Self> {
        let (min, max) =
            values.iter().fold((f64::MAX, f64::MIN), |(min, max), &x| (min.min(x), max.max(x)));
        ensure!(min <= max, "there are no values to plot");
        ensure!(
            min.abs().max(max.abs()) <= 1e300,
            "values beyond ±1e300 cannot be plotted; rescale them"
        );
        Ok(Self { values, origin, quantity, hypothesis, min, max })
    }

    fn title(&self, kind: &str) -> String {
        format!("{kind} of {} values from {}", grouped(self.values.len()), self.origin)
    }

    /// The data's range, or the unit interval if that is nearly the same.
    fn range(&self) -> (f64, f64) {
        if self.min >= 0.0 && self.max <= 1.0 && self.max - self.min > 0.5 {
            (0.0, 1.0)
        } else {
            (self.min, self.max)
        }
    }
}
