//! `rng analyze`.

mod findings;
mod render;

use anyhow::Result;

pub(super) use self::findings::{as_lcg, cycle};
use crate::Console;
use crate::generators::Start;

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
    #[arg(long, conflicts_with = "json")]
    explain: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    start: Start,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<()> {
    let source = args.start.open(args.generator.as_deref(), None, console)?;
    let findings = findings::Findings::of(&source)?;
    if args.json {
        return console.print_json(&render::json(&source, &findings));
    }
    console.print(&render::text(&source, &findings, args.explain))
}
