//! The data under test, and what the tests derive from it.

use std::fmt;
use std::sync::OnceLock;

use prng_core::{Generator, SplitMix64, Uniforms};

use crate::hypothesis::{is_standard_uniform, probability};
use crate::{Error, Hypothesis, memory, numeric};

/// Finite numbers in the order in which they came, perhaps with the distribution that they are
/// supposed to follow.
///
/// What several tests need, such as a sorted copy, is computed when first asked for and kept.
pub struct Sample<'a> {
    values: &'a [f64],
    min: f64,
    max: f64,
    seed: u64,
    hypothesis: Option<&'a dyn Hypothesis>,
    sorted: OnceLock<Vec<f64>>,
    #[cfg(feature = "fft")]
    periodogram: OnceLock<Vec<f64>>,
    uniforms: OnceLock<Vec<f64>>,
}

/// What random numbers are wanted for. Each purpose has a stream of its own.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Ties,
    Transform,
    Simulation,
    Unrounding,
}

impl<'a> Sample<'a> {
    /// A sample with no hypothesis.
    ///
    /// # Errors
    /// If there are no values, or one is not finite.
    pub fn new(values: &'a [f64]) -> Result<Self, Error> {
        let &first = values.first().ok_or(Error::Empty)?;
        let (mut min, mut max) = (first, first);
        for (index, &value) in values.iter().enumerate() {
            if !(min < value && value < max) {
                if !value.is_finite() {
                    return Err(Error::NotFinite { position: index + 1 });
                }
                (min, max) = (min.min(value), max.max(value));
            }
        }
        // Seeding from the data repeats a result exactly, yet shares no luck between samples.
        let seed = probe(values).fold(0, |hash, value| scramble(hash ^ value.to_bits()));
        Ok(Self {
            values,
            min,
            max,
            seed,
            hypothesis: None,
            sorted: OnceLock::new(),
            #[cfg(feature = "fft")]
            periodogram: OnceLock::new(),
            uniforms: OnceLock::new(),
        })
    }

    /// The same values, supposed to follow `hypothesis`.
    #[must_use]
    pub fn against(self, hypothesis: &'a dyn Hypothesis) -> Self {
        Self { hypothesis: Some(hypothesis), uniforms: OnceLock::new(), ..self }
    }

    /// The values.
    pub fn values(&self) -> &'a [f64] {
        self.values
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn range(&self) -> (f64, f64) {
        (self.min, self.max)
    }

    /// The distribution that the values are supposed to follow.
    ///
    /// # Errors
    /// If none was given.
    pub fn hypothesis(&self) -> Result<&'a dyn Hypothesis, Error> {
        self.hypothesis.ok_or(Error::NeedsHypothesis)
    }

    /// Whether there are several values and all are equal.
    pub(crate) fn is_constant(&self) -> bool {
        self.len() > 1 && self.min == self.max
    }

    /// Whether the data is constant, and the hypothesis gives that a chance of less than `level`.
    pub(crate) fn is_stuck(&self, level: f64) -> bool {
        let mass = self.hypothesis.map_or(0.0, |h| h.cdf(self.min) - h.cdf_below(self.min));
        self.is_constant() && libm::pow(probability(mass), self.len() as f64) < level
    }

    pub(crate) fn sorted(&self) -> Result<&[f64], Error> {
        memory::kept(&self.sorted, || memory::sorted(self.values))
    }

    #[cfg(feature = "fft")]
    pub(crate) fn periodogram(&self) -> Result<&[f64], Error> {
        memory::kept(&self.periodogram, || crate::spectrum::periodogram(self.deviations()?))
    }

    /// A power of two near the greatest magnitude. Dividing by it is exact, and rules out overflow.
    fn scale(&self) -> f64 {
        let greatest = self.max.max(-self.min).max(f64::MIN_POSITIVE);
        libm::ldexp(1.0, libm::ilogb(greatest))
    }

    pub(crate) fn mean(&self) -> f64 {
        let scale = self.scale();
        let mean = numeric::sum(self.values.iter().map(|x| x / scale)) / self.len() as f64;
        (mean * scale).clamp(self.min, self.max)
    }

    /// The deviations from the mean, in a unit that keeps their squares in range.
    pub(crate) fn deviations(&self) -> Result<Vec<f64>, Error> {
        let (scale, origin) = (self.scale(), self.values[0]);
        // Far from zero the mean is not representable, but its distance from a value is.
        let mut shifted = memory::collect(self.values.iter().map(|x| x / scale - origin / scale))?;
        let mean = numeric::sum(shifted.iter().copied()) / self.len() as f64;
        shifted.iter_mut().for_each(|x| *x -= mean);
        Ok(shifted)
    }

    /// The values u = F(x), which are uniform on [0, 1] if the hypothesis holds.
    ///
    /// Where F jumps, u is drawn evenly from the jump.
    ///
    /// # Errors
    /// If there is no hypothesis, or memory runs out.
    pub fn uniforms(&self) -> Result<&[f64], Error> {
        let hypothesis = self.hypothesis()?;
        if self.is_own_transform() {
            return Ok(self.values);
        }
        memory::kept(&self.uniforms, || {
            if hypothesis.is_discrete() {
                self.randomised_transform(hypothesis)
            } else {
                memory::collect(self.values.iter().map(|&x| probability(hypothesis.cdf(x))))
            }
        })
    }

    /// The [`uniforms`](Self::uniforms), if they cost no time or memory.
    pub(crate) fn ready_uniforms(&self) -> Option<&[f64]> {
        let kept = self.uniforms.get().map(Vec::as_slice);
        kept.or_else(|| self.is_own_transform().then_some(self.values))
    }

    pub(crate) fn is_own_transform(&self) -> bool {
        self.min >= 0.0 && self.max <= 1.0 && self.hypothesis.is_some_and(is_standard_uniform)
    }

    fn randomised_transform(&self, hypothesis: &dyn Hypothesis) -> Result<Vec<f64>, Error> {
        // Few values recur often, and a CDF can be slow.
        let mut jumps = vec![(f64::NAN, 0.0, 0.0); self.len().next_power_of_two().min(4096)];
        let mut random = self.random(Purpose::Transform);
        let transform = |&x: &f64| {
            let slot = scramble(x.to_bits()) as usize & (jumps.len() - 1);
            if jumps[slot].0 != x {
                jumps[slot] = (x, hypothesis.cdf_below(x), hypothesis.cdf(x));
            }
            let (_, low, high) = jumps[slot];
            probability(low + (high - low) * random.next_uniform())
        };
        memory::collect(self.values.iter().map(transform))
    }

    /// Names a value that the hypothesis rules out.
    pub(crate) fn impossibility(&self) -> Result<Option<String>, Error> {
        Ok(self.impossible_value()?.map(|value| format!("the value {}", numeric::short(value))))
    }

    fn impossible_value(&self) -> Result<Option<f64>, Error> {
        let Some(hypothesis) = self.hypothesis else { return Ok(None) };
        let outside = [self.min, self.max].into_iter().find(|x| !hypothesis.support().contains(x));
        if outside.is_some() || !hypothesis.is_discrete() {
            return Ok(outside);
        }
        // A point without mass may still lie in a continuous part, where F rises nearby.
        let is_flat_at = |&x: &f64| {
            let reach = 1e-9 * x.abs().max(self.max - self.min).max(1e-3);
            hypothesis.cdf(x - reach) == hypothesis.cdf(x + reach)
                && hypothesis.sf(x - reach) == hypothesis.sf(x + reach)
        };
        Ok(self.sorted()?.chunk_by(|a, b| a == b).map(|ties| ties[0]).find(is_flat_at))
    }

    /// Whether value `i` is less than value `j`. Equal values are ranked by a seeded key, which
    /// keeps all orders equally likely.
    #[inline]
    pub(crate) fn is_less(&self, i: usize, j: usize) -> bool {
        let (a, b) = (self.values[i], self.values[j]);
        let key = |index: usize| scramble(self.seed_for(Purpose::Ties) ^ scramble(index as u64));
        if a == b { key(i) < key(j) } else { a < b }
    }

    pub(crate) fn random(&self, purpose: Purpose) -> SplitMix64 {
        SplitMix64::new(self.seed_for(purpose))
    }

    fn seed_for(&self, purpose: Purpose) -> u64 {
        scramble(self.seed ^ purpose as u64)
    }
}

impl fmt::Debug for Sample<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sample")
            .field("n", &self.len())
            .field("hypothesis", &self.hypothesis.map(Hypothesis::name))
            .finish_non_exhaustive()
    }
}

/// A few thousand values from all along the sample, or all of a small one.
pub(crate) fn probe(values: &[f64]) -> impl Iterator<Item = f64> + Clone {
    // An odd stride does not lock on to a pattern whose period is a power of two.
    values.iter().copied().step_by((values.len() / 2048) | 1)
}

fn scramble(word: u64) -> u64 {
    SplitMix64::new(word).next_int()
}
