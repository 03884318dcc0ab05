//! The trait that every distribution implements.

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::sync::Arc;

use prng_core::Uniforms;

use crate::DrawIter;
pub(crate) use crate::math::nonzero;

/// Uniforms are drawn and inverted in blocks that stay in the first-level cache.
pub(crate) const BLOCK: usize = 4096;

/// A distribution on the real line, sampled by inversion: one uniform u gives F⁻¹(u).
///
/// Quantiles are good to 1e-10 relative, or absolute where they cross zero. They are always
/// finite: one too large for a double is `f64::MAX`, and one too small is 0. A probability
/// outside [0, 1] counts as the nearer end, and every function gives NaN for NaN. For other ways of
/// sampling, see [`method`](crate::method).
pub trait Distribution: Debug + Send + Sync {
    /// P(X ≤ x).
    fn cdf(&self, x: f64) -> f64;

    /// P(X > x), with its digits kept where it is tiny.
    fn sf(&self, x: f64) -> f64;

    /// The logarithm of the density, or of the mass if the distribution is discrete.
    fn ln_density(&self, x: f64) -> f64;

    /// The least possible x with u ≤ P(X ≤ x), for u from 0 to 1.
    ///
    /// At an unbounded tail 0 counts as 2^-53, and 1 as 1 − 2^-53.
    fn quantile(&self, u: f64) -> f64;

    /// The quantile of 1 − q, without rounding that difference.
    fn upper_quantile(&self, q: f64) -> f64;

    /// The mean, if it is finite.
    fn mean(&self) -> Option<f64>;

    /// The variance, if it is finite.
    fn variance(&self) -> Option<f64>;

    /// The least and the greatest possible value; either may be infinite.
    fn support(&self) -> RangeInclusive<f64>;

    /// Whether any single point has mass.
    fn is_discrete(&self) -> bool {
        false
    }

    /// The density, or the mass if the distribution is discrete.
    fn density(&self, x: f64) -> f64 {
        libm::exp(self.ln_density(x))
    }

    /// ln P(X ≤ x), even where the probability underflows.
    fn ln_cdf(&self, x: f64) -> f64 {
        match self.cdf(x) {
            0.5.. => libm::log1p(-self.sf(x)),
            p => libm::log(p),
        }
    }

    /// ln P(X > x), even where the probability underflows.
    fn ln_sf(&self, x: f64) -> f64 {
        match self.sf(x) {
            0.5.. => libm::log1p(-self.cdf(x)),
            q => libm::log(q),
        }
    }

    /// How the quantile of `u` is found by hand, up to the equals sign before the answer.
    fn formula(&self, u: f64) -> String {
        let x = self.quantile(u);
        if self.is_discrete() {
            let (below, at) = (Short(self.cdf(x.next_down())), Short(self.cdf(x)));
            format!("F steps from {below} to {at} at {}, so x", Short(x))
        } else {
            format!("F(x) = {} is solved numerically: x", Short(u))
        }
    }

    /// Replaces each uniform by exactly what [`quantile`](Self::quantile) gives, but faster.
    fn invert(&self, values: &mut [f64]) {
        values.iter_mut().for_each(|value| *value = self.quantile(*value));
    }

    /// One variate. Ask a source that can run out for its [`status`](Uniforms::status) afterwards.
    #[inline(always)]
    fn sample(&self, source: &mut dyn Uniforms) -> f64 {
        self.quantile(source.next_uniform())
    }

    /// Fills `out` with exactly what as many calls of [`sample`](Self::sample) give.
    fn fill(&self, source: &mut dyn Uniforms, out: &mut [f64]) {
        for block in out.chunks_mut(BLOCK) {
            source.fill_uniforms(block);
            self.invert(block);
        }
    }

    /// As [`fill`](Self::fill), with each value rounded to the nearest finite `f32`.
    fn fill_f32(&self, source: &mut dyn Uniforms, out: &mut [f32]) {
        fill_converted(self, source, out, |x| (x as f32).clamp(f32::MIN, f32::MAX));
    }

    /// Exactly the values that calls of [`sample`](Self::sample) give, made a block at a time,
    /// which is the fastest way to take them one by one.
    ///
    /// The source is read ahead, so give each distribution a stream of its own. To keep the
    /// distribution, call this on a clone or a reference.
    ///
    /// ```
    /// use prng_shift::{Jump, Xoshiro256PlusPlus};
    /// use variates::{Distribution, Exponential, Gamma};
    ///
    /// let root = Xoshiro256PlusPlus::new(2026);
    /// let mut gaps = Exponential::with_mean(12.0)?.draws(root.stream(0)?);
    /// let services = Gamma::new(2.5, 4.0)?.draws(root.stream(1)?);
    ///
    /// let first_arrival = gaps.draw();
    /// let work: f64 = services.take(1000).sum();
    /// assert!(first_arrival > 0.0 && (9000.0..11_000.0).contains(&work));
    /// # Ok::<(), variates::Error>(())
    /// ```
    fn draws<U: Uniforms>(self, source: U) -> DrawIter<Self, U>
    where
        Self: Sized,
    {
        DrawIter::new(self, source)
    }
}

/// Fills `out` with variates as another type.
pub(crate) fn fill_converted<T>(
    of: &(impl Distribution + ?Sized),
    source: &mut dyn Uniforms,
    out: &mut [T],
    convert: impl Fn(f64) -> T,
) {
    let mut values = vec![0.0; out.len().min(BLOCK)];
    for block in out.chunks_mut(BLOCK) {
        of.fill(source, &mut values[..block.len()]);
        block.iter_mut().zip(&values).for_each(|(slot, &x)| *slot = convert(x));
    }
}

macro_rules! forward {
    ($($method:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $method(&self $(, $argument: $kind)*) -> $result {
            (**self).$method($($argument),*)
        }
    )*};
}

macro_rules! forward_distribution {
    ($($pointer:ty),*) => {$(
        impl<D: Distribution + ?Sized> Distribution for $pointer {
            forward! {
                cdf(x: f64) -> f64;
                sf(x: f64) -> f64;
                ln_density(x: f64) -> f64;
                quantile(u: f64) -> f64;
                upper_quantile(q: f64) -> f64;
                mean() -> Option<f64>;
                variance() -> Option<f64>;
                support() -> RangeInclusive<f64>;
                is_discrete() -> bool;
                density(x: f64) -> f64;
                ln_cdf(x: f64) -> f64;
                ln_sf(x: f64) -> f64;
                formula(u: f64) -> String;
                invert(values: &mut [f64]) -> ();
                sample(source: &mut dyn Uniforms) -> f64;
                fill(source: &mut dyn Uniforms, out: &mut [f64]) -> ();
            }
        }
    )*};
}
forward_distribution!(&D, Box<D>, Arc<D>);

/// Implements the four tail functions from a method `tail(x) -> Tail`.
macro_rules! tails_from_tail {
    () => {
        fn cdf(&self, x: f64) -> f64 {
            if x.is_nan() { x } else { self.tail(x).on($crate::math::Side::Lower) }
        }

        fn sf(&self, x: f64) -> f64 {
            if x.is_nan() { x } else { self.tail(x).on($crate::math::Side::Upper) }
        }

        fn ln_cdf(&self, x: f64) -> f64 {
            if x.is_nan() { x } else { self.tail(x).ln_on($crate::math::Side::Lower) }
        }

        fn ln_sf(&self, x: f64) -> f64 {
            if x.is_nan() { x } else { self.tail(x).ln_on($crate::math::Side::Upper) }
        }
    };
}
pub(crate) use tails_from_tail;

pub(crate) fn if_finite(moment: f64) -> Option<f64> {
    moment.is_finite().then_some(moment)
}

/// Shows a number to seven significant digits, as one would write it in a calculation.
pub(crate) struct Short(pub(crate) f64);

impl std::fmt::Display for Short {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let rounded = format!("{:.6e}", self.0).parse().unwrap_or(self.0);
        match self.0.abs() {
            size if size < 1e15 && size.fract() == 0.0 => write!(f, "{}", self.0),
            1e-5..1e7 => write!(f, "{rounded}"),
            _ => write!(f, "{rounded:e}"),
        }
    }
}
