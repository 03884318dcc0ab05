//! An axis, with ticks at round numbers.

use crate::input::printable;
use crate::report::exact;

pub(super) struct Axis {
    pub label: String,
    pub min: f64,
    pub max: f64,
    has_ticks: bool,
}

impl Axis {
    pub(super) fn new(label: &str, (min, max): (f64, f64)) -> Self {
        let (min, max) = widen(min, max);
        Self { label: printable(label), min, max, has_ticks: true }
    }

    /// The same with a margin, so that no mark lies on the frame.
    pub(super) fn padded(label: &str, (min, max): (f64, f64)) -> Self {
        let margin = 0.03 * (max - min);
        Self::new(label, (min - margin, max + margin))
    }

    pub(super) fn blank(range: (f64, f64)) -> Self {
        Self { has_ticks: false, ..Self::padded("", range) }
    }

    pub(super) fn share(&self, value: f64) -> f64 {
        ((value - self.min) / (self.max - self.min)).clamp(0.0, 1.0)
    }

    /// Each tick's share of the axis, and its text.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let step = round_step((self.max - self.min) / 6.0);
        let first = (self.min / step - 1e-9).ceil();
        let values = (0..8).filter(|_| self.has_ticks).map(|k| (first + f64::from(k)) * step);
        let tick = |value: f64| {
            (self.share(value), exact(format!("{value:.13e}").parse().unwrap_or(value)))
        };
        values.filter(|&value| value <= self.max + 1e-9 * step).map(tick).collect()
    }
}

/// A range wide enough to divide by.
pub(super) fn widen(min: f64, max: f64) -> (f64, f64) {
    let size = min.abs().max(max.abs());
    if max - min > (1e-12 * size).max(1e-290) {
        return (min, max);
    }
    let margin = if size > 1e-280 { 0.05 * size } else { 0.5 };
    (min - margin, max + margin)
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
pub(super) fn round_step(rough: f64) -> f64 {
    let power: f64 = format!("1e{}", rough.log10().floor()).parse().unwrap_or(1.0);
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= rough * (1.0 - 1e-9))
        .unwrap_or(10.0 * power)
}
