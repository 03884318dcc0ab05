//! One module for each subcommand, with its flags, help and work.

pub(crate) mod analyze;
pub(crate) mod battery;
pub(crate) mod completions;
mod data;
pub(crate) mod fit;
pub(crate) mod generate;
pub(crate) mod list;
pub(crate) mod plot;
pub(crate) mod recover;
pub(crate) mod sample;
pub(crate) mod table;
pub(crate) mod test;

/// How many values `generate` and `sample` give without `-n`.
const DEFAULT_COUNT: u64 = 10;
/// The most steps that `--explain` walks through.
const MAX_EXPLAINED: u64 = 10_000_000;
