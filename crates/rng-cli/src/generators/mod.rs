//! From a generator's name and the flags that place it, to a source of numbers.

mod catalogue;
mod choice;
mod draws;
mod engine;
mod points;
mod setup;
mod source;
mod start;
mod state_file;

pub(crate) use catalogue::{CATALOGUE, Family, Period};
pub(crate) use choice::{Choice, Stride};
pub(crate) use engine::Engine;
pub(crate) use source::Source;
pub(crate) use start::Start;
