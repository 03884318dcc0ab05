//! A rough picture of the data, from which searches start.

use libm::log;

use crate::data::{Data, Point, mean_and_sd, quantile};

#[derive(Clone, Debug)]
pub(crate) struct Sketch {
    /// A value for each observation, ascending: its middle, or its one bound.
    points: Vec<Point>,
    pub n: f64,
    pub mean: f64,
    /// Never 0, so that it can serve as a unit.
    pub sd: f64,
    pub meanlog: f64,
    pub sdlog: f64,
    pub min: f64,
    pub median: f64,
    pub max: f64,
    /// A positive value at or below the least observation, if that can be positive at all.
    pub smallest: f64,
    /// A support must begin at or below `least`, and end at or above `greatest`.
    pub least: f64,
    pub greatest: f64,
}

impl Sketch {
    pub(crate) fn of(data: &Data) -> Self {
        let typical = data.all().map(|span| Point {
            x: match (span.low, span.high) {
                (f64::NEG_INFINITY, x) | (x, f64::INFINITY) => x,
                (low, high) => low.midpoint(high),
            },
            weight: span.weight,
        });
        let mut points: Vec<_> = typical.collect();
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        Self::new(points, data.hull())
    }

    fn new(points: Vec<Point>, (least, greatest): (f64, f64)) -> Self {
        let (min, max) = (quantile(&points, 0.0), points.last().map_or(f64::NAN, |point| point.x));
        let smallest = [min, least / 2.0, max / 1e3].into_iter().find(|&x| x > 0.0).unwrap_or(1.0);
        let (mean, sd) = mean_and_sd(points.iter().copied());
        let logs = points.iter().map(|point| Point { x: log(point.x.max(smallest)), ..*point });
        let (meanlog, sdlog) = mean_and_sd(logs);
        Self {
            n: points.iter().map(|point| point.weight).sum(),
            mean,
            sd: [sd, mean.abs()].into_iter().find(|&unit| unit > 0.0).unwrap_or(1.0),
            meanlog,
            sdlog: if sdlog > 0.0 { sdlog } else { 1.0 },
            min,
            median: quantile(&points, 0.5),
            max,
            smallest,
            least,
            greatest,
            points,
        }
    }

    /// Two bounds that lie outside the data by `share` of its range.
    pub(crate) fn beyond(&self, share: f64) -> [f64; 2] {
        let margin = share * (self.max - self.min).max(self.sd);
        [self.min - margin, self.max + margin]
    }

    /// How far the lower half of the data spreads, whatever its upper tail does.
    pub(crate) fn lower_spread(&self) -> f64 {
        if self.median > self.min { self.median - self.min } else { self.sd }
    }

    /// If `end` is one of the values, how far it is to the next against the direction `outward`.
    pub(crate) fn gap_inside(&self, end: f64, outward: f64) -> f64 {
        let depths = self.points.iter().map(|point| (end - point.x) * outward.signum());
        let next = depths.clone().filter(|&depth| depth > 0.0).reduce(f64::min);
        next.filter(|_| depths.into_iter().any(|depth| depth == 0.0)).unwrap_or(0.0)
    }

    pub(crate) fn less(&self, by: f64) -> Self {
        let points = self.points.iter().map(|point| Point { x: point.x - by, ..*point });
        Self::new(points.collect(), (self.least - by, self.greatest - by))
    }

    /// The observations between two shares of the way through the data.
    pub(crate) fn slice(&self, from: f64, to: f64) -> Self {
        let within = quantile(&self.points, from)..=quantile(&self.points, to);
        let points = self.points.iter().filter(|point| within.contains(&point.x));
        let slice = Self::new(points.copied().collect(), within.clone().into_inner());
        // A slice of one repeated value must not start as a spike, or as wide as its mean.
        match slice.min < slice.max {
            true => slice,
            false => Self { sd: self.sd / 2.0, sdlog: self.sdlog / 2.0, ..slice },
        }
    }
}
