//! `rng battery`.

use std::path::PathBuf;

use rng_kit::jobs::battery;
use rng_kit::{View, syntax};
use rng_tests::battery::Level;

use super::{Shown, Task};
use crate::flags::{DataArgs, ReadArgs};

/// The heavy tests, for generators and large binary files
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng battery --gen randu
  rng battery --gen pcg32 -n 1e6 --check
  rng generate mt19937 --draw int --format raw -n 1e6 | rng battery --input u32")]
pub(crate) struct Args {
    /// The data: uniforms, integers or raw words [default: standard input]
    file: Option<PathBuf>,
    /// quick (about a second), standard (about 30 seconds) or deep (minutes)
    #[arg(long, default_value = "quick")]
    level: Level,
    /// How many low bits of each integer or word in a file are random
    #[arg(long, value_name = "B", value_parser = syntax::count_in::<1, 64>, conflicts_with = "generator")]
    bits: Option<usize>,
    /// List the tests that passed too, and explain every failure
    #[arg(long)]
    all: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    /// Exit with status 1 if any test fails
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    data: DataArgs<ReadArgs>,
}

impl Args {
    pub(crate) fn task(self) -> Task {
        let view = View { all: self.all, ..View::default() };
        let shown = Shown { json: self.json, check: self.check, view, ..Shown::default() };
        let state_file = self.data.choice.save_state.clone();
        let request = battery::Request {
            data: self.data.with(self.file),
            level: self.level,
            bits: self.bits,
        };
        Task::report(request, battery::run, shown).saving(state_file)
    }
}
