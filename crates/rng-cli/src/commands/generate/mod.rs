//! `rng generate`.

mod draw;
mod explain;

use anyhow::{Result, bail, ensure};
use prng_core::Uniforms;

use self::draw::{Draw, Drawer};
use super::DEFAULT_COUNT;
use crate::generators::{Choice, Family, Source};
use crate::output::{self, Encoder, Format, Job};
use crate::{Console, syntax};

/// Numbers from a generator
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng generate -n 5
  rng generate lcg:a=17,c=43,m=100 --seed 27 -n 5 --explain
  rng generate python --seed 42 --draw range:1:6 -n 3
  rng generate mrg32k3a --stream 7 -n 3
  rng generate sobol --dimensions 2 -n 4")]
pub(crate) struct Args {
    /// The generator; see `rng list generators` [default: xoshiro256pp]
    #[arg(value_name = "GEN", id = "generator")]
    generator: Option<String>,
    /// uniform, int (the native output), range:LO:HI, normal, exponential or shuffle:N
    #[arg(long, value_name = "D", default_value = "uniform", value_parser = Draw::parse)]
    draw: Draw,
    /// How to write the values
    #[arg(long, value_name = "F", default_value = "text", ignore_case = true)]
    format: Format,
    /// The coordinates of a quasi-random point
    #[arg(long, value_name = "D", value_parser = syntax::count_in::<1, { variates::quasi::MAX_DIMENSIONS }>)]
    dimensions: Option<usize>,
    /// Show each step as it is done by hand
    #[arg(long, conflicts_with = "format")]
    explain: bool,
    #[command(flatten)]
    choice: Choice,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<()> {
    let mut source = args.choice.open(args.generator.as_deref(), args.dimensions, console)?;
    check_offered(&source, args.draw)?;
    // Any generator's uniforms can be laid out as points.
    let width = args.dimensions.unwrap_or(source.dimensions);
    let is_shuffle = matches!(args.draw, Draw::Shuffle(_));
    ensure!(width == 1 || !is_shuffle, "--dimensions does not apply to a shuffle");
    let results = match args.choice.count {
        None if is_shuffle => Some(1),
        None if args.format == Format::Raw => None,
        count => count.or(Some(DEFAULT_COUNT)),
    };
    let wants_words = args.format == Format::Raw && args.draw == Draw::Int;
    let stride = args.draw.stride(&source, wants_words, width as u64);
    let stepped = args.choice.jump(&mut source, stride, results, console)?;
    let (rows_each, remaining) = (args.draw.values_per_result(), source.engine.remaining());
    let mut drawer = Drawer::new(&mut source, args.draw, wants_words)?;
    output::discard(&mut drawer, stepped * rows_each * width as u64)?;

    // A table gives what it has before it reports its end.
    let takes_one =
        matches!(args.draw, Draw::Uniform | Draw::Int | Draw::Normal | Draw::Exponential)
            && !wants_words;
    let available =
        remaining.filter(|_| takes_one).map(|left| (left / width as u64).saturating_sub(stepped));
    let given = available.map(|available| available.min(results.unwrap_or(u64::MAX))).or(results);
    let rows = given.map(|given| given.saturating_mul(rows_each));
    if args.explain {
        let first = args.choice.skip.unwrap_or(0);
        console.print(&explain::steps(
            &mut drawer,
            first,
            rows.unwrap_or(DEFAULT_COUNT),
            width,
        )?)?;
    } else {
        let encoder = Encoder::new(args.format, drawer.kind(), width)?;
        let inverse = drawer.inverse();
        Job { producer: &mut drawer, inverse: inverse.as_deref(), encoder, rows }.run(console)?;
    }
    args.choice.save(&source)?;
    if let (Some(given), true) = (given, given != results) {
        let message = format!("the table has run out after {given} values");
        ensure!(args.choice.count.is_none(), "{message}; ask for no more than that with -n");
        console.note(message);
    }
    Ok(())
}

fn check_offered(source: &Source, draw: Draw) -> Result<()> {
    let (entry, name) = (source.entry, source.entry.name);
    if entry.offers(draw.name()) {
        return Ok(());
    }
    let (offered, instead) = (entry.draws, draw.as_distribution());
    let whose = match entry.family {
        Family::Platform => {
            format!(
                "{name}'s own {} draw is not reproduced here (--draw takes {offered})",
                draw.name()
            )
        }
        _ => format!("{name} gives only uniforms"),
    };
    bail!(
        "{whose}; `rng sample {instead} --gen {name}` applies this project's method to its uniforms"
    );
}
