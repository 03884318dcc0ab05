//! The flags that choose which numbers, and the source that they give.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use num_bigint::BigInt;
use prng_core::{Entropy, Generator, Steps, Uniforms};
use prng_lcg::Lcg;

use super::catalogue::{DEFAULT, Entry, Family};
use super::engine::Engine;
use super::setup::{Seed, Setup};
use super::state_file::Saved;
use crate::Console;
use crate::syntax::{self, Name, Parameters, narrow};

/// The most uniforms that a skip may step through, which takes some seconds.
const MAX_STEPPED: f64 = 5e8;

/// Where a generator starts.
#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Choosing the numbers")]
pub(crate) struct Start {
    /// The seed, as the generator defines it, or `random` [default: fixed, mostly 1]
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    seed: Option<String>,
    /// The state words, in place of a seed
    #[arg(long, value_name = "W,W,…", value_delimiter = ',', value_parser = syntax::integer, allow_hyphen_values = true, conflicts_with = "seed")]
    state: Option<Vec<BigInt>>,
    /// Go on from a file written by --save-state
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "state"])]
    load_state: Option<PathBuf>,
}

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

/// A generator, ready to draw from.
pub(crate) struct Source {
    pub entry: &'static Entry,
    /// Its name with its parameters.
    pub label: String,
    pub engine: Box<dyn Engine>,
    /// The coordinates of a quasi-random point; else 1.
    pub dimensions: usize,
    pub spare_normal: Option<f64>,
    pub was_loaded: bool,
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

impl Start {
    /// The generator of this name, or else that of the saved state, or else the default.
    pub(crate) fn open(
        &self,
        name: Option<&str>,
        dimensions: Option<usize>,
        console: &mut Console,
    ) -> Result<Source> {
        let saved =
            self.load_state.as_deref().map(|path| Saved::read(path, console)).transpose()?;
        let name =
            Name::parse(name.or(saved.as_ref().map(|saved| &*saved.generator)).unwrap_or(DEFAULT))?;
        let entry = Entry::find(&name.name)?;
        let dimensions = match entry.family {
            Family::QuasiRandom => {
                dimensions.or(saved.as_ref().map(|saved| saved.dimensions)).unwrap_or(1)
            }
            _ => 1,
        };
        let mut source = self.build(entry, &name, dimensions, console).context(entry.name)?;
        if let Some(saved) = saved {
            let (generator, label) = (&saved.generator, &source.label);
            // A table may have been moved, so only its name must match.
            let is_same =
                generator == label || (entry.name == "table" && generator.starts_with("table"));
            ensure!(
                is_same,
                "the saved state is of {generator}, not {label}; leave the generator out"
            );
            ensure!(
                saved.dimensions == dimensions,
                "the saved state has {} dimension(s), not {dimensions}",
                saved.dimensions
            );
            source.engine.set_state(&saved.state).context("the saved state")?;
            source.engine.set_spare(saved.spare);
            (source.spare_normal, source.was_loaded) = (saved.spare_normal, true);
        }
        if let Some(lcg) = source.engine.as_any().downcast_ref::<Lcg>() {
            let is_dead = entry.name == "randu" && lcg.x() == 0;
            ensure!(
                !is_dead,
                "randu: the state is zero, and would stay zero for ever; give an odd one"
            );
        }
        Ok(source)
    }

    fn build(
        &self,
        entry: &'static Entry,
        name: &Name,
        dimensions: usize,
        console: &mut Console,
    ) -> Result<Source> {
        let seed = match self.seed.as_deref() {
            None => Seed::Default,
            Some(word) if word.eq_ignore_ascii_case("random") => {
                Seed::Random(Entropy::new()?.next_int())
            }
            Some(number) => Seed::Given(syntax::integer(number).context("--seed")?),
        };
        let parameters = Parameters::new(name, entry.parameters)?;
        let mut setup = Setup {
            parameters,
            console,
            seed,
            used_seed: None,
            state: self.state.clone(),
            dimensions,
        };
        let mut engine = (entry.build)(&mut setup)?;
        ensure!(
            self.seed.is_none() || setup.used_seed.is_some(),
            "it takes no seed; leave --seed out"
        );
        if let (Seed::Random(_), Some(seed)) = (&setup.seed, &setup.used_seed) {
            setup.console.note(format_args!("to repeat this run, use --seed {seed}"));
        }
        if let Some(words) = &setup.state {
            let words = words.iter().map(|word| narrow("a state word", word, 0, u64::MAX));
            engine.set_state(&words.collect::<Result<Vec<_>>>()?)?;
        }
        let label = setup.parameters.label();
        Ok(Source { entry, label, engine, dimensions, spare_normal: None, was_loaded: false })
    }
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

impl Source {
    /// The next `count` uniforms, held in memory.
    pub(crate) fn uniforms(&mut self, count: u64) -> Result<Vec<f64>> {
        let count = usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(self.dimensions);
        let mut values = crate::input::room_for(count)?;
        values.resize(count, 0.0);
        self.engine.fill_uniforms(&mut values);
        self.engine.status()?;
        Ok(values)
    }
}
