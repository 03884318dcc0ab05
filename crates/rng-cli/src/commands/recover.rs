//! `rng recover`.

use std::path::PathBuf;

use rng_kit::jobs::recover;
use rng_kit::{View, syntax};

use super::{Shown, Task};
use crate::flags::ReadArgs;

/// a, c and m of an LCG from its outputs
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng generate minstd0 --seed 2024 --draw int -n 8 | rng recover
  rng generate ansi-c --draw int -n 8 | rng recover --explain")]
pub(crate) struct Args {
    /// Consecutive whole-number outputs; ten are plenty [default: standard input]
    file: Option<PathBuf>,
    /// How many further outputs to predict
    #[arg(short = 'n', long = "count", value_name = "N", default_value = "5", value_parser = syntax::count_in::<0, 1_000_000>)]
    count: usize,
    /// Show the arithmetic
    #[arg(long)]
    explain: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Reading a file")]
    read: ReadArgs,
}

impl Args {
    pub(crate) fn task(self) -> Task {
        let view = View { explain: self.explain, ..View::default() };
        let request =
            recover::Request { file: self.file, read: self.read.into(), count: self.count };
        Task::report(request, recover::run, Shown { json: self.json, view, ..Shown::default() })
    }
}
