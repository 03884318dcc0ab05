//! The flags that say where a generator starts.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use num_bigint::BigInt;
use prng_core::{Entropy, Generator};
use prng_lcg::Lcg;

use super::Source;
use super::catalogue::{DEFAULT, Entry, Family};
use super::setup::{Seed, Setup};
use super::state_file::Saved;
use crate::Console;
use crate::syntax::{self, Name, Parameters, narrow};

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
    pub(super) load_state: Option<PathBuf>,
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
