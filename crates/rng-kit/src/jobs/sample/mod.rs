//! Variates of a distribution.

mod explain;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use prng_core::{Antithetic, Replay, Steps, Uniforms};
use variates::method::{Cost, Sampler};

use super::DEFAULT_COUNT;
use crate::distributions::{Method, Model};
use crate::generators::{Choice, Family, Source, Stride};
use crate::output::{self, Encoder, Format, Job, Kind};
use crate::syntax::Name;
use crate::{Env, Named, Out};
use rng_data::ReadOptions;

#[derive(Clone, Debug)]
pub struct Request {
    pub distribution: String,
    pub generator: Option<String>,
    pub choice: Choice,
    pub method: Option<Method>,
    pub antithetic: bool,
    /// A file of uniforms, in place of a generator.
    pub uniforms: Option<PathBuf>,
    pub read: ReadOptions,
    pub dimensions: usize,
    pub format: Format,
    /// Writes the steps, in place of the values.
    pub explain: bool,
}

type Supply<'a> = dyn Uniforms + Send + 'a;

/// A distribution, and the way chosen to sample it.
struct Plan {
    model: Model,
    method: Method,
    sampler: Box<dyn Sampler>,
}

pub fn run(request: &Request, env: &Env, out: &mut Out) -> Result<()> {
    let model = Model::build(&Name::parse(&request.distribution)?, env)?;
    let method = request.method.unwrap_or(model.default_method());
    let mut plan = Plan { sampler: model.sampler(method)?, model, method };
    match &request.uniforms {
        Some(path) => {
            let replay = Replay::new(env.read_numbers(Some(path), &request.read)?.data)
                .context("--uniforms")?;
            from_given(request, &mut plan, replay, env, out)
        }
        None => {
            if request.read.decimal.is_some() {
                env.note("--decimal says how --uniforms is read; to write decimal commas, use --format csv2");
            }
            from_generator(request, &mut plan, env, out)
        }
    }
}

fn from_generator(request: &Request, plan: &mut Plan, env: &Env, out: &mut Out) -> Result<()> {
    let width = request.dimensions as u64;
    let cost = plan.sampler.cost();
    // Each uniform of a row needs an axis of its own, or the variates would be wrong.
    let axes = usize::try_from(cost.average().ceil() as u64 * width).unwrap_or(usize::MAX);
    let mut source = request.choice.open(request.generator.as_deref(), Some(axes), env)?;
    prepare(&mut source, plan, env)?;
    let rows = request.choice.count.or((request.format != Format::Raw).then_some(DEFAULT_COUNT));
    let steps = width * u64::from(source.engine.steps_per_uniform());
    let stride = match cost {
        Cost::Exactly(uniforms) => Stride::Fixed(uniforms * steps),
        _ if plan.method == Method::BoxMuller => {
            Stride::Paired { steps, is_waiting: source.spare_normal.is_some() }
        }
        _ => Stride::Varying(10.0 * cost.average() * width as f64),
    };
    let stepped = request.choice.jump(&mut source, stride, rows, env)?;
    let mut mirrored = Antithetic(&mut source.engine);
    let supply: &mut Supply = if request.antithetic { &mut mirrored } else { mirrored.0 };
    output::discard(
        &mut |block: &mut [u64]| fill(&mut plan.sampler, supply, block),
        stepped * width,
    )?;
    write(request, plan, supply, rows, env, out)?;
    if matches!(plan.method, Method::BoxMuller | Method::Polar) {
        source.spare_normal = plan.sampler.spare();
    }
    request.choice.save(&source, env)
}

fn prepare(source: &mut Source, plan: &mut Plan, env: &Env) -> Result<()> {
    let name = source.entry.name;
    plan.sampler.set_spare(source.spare_normal);
    if source.entry.family == Family::Platform {
        env.note(format_args!("these are this project's variates from {name}'s uniforms, not {name}'s own; see `rng generate {name} --draw`"));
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

fn from_given(
    request: &Request,
    plan: &mut Plan,
    replay: Replay,
    env: &Env,
    out: &mut Out,
) -> Result<()> {
    let supply = |replay| -> Box<Supply> {
        if request.antithetic { Box::new(Antithetic(replay)) } else { Box::new(replay) }
    };
    let width = request.dimensions as u64;
    let skipped = u64::try_from(request.choice.skip.unwrap_or(0)).unwrap_or(u64::MAX);
    let total = replay.remaining().unwrap_or(0);
    let variates = match plan.sampler.cost() {
        Cost::Exactly(each) => total / each,
        _ => count_variates(plan.model.sampler(plan.method)?, &mut *supply(replay.clone()))?,
    };
    let available = (variates / width).saturating_sub(skipped);
    ensure!(
        available > 0 || request.choice.count == Some(0),
        "the {total} uniform(s) ran out before a variate was made; give more"
    );
    let rows = request.choice.count.unwrap_or(available).min(available);
    let mut supply = supply(replay);
    output::discard(
        &mut |block: &mut [u64]| fill(&mut plan.sampler, &mut *supply, block),
        skipped.saturating_mul(width),
    )?;
    write(request, plan, &mut *supply, Some(rows), env, out)?;
    match (request.choice.count, supply.remaining()) {
        (Some(wanted), _) if wanted > rows => {
            env.note(format_args!("the uniforms ran out after {rows} of the {wanted} variates"))
        }
        (None, Some(left @ 1..)) => {
            env.note(format_args!("the last {left} uniform(s) made no variate"))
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
    request: &Request,
    plan: &mut Plan,
    supply: &mut Supply,
    rows: Option<u64>,
    env: &Env,
    out: &mut Out,
) -> Result<()> {
    if request.explain {
        let count = rows.unwrap_or(DEFAULT_COUNT).saturating_mul(request.dimensions as u64);
        return Ok(out.write_all(explain::variates(plan, supply, count)?.as_bytes())?);
    }
    let encoder = Encoder::new(request.format, Kind::Real, request.dimensions)?;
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
    Job { producer: &mut producer, inverse, encoder, rows }.run(env, out)
}
