#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod bridge;
mod cycle;
mod digit_table;
#[cfg(feature = "os")]
mod entropy;
mod error;
mod generator;
mod jump;
mod recurrence;
pub mod simd;
mod sources;
mod splitmix;
mod steps;
#[doc(hidden)]
pub mod support;

pub use cycle::{Cycle, find_cycle};
pub use digit_table::DigitTable;
#[cfg(feature = "os")]
pub use entropy::Entropy;
pub use error::Error;
pub use generator::{Generator, State, Uniforms, Word};
pub use jump::{Jump, StreamLayout};
pub use rand_core;
pub use recurrence::Recurrence;
pub use sources::{Antithetic, FromRand, Replay};
pub use splitmix::SplitMix64;
pub use steps::Steps;
