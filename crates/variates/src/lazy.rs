//! What a distribution works out only when it is needed, so that making one costs next to nothing.
//!
//! None of it changes a value, so it counts for nothing in comparisons.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

/// A value that is computed at its first use.
#[derive(Clone)]
pub(crate) struct Cached<T>(OnceLock<T>);

impl<T> Cached<T> {
    #[inline]
    pub(crate) fn get(&self, compute: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(compute)
    }
}

/// A table that is built once it would pay for itself. Clones share it, and the count of draws.
pub(crate) struct Lazy<T>(OnceLock<Arc<(AtomicUsize, OnceLock<T>)>>);

impl<T> Lazy<T> {
    #[inline(always)]
    pub(crate) fn built(&self) -> Option<&T> {
        self.0.get()?.1.get()
    }

    /// Counts `draws` more, and has the table from the time that they add up to `cost`.
    #[inline]
    pub(crate) fn get(&self, draws: usize, cost: usize, build: impl FnOnce() -> T) -> Option<&T> {
        self.built().or_else(|| {
            let (drawn, table) = &**self.0.get_or_init(Arc::default);
            let total = drawn.fetch_add(draws, Ordering::Relaxed).saturating_add(draws);
            (total >= cost).then(|| table.get_or_init(build))
        })
    }
}

impl<T> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(self.0.get_or_init(Arc::default)).into())
    }
}

macro_rules! invisible {
    ($($name:ident),*) => {$(
        impl<T> Default for $name<T> {
            #[inline(always)]
            fn default() -> Self {
                Self(OnceLock::new())
            }
        }

        impl<T> PartialEq for $name<T> {
            fn eq(&self, _: &Self) -> bool {
                true
            }
        }

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("..")
            }
        }
    )*};
}
invisible!(Cached, Lazy);
