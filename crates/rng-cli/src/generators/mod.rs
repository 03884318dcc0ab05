//! From a generator's name and the flags that place it, to a source of numbers.

mod catalogue;
mod choice;
mod draws;
mod engine;
mod points;
mod setup;
mod state_file;

pub(crate) use catalogue::{CATALOGUE, Family, Period};
pub(crate) use choice::{Choice, Source, Start, Stride};
pub(crate) use engine::Engine;
