//! The Poisson by rejection.

use std::f64::consts::{LN_2, TAU};

use prng_core::Uniforms;

use super::hat::{Hat, LEAST_MEAN, Mass, ROUGH_COUNTS};
use super::sampler::{Notes, samples_from_draw, verdict};
use super::{Cost, Moments, Sampler, until_accepted};
use crate::distribution::Short;
use crate::math::elementary::exp_of_negative;
use crate::{Distribution, Error, Poisson, tables};

/// Below a mean of 10, uniforms are multiplied until the product falls under e^−mean. From there
/// on it is transformed rejection, PTRS in Hörmann (1993a).
///
/// ```
/// use variates::method::{PoissonRejection, Sampler};
/// use variates::{Poisson, Replay};
///
/// // The product falls under e^−1 = 0.368 at the third uniform.
/// let mut uniforms = Replay::new([0.9, 0.5, 0.5])?;
/// assert_eq!(PoissonRejection::new(Poisson::new(1.0)?).sample(&mut uniforms)?, 2.0);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct PoissonRejection {
    mean: f64,
    way: Way,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Product { limit: f64 },
    Hat(Hat),
}

impl PoissonRejection {
    /// The sampler of this distribution.
    #[inline(always)]
    pub fn new(poisson: Poisson) -> Self {
        let mean = poisson.lambda();
        poisson.table.discard();
        if mean < LEAST_MEAN {
            return Self { mean, way: Way::Product { limit: exp_of_negative(-mean) } };
        }
        let b = 0.931 + 2.53 * mean.sqrt();
        let hat = Hat {
            a: -0.059 + 0.02483 * b,
            b,
            centre: mean + 0.43,
            area: 1.1239 + 1.1328 / (b - 3.4),
            squeeze: 0.9277 - 3.6224 / (b - 2.0),
        };
        Self { mean, way: Way::Hat(hat) }
    }

    #[inline(always)]
    fn draw(&self, source: &mut dyn Uniforms, work: &mut impl Notes) -> Result<f64, Error> {
        let limit = match self.way {
            Way::Hat(hat) => return hat.draw(OfMean(self.mean), source, work),
            Way::Product { limit } => limit,
        };
        let (mut product, mut count) = (1.0, -1.0);
        // With a mean of 0 even a uniform of 1 ends the product.
        let bound = if limit == 1.0 { 2.0 } else { limit };
        until_accepted(
            source,
            #[inline(always)]
            |source| {
                let u = source.next_uniform();
                (product, count) = (product * u, count + 1.0);
                let accepted = product < bound;
                work.note(|| {
                    let [u, product, limit] = [u, product, limit].map(Short);
                    format!(
                        "u = {u}: product {product} against e^−mean = {limit}: {} {count}",
                        verdict(accepted)
                    )
                });
                Ok(accepted.then_some(count))
            },
        )
    }
}

#[derive(Clone, Copy)]
struct OfMean(f64);

impl Mass for OfMean {
    #[cold]
    fn exact(self, k: f64) -> f64 {
        Poisson::new(self.0).map_or(0.0, |poisson| poisson.density(k))
    }

    #[inline]
    fn rough_ln_ratio(self, k: f64, height: f64) -> Option<f64> {
        let (mean, next) = (self.0, k + 1.0);
        // ln(mean/next) is 2·artanh(s), whose series loses under 1e-4 where it is short.
        let s = (mean - next) / (mean + next);
        let (square, fourth) = (s * s, (s * s) * (s * s));
        let is_short = square < 0.25 && k * square * (fourth * fourth) < 8e-4;
        let high = (square * (1.0 / 7.0) + 0.2) + fourth * (1.0 / 9.0);
        let ln_power = (2.0 * k * s) * ((square * (1.0 / 3.0) + 1.0) + fourth * high);
        // A sixteenth brings this within the table of logarithms.
        let neg_ln = tables::exponential::neg_ln(TAU / 16.0 * next * height * height);
        let rest = (next - mean) - (1.0 / 12.0) / next - 2.0 * LN_2;
        (is_short && ROUGH_COUNTS.contains(&k)).then_some((ln_power + rest) + 0.5 * neg_ln)
    }
}

impl Sampler for PoissonRejection {
    samples_from_draw!();

    fn moments(&self) -> Moments {
        Moments { mean: Some(self.mean), variance: Some(self.mean) }
    }

    fn cost(&self) -> Cost {
        Cost::About(if self.mean < LEAST_MEAN { self.mean + 1.0 } else { 2.5 })
    }
}

#[test]
fn the_rough_mass_is_close() {
    for mean in [10.0, 17.3, 1000.5, 9e9] {
        super::hat::assert_rough_is_close(OfMean(mean), mean);
    }
}
