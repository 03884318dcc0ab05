//! A distribution moved along the line.

use std::ops::RangeInclusive;

use prng_core::Uniforms;

use crate::distribution::{Short, if_finite};
use crate::math::elementary::saturate;
use crate::math::solve;
use crate::method::{Cost, Moments, Sampler, Work, spares_from_parts};
use crate::{Distribution, Error, check};

/// Another [`Distribution`] or [`Sampler`], with a constant added.
///
/// ```
/// use variates::{Distribution, Exponential, Shifted};
///
/// let repair = Shifted::new(Exponential::with_mean(2.0)?, 5.0)?;
/// assert_eq!((repair.quantile(0.0), repair.mean()), (5.0, Some(7.0)));
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Shifted<D> {
    of: D,
    by: f64,
}

impl<D> Shifted<D> {
    /// `of` plus `by`.
    ///
    /// # Errors
    /// Unless `by` is finite.
    pub fn new(of: D, by: f64) -> Result<Self, Error> {
        Ok(Self { of, by: check::finite("by", by)? })
    }

    /// What is shifted.
    pub fn of(&self) -> &D {
        &self.of
    }

    /// The constant that is added.
    pub fn by(&self) -> f64 {
        self.by
    }

    #[inline]
    fn shift(&self, x: f64) -> f64 {
        saturate(x + self.by)
    }
}

impl<D: Distribution> Shifted<D> {
    /// Plain subtraction could round to just short of a point with mass, and miss it.
    fn unshift(&self, x: f64) -> f64 {
        if !self.of.is_discrete() || !x.is_finite() {
            return x - self.by;
        }
        let slack = 4.0 * f64::EPSILON * x.abs().max(self.by.abs());
        solve::least(x - self.by - slack, x - self.by + slack, |y| y + self.by > x).next_down()
    }
}

impl<D: Distribution> Distribution for Shifted<D> {
    fn cdf(&self, x: f64) -> f64 {
        self.of.cdf(self.unshift(x))
    }

    fn sf(&self, x: f64) -> f64 {
        self.of.sf(self.unshift(x))
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        self.of.ln_cdf(self.unshift(x))
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.of.ln_sf(self.unshift(x))
    }

    fn ln_density(&self, x: f64) -> f64 {
        let whole = (x - self.by).round();
        self.of.ln_density(if whole + self.by == x { whole } else { x - self.by })
    }

    #[inline]
    fn quantile(&self, u: f64) -> f64 {
        self.shift(self.of.quantile(u))
    }

    fn upper_quantile(&self, q: f64) -> f64 {
        self.shift(self.of.upper_quantile(q))
    }

    fn mean(&self) -> Option<f64> {
        if_finite(self.of.mean()? + self.by)
    }

    fn variance(&self) -> Option<f64> {
        self.of.variance()
    }

    fn support(&self) -> RangeInclusive<f64> {
        let (min, max) = self.of.support().into_inner();
        min + self.by..=max + self.by
    }

    fn is_discrete(&self) -> bool {
        self.of.is_discrete()
    }

    fn formula(&self, u: f64) -> String {
        format!("{} = {}; x + {}", self.of.formula(u), Short(self.of.quantile(u)), Short(self.by))
    }

    fn invert(&self, values: &mut [f64]) {
        self.of.invert(values);
        values.iter_mut().for_each(|x| *x = self.shift(*x));
    }
}

impl<S: Sampler> Sampler for Shifted<S> {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let x = self.of.sample_showing(source, work)?;
        work.note(|| format!("{} + {} = {}", Short(x), Short(self.by), Short(self.shift(x))));
        Ok(self.shift(x))
    }

    fn moments(&self) -> Moments {
        let Moments { mean, variance } = self.of.moments();
        Moments { mean: mean.and_then(|mean| if_finite(mean + self.by)), variance }
    }

    fn cost(&self) -> Cost {
        self.of.cost()
    }

    fn fill(&mut self, source: &mut dyn Uniforms, out: &mut [f64]) -> Result<(), Error> {
        self.of.fill(source, out)?;
        out.iter_mut().for_each(|x| *x = self.shift(*x));
        Ok(())
    }

    spares_from_parts!(|this| [&this.of], [&mut this.of]);
}
