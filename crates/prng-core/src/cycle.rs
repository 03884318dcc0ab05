//! Finding where a sequence starts to repeat.

/// The shape of a sequence that repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// How many states, the seed included, come before the first one that recurs.
    pub tail: u128,
    /// How many states the cycle holds.
    pub period: u128,
}

/// The tail and period of `seed`, `step(seed)`, …, in constant memory, or `None` if they have not
/// shown within `max_steps`. They always show within three times their sum.
///
/// Brent (1980), "An improved Monte Carlo factorization algorithm", *BIT* 20.
///
/// ```
/// use prng_core::{Cycle, find_cycle};
///
/// let cycle = find_cycle(27, |x| (17 * x + 43) % 100, 1000);
/// assert_eq!(cycle, Some(Cycle { tail: 0, period: 4 }));
/// ```
pub fn find_cycle<T: Clone + PartialEq>(
    seed: T,
    mut step: impl FnMut(T) -> T,
    max_steps: u64,
) -> Option<Cycle> {
    let (mut marker, mut walker) = (seed.clone(), seed.clone());
    let (mut period, mut patience) = (0_u128, 1);
    (0..max_steps).find(|_| {
        if period == patience {
            (marker, period, patience) = (walker.clone(), 0, 2 * patience);
        }
        walker = step(walker.clone());
        period += 1;
        walker == marker
    })?;

    let mut ahead = (0..period).fold(seed.clone(), |state, _| step(state));
    let (mut behind, mut tail) = (seed, 0);
    while behind != ahead {
        (behind, ahead) = (step(behind), step(ahead));
        tail += 1;
    }
    Some(Cycle { tail, period })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_small_shape_within_the_stated_bound() {
        for (tail, period) in (0..40).flat_map(|tail| (1..40).map(move |period| (tail, period))) {
            let step = |x| if x + 1 == tail + period { tail } else { x + 1 };
            let bound = 3 * (tail + period) as u64;
            assert_eq!(find_cycle(0, step, bound), Some(Cycle { tail, period }));
        }
        assert_eq!(find_cycle(0_u64, |x| x + 1, 1000), None);
    }
}
