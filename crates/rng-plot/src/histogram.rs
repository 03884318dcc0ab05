//! Counts in classes.

use crate::Error;
use crate::axis::{Axis, round_step, widen};
use crate::figure::{Bar, Figure, Marks, Role};
use crate::model::{Form, Model, curve, legend};
use crate::subject::{Data, LARGEST, Span, Subject};
use crate::text::short;

const MAX_CLASSES: usize = 10_000;
/// Values on a grid get a class each, if they take up no more places than this.
const FEW_PLACES: f64 = 40.0;
/// In class widths. It puts a decimal that is on an edge into the class that it opens.
const NUDGE: f64 = 1e-9;

/// How a histogram divides its axis.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Classes {
    /// At round numbers, on the grid of rounded data, or at the edges of grouped data.
    #[default]
    Auto,
    /// Into this many classes that are drawn equally wide.
    Count(usize),
    /// At these edges. Values outside them are not drawn.
    Edges(Vec<f64>),
}

enum Division {
    Even {
        start: f64,
        width: f64,
        count: usize,
    },
    /// Even on a logarithmic axis: each edge is `exp(log_width)` times the last.
    Geometric {
        log_start: f64,
        log_width: f64,
        count: usize,
    },
    Uneven(Vec<f64>),
}

impl Division {
    fn choose(subject: &Subject, classes: &Classes) -> Result<Self, Error> {
        let (min, max) = subject.range();
        let wanted = match classes {
            Classes::Auto => (2.0 * subject.size.cbrt()).clamp(5.0, 50.0) as usize,
            Classes::Count(count @ 1..=MAX_CLASSES) => *count,
            Classes::Edges(edges)
                if (2..=MAX_CLASSES + 1).contains(&edges.len())
                    && edges.is_sorted_by(|a, b| a < b)
                    && edges.iter().all(|edge| edge.abs() <= LARGEST) =>
            {
                let can_show = !subject.is_log || edges[0] > 0.0;
                return can_show.then(|| Self::Uneven(edges.clone())).ok_or(Error::NotPositive);
            }
            _ => return Err(Error::Classes),
        };
        if subject.is_log {
            let (log_start, log_end) = widen(min.ln(), max.ln());
            let log_width = (log_end - log_start) / wanted as f64;
            return Ok(Self::Geometric { log_start, log_width, count: wanted });
        }
        if *classes == Classes::Auto
            && let Some(division) = Self::as_recorded(subject, wanted)
        {
            return Ok(division);
        }
        let (min, max) = widen(min, max);
        if *classes != Classes::Auto {
            return Ok(Self::Even {
                start: min,
                width: (max - min) / wanted as f64,
                count: wanted,
            });
        }
        let width = round_step((max - min) / (1.5 * wanted as f64));
        let start = (min / width).floor() * width;
        let count = (((max - start) / width - NUDGE).ceil() as usize).max(1);
        Ok(Self::Even { start, width, count })
    }

    /// Classes that split no whole number's place, no rounded value and no group.
    fn as_recorded(subject: &Subject, wanted: usize) -> Option<Self> {
        let on_grid = |start: f64, step: f64, steps: f64| {
            let each =
                if steps < FEW_PLACES { 1.0 } else { round_step(steps / wanted as f64).max(1.0) };
            Self::Even { start, width: each * step, count: (steps / each) as usize + 1 }
        };
        let (min, max) = subject.range();
        let is_whole = |x: f64| x.abs() < 1e12 && x.fract() == 0.0;
        let closed: Vec<&Span> = match &subject.data {
            Data::Values(values) => {
                return values
                    .iter()
                    .all(|&x| is_whole(x))
                    .then(|| on_grid(min - 0.5, 1.0, max - min));
            }
            Data::Spans(spans) => spans.iter().filter(|span| !span.is_open()).collect(),
        };
        let (first, last) = (closed.first()?, closed.last()?);
        if closed.iter().all(|span| span.low == span.high && is_whole(span.low)) {
            return Some(on_grid(first.low - 0.5, 1.0, last.low - first.low));
        }
        if closed.iter().any(|span| span.low == span.high) {
            return None;
        }
        // The first may have been cut off, as a rounded zero is.
        let step = last.high - last.low;
        let steps_to = |edge: f64| (last.high - edge) / step;
        let is_on_grid = |edge: f64| (steps_to(edge) - steps_to(edge).round()).abs() < 1e-3;
        let fills_a_place = |span: &&Span| {
            ((span.high - span.low) / step - 1.0).abs() < 1e-3 && is_on_grid(span.low)
        };
        let is_first_sound = is_on_grid(first.high) && first.high - first.low < 1.001 * step;
        if is_first_sound && closed[1..].iter().all(fills_a_place) {
            let grid = on_grid(first.high - step, step, steps_to(first.high).round());
            let edges = (0..=grid.count()).map(|k| grid.edge(k).max(first.low)).collect();
            return Some(if fills_a_place(first) { grid } else { Self::Uneven(edges) });
        }
        let mut edges: Vec<_> = closed.iter().flat_map(|span| [span.low, span.high]).collect();
        edges.dedup_by(|next, kept| *next <= *kept);
        (subject.estimate.is_none() && edges.len() <= 100).then_some(Self::Uneven(edges))
    }

    fn count(&self) -> usize {
        match self {
            Self::Even { count, .. } | Self::Geometric { count, .. } => *count,
            Self::Uneven(edges) => edges.len() - 1,
        }
    }

    fn edge(&self, k: usize) -> f64 {
        match self {
            Self::Even { start, width, .. } => start + k as f64 * width,
            Self::Geometric { log_start, log_width, .. } => {
                (log_start + k as f64 * log_width).exp()
            }
            Self::Uneven(edges) => edges[k],
        }
    }

    /// The class of `x`, or the nearest.
    fn class_of(&self, x: f64) -> usize {
        let class = match self {
            Self::Even { start, width, .. } => ((x - start) / width + NUDGE) as usize,
            Self::Geometric { log_start, log_width, .. } => {
                ((x.ln() - log_start) / log_width + NUDGE) as usize
            }
            Self::Uneven(edges) => edges[1..].partition_point(|&edge| edge <= x),
        };
        class.min(self.count() - 1)
    }

    /// The bar for so many observations in class `k`.
    fn bar(&self, k: usize, count: f64) -> Bar {
        let (low, high) = (self.edge(k), self.edge(k + 1));
        let (centre, width) = match *self {
            Self::Even { start, width, .. } => (start + (k as f64 + 0.5) * width, width),
            _ => (low.midpoint(high), high - low),
        };
        // Among classes of different widths, it is a bar's area that stands for its count.
        let height = if matches!(self, Self::Uneven(_)) { count / width } else { count };
        Bar { centre, width, height }
    }

    /// What turns observations per unit at `x` into a height.
    fn scale_at(&self, x: f64) -> f64 {
        match self {
            Self::Even { width, .. } => *width,
            Self::Geometric { log_width, .. } => x * log_width,
            Self::Uneven(_) => 1.0,
        }
    }

    /// A span is spread evenly over the classes that it covers, and an open one is left out.
    fn tally(&self, data: &Data) -> Vec<f64> {
        let mut counts = vec![0.0; self.count()];
        let is_covered = |x: f64| match self {
            Self::Uneven(edges) => (edges[0]..=edges[self.count()]).contains(&x),
            _ => true,
        };
        match data {
            Data::Values(values) => {
                values
                    .iter()
                    .filter(|&&x| is_covered(x))
                    .for_each(|&x| counts[self.class_of(x)] += 1.0);
            }
            Data::Spans(spans) => {
                for &Span { low, high, weight } in spans.iter().filter(|span| !span.is_open()) {
                    let first = self.class_of(low);
                    for (count, k) in counts[first..=self.class_of(high)].iter_mut().zip(first..) {
                        let covered = high.min(self.edge(k + 1)) - low.max(self.edge(k));
                        let share = if low < high {
                            covered / (high - low)
                        } else {
                            f64::from(is_covered(low))
                        };
                        *count += if share > NUDGE { weight * share } else { 0.0 };
                    }
                }
            }
        }
        counts
    }
}

/// A histogram, under what each model expects.
pub fn histogram(subject: &Subject, classes: &Classes, models: &[Model]) -> Result<Figure, Error> {
    let division = Division::choose(subject, classes)?;
    let counts = division.tally(&subject.data);
    let bars: Vec<_> =
        counts.iter().enumerate().map(|(k, &count)| division.bar(k, count)).collect();
    let (n, range) = (subject.size, (division.edge(0), division.edge(division.count())));
    let x = if subject.is_log { Axis::log } else { Axis::new }(&subject.quantity, range);
    let mut top = bars.iter().map(|bar| bar.height).fold(0.0, f64::max);
    let mut layers = vec![(Role::Data, Marks::Bars(bars))];
    for (index, model) in models.iter().enumerate() {
        let expected = |k: usize| {
            let share = model.cdf_below(division.edge(k + 1)) - model.cdf_below(division.edge(k));
            let bar = division.bar(k, n * share);
            (bar.centre, bar.height)
        };
        let expected: Vec<_> = (0..division.count()).map(expected).collect();
        top = expected.iter().map(|point| point.1).fold(top, f64::max);
        let marks = match &model.form {
            Form::Continuous { density } => curve(&x, |x| n * division.scale_at(x) * density(x)),
            Form::Discrete { .. } => Marks::Dots(expected),
        };
        // A density can stand well above a wide class's mean, but a pole must not flatten the bars.
        if let Marks::Line(points) = &marks {
            let peak = points.iter().map(|point| point.1).fold(top, f64::max);
            top = top.max((peak / 1.05).min(1.5 * top));
        }
        layers.push((Role::Model(index), marks));
    }
    let height = if matches!(division, Division::Uneven(_)) { "count per unit" } else { "count" };
    Ok(Figure {
        caption: caption(subject, &division, n - counts.iter().sum::<f64>(), models),
        layers,
        legend: legend(models),
        ..Figure::new(subject.title("Histogram"), x, Axis::new(height, (0.0, 1.1 * top)))
    })
}

fn caption(subject: &Subject, division: &Division, left_out: f64, models: &[Model]) -> String {
    let mut caption = match division {
        Division::Even { width, .. } => format!("Classes are {} wide.", short(*width)),
        Division::Geometric { .. } => "Classes are equally wide on the logarithmic axis.".into(),
        Division::Uneven(_) => "A bar's area is its count.".into(),
    };
    if let Some(estimate) = &subject.estimate {
        caption += &format!(" The counts are the {estimate} estimate.");
    }
    if left_out > 1e-6 * subject.size {
        let percent = short((1e4 * left_out / subject.size).ceil() / 100.0);
        caption +=
            &format!(" {percent}% of the data is in an open or outer class, and is not drawn.");
    }
    let has = |is_discrete| {
        models.iter().any(|model| matches!(model.form, Form::Discrete { .. }) == is_discrete)
    };
    if let [model] = models {
        let marks = if has(true) {
            "Dots are the counts expected"
        } else {
            "The line is the density, scaled to counts,"
        };
        return format!("{caption} {marks} under {}.", model.name);
    }
    caption.extend(has(false).then_some(" Lines are densities, scaled to counts."));
    caption.extend(has(true).then_some(" Dots are the counts expected."));
    caption
}
