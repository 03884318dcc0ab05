//! Each distribution as one of `rand`'s, so that `rng.sample(Normal::STANDARD)` works.

use ::rand::{Rng, distr};

use crate::*;

macro_rules! impl_rand {
    ($($distribution:ident $(<$inner:ident>)?),*) => {$(
        /// One `next_u64` gives one variate, as through [`FromRand`].
        impl$(<$inner: Distribution>)? distr::Distribution<f64> for $distribution$(<$inner>)? {
            #[inline(always)]
            fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
                Distribution::sample(self, &mut FromRand(rng))
            }
        }
    )*};
}

impl_rand!(Beta, Density, Empirical, Exponential, Gamma, Gumbel, Histogram, LogLogistic, LogNormal);
impl_rand!(Normal, Pareto, StudentT, Triangular, Uniform, Weibull);
impl_rand!(Binomial, Discrete, DiscreteUniform, NegativeBinomial, Poisson);
impl_rand!(Mixture<D>, Shifted<D>, Truncated<D>);
