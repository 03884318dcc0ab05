//! The composition method.

use prng_core::Uniforms;

use super::{Cost, Moments, Sampler, Work, spares_from_parts};
use crate::Error;
use crate::combined::mixed;
use crate::discrete::Weights;
use crate::distribution::Short;

/// A mixture, drawn by letting one uniform choose a part, and then drawing from that part.
///
/// ```
/// use variates::method::{Composition, Inversion, Sampler};
/// use variates::{Replay, Uniform};
///
/// let parts = vec![Inversion(Uniform::new(0.0, 1.0)?), Inversion(Uniform::new(10.0, 20.0)?)];
/// let mut mixture = Composition::new(&[0.3, 0.7], parts)?;
/// // 0.9 picks the second part, and 0.5 its middle.
/// assert_eq!(mixture.sample(&mut Replay::new([0.9, 0.5])?)?, 15.0);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Composition<S = Box<dyn Sampler>> {
    weights: Weights,
    parts: Vec<S>,
    /// Each part's place as given, since those of weight zero are dropped.
    places: Vec<usize>,
}

impl<S: Sampler> Composition<S> {
    /// The mixture of these parts. The weights need not sum to 1.
    ///
    /// # Errors
    /// Unless each part has a weight, none negative and some positive.
    pub fn new(weights: &[f64], parts: Vec<S>) -> Result<Self, Error> {
        let (weights, kept) = Weights::select(weights, (1..).zip(parts).collect())?;
        let (places, parts) = kept.into_iter().unzip();
        Ok(Self { weights, parts, places })
    }
}

impl<S: Sampler> Sampler for Composition<S> {
    spares_from_parts!(|this| &this.parts, &mut this.parts);

    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        let u = source.next_uniform();
        let (cuts, index) = (&self.weights.through, self.weights.index_at(u));
        work.note(|| {
            let (from, to) =
                (Short(cuts[..index].last().copied().unwrap_or(0.0)), Short(cuts[index]));
            format!(
                "u = {} lies from {from} to {to}: choose component {}",
                Short(u),
                self.places[index]
            )
        });
        self.parts[index].sample_showing(source, work)
    }

    fn moments(&self) -> Moments {
        let each: Vec<Moments> = self.parts.iter().map(S::moments).collect();
        let parts = self.weights.each.iter().zip(&each).map(|(&p, of)| (p, of.mean, of.variance));
        let (mean, variance) = mixed(parts);
        Moments { mean, variance }
    }

    fn cost(&self) -> Cost {
        let costs: Vec<Cost> = self.parts.iter().map(S::cost).collect();
        match costs[0] {
            Cost::Exactly(count) if costs.iter().all(|&cost| cost == costs[0]) => {
                Cost::Exactly(count + 1)
            }
            _ => Cost::About(
                self.weights
                    .each
                    .iter()
                    .zip(costs)
                    .map(|(p, cost)| p * (1.0 + cost.average()))
                    .sum(),
            ),
        }
    }
}
