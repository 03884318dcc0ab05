//! Two normals at a time, from a point in the plane.

use libm::log;
use prng_core::Uniforms;

use super::sampler::verdict;
use super::{Cost, Moments, Sampler, Work, until_accepted};
use crate::distribution::{Short, nonzero};
use crate::{Error, Normal};

fn box_muller_pair(source: &mut dyn Uniforms, work: &mut Work) -> Result<[f64; 2], Error> {
    let (u, v) = (source.next_uniform(), source.next_uniform());
    source.status()?;
    let (radius, angle) = ((0.0 - 2.0 * log(nonzero(u))).sqrt(), std::f64::consts::TAU * v);
    work.note(|| {
        let [u, v, radius, angle] = [u, v, radius, angle].map(Short);
        format!("u = {u}, v = {v}: radius √(−2·ln u) = {radius}, angle 2π·v = {angle}")
    });
    Ok([radius * libm::cos(angle), radius * libm::sin(angle)])
}

pub(crate) fn polar_pair(source: &mut dyn Uniforms, work: &mut Work) -> Result<[f64; 2], Error> {
    until_accepted(source, |source| {
        let point = [(); 2].map(|()| 2.0 * source.next_uniform() - 1.0);
        let s = point[0] * point[0] + point[1] * point[1];
        let inside = s > 0.0 && s < 1.0;
        work.note(|| {
            let [a, b, s] = [point[0], point[1], s].map(Short);
            format!(
                "(2u − 1, 2v − 1) = ({a}, {b}) has s = {s}; it needs 0 < s < 1: {}",
                verdict(inside)
            )
        });
        Ok(inside.then(|| point.map(|coordinate| coordinate * (-2.0 * log(s) / s).sqrt())))
    })
}

macro_rules! pair_sampler {
    ($(#[$doc:meta])* $name:ident, $pair:ident, $cost:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name {
            normal: Normal,
            spare: Option<f64>,
        }

        impl $name {
            /// The sampler of this distribution.
            pub fn new(normal: Normal) -> Self {
                Self { normal, spare: None }
            }
        }

        impl Sampler for $name {
            fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
                let (which, z) = match self.spare.take() {
                    Some(z) => ("second", z),
                    None => {
                        let [first, second] = $pair(source, work)?;
                        self.spare = Some(second);
                        ("first", first)
                    }
                };
                let x = self.normal.at_score(z);
                work.note(|| format!("the {which} of the pair is z = {}, so x = {}", Short(z), Short(x)));
                Ok(x)
            }

            fn moments(&self) -> Moments {
                Moments::of(&self.normal)
            }

            fn cost(&self) -> Cost {
                Cost::About($cost)
            }

            fn spare(&self) -> Option<f64> {
                self.spare
            }

            fn set_spare(&mut self, spare: Option<f64>) {
                self.spare = spare;
            }
        }
    };
}

pair_sampler! {
    /// √(−2·ln u)·cos(2πv), and then the same with the sine. Box and Muller (1958).
    BoxMuller, box_muller_pair, 1.0
}

pair_sampler! {
    /// A point in the unit disc at squared distance s, with each coordinate times √(−2·ln s/s).
    /// Marsaglia and Bray (1964), *SIAM Review* 6(3).
    Polar, polar_pair, 1.27
}
