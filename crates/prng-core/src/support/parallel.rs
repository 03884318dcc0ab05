//! The workspace's one way of using threads.
//!
//! The threads are scoped, so none outlives a call: a forked process inherits no pool, and a
//! platform without threads runs the same code. No result depends on their number.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::vec::Vec;

/// `work` of each item, in the items' order.
pub fn map<T, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T, IntoIter: Send>,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let items = items.into_iter().enumerate().fuse();
    let threads = threads.min(items.size_hint().1.unwrap_or(usize::MAX));
    let (items, results) = (Mutex::new(items), Mutex::new(Vec::new()));
    let next = || lock(&items).next();
    on_each_thread(threads, &|| {
        while let Some((index, item)) = next() {
            let result = work(item);
            lock(&results).push((index, result));
        }
    });
    let mut results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Hands `work` of each produced item to `consume`, in order. Each thread holds one result, and a
/// scratch value so that buffers stay in its cache.
///
/// # Errors
/// The first error of `consume`, after which no item is taken.
pub fn in_turns<S: Default, T, R, E: Send>(
    threads: usize,
    produce: impl FnMut(&mut S) -> Option<T> + Send,
    work: impl Fn(&mut S, T) -> R + Sync,
    consume: impl FnMut(&mut S, R) -> Result<(), E> + Send,
) -> Result<(), E> {
    let (supply, outlet) = (Mutex::new((produce, 0_u64)), Mutex::new((consume, Ok(()))));
    let turns = Turns { next: Mutex::new(Some(0)), changed: Condvar::new() };
    on_each_thread(threads, &|| {
        let (_guard, mut scratch) = (StopOnPanic(&turns), S::default());
        loop {
            let (item, place) = {
                let (produce, taken) = &mut *lock(&supply);
                let Some(item) = produce(&mut scratch) else { return };
                *taken += 1;
                (item, *taken - 1)
            };
            let result = work(&mut scratch, item);
            if !turns.wait_for(place) {
                return;
            }
            let (consume, outcome) = &mut *lock(&outlet);
            *outcome = consume(&mut scratch, result);
            turns.give(outcome.is_ok().then_some(place + 1));
            if outcome.is_err() {
                return;
            }
        }
    });
    outlet.into_inner().unwrap_or_else(PoisonError::into_inner).1
}

struct Turns {
    /// The place whose turn it is, or `None` once the work has been stopped.
    next: Mutex<Option<u64>>,
    changed: Condvar,
}

impl Turns {
    fn wait_for(&self, place: u64) -> bool {
        let is_early = |next: &mut Option<u64>| next.is_some_and(|next| next < place);
        let next = self.changed.wait_while(lock(&self.next), is_early);
        next.unwrap_or_else(PoisonError::into_inner).is_some()
    }

    fn give(&self, place: Option<u64>) {
        let mut next = lock(&self.next);
        *next = next.and(place);
        self.changed.notify_all();
    }
}

/// Keeps the others from waiting for ever for a thread that has panicked.
struct StopOnPanic<'a>(&'a Turns);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.give(None);
        }
    }
}

fn on_each_thread(threads: usize, work: &(dyn Fn() + Sync)) {
    if threads <= 1 {
        return work();
    }
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        (1..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_stop_at_the_first_error() {
        let squares: Vec<u64> = (0..500).map(|x| x * x).collect();
        for threads in [0, 1, 2, 7] {
            assert_eq!(map(threads, 0..500, |x| x * x), squares);
            let mut seen = Vec::new();
            let keep = |(): &mut (), square| {
                seen.push(square);
                if seen.len() < 500 { Ok(()) } else { Err(square) }
            };
            let mut items = 0_u64..;
            assert_eq!(in_turns(threads, |()| items.next(), |(), x| x * x, keep), Err(499 * 499));
            assert_eq!(seen, squares);
        }
    }
}
