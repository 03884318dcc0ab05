//! Transformed rejection for counts, in the letters of Hörmann (1993a, 1993b).

use prng_core::Uniforms;

use super::sampler::{Notes, verdict};
use super::until_accepted;
use crate::Error;
use crate::distribution::Short;
use crate::math::elementary::{at_least, floor};

/// The papers' constants hold from this mean on.
pub(super) const LEAST_MEAN: f64 = 10.0;
/// The squeeze holds for a first uniform at least this far from 0 and from 1.
const SQUEEZE_MARGIN: f64 = 0.07;
/// A rough logarithm is within this of the truth, for counts in [`ROUGH_COUNTS`].
const ROUGH_ERROR: f64 = 1e-3;
pub(super) const ROUGH_COUNTS: std::ops::Range<f64> = 2.0..1e10;

/// The mass of a count, in the unit of the envelope's area.
pub(super) trait Mass: Copy {
    fn exact(self, k: f64) -> f64;

    /// ln(mass/`height`) by Stirling's formula with one correction, where that is good enough.
    fn rough_ln_ratio(self, k: f64, height: f64) -> Option<f64>;
}

/// The envelope.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Hat {
    pub(super) a: f64,
    pub(super) b: f64,
    pub(super) centre: f64,
    pub(super) area: f64,
    /// Near the centre, a second uniform below this is accepted at once.
    pub(super) squeeze: f64,
}

impl Hat {
    #[inline(always)]
    pub(super) fn draw(
        self,
        mass: impl Mass,
        source: &mut dyn Uniforms,
        work: &mut impl Notes,
    ) -> Result<f64, Error> {
        let whole = floor(self.centre);
        until_accepted(
            source,
            #[inline(always)]
            |source| {
                let (u, v) = (source.next_uniform(), source.next_uniform());
                let margin = at_least(0.5 - (u - 0.5).abs(), 0.5 * f64::EPSILON);
                let offset = (2.0 * self.a / margin + self.b) * (u - 0.5);
                // The whole part is added last, so that a huge mean does not round the offset.
                let k = whole + floor((self.centre - whole) + offset);
                let envelope = || self.area * margin * margin / (self.a + self.b * margin * margin);
                let is_squeezed = (margin >= SQUEEZE_MARGIN) & (v <= self.squeeze);
                let accepted = k >= 0.0 && (is_squeezed || is_under(mass, k, v * envelope()));
                work.note(|| {
                    let [u, k, v, chance] = [u, k, v, mass.exact(k) / envelope()].map(Short);
                    format!(
                        "u = {u} proposes {k}; v = {v} against mass/envelope = {chance}: {}",
                        verdict(accepted)
                    )
                });
                Ok(accepted.then_some(k))
            },
        )
    }
}

/// The exact mass is worked out only where the rough one is too close to call.
#[inline(never)]
fn is_under(mass: impl Mass, k: f64, height: f64) -> bool {
    let rough = (height > 1e-100).then(|| mass.rough_ln_ratio(k, height)).flatten();
    match rough {
        Some(ln_ratio) if ln_ratio.abs() > ROUGH_ERROR => ln_ratio > 0.0,
        _ => height < mass.exact(k),
    }
}

/// Checks a rough logarithm against the exact one, within eight standard deviations of the mean.
#[cfg(test)]
pub(super) fn assert_rough_is_close(mass: impl Mass, mean: f64) {
    let counts = (-32..32).map(|step| (mean + 0.25 * f64::from(step) * mean.sqrt()).floor());
    let both = |k: f64| Some((k, mass.rough_ln_ratio(k, 0.3)?, libm::log(mass.exact(k) / 0.3)));
    let pairs: Vec<_> = counts.filter_map(both).collect();
    assert!(pairs.len() > 10);
    for (k, rough, exact) in pairs {
        assert!(
            rough == exact || (rough - exact).abs() < ROUGH_ERROR / 2.0,
            "{k} at a mean of {mean}"
        );
    }
}
