//! Pictures of a sample's distribution.

use anyhow::{Context, Result};
use rng_tests::Hypothesis;

use super::Subject;
use super::axis::{Axis, round_step, widen};
use super::figure::{Figure, Marks, Point, Role};
use crate::report::short;

/// More points than this on a curve could not be told apart.
const DETAIL: usize = 400;

fn curve((min, max): (f64, f64), function: impl Fn(f64) -> f64) -> Marks {
    let point = |k: usize| min + (max - min) * (k as f64 + 0.5) / DETAIL as f64;
    Marks::Line((0..DETAIL).map(point).map(|x| (x, function(x))).collect())
}

/// At most about [`DETAIL`] ranks of `n`, with all those at the ends.
fn ranks(n: usize) -> impl Iterator<Item = usize> {
    let stride = n.div_ceil(DETAIL);
    (0..n).filter(move |&rank| rank % stride == 0 || rank < 20 || rank + 20 >= n)
}

/// The first class's lower edge, the classes' width, and their number.
fn classes(subject: &Subject, bins: Option<usize>) -> (f64, f64, usize) {
    let (min, max) = subject.range();
    let wanted =
        bins.unwrap_or((2.0 * (subject.values.len() as f64).cbrt()).clamp(5.0, 50.0) as usize);
    if bins.is_none()
        && max.abs().max(min.abs()) < 1e12
        && subject.values.iter().all(|x| x.fract() == 0.0)
    {
        let width =
            if max - min < 40.0 { 1.0 } else { round_step((max - min) / wanted as f64).max(1.0) };
        return (min - 0.5, width, ((max - min) / width) as usize + 1);
    }
    let (min, max) = widen(min, max);
    if bins.is_some() {
        return (min, (max - min) / wanted as f64, wanted);
    }
    let width = round_step((max - min) / (1.5 * wanted as f64));
    let start = (min / width).floor() * width;
    (start, width, (((max - start) / width - 1e-9).ceil() as usize).max(1))
}

pub(crate) fn histogram(subject: &Subject, bins: Option<usize>) -> Figure {
    let (start, width, count) = classes(subject, bins);
    let mut bars: Vec<Point> =
        (0..count).map(|k| (start + (k as f64 + 0.5) * width, 0.0)).collect();
    for x in &subject.values {
        // The nudge puts a decimal that is on an edge into the class that it opens.
        bars[(((x - start) / width + 1e-9) as usize).min(count - 1)].1 += 1.0;
    }
    let (n, range) = (subject.values.len() as f64, (start, start + count as f64 * width));
    let mut top = bars.iter().map(|bar| bar.1).fold(0.0, f64::max);
    let mut caption = format!("Classes are {} wide.", short(width));
    let theory = subject.hypothesis.as_ref().map(|hypothesis| {
        let expected = |&(x, _): &Point| {
            (x, n * (hypothesis.cdf_below(x + width / 2.0) - hypothesis.cdf_below(x - width / 2.0)))
        };
        let expected: Vec<Point> = bars.iter().map(expected).collect();
        top = expected.iter().map(|point| point.1).fold(top, f64::max);
        let marks = if hypothesis.is_discrete() {
            "Dots are the counts expected"
        } else {
            "The line is the density, scaled to counts,"
        };
        caption += &format!(" {marks} under {}.", hypothesis.name());
        if hypothesis.is_discrete() {
            Marks::Dots(expected)
        } else {
            curve(range, |x| n * width * hypothesis.distribution.density(x))
        }
    });
    let layers = [(Role::Data, Marks::Bars(width, bars))]
        .into_iter()
        .chain(theory.map(|marks| (Role::Theory, marks)));
    let (x, y) = (Axis::new(&subject.quantity, range), Axis::new("count", (0.0, 1.1 * top)));
    Figure {
        title: subject.title("Histogram"),
        caption,
        x,
        y,
        is_square: false,
        layers: layers.collect(),
    }
}

pub(crate) fn ecdf(mut subject: Subject) -> Figure {
    subject.values.sort_unstable_by(f64::total_cmp);
    let (sorted, x) = (&subject.values, Axis::padded(&subject.quantity, subject.range()));
    let share = |rank: usize| rank as f64 / sorted.len() as f64;
    let mut steps = vec![(x.min, 0.0)];
    for rank in ranks(sorted.len()) {
        steps.extend([(sorted[rank], share(rank)), (sorted[rank], share(rank + 1))]);
    }
    steps.push((x.max, 1.0));
    let (mut layers, mut caption) = (vec![(Role::Data, Marks::Line(steps))], String::new());
    if let Some(hypothesis) = &subject.hypothesis {
        let gaps = sorted.iter().enumerate().flat_map(|(rank, &x)| {
            let is_first = rank == 0 || sorted[rank - 1] < x;
            let is_last = sorted.get(rank + 1).is_none_or(|&next| next > x);
            let below = is_first.then(|| (x, share(rank), hypothesis.cdf_below(x)));
            below.into_iter().chain(is_last.then(|| (x, share(rank + 1), hypothesis.cdf(x))))
        });
        let (at, own, theirs) =
            gaps.max_by(|a, b| (a.1 - a.2).abs().total_cmp(&(b.1 - b.2).abs())).unwrap_or_default();
        caption = format!(
            "The line is the CDF of {}. D = {} at {}.",
            hypothesis.name(),
            short((own - theirs).abs()),
            short(at)
        );
        layers.push((Role::Theory, curve((x.min, x.max), |x| hypothesis.cdf(x))));
        layers.push((Role::Emphasis, Marks::Line(vec![(at, own), (at, theirs)])));
        layers.push((Role::Emphasis, Marks::Label((at, own.midpoint(theirs)), "D".into())));
    }
    let y = Axis::padded("share at or below", (0.0, 1.0));
    Figure { title: subject.title("Empirical CDF"), caption, x, y, is_square: false, layers }
}

pub(crate) fn qq(mut subject: Subject) -> Result<Figure> {
    subject.values.sort_unstable_by(f64::total_cmp);
    let hypothesis = subject
        .hypothesis
        .as_ref()
        .context("a Q-Q plot needs a distribution; add --dist, such as --dist normal")?;
    let n = subject.values.len();
    let point = |rank| {
        (
            hypothesis.quantile((rank as f64 + 0.5) / n as f64).clamp(-1e300, 1e300),
            subject.values[rank],
        )
    };
    let points: Vec<Point> = ranks(n).map(point).collect();
    let range = (points[0].0.min(subject.min), points[points.len() - 1].0.max(subject.max));
    Ok(Figure {
        title: subject.title("Q-Q plot"),
        caption: format!("Data from {} would lie near the line.", hypothesis.name()),
        x: Axis::padded("hypothesised quantile", range),
        y: Axis::padded(&subject.quantity, range),
        is_square: true,
        layers: vec![
            (Role::Theory, Marks::Line(vec![(range.0, range.0), (range.1, range.1)])),
            (Role::Data, Marks::Dots(points)),
        ],
    })
}
