//! Picking from a slice by weight.

use prng_core::Uniforms;

use super::{Discrete, Weights};
use crate::{Distribution, Error, tables};

/// The items of a slice, each picked with a probability in proportion to its weight.
///
/// ```
/// use variates::{Weighted, prng_core::SplitMix64};
///
/// let doors = Weighted::new(&["north", "south", "east", "shut"], &[5.0, 3.0, 2.0, 0.0])?;
/// let mut source = SplitMix64::new(1);
/// assert_ne!(*doors.pick(&mut source), "shut");
///
/// let two = doors.pick_distinct(&mut source, 2)?;
/// assert_ne!(two[0], two[1]);
/// # Ok::<(), variates::Error>(())
/// ```
#[derive(Debug, PartialEq)]
pub struct Weighted<'a, T> {
    items: &'a [T],
    /// The index of each item of positive weight, and the distribution of an index into that.
    places: Vec<usize>,
    place: Discrete,
}

impl<'a, T> Weighted<'a, T> {
    /// These items with these weights, which need not sum to 1.
    ///
    /// # Errors
    /// Unless each item has a weight, none negative and some positive.
    pub fn new(items: &'a [T], weights: &[f64]) -> Result<Self, Error> {
        let (weights, places) = Weights::select(weights, (0..items.len()).collect())?;
        Ok(Self { items, places, place: Discrete::of_indices(weights) })
    }

    /// An item, from one uniform, by inversion in the slice's order.
    #[inline]
    pub fn pick(&self, source: &mut dyn Uniforms) -> &'a T {
        &self.items[self.pick_index(source)]
    }

    /// The index of what [`pick`](Self::pick) gives.
    #[inline]
    pub fn pick_index(&self, source: &mut dyn Uniforms) -> usize {
        self.places[self.place.sample(source) as usize]
    }

    /// `count` items without replacement, in the order of picking: each is picked by weight from
    /// those that are left.
    ///
    /// Each item of positive weight takes one uniform for an exponential wait, at its weight's rate,
    /// and the first to come are picked. Efraimidis and Spirakis (2006).
    ///
    /// # Errors
    /// If fewer than `count` items have a positive weight, or the source runs out.
    pub fn pick_distinct(
        &self,
        source: &mut dyn Uniforms,
        count: usize,
    ) -> Result<Vec<&'a T>, Error> {
        let indices = first_to_come(self.place.probabilities(), source, count)?;
        Ok(indices.into_iter().map(|index| &self.items[self.places[index]]).collect())
    }
}

impl<T> Clone for Weighted<'_, T> {
    fn clone(&self) -> Self {
        Self { items: self.items, places: self.places.clone(), place: self.place.clone() }
    }
}

fn first_to_come(
    rates: &[f64],
    source: &mut dyn Uniforms,
    count: usize,
) -> Result<Vec<usize>, Error> {
    /// Shortens every wait, so that the least rate's does not overflow.
    const UNIT: f64 = 1e-30;
    if count > rates.len() {
        let allowed = format_args!("at most {}, the number of positive weights", rates.len());
        return Err(Error::parameter("the number of distinct picks", count, allowed));
    }
    let mut waits = vec![0.0; rates.len()];
    source.fill_uniforms(&mut waits);
    source.status()?;
    tables::exponential::invert(&mut waits, UNIT);
    waits.iter_mut().zip(rates).for_each(|(wait, rate)| *wait /= rate.max(0.0_f64.next_up()));
    let sooner = |a: &usize, b: &usize| waits[*a].total_cmp(&waits[*b]).then(a.cmp(b));
    let mut indices: Vec<usize> = (0..rates.len()).collect();
    if count < indices.len() {
        indices.select_nth_unstable_by(count, sooner);
        indices.truncate(count);
    }
    indices.sort_unstable_by(sooner);
    Ok(indices)
}
