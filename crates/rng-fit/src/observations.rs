//! Data as it was recorded.

use crate::data::{Data, Point, Span};
use crate::{Curve, Error, Rounding, Summary};

/// Sums of weights stay exact, and a log-likelihood keeps its decimals.
const MOST_OBSERVATIONS: f64 = 1e12;

/// What is known of a value: that it lies in an interval. Its weight is how often that was seen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Observation {
    /// The lower bound, which is −∞ if there is none.
    pub low: f64,
    /// The upper bound, which is ∞ if there is none, and equals `low` for a value that was seen.
    pub high: f64,
    /// How many observations this stands for.
    pub weight: u64,
}

impl Observation {
    /// A value that was seen.
    pub fn exact(x: f64) -> Self {
        Self::between(x, x)
    }

    /// A value between two bounds, such as a class of a table. Either may be infinite.
    pub fn between(low: f64, high: f64) -> Self {
        Self { low, high, weight: 1 }
    }

    /// A value that is only known to be larger than `x`, such as the life of a part still in use.
    pub fn above(x: f64) -> Self {
        Self::between(x, f64::INFINITY)
    }

    /// A value that is only known to be smaller than `x`, such as one below a limit of detection.
    pub fn below(x: f64) -> Self {
        Self::between(f64::NEG_INFINITY, x)
    }

    /// The same observation, made `weight` times.
    #[must_use]
    pub fn times(self, weight: u64) -> Self {
        Self { weight, ..self }
    }

    fn fault(self) -> Option<&'static str> {
        match (self.low, self.high) {
            (low, high) if low > high => Some("has a lower bound above its upper bound"),
            (f64::NEG_INFINITY, f64::INFINITY) => Some("has neither bound"),
            (low, high) if low.is_nan() || high.is_nan() || (low == high && low.is_infinite()) => {
                Some("is not a finite number")
            }
            _ => None,
        }
    }
}

/// A sample, with equal observations pooled. Its order is not kept.
///
/// ```
/// use rng_fit::{Observation, Observations};
///
/// // Two parts failed, and three were still working after 100 hours.
/// let lives = Observations::new([
///     Observation::exact(31.0),
///     Observation::exact(74.0),
///     Observation::above(100.0).times(3),
/// ])?;
/// assert_eq!((lives.count(), lives.censored()), (5, 3));
/// # Ok::<(), rng_fit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Observations {
    pub(crate) data: Data,
    rounding: Option<Rounding>,
    is_measured: bool,
}

impl Observations {
    /// A sample of any kinds of observation.
    ///
    /// # Errors
    /// If one has no finite bound or its bounds the wrong way round, or if the total weight is not
    /// from 1 to 10^12.
    pub fn new(observations: impl IntoIterator<Item = Observation>) -> Result<Self, Error> {
        let observations = observations.into_iter();
        let (mut points, mut spans) = (Vec::with_capacity(observations.size_hint().0), Vec::new());
        for (index, observation) in observations.enumerate() {
            if let Some(fault) = observation.fault() {
                return Err(Error::Observation { position: index + 1, fault });
            }
            // Adding 0 turns −0 into 0, so that the two are pooled.
            let (low, high) = (observation.low + 0.0, observation.high + 0.0);
            match observation.weight as f64 {
                0.0 => {}
                weight if low == high => points.push(Point { x: low, weight }),
                weight => spans.push(Span { low, high, weight }),
            }
        }
        match Data::pooled(points, spans, None) {
            data if data.n == 0.0 => Err(Error::Empty),
            data if data.n > MOST_OBSERVATIONS => Err(Error::TooMany),
            data => Ok(Self { data, rounding: None, is_measured: false }),
        }
    }

    /// A sample of values that were all seen.
    ///
    /// # Errors
    /// If there are none, or one is not finite.
    pub fn exact(values: &[f64]) -> Result<Self, Error> {
        Self::new(values.iter().copied().map(Observation::exact))
    }

    /// The same sample, whose values are known to be rounded measurements.
    ///
    /// Bounds stay as they are, except in a table whose classes lie one step apart, such as 10–19
    /// and 20–29. Those classes are widened until they meet.
    ///
    /// # Errors
    /// If the values do not lie whole steps apart.
    pub fn rounded(mut self, rounding: Rounding) -> Result<Self, Error> {
        rounding.apply(&mut self.data)?;
        Ok(Self { rounding: Some(rounding), is_measured: true, ..self })
    }

    /// The same sample, rounded to the nearest step that its values show, if that would change a
    /// fit. Whole numbers may still be taken for counts.
    #[must_use]
    pub fn with_found_rounding(mut self) -> Self {
        if self.rounding.is_none() {
            let found = Rounding::found_in(&self.data);
            self.rounding = found.filter(|rounding| rounding.apply(&mut self.data).is_ok());
        }
        self
    }

    /// The same sample, known to hold measurements such as times, and not counts.
    #[must_use]
    pub fn measured(self) -> Self {
        Self { is_measured: true, ..self }
    }

    /// The rounding that is allowed for.
    pub fn rounding(&self) -> Option<Rounding> {
        self.rounding
    }

    /// The total weight.
    pub fn count(&self) -> u64 {
        self.data.n as u64
    }

    /// How many observations are known only by their bounds, rounding apart.
    pub fn censored(&self) -> u64 {
        self.data.spans.iter().map(|span| span.weight as u64).sum()
    }

    /// Whether the observations with bounds are the classes of a table, which do not overlap.
    pub fn is_grouped(&self) -> bool {
        self.data.is_grouped()
    }

    /// Each different observation with its weight: first the values as recorded, in ascending
    /// order, and then those that have only bounds.
    pub fn iter(&self) -> impl Iterator<Item = Observation> + Clone {
        let points = self.data.points.iter().map(|point| (point.x, point.x, point.weight));
        let spans = self.data.spans.iter().map(|span| (span.low, span.high, span.weight));
        points.chain(spans).map(|(low, high, weight)| Observation {
            low,
            high,
            weight: weight as u64,
        })
    }

    /// The distribution of the sample itself.
    pub fn curve(&self) -> Curve {
        Curve::of(&self.data)
    }

    /// The mean, spread and range.
    pub fn summary(&self) -> Summary {
        Summary::of(&self.data)
    }

    pub(crate) fn is_measured(&self) -> bool {
        self.is_measured
    }
}
