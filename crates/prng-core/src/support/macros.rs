//! The implementations that generators have in common.

/// Implements `rand_core::SeedableRng` from a constructor that takes any `u64`.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_seedable {
    ($generator:ty, $new:expr $(, $($generics:tt)+)?) => {
        /// The seed is scrambled first, so that neighbouring seeds give unrelated sequences. For
        /// the generator's own seeding, use its constructor.
        impl$(<$($generics)+>)? $crate::rand_core::SeedableRng for $generator {
            type Seed = [u8; 8];

            fn from_seed(seed: [u8; 8]) -> Self {
                $new($crate::support::scramble(u64::from_le_bytes(seed)))
            }
        }
    };
}

/// Implements the traits for a type whose `step` gives full-width words, one to a uniform.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_word_generator {
    ($generator:ty, $word:ty, $unit:path $(, $fill:ident)?) => {
        impl $crate::Uniforms for $generator {
            #[inline]
            fn next_uniform(&mut self) -> f64 {
                $unit(self.step())
            }

            $(fn fill_uniforms(&mut self, out: &mut [f64]) {
                self.$fill(out, $unit);
            })?
        }

        impl $crate::Generator for $generator {
            type Int = $word;

            #[inline]
            fn int_range(&self) -> ::core::ops::RangeInclusive<u64> {
                0..=<$word>::MAX.into()
            }

            #[inline]
            fn next_int(&mut self) -> $word {
                self.step()
            }

            $(fn fill_ints(&mut self, out: &mut [$word]) {
                self.$fill(out, |word| word);
            })?
        }

        $crate::impl_rand_core!($generator);
    };
}

/// Implements `from_state` and serde's traits for a generator without parameters, given its
/// lasting name and any one value of it.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_restorable {
    ($generator:ty, $name:expr, $blank:expr) => {
        impl $generator {
            /// The generator whose `State::state` is `words`.
            ///
            /// # Errors
            /// If their number or range is wrong, or the recurrence could never leave them.
            pub fn from_state(words: &[u64]) -> Result<Self, $crate::Error> {
                let mut generator = $blank;
                $crate::State::set_state(&mut generator, words).map(|()| generator)
            }
        }

        $crate::impl_serde!($generator, $name, |_| [], |_| Ok($blank));
    };
}

/// Implements serde's traits, given how to list the parameters and how to build from them.
#[doc(hidden)]
#[macro_export]
#[cfg(feature = "serde")]
macro_rules! impl_serde {
    ($generator:ty, $name:expr, $parameters:expr, $blank:expr) => {
        impl $crate::support::serde::Serialize for $generator {
            fn serialize<S: $crate::support::serde::Serializer>(
                &self,
                to: S,
            ) -> Result<S::Ok, S::Error> {
                $crate::support::Stored::new($name, &($parameters)(self), self).serialize(to)
            }
        }

        impl<'de> $crate::support::serde::Deserialize<'de> for $generator {
            fn deserialize<D: $crate::support::serde::Deserializer<'de>>(
                from: D,
            ) -> Result<Self, D::Error> {
                let stored = $crate::support::Stored::deserialize(from)?;
                stored.open($name, $blank).map_err($crate::support::serde::de::Error::custom)
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "serde"))]
macro_rules! impl_serde {
    ($($unused:tt)*) => {};
}

/// Implements equality by `$key`, for a generator whose fields can differ at one place in its
/// sequence.
#[doc(hidden)]
#[macro_export]
macro_rules! impl_eq_by {
    ($generator:ty, $key:expr) => {
        /// Generators are equal when they will give the same numbers.
        impl PartialEq for $generator {
            fn eq(&self, other: &Self) -> bool {
                ($key)(self) == ($key)(other)
            }
        }

        impl Eq for $generator {}
    };
}
