//! Rejection for any [`Density`], under an envelope that is found for it.

use std::sync::Arc;

use prng_core::Uniforms;

use super::{Cost, Moments, Rejection, Sampler, Work};
use crate::continuous::density::{Function, Piece, height};
use crate::distribution::Short;
use crate::{Density, Error, Histogram};

/// A flat envelope is used while it needs at most this many trials for a value.
const MAX_FLAT_TRIALS: f64 = 50.0;
/// A step is this much higher than the greatest of the heights that were seen under it.
const STEP_MARGIN: f64 = 1.1;
/// A piece that no step can cover is left out if it has less than this probability.
const UNSEEN: f64 = 1e-12;

/// Rejection from a [`Density`], with two uniforms to a trial.
///
/// On a finite range the envelope is the textbook's: flat, at the density's greatest height. Where
/// that would waste nearly every trial, or the range is infinite, it is a staircase.
///
/// ```
/// use variates::method::{DensityRejection, Sampler};
/// use variates::{Density, Replay};
///
/// let ramp = Density::new(|x| 2.0 * x, 0.0, 1.0)?;
/// // 0.3 is rejected, since 0.5 is above f(0.3)/2. Then 0.8 is accepted.
/// let mut uniforms = Replay::new([0.3, 0.5, 0.8, 0.5])?;
/// assert_eq!(DensityRejection::new(&ramp)?.sample(&mut uniforms)?, 0.8);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Debug)]
pub struct DensityRejection {
    rejection: Rejection<Box<Function>, Histogram>,
    /// The envelope's height, if it is flat.
    flat: Option<f64>,
    trials: f64,
    moments: Moments,
}

impl DensityRejection {
    /// The sampler of this distribution.
    ///
    /// # Errors
    /// If the density is infinite somewhere, or its tail so heavy, that no envelope covers it.
    pub fn new(density: &Density) -> Result<Self, Error> {
        let (min, max) = density.range.clone().into_inner();
        let is_efficient = |top: &f64| top * (max - min) <= MAX_FLAT_TRIALS * density.area();
        let flat = Some(greatest_height(density)).filter(is_efficient);
        let (edges, areas) = match flat {
            Some(top) => (vec![min, max], vec![top * (max - min)]),
            None => staircase(density)?,
        };
        let (function, area) = (Arc::clone(&density.function), areas.iter().sum());
        let function: Box<Function> = Box::new(move |x| height(&*function, x));
        let rejection = Rejection::new(function, Histogram::new(&edges, &areas)?, area)?;
        Ok(Self { rejection, flat, trials: area / density.area(), moments: Moments::of(density) })
    }
}

fn greatest_height(density: &Density) -> f64 {
    let seen = density.pieces.iter().map(|piece| piece.top).fold(0.0, f64::max);
    let contenders = density.pieces.iter().filter(|piece| STEP_MARGIN * piece.top >= seen);
    let top = contenders.map(|piece| summit(&*density.function, piece)).fold(seen, f64::max);
    // The search stops short of the very top, and the function has its own rounding.
    top * (1.0 + 1e-9)
}

/// The greatest height within a piece, which is too short for two peaks, by ternary search.
fn summit(f: &Function, &Piece { mut from, mut to, .. }: &Piece) -> f64 {
    for _ in 0..60 {
        let third = (to - from) / 3.0;
        if height(f, from + third) < height(f, to - third) { from += third } else { to -= third }
    }
    height(f, from.midpoint(to))
}

/// The edges of the steps, and the area under each.
fn staircase(density: &Density) -> Result<(Vec<f64>, Vec<f64>), Error> {
    let (mut edges, mut areas) = (Vec::new(), Vec::new());
    for piece in &density.pieces {
        let area = STEP_MARGIN * piece.top * (piece.to - piece.from);
        if area.is_finite() {
            if edges.last() != Some(&piece.from) {
                areas.extend(edges.last().map(|_| 0.0));
                edges.push(piece.from);
            }
            edges.push(piece.to);
            areas.push(area);
        } else if piece.area > UNSEEN * density.area() {
            let fault = "needs inversion, as no envelope covers it toward";
            return Err(Error::BadDensity { fault, x: piece.from.midpoint(piece.to) });
        }
    }
    Ok((edges, areas))
}

impl Sampler for DensityRejection {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        if self.rejection.trials() == 0 {
            work.note(|| {
                let shape = self.flat.map_or("a staircase just above f".into(), |top| {
                    format!("flat at the height {}, the greatest value of f", Short(top))
                });
                format!(
                    "the envelope is {shape}, so a value takes {} trials on average",
                    Short(self.trials)
                )
            });
        }
        self.rejection.sample_showing(source, work)
    }

    fn moments(&self) -> Moments {
        self.moments
    }

    fn cost(&self) -> Cost {
        Cost::About(2.0 * self.trials)
    }
}
