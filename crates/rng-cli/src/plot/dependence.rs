//! Pictures of how values depend on those before them.

use anyhow::{Result, ensure};

use super::Subject;
use super::axis::Axis;
use super::figure::{Figure, Marks, Point, Role};
use crate::report::{grouped, short};

/// More dots would only blacken the picture.
const MAX_DOTS: usize = 4000;

pub(crate) fn lag(subject: &Subject, lag: usize, dimensions: usize) -> Result<Figure> {
    let (values, reach) = (&subject.values, lag.saturating_mul(dimensions - 1));
    ensure!(
        values.len() > reach,
        "this lag plot needs at least {} values, and there are {}",
        reach + 1,
        values.len()
    );
    let total = values.len() - reach;
    let starts = (0..total.min(MAX_DOTS))
        .map(|k| (k as u64 * total as u64 / total.min(MAX_DOTS) as u64) as usize);
    let shown = if total > MAX_DOTS {
        format!("{} of the {} are shown.", grouped(MAX_DOTS), grouped(total))
    } else {
        String::new()
    };
    let name =
        |steps: usize| if steps == 0 { "x(i)".into() } else { format!("x(i+{})", steps * lag) };
    let title = subject.title("Lag plot");
    if dimensions == 2 {
        let axis = |steps| {
            Axis::padded(&format!("{}: {}", subject.quantity, name(steps)), subject.range())
        };
        let layers =
            vec![(Role::Data, Marks::Dots(starts.map(|i| (values[i], values[i + lag])).collect()))];
        let caption = format!("Independent pairs show no pattern. {shown}");
        return Ok(Figure { title, caption, x: axis(0), y: axis(1), is_square: true, layers });
    }
    let unit = Axis::new("", subject.range());
    let dots = starts.map(|i| project([0, 1, 2].map(|k| unit.share(values[i + k * lag]))));
    let mut layers = vec![(Role::Data, Marks::Dots(dots.collect()))];
    let corner = |bits: usize| [0, 1, 2].map(|axis| (bits >> axis & 1) as f64);
    for (bits, axis) in (0..8)
        .flat_map(|bits| (0..3).map(move |axis| (bits, axis)))
        .filter(|(bits, axis)| bits >> axis & 1 == 0)
    {
        layers.push((
            Role::Frame,
            Marks::Line(vec![project(corner(bits)), project(corner(bits | 1 << axis))]),
        ));
    }
    // Each label lies just outside an edge that runs along its axis.
    for (axis, place) in
        [[0.5, -0.05, -0.12], [-0.2, 0.55, -0.1], [1.02, -0.02, 0.5]].into_iter().enumerate()
    {
        layers.push((Role::Emphasis, Marks::Label(project(place), name(axis))));
    }
    let caption = format!(
        "Triples from {} to {}, seen along the planes 9x − 6y + z. {shown}",
        short(unit.min),
        short(unit.max)
    );
    Ok(Figure {
        title,
        caption,
        x: Axis::blank((-0.82, 0.92)),
        y: Axis::blank((-0.87, 0.87)),
        is_square: true,
        layers,
    })
}

/// The view in which RANDU's planes, whose normal is (9, −6, 1), are edge on.
fn project(point: [f64; 3]) -> Point {
    let along = |direction: [f64; 3]| {
        let length = direction.iter().map(|d| d * d).sum::<f64>().sqrt();
        std::iter::zip(point, direction).map(|(p, d)| (p - 0.5) * d / length).sum()
    };
    (along([9.0, -6.0, 1.0]), along([1.0, 3.0, 9.0]))
}

pub(crate) fn acf(subject: &Subject, lags: Option<usize>) -> Result<Figure> {
    let n = subject.values.len();
    let correlations =
        rng_tests::autocorrelations(&subject.values, lags.unwrap_or((n / 4).clamp(1, 40)))?;
    let band = 1.96 / (n as f64).sqrt();
    let reach = correlations.iter().map(|r| r.abs()).fold(band, f64::max);
    let range = (0.0, correlations.len() as f64 + 1.0);
    let level = |role, y| (role, Marks::Line(vec![(range.0, y), (range.1, y)]));
    let bars = Marks::Bars(
        0.5,
        correlations.iter().enumerate().map(|(k, &r)| (k as f64 + 1.0, r)).collect(),
    );
    Ok(Figure {
        title: subject.title("Autocorrelations"),
        caption: format!(
            "For independent values, 19 bars in 20 stay within the lines at ±{}.",
            short(band)
        ),
        x: Axis::new("lag", range),
        y: Axis::new("autocorrelation", (-1.2 * reach, 1.2 * reach)),
        is_square: false,
        layers: vec![
            (Role::Data, bars),
            level(Role::Frame, 0.0),
            level(Role::Theory, band),
            level(Role::Theory, -band),
        ],
    })
}
