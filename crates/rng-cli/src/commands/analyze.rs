//! `rng analyze`.

use rng_kit::View;
use rng_kit::jobs::analyze;

use super::{Shown, Task};
use crate::flags::StartArgs;

/// A generator's period, tail, full-period conditions, bad seeds and lattice
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng analyze lcg:a=17,c=43,m=100 --seed 27
  rng analyze randu --explain
  rng analyze midsquare:digits=4 --seed 1234
  rng analyze 'tausworthe(lags=[3,4],bits=4)' --state 1,1,0,1")]
pub(crate) struct Args {
    /// The generator; see `rng list generators`
    #[arg(value_name = "GEN", id = "generator", required_unless_present = "load_state")]
    generator: Option<String>,
    /// Show the reasoning
    #[arg(long)]
    explain: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    start: StartArgs,
}

impl Args {
    pub(crate) fn task(self) -> Task {
        let shown = Shown {
            json: self.json,
            view: View { explain: self.explain, ..View::default() },
            ..Shown::default()
        };
        let request = analyze::Request { generator: self.generator, start: self.start.into() };
        Task::report(request, analyze::run, shown)
    }
}
