//! How values were rounded, and finding that out from the values.

use std::fmt;

use crate::data::{Data, Grid, Point, Span, mean_and_sd, quantile};
use crate::error::{Error, short, significant};

/// How values were rounded when they were recorded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounding {
    step: f64,
    way: Way,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Nearest,
    Down,
    Up,
}

impl Rounding {
    /// To the nearest `step`: with a step of 1, a recorded 7 lay between 6.5 and 7.5.
    ///
    /// # Errors
    /// Unless the step is positive and finite.
    pub fn nearest(step: f64) -> Result<Self, Error> {
        Self::new(step, Way::Nearest)
    }

    /// Downwards, as an age is: a recorded 7 lay between 7 and 8.
    ///
    /// # Errors
    /// As [`nearest`](Self::nearest).
    pub fn down(step: f64) -> Result<Self, Error> {
        Self::new(step, Way::Down)
    }

    /// Upwards, as a billed minute is: a recorded 7 lay between 6 and 7.
    ///
    /// # Errors
    /// As [`nearest`](Self::nearest).
    pub fn up(step: f64) -> Result<Self, Error> {
        Self::new(step, Way::Up)
    }

    fn new(step: f64, way: Way) -> Result<Self, Error> {
        if step > 0.0 && step.is_finite() { Ok(Self { step, way }) } else { Err(Error::Step(step)) }
    }

    /// The distance between neighbouring recorded values.
    pub fn step(self) -> f64 {
        self.step
    }

    /// The bounds between which a value lay if it was recorded as `x`.
    pub fn bounds(self, x: f64) -> (f64, f64) {
        (x - self.below(), x + (self.step - self.below()))
    }

    fn below(self) -> f64 {
        match self.way {
            Way::Nearest => self.step / 2.0,
            Way::Down => 0.0,
            Way::Up => self.step,
        }
    }

    /// Makes `data` stand for what was rounded to it.
    pub(crate) fn apply(self, data: &mut Data) -> Result<(), Error> {
        let (step, origin) = (self.step, data.points.first().map(|point| point.x));
        // The allowance is for a step such as 1/3, whose multiples were cut short when printed.
        let is_off = |pair: &&[Point]| {
            let steps = (pair[1].x - pair[0].x) / step;
            !steps.is_finite() || (steps - steps.round()).abs() > 0.04
        };
        if let Some(pair) = data.points.windows(2).find(is_off) {
            return Err(Error::OffGrid { step, values: [pair[0].x, pair[1].x] });
        }
        if gap_between_classes(data).is_some_and(|gap| is_near(gap, step)) {
            self.close_gaps(&mut data.spans);
        }
        data.grid =
            origin.map(|origin| Grid { origin, step, below: self.below(), is_blurred: false });
        Ok(())
    }

    /// Turns class limits such as 10–19 and 20–29 into boundaries such as 9.5, 19.5 and 29.5.
    fn close_gaps(self, spans: &mut [Span]) {
        let limits = spans.to_vec();
        for (index, span) in spans.iter_mut().enumerate() {
            let before = index.checked_sub(1).map(|before| limits[before].high);
            let after = limits.get(index + 1).map(|after| after.low);
            // "Under 10" and "over 29" leave their limits to their neighbours.
            span.high = match after {
                Some(after) if after - span.high < 1.5 * self.step => self.bounds(after).0,
                _ => self.bounds(span.high).1,
            };
            span.low = self.bounds(span.low).0;
            if span.high.is_infinite() && before == Some(limits[index].low) {
                span.low += self.step;
            }
        }
        if let [.., closed, open] = spans
            && open.high.is_infinite()
            && limits[limits.len() - 2].high == limits[limits.len() - 1].low
        {
            closed.high = open.low;
        }
    }

    /// The rounding that `data` shows, if allowing for it would change a fit or a test.
    pub(crate) fn found_in(data: &Data) -> Option<Self> {
        let of_points = || grid_step(&data.points).filter(|&step| matters(&data.points, step));
        Self::nearest(gap_between_classes(data).or_else(of_points)?).ok()
    }
}

impl fmt::Display for Rounding {
    /// As in "rounded to the nearest 0.1".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let way = match self.way {
            Way::Nearest => "to the nearest",
            Way::Down => "down to steps of",
            Way::Up => "up to steps of",
        };
        write!(f, "rounded {way} {}", short(self.step))
    }
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * b
}

/// The gap that a table leaves between one class and the next, as 10–19, 20–29 leaves 1.
fn gap_between_classes(data: &Data) -> Option<f64> {
    if !data.is_grouped() {
        return None;
    }
    let singles = data.points.iter().map(|point| (point.x, point.x));
    let mut classes: Vec<_> = singles.chain(data.spans.iter().map(|s| (s.low, s.high))).collect();
    classes.retain(|(low, high)| (high - low).is_finite());
    classes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let gaps: Vec<f64> = classes.windows(2).map(|pair| pair[1].0 - pair[0].1).collect();
    let least = gaps.iter().copied().reduce(f64::min).filter(|&gap| gap > 0.0)?;
    let is_usual = 2 * gaps.iter().filter(|&&gap| is_near(gap, least)).count() >= gaps.len().max(3);
    let is_narrow = data.spans.iter().all(|span| least <= (span.high - span.low) * (1.0 + 1e-6));
    // The difference of two typed limits is a typed number too, but for its last digits.
    (is_usual && is_narrow).then(|| significant(least, 9))
}

/// The widest spacing that all the points keep.
fn grid_step(points: &[Point]) -> Option<f64> {
    /// Seconds that were turned into minutes, hours or days are multiples of this part of 1.
    const SECONDS_IN_A_DAY: f64 = 86_400.0;
    /// Beyond this, too few digits are left to tell whether a product is whole.
    const MOST_UNITS: f64 = 1e12;
    let [first, .., last] = points else { return None };
    let greatest = first.x.abs().max(last.x.abs());
    let is_whole = |units: f64| {
        (units - units.round()).abs() <= (1e-7 * units.abs().min(1.0)).max(1e-15 * units.abs())
    };
    let decimals = (0..=22).map(|digits| libm::exp10(f64::from(digits)));
    let mut scales: Vec<f64> = decimals.chain([SECONDS_IN_A_DAY]).collect();
    scales.sort_by(f64::total_cmp);
    scales.retain(|scale| greatest * scale < MOST_UNITS);
    let scale = scales.into_iter().find(|s| points.iter().all(|point| is_whole(point.x * s)))?;

    let units = |point: &Point| (point.x * scale).round();
    let common = points.iter().fold(0, |common, p| gcd(common, (units(p) - units(first)) as u64));
    // A few values may share a factor by chance, but a value that recurs is evidence too.
    let evidence = points.iter().map(|point| point.weight.min(3.0)).sum::<f64>() - 3.0;
    let is_sure = points.len() > 2 && libm::pow(common as f64, evidence) >= 200.0;
    Some(if is_sure { common as f64 } else { 1.0 } / scale)
}

fn gcd(a: u64, b: u64) -> u64 {
    if a == 0 { b } else { gcd(b % a, a) }
}

fn matters(points: &[Point], step: f64) -> bool {
    /// The share of the spread, or of a test's noise, at which a step begins to show.
    const VISIBLE: f64 = 0.05;
    let n: f64 = points.iter().map(|point| point.weight).sum();
    let is_nonnegative = points[0].x >= 0.0;
    if points.iter().all(|point| point.weight == 1.0) {
        // Without a tie, only a zero needs an explanation.
        return points[0].x == 0.0 && n >= 10.0;
    }
    let (_, sd) = mean_and_sd(points.iter().copied());
    let mass_of_step = 0.5 * step / (quantile(points, 0.75) - quantile(points, 0.25));
    // The families of positive values see logarithms, whose steps are widest near zero.
    let log_steps = points.iter().map(|point| point.weight * (step / point.x).powi(2));
    step > VISIBLE * sd
        || mass_of_step * n.sqrt() > VISIBLE
        || (is_nonnegative && (log_steps.sum::<f64>() / n).sqrt() > VISIBLE)
}
