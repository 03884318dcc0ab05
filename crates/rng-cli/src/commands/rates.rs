//! `rng rates`.

use std::path::PathBuf;

use rng_kit::jobs::rates::{self, Period};

use super::{Shown, Task};
use crate::flags::{ReadArgs, named};
use crate::form::Form;

/// Arrival rates through the day or the week, from a log of timestamps
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng rates calls.csv --unit hours
  rng rates calls.csv --column started --every 30m --unit minutes --json

-o FILE.svg writes the picture, and -o FILE.html a page.")]
pub(crate) struct Args {
    /// The log [default: standard input]
    file: Option<PathBuf>,
    /// The time after which the rates repeat
    #[arg(long, default_value = "day", value_parser = named::<Period>(), ignore_case = true)]
    period: Period,
    /// How long each rate holds, such as 30m, 1h or 1d
    #[arg(long, value_name = "TIME", default_value = "1h")]
    every: String,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Reading a file")]
    read: ReadArgs,
}

impl Args {
    pub(crate) fn task(self) -> Task {
        let Self { file, period, every, json, read } = self;
        let shown = Shown { json, forms: &[Form::Html, Form::Svg], ..Shown::default() };
        Task::report(rates::Request { file, read: read.into(), period, every }, rates::run, shown)
    }
}
