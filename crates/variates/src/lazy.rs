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

impl<T> Default for Cached<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

/// A table that is built once it would pay for itself. Clones share it, and the count of draws.
pub(crate) struct Lazy<T> {
    shared: OnceLock<Arc<Shared<T>>>,
    /// The shared table again, so that a draw reaches it in one step.
    built: OnceLock<Arc<T>>,
}

type Shared<T> = (AtomicUsize, OnceLock<Arc<T>>);

impl<T> Lazy<T> {
    #[inline(always)]
    pub(crate) fn built(&self) -> Option<&T> {
        self.built.get().map(|table| &**table)
    }

    /// Counts `draws` more, and has the table from the time that they add up to `cost`.
    #[inline]
    pub(crate) fn get(&self, draws: usize, cost: usize, build: impl Fn() -> T) -> Option<&T> {
        self.built().or_else(|| self.count(draws, cost, &build))
    }

    /// Drops it. Unlike `drop`, this costs nothing where the compiler can see that it is unused.
    #[inline(always)]
    pub(crate) fn discard(mut self) {
        if self.shared.get_mut().is_none() {
            std::mem::forget(self);
        }
    }

    #[cold]
    fn count(&self, draws: usize, cost: usize, build: &dyn Fn() -> T) -> Option<&T> {
        let (drawn, table) = &**self.shared.get_or_init(Arc::default);
        let total = drawn.fetch_add(draws, Ordering::Relaxed).saturating_add(draws);
        let table = (total >= cost).then(|| table.get_or_init(|| Arc::new(build())))?;
        Some(self.built.get_or_init(|| Arc::clone(table)))
    }
}

impl<T> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        let shared = Arc::clone(self.shared.get_or_init(Arc::default));
        Self { shared: shared.into(), built: self.built.clone() }
    }
}

impl<T> Default for Lazy<T> {
    #[inline(always)]
    fn default() -> Self {
        Self { shared: OnceLock::new(), built: OnceLock::new() }
    }
}

macro_rules! invisible {
    ($($name:ident),*) => {$(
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
