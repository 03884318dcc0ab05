//! `rng sample`.

mod explain;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use prng_core::{Antithetic, Replay, Steps, Uniforms};
use variates::method::{Cost, Sampler};

use super::DEFAULT_COUNT;
use crate::Console;
use crate::distributions::{Method, Model};
use crate::generators::{Choice, Family, Source, Stride};
use crate::input::ReadOptions;
use crate::output::{self, Encoder, Format, Job, Kind};
use crate::syntax::{self, Name};

/// Variates of a distribution
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng sample exponential:mean=20 -n 5
  rng sample normal:mean=100,sd=15 --method polar -n 2 --explain
  rng sample 'mixture(weights=[0.1,0.9], of=[uniform(min=-20,max=0), exponential(mean=20)])'
  echo 0.25 0.9 | rng sample triangular:min=1,mode=2,max=6 --uniforms - --explain")]
pub(crate) struct Args {
    /// The distribution; see `rng list distributions`
    #[arg(value_name = "DIST", id = "dist")]
    distribution: String,
    /// The source of uniforms [default: xoshiro256pp]
    #[arg(long = "gen", value_name = "GEN")]
    generator: Option<String>,
    /// How to turn uniforms into variates [default: inverse; for a sum, convolution]
    #[arg(long, ignore_case = true)]
    method: Option<Method>,
    /// Use 1 − u for each uniform u
    #[arg(long)]
    antithetic: bool,
    /// Use the uniforms in this file (- for standard input) until they run out
    #[arg(long, value_name = "FILE", conflicts_with_all = ["generator", "seed", "state", "load_state", "save_state", "stream", "substream"])]
    uniforms: Option<PathBuf>,
    /// How to write the values
    #[arg(long, value_name = "F", default_value = "text", ignore_case = true)]
    format: Format,
    /// Variates on each line; from a quasi-random source, those of one point
    #[arg(long, value_name = "D", default_value = "1", value_parser = syntax::count_in::<1, { variates::quasi::MAX_DIMENSIONS }>)]
    dimensions: usize,
    /// Show each uniform and what is done with it
    #[arg(long, conflicts_with = "format")]
    explain: bool,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten, next_help_heading = "Reading --uniforms")]
    read: ReadOptions,
}

type Supply<'a> = dyn Uniforms + Send + 'a;

/// A distribution, and the way chosen to sample it.
struct Plan {
    model: Model,
    method: Method,
    sampler: Box<dyn Sampler>,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<()> {
    let model = Model::build(&Name::parse(&args.distribution)?, Some(console))?;
    let method = args.method.unwrap_or(model.default_method());
    let mut plan = Plan { sampler: model.sampler(method)?, model, method };
    match &args.uniforms {
        Some(path) => {
            let replay = Replay::new(console.read_numbers(Some(path), &args.read)?.data)
                .context("--uniforms")?;
            from_given(args, &mut plan, replay, console)
        }
        None => from_generator(args, &mut plan, console),
    }
}

fn from_generator(args: &Args, plan: &mut Plan, console: &mut Console) -> Result<()> {
    let width = args.dimensions as u64;
    let cost = plan.sampler.cost();
    // Each uniform of a row needs an axis of its own, or the variates would be wrong.
    let axes = usize::try_from(cost.average().ceil() as u64 * width).unwrap_or(usize::MAX);
    let mut source = args.choice.open(args.generator.as_deref(), Some(axes), console)?;
    prepare(&mut source, plan, console)?;
    let rows = args.choice.count.or((args.format != Format::Raw).then_some(DEFAULT_COUNT));
    let steps = width * u64::from(source.engine.steps_per_uniform());
    let stride = match cost {
        Cost::Exactly(uniforms) => Stride::Fixed(uniforms * steps),
        _ if plan.method == Method::BoxMuller => {
            Stride::Paired { steps, is_waiting: source.spare_normal.is_some() }
        }
        _ => Stride::Varying(10.0 * cost.average() * width as f64),
    };
    let stepped = args.choice.jump(&mut source, stride, rows, console)?;
    let mut mirrored = Antithetic(&mut source.engine);
    let supply: &mut Supply = if args.antithetic { &mut mirrored } else { mirrored.0 };
    output::discard(
        &mut |block: &mut [u64]| fill(&mut plan.sampler, supply, block),
        stepped * width,
    )?;
    write(args, plan, supply, rows, console)?;
    if matches!(plan.method, Method::BoxMuller | Method::Polar) {
        source.spare_normal = plan.sampler.spare();
    }
    args.choice.save(&source)
}

fn prepare(source: &mut Source, plan: &mut Plan, console: &mut Console) -> Result<()> {
    let name = source.entry.name;
    plan.sampler.set_spare(source.spare_normal);
    if source.entry.family == Family::Platform {
        console.note(format_args!("these are this project's variates from {name}'s uniforms, not {name}'s own; see `rng generate {name} --draw`"));
    }
    if source.entry.family == Family::QuasiRandom {
        let is_fixed = matches!(plan.sampler.cost(), Cost::Exactly(_));
        ensure!(
            is_fixed,
            "{name} is quasi-random, so --method {} would give wrong variates; use inverse",
            plan.method.name()
        );
        if !source.was_loaded {
            source.engine.jump(Steps::from(source.dimensions as u128));
        }
    }
    Ok(())
}

fn from_given(args: &Args, plan: &mut Plan, replay: Replay, console: &mut Console) -> Result<()> {
    let supply = |replay| -> Box<Supply> {
        if args.antithetic { Box::new(Antithetic(replay)) } else { Box::new(replay) }
    };
    let width = args.dimensions as u64;
    let skipped = u64::try_from(args.choice.skip.unwrap_or(0)).unwrap_or(u64::MAX);
    let total = replay.remaining().unwrap_or(0);
    let variates = match plan.sampler.cost() {
        Cost::Exactly(each) => total / each,
        _ => count_variates(plan.model.sampler(plan.method)?, &mut *supply(replay.clone()))?,
    };
    let available = (variates / width).saturating_sub(skipped);
    ensure!(
        available > 0 || args.choice.count == Some(0),
        "the {total} uniform(s) ran out before a variate was made; give more"
    );
    let rows = args.choice.count.unwrap_or(available).min(available);
    let mut supply = supply(replay);
    output::discard(
        &mut |block: &mut [u64]| fill(&mut plan.sampler, &mut *supply, block),
        skipped.saturating_mul(width),
    )?;
    write(args, plan, &mut *supply, Some(rows), console)?;
    match (args.choice.count, supply.remaining()) {
        (Some(wanted), _) if wanted > rows => {
            console.note(format_args!("the uniforms ran out after {rows} of the {wanted} variates"))
        }
        (None, Some(left @ 1..)) => {
            console.note(format_args!("the last {left} uniform(s) made no variate"))
        }
        _ => {}
    }
    Ok(())
}

/// How many variates a finite supply is good for.
fn count_variates(mut sampler: Box<dyn Sampler>, supply: &mut Supply) -> Result<u64> {
    let mut count = 0;
    loop {
        match sampler.sample(supply) {
            Ok(_) => count += 1,
            Err(_) if supply.status().is_err() => return Ok(count),
            Err(error) => bail!(error),
        }
    }
}

fn fill(sampler: &mut dyn Sampler, supply: &mut Supply, block: &mut [u64]) -> Result<()> {
    Ok(sampler.fill(supply, bytemuck::cast_slice_mut(block))?)
}

fn write(
    args: &Args,
    plan: &mut Plan,
    supply: &mut Supply,
    rows: Option<u64>,
    console: &mut Console,
) -> Result<()> {
    if args.explain {
        let count = rows.unwrap_or(DEFAULT_COUNT).saturating_mul(args.dimensions as u64);
        return console.print(&explain::variates(plan, supply, count)?);
    }
    let encoder = Encoder::new(args.format, Kind::Real, args.dimensions)?;
    // Inversion is left to the threads, so that only the uniforms are drawn in turn.
    let inverse = plan.model.distribution.as_deref().filter(|_| plan.method == Method::Inverse);
    let sampler = &mut plan.sampler;
    let mut producer = |block: &mut [u64]| match inverse {
        Some(_) => {
            supply.fill_uniforms(bytemuck::cast_slice_mut(block));
            Ok(supply.status()?)
        }
        None => fill(sampler, supply, block),
    };
    Job { producer: &mut producer, inverse, encoder, rows }.run(console)
}
