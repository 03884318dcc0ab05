//! The flags that choose which numbers of a generator are used.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use prng_core::{Steps, Uniforms};
use prng_lcg::Lcg;

use super::state_file::Saved;
use super::{Family, Source, Start};
use crate::Console;
use crate::syntax::{self, narrow};

/// The most uniforms that a skip may step through, which takes some seconds.
const MAX_STEPPED: f64 = 5e8;

/// Where a generator starts, how far it moves first, and where its last state goes.
#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Choosing the numbers")]
pub(crate) struct Choice {
    /// How many values
    #[arg(short = 'n', long = "count", value_name = "N", value_parser = syntax::count, allow_hyphen_values = true)]
    pub count: Option<u64>,
    #[command(flatten)]
    start: Start,
    /// Save the state at the end, to go on later
    #[arg(long, value_name = "FILE")]
    save_state: Option<PathBuf>,
    /// Drop this many results first
    #[arg(long, value_name = "K", value_parser = skip, allow_hyphen_values = true)]
    pub skip: Option<u128>,
    /// One of the streams that do not overlap, from 0
    #[arg(long, value_name = "I", value_parser = syntax::count, allow_hyphen_values = true)]
    stream: Option<u64>,
    /// A substream of that stream, from 0
    #[arg(long, value_name = "J", value_parser = syntax::count, allow_hyphen_values = true)]
    substream: Option<u64>,
}

fn skip(text: &str) -> Result<u128> {
    narrow("it", &syntax::integer(text)?, 0, u128::MAX)
}

/// How far results take a generator.
#[derive(Clone, Copy)]
pub(crate) enum Stride {
    /// Each result takes this many steps.
    Fixed(u64),
    /// Each pair of results takes twice this many, unless half of a pair is waiting.
    Paired { steps: u64, is_waiting: bool },
    /// Each takes about this many.
    Varying(f64),
}

impl Choice {
    pub(crate) fn open(
        &self,
        name: Option<&str>,
        dimensions: Option<usize>,
        console: &mut Console,
    ) -> Result<Source> {
        let mut source = self.start.open(name, dimensions, console)?;
        let (name, engine) = (source.entry.name, &mut source.engine);
        ensure!(
            self.save_state.is_none() || engine.state().is_some(),
            "{name} has no state to save"
        );
        if let Some(lcg) = engine.as_any().downcast_ref::<Lcg>() {
            lcg.analyze().warnings.iter().for_each(|warning| console.warn(warning));
        }
        let (stream, substream) = (self.stream.unwrap_or(0), self.substream.unwrap_or(0));
        if (stream, substream) != (0, 0) {
            ensure!(
                source.entry.family != Family::QuasiRandom,
                "{name} has no streams; use --skip"
            );
            engine.enter_stream(stream, substream).context(name)?;
            engine.set_spare(None);
            source.spare_normal = None;
        }
        Ok(source)
    }

    /// Whether any flag names a generator's numbers, apart from how many.
    pub(crate) fn places_a_generator(&self) -> bool {
        *self != Self { count: self.count, ..Self::default() }
    }

    /// Whether the numbers are to come from a generator, and not from a file.
    pub(crate) fn uses_generator(&self, name: Option<&str>) -> Result<bool> {
        let uses = name.is_some() || self.start.load_state.is_some();
        ensure!(
            uses || !self.places_a_generator(),
            "--seed, --skip and the like choose a generator's numbers; add --gen GEN"
        );
        Ok(uses)
    }

    /// Jumps over as much of `--skip` as it can. Returns how many results are left to step through.
    pub(crate) fn jump(
        &self,
        source: &mut Source,
        stride: Stride,
        count: Option<u64>,
        console: &mut Console,
    ) -> Result<u64> {
        let skip = self.skip.unwrap_or(0);
        let (steps, left) = match stride {
            Stride::Fixed(steps) => (steps, 0),
            // The last pair is drawn, since half of it may have to wait.
            Stride::Paired { steps, is_waiting } => {
                (steps, skip.min(if is_waiting { 2 + skip % 2 } else { skip % 2 }))
            }
            Stride::Varying(_) => (0, skip),
        };
        let each = if let Stride::Varying(average) = stride {
            average.max(1.0)
        } else {
            steps.max(1) as f64
        };
        self.warn_of_overlap(source, each * (skip as f64 + count.unwrap_or(0) as f64), console);
        let left = if source.engine.can_jump() { left } else { skip };
        let most = (MAX_STEPPED / each) as u64;
        ensure!(
            left <= most.into(),
            "--skip must be at most {most} here, since these results cannot be jumped over; use --stream"
        );
        if left < skip {
            source.engine.jump(Steps::product(skip - left, steps.into()));
        }
        Ok(left as u64)
    }

    fn warn_of_overlap(&self, source: &Source, steps: f64, console: &mut Console) {
        let Some(layout) =
            self.stream.or(self.substream).and_then(|_| source.engine.stream_layout())
        else {
            return;
        };
        let (kind, spacing) = match self.substream {
            Some(_) => ("substream", layout.substream_spacing()),
            None => ("stream", layout.stream_spacing()),
        };
        if spacing.to_u128().is_some_and(|spacing| steps > spacing as f64) {
            console.warn(format_args!("this runs into the next {kind}, which starts {spacing} steps on; use a longer generator"));
        }
    }

    /// Places a source for a command whose results are uniforms.
    pub(crate) fn open_uniforms(
        &self,
        name: Option<&str>,
        dimensions: Option<usize>,
        console: &mut Console,
    ) -> Result<Source> {
        let mut source = self.open(name, dimensions, console)?;
        let stride =
            Stride::Fixed(source.dimensions as u64 * u64::from(source.engine.steps_per_uniform()));
        for _ in 0..self.jump(&mut source, stride, self.count, console)? {
            source.engine.next_uniform();
        }
        Ok(source)
    }

    pub(crate) fn save(&self, source: &Source) -> Result<()> {
        let (Some(path), Some(state)) = (&self.save_state, source.engine.state()) else {
            return Ok(());
        };
        let Source { dimensions, spare_normal, .. } = *source;
        Saved {
            generator: source.label.clone(),
            dimensions,
            state,
            spare: source.engine.spare(),
            spare_normal,
        }
        .write(path)
    }
}
