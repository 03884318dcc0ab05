//! Pictures of how values depend on others.

use crate::axis::Axis;
use crate::figure::{Bar, Figure, Marks, Point, Role};
use crate::subject::{Data, Subject};
use crate::text::{grouped, short};
use crate::{Error, planes};

/// More dots would only blacken the picture.
const MAX_DOTS: usize = 4000;

/// Each value against the one `lag` places on and, in three dimensions, the one as far again.
/// Triples that lie on widely spaced planes are seen with the planes edge on.
pub fn lag(subject: &Subject, lag: usize, dimensions: usize) -> Result<Figure, Error> {
    lagged(subject, lag, dimensions, None)
}

/// Successive triples, seen from a little above after a turn of so many degrees.
pub fn triples(subject: &Subject, degrees: f64) -> Result<Figure, Error> {
    lagged(subject, 1, 3, Some(View::turned(degrees)))
}

fn lagged(
    subject: &Subject,
    lag: usize,
    dimensions: usize,
    view: Option<View>,
) -> Result<Figure, Error> {
    let Data::Values(values) = &subject.data else { return Err(Error::Unordered) };
    if lag == 0 || !(2..=3).contains(&dimensions) {
        return Err(Error::Lag);
    }
    let reach = lag.saturating_mul(dimensions - 1);
    if values.len() <= reach {
        return Err(Error::TooFew { needed: reach.saturating_add(1), found: values.len() });
    }
    let (starts, remark) = thinned(values.len() - reach);
    let names = ["x(i)".into(), format!("x(i+{lag})"), format!("x(i+{reach})")];
    let title = subject.title("Lag plot");
    let mut figure = if dimensions == 2 {
        let axis = |k: usize| {
            subject.axis(&format!("{}: {}", subject.quantity, names[k]), subject.range())
        };
        let dots = Marks::Dots(starts.map(|i| (values[i], values[i + lag])).collect());
        let caption = "Independent pairs show no pattern.".into();
        Figure { caption, layers: vec![(Role::Data, dots)], ..Figure::new(title, axis(0), axis(1)) }
    } else {
        let unit = Axis::new("", subject.range());
        let triples = starts.map(|i| [0, 1, 2].map(|k| unit.share(values[i + k * lag])));
        cube(title, &Vec::from_iter(triples), &unit, names, view)
    };
    figure.caption += &remark;
    Ok(Figure { is_square: true, ..figure })
}

/// Each value of `y` against the value of `x` in the same place.
pub fn scatter(x: &Subject, y: &Subject) -> Result<Figure, Error> {
    let (Data::Values(across), Data::Values(up)) = (&x.data, &y.data) else {
        return Err(Error::Unordered);
    };
    if across.len() != up.len() {
        return Err(Error::Unpaired);
    }
    let (places, remark) = thinned(across.len());
    let [x_axis, y_axis] = [x, y].map(|subject| subject.axis(&subject.quantity, subject.range()));
    Ok(Figure {
        caption: format!("Each dot is one row.{remark}"),
        layers: vec![(Role::Data, Marks::Dots(places.map(|i| (across[i], up[i])).collect()))],
        is_square: true,
        ..Figure::new(x.title("Scatter plot"), x_axis, y_axis)
    })
}

/// The places of evenly spaced dots among `total`, and a sentence if some are left out.
fn thinned(total: usize) -> (impl Iterator<Item = usize>, String) {
    let (total, shown) = (total as u64, total.min(MAX_DOTS) as u64);
    let remark = (total > shown)
        .then(|| format!(" {} of the {} are shown.", grouped(shown), grouped(total)));
    ((0..shown).map(move |k| (k * total / shown) as usize), remark.unwrap_or_default())
}

fn cube(
    title: String,
    triples: &[[f64; 3]],
    unit: &Axis,
    names: [String; 3],
    view: Option<View>,
) -> Figure {
    let normal = view.is_none().then(|| planes::find_normal(triples)).flatten();
    let view = view.or(normal.map(View::across)).unwrap_or(View::OBLIQUE);
    let dots = Marks::Dots(triples.iter().map(|&triple| view.project(triple)).collect());
    let mut layers = vec![(Role::Data, dots)];
    let corner = |bits: usize| view.project([0, 1, 2].map(|axis| (bits >> axis & 1) as f64));
    for bits in 0..8 {
        let neighbours = [1, 2, 4].into_iter().filter(|bit| bits & bit == 0);
        layers.extend(
            neighbours
                .map(|bit| (Role::Frame, Marks::Line(vec![corner(bits), corner(bits | bit)]))),
        );
    }
    // Each label lies just outside an edge that runs along its axis.
    let places = [[0.5, -0.05, -0.12], [-0.2, 0.55, -0.1], [1.02, -0.02, 0.5]];
    for (place, name) in places.into_iter().zip(names) {
        layers.push((Role::Emphasis, Marks::Label(view.project(place), name)));
    }
    let seen =
        normal.map_or(String::new(), |h| format!(", seen along the planes {}", planes::formula(h)));
    let caption = format!("Triples from {} to {}{seen}.", short(unit.min), short(unit.max));
    let blank = |range| Axis::new("", range).padded().with_ticks([]);
    Figure { caption, layers, ..Figure::new(title, blank((-0.82, 0.92)), blank((-0.87, 0.87))) }
}

/// The perpendicular directions in space that the page's axes show.
struct View {
    right: [f64; 3],
    up: [f64; 3],
}

impl View {
    /// No edge of the cube hides another.
    const OBLIQUE: Self = Self { right: [9.0, -6.0, 1.0], up: [1.0, 3.0, 9.0] };

    /// The view in which planes with this normal are upright and edge on.
    fn across(normal: [i32; 3]) -> Self {
        let right = normal.map(f64::from);
        let upright = |lean: [f64; 3]| {
            [0, 1, 2].map(|k| lean[k] - right[k] * dot(lean, right) / dot(right, right))
        };
        let up = upright(Self::OBLIQUE.up);
        Self { right, up: if dot(up, up) > 1e-6 { up } else { upright(Self::OBLIQUE.right) } }
    }

    fn turned(degrees: f64) -> Self {
        /// The tangent of the angle from which the cube is looked down on.
        const SLOPE: f64 = 0.33;
        let (sine, cosine) = degrees.to_radians().sin_cos();
        Self { right: [-sine, cosine, 0.0], up: [-SLOPE * cosine, -SLOPE * sine, 1.0] }
    }

    fn project(&self, point: [f64; 3]) -> Point {
        let along =
            |direction| dot(point.map(|p| p - 0.5), direction) / dot(direction, direction).sqrt();
        (along(self.right), along(self.up))
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The subject's autocorrelations, given from lag 1, between the limits for independent values.
pub fn acf(subject: &Subject, correlations: &[f64]) -> Figure {
    let band = 1.96 / subject.size.sqrt();
    let reach = correlations.iter().map(|r| r.abs()).fold(band, f64::max);
    let range = (0.0, correlations.len() as f64 + 1.0);
    let level = |role, y| (role, Marks::Line(vec![(range.0, y), (range.1, y)]));
    let bar = |(&height, lag)| Bar { centre: f64::from(lag), width: 0.5, height };
    let y = Axis::new("autocorrelation", (-1.2 * reach, 1.2 * reach));
    Figure {
        caption: format!(
            "For independent values, 19 bars in 20 stay within the lines at ±{}.",
            short(band)
        ),
        layers: vec![
            (Role::Data, Marks::Bars(correlations.iter().zip(1u32..).map(bar).collect())),
            level(Role::Frame, 0.0),
            level(Role::Model(0), band),
            level(Role::Model(0), -band),
        ],
        ..Figure::new(subject.title("Autocorrelations"), Axis::new("lag", range), y)
    }
}
