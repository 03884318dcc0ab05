//! An axis, with ticks at round numbers.

use crate::subject::LARGEST;
use crate::text::{exact, printable};

/// A labelled range of values.
#[derive(Clone, Debug)]
pub struct Axis {
    pub(crate) label: String,
    pub(crate) min: f64,
    pub(crate) max: f64,
    is_log: bool,
    given_ticks: Option<Vec<(f64, String)>>,
}

impl Axis {
    /// A linear axis. An empty range is widened.
    pub fn new(label: &str, (min, max): (f64, f64)) -> Self {
        let bounded =
            |x: f64| if x.is_nan() { 0.0 } else { x.clamp(-1e6 * LARGEST, 1e6 * LARGEST) };
        let (min, max) = widen(bounded(min), bounded(max));
        Self { label: printable(label), min, max, is_log: false, given_ticks: None }
    }

    /// A logarithmic axis, or a linear one if the range is not positive.
    pub fn log(label: &str, range: (f64, f64)) -> Self {
        let axis = Self::new(label, range);
        Self { is_log: axis.min > 0.0, ..axis }
    }

    /// The same with a margin, so that no mark lies on the frame.
    #[must_use]
    pub fn padded(self) -> Self {
        let (min, max) = (self.forward(self.min), self.forward(self.max));
        let margin = 0.03 * (max - min);
        Self { min: self.back(min - margin), max: self.back(max + margin), ..self }
    }

    /// The same with these values and texts in place of ticks at round numbers.
    #[must_use]
    pub fn with_ticks(self, ticks: impl IntoIterator<Item = (f64, String)>) -> Self {
        let ticks = ticks.into_iter().map(|(value, text)| (value, printable(&text)));
        Self { given_ticks: Some(ticks.collect()), ..self }
    }

    fn forward(&self, value: f64) -> f64 {
        if self.is_log { value.max(0.0).ln() } else { value }
    }

    fn back(&self, place: f64) -> f64 {
        if self.is_log { place.exp().clamp(f64::MIN_POSITIVE, f64::MAX) } else { place }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub(crate) fn share(&self, value: f64) -> f64 {
        let (min, max) = (self.forward(self.min), self.forward(self.max));
        let share = (self.forward(value) - min) / (max - min);
        if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) }
    }

    /// The value at `k` of `parts` equal parts.
    pub(crate) fn at(&self, k: f64, parts: usize) -> f64 {
        let (min, max) = (self.forward(self.min), self.forward(self.max));
        self.back(min + (max - min) * k / parts as f64)
    }

    /// Each tick's share of the axis, and its text.
    pub(crate) fn ticks(&self) -> Vec<(f64, String)> {
        if let Some(ticks) = &self.given_ticks {
            return ticks.iter().map(|(value, text)| (self.share(*value), text.clone())).collect();
        }
        let values = if self.is_log && self.max > 10.0 * self.min {
            self.powers()
        } else {
            self.multiples()
        };
        let tick = |value: f64| {
            (self.share(value), exact(format!("{value:.13e}").parse().unwrap_or(value)))
        };
        values.into_iter().map(tick).collect()
    }

    fn multiples(&self) -> Vec<f64> {
        let step = round_step((self.max - self.min) / 6.0);
        let first = (self.min / step - 1e-9).ceil();
        let values = (0..8).map(|k| (first + f64::from(k)) * step);
        values.filter(|&value| value <= self.max + 1e-9 * step).collect()
    }

    /// Powers of ten, with their doubles and fivefolds where the powers are few.
    fn powers(&self) -> Vec<f64> {
        let (low, high) = (self.min.log10(), self.max.log10());
        let digits = if high - low < 2.5 { &[1.0, 2.0, 5.0][..] } else { &[1.0] };
        let stride = ((high - low) / 7.0).ceil() as i32;
        let exponents = (low.floor() as i32..=high.ceil() as i32).filter(|e| e % stride == 0);
        let values = exponents.flat_map(|e| digits.iter().map(move |digit| digit * 10f64.powi(e)));
        values.filter(|value| (low - 1e-9..high + 1e-9).contains(&value.log10())).collect()
    }
}

/// A range wide enough to divide by.
pub(crate) fn widen(min: f64, max: f64) -> (f64, f64) {
    let size = min.abs().max(max.abs());
    if max - min > (1e-12 * size).max(1e-290) {
        return (min, max);
    }
    let margin = if size > 1e-280 { 0.05 * size } else { 0.5 };
    (min - margin, max + margin)
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
pub(crate) fn round_step(rough: f64) -> f64 {
    let power: f64 = format!("1e{}", rough.log10().floor()).parse().unwrap_or(1.0);
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= rough * (1.0 - 1e-9))
        .unwrap_or(10.0 * power)
}
