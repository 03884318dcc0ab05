//! A table that is built only once it would pay for itself.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

/// Clones share the table. Its users give the same values with it as without.
pub(crate) struct Lazy<T>(Arc<(AtomicUsize, OnceLock<T>)>);

impl<T> Lazy<T> {
    pub(crate) fn new() -> Self {
        Self(Arc::default())
    }

    /// Counts `draws` more, and has the table from the time that they add up to `cost`.
    #[inline]
    pub(crate) fn get(&self, draws: usize, cost: usize, build: impl FnOnce() -> T) -> Option<&T> {
        let (drawn, table) = &*self.0;
        table.get().or_else(|| {
            let total = drawn.fetch_add(draws, Ordering::Relaxed).saturating_add(draws);
            (total >= cost).then(|| table.get_or_init(build))
        })
    }
}

impl<T> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> fmt::Debug for Lazy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
