//! `rng fit`.

use std::path::PathBuf;

use rng_kit::jobs::fit;

use super::{Shown, Task};
use crate::flags::ReadArgs;

/// Which distribution fits this data
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng sample gamma:shape=2.5,scale=4 -n 300 | rng fit
  rng sample poisson:mean=3 -n 100 | rng fit --dist poisson --json")]
pub(crate) struct Args {
    /// The data [default: standard input]
    file: Option<PathBuf>,
    /// Fit this family alone
    #[arg(long, value_name = "NAME")]
    dist: Option<String>,
    /// The level at which a fit counts as rejected
    #[arg(long, value_name = "A", default_value = "0.05", allow_negative_numbers = true)]
    alpha: f64,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Reading a file")]
    read: ReadArgs,
}

impl Args {
    pub(crate) fn task(self) -> Task {
        let request = fit::Request {
            file: self.file,
            read: self.read.into(),
            dist: self.dist,
            alpha: self.alpha,
        };
        Task::report(request, fit::run, Shown { json: self.json, ..Shown::default() })
    }
}
