//! The exponential by comparisons alone.

use prng_core::Uniforms;

use super::sampler::verdict;
use super::{Cost, Moments, Sampler, Work, until_accepted};
use crate::distribution::Short;
use crate::math::elementary::saturate;
use crate::{Error, Exponential};

/// Accepts u if it starts a falling run of odd length, which has probability e^−u. Each rejection
/// adds 1 to the result. Von Neumann (1951), "Various techniques used in connection with random
/// digits".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExponentialRejection(Exponential);

impl ExponentialRejection {
    /// The sampler of this distribution.
    pub fn new(exponential: Exponential) -> Self {
        Self(exponential)
    }
}

impl Sampler for ExponentialRejection {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let mut rejections = 0.0;
        let u = until_accepted(source, |source| {
            let u = source.next_uniform();
            let (mut last, mut length) = (u, 0);
            until_accepted(source, |source| {
                let before = std::mem::replace(&mut last, source.next_uniform());
                length += 1;
                Ok((last >= before).then_some(()))
            })?;
            let odd = length % 2 == 1;
            rejections += f64::from(!odd);
            work.note(|| {
                format!("u = {} starts a falling run of {length}: {}", Short(u), verdict(odd))
            });
            Ok(odd.then_some(u))
        })?;
        let x = saturate(self.0.mean * (rejections + u));
        work.note(|| {
            format!("x = {}·({rejections} + {}) = {}", Short(self.0.mean), Short(u), Short(x))
        });
        Ok(x)
    }

    fn moments(&self) -> Moments {
        Moments::of(&self.0)
    }

    fn cost(&self) -> Cost {
        Cost::About(4.3)
    }
}
