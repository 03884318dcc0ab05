//! Counts and dice as integers.

use prng_core::Uniforms;

use super::{Binomial, DiscreteUniform, NegativeBinomial, Poisson};
use crate::Distribution;
use crate::distribution::fill_converted;

macro_rules! integers {
    ($($distribution:ty => $int:ty),*) => {$(
        impl $distribution {
            /// What [`sample`](Distribution::sample) gives, as an integer.
            #[inline(always)]
            pub fn sample_int(&self, source: &mut dyn Uniforms) -> $int {
                self.sample(source) as $int
            }

            /// What [`fill`](Distribution::fill) gives, as integers.
            pub fn fill_ints(&self, source: &mut dyn Uniforms, out: &mut [$int]) {
                fill_converted(self, source, out, |x| x as $int);
            }
        }
    )*};
}
integers!(Binomial => u64, NegativeBinomial => u64, Poisson => u64, DiscreteUniform => i64);
