//! A generator that can show its work.

use alloc::string::String;

use crate::Cycle;

/// A generator that can state its recurrence, and work a step as it is done by hand.
///
/// The texts are for people, so their wording may change.
///
/// ```
/// use prng_core::{Recurrence, SplitMix64};
///
/// // The working ends with the integer that the step gives.
/// assert!(SplitMix64::new(0).show_step().ends_with("0xe220a8397b1dcdaf"));
/// ```
pub trait Recurrence {
    /// The recurrence, and how a uniform is made from it.
    fn rule(&self) -> String;

    /// The arithmetic of the next step, which is not taken.
    fn show_step(&self) -> String;

    /// The tail and period from here, where theory or a search of `max_steps` gives them and
    /// they depend on the generator's parameters or state.
    fn cycle_within(&self, _max_steps: u64) -> Option<Cycle> {
        None
    }
}
