//! `rng battery`.

use std::path::PathBuf;
use std::time::Duration;

use rng_kit::jobs::battery::{self, Across};
use rng_kit::{View, syntax};
use rng_tests::battery::Level;

use super::{Shown, Task};
use crate::flags::{DataArgs, ReadArgs, named};
use crate::form::Form;

/// The heavy tests, for generators and large binary files
#[derive(Debug, clap::Args)]
#[command(after_help = "\
-o FILE.html writes a page.

Examples:
  rng battery --gen randu --time 10m
  rng battery --gen pcg32 -n 1e6 --check
  rng battery --gen mrg32k3a --across streams -n 1e6
  rng generate mt19937 --draw int --format raw -n 1e6 | rng battery --input u32")]
pub(crate) struct Args {
    /// The data: uniforms, integers, bits or raw words [default: standard input]
    file: Option<PathBuf>,
    /// quick (about two seconds), standard (about a minute) or deep (minutes)
    #[arg(long, default_value = "quick")]
    level: Level,
    /// Read on for this long, such as 90s, 10m or 2h, or until a test fails clearly
    #[arg(long, value_parser = syntax::duration, allow_hyphen_values = true)]
    time: Option<Duration>,
    /// At the longer levels, go on after a clear failure
    #[arg(long)]
    keep_going: bool,
    /// Take the values in turn from many seeds or streams, as replications do
    #[arg(long, value_name = "WHAT", value_parser = named::<Across>(), ignore_case = true)]
    across: Option<Across>,
    /// How many of them [default: 1000 seeds, or 100 streams]
    #[arg(long, value_name = "K", value_parser = syntax::count_in::<2, 65536>)]
    ways: Option<usize>,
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
        let Self { file, level, time, keep_going, across, ways, bits, all, json, check, data } =
            self;
        let shown =
            Shown { json, check, view: View { all, ..View::default() }, forms: &[Form::Html] };
        let (state_file, data) = (data.choice.save_state.clone(), data.with(file));
        let request = battery::Request { data, level, bits, time, keep_going, across, ways };
        Task::report(request, battery::run, shown).saving(state_file)
    }
}
