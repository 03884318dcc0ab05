//! Inversion as a [`Sampler`].

use prng_core::Uniforms;

use super::{Cost, Moments, Sampler, Work};
use crate::distribution::Short;
use crate::{Distribution, Error};

/// A distribution's own sampling, x = F⁻¹(u), for where a [`Sampler`] is needed.
#[derive(Clone, Debug, PartialEq)]
pub struct Inversion<D>(pub D);

impl<D: Distribution> Sampler for Inversion<D> {
    #[inline(always)]
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let u = source.next_uniform();
        source.status()?;
        let x = self.0.quantile(u);
        work.note(|| format!("u = {}: {} = {}", Short(u), self.0.formula(u), Short(x)));
        Ok(x)
    }

    fn moments(&self) -> Moments {
        Moments::of(&self.0)
    }

    fn cost(&self) -> Cost {
        Cost::Exactly(1)
    }

    fn fill(&mut self, source: &mut dyn Uniforms, out: &mut [f64]) -> Result<(), Error> {
        self.0.fill(source, out);
        Ok(source.status()?)
    }
}
