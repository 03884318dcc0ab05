//! `rng sample`.

use std::path::PathBuf;

use rng_kit::distributions::Method;
use rng_kit::jobs::sample;
use rng_kit::{Format, syntax};
use variates::quasi::MAX_DIMENSIONS;

use super::{Task, Values};
use crate::flags::{ChoiceArgs, ReadArgs, named};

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
    #[arg(long, value_parser = named::<Method>(), ignore_case = true)]
    method: Option<Method>,
    /// Use 1 − u for each uniform u
    #[arg(long)]
    antithetic: bool,
    /// Use the uniforms in this file (- for standard input) until they run out
    #[arg(long, value_name = "FILE", conflicts_with_all = ["generator", "seed", "state", "load_state", "save_state", "stream", "substream"])]
    uniforms: Option<PathBuf>,
    /// How to write the values [default: text, or what -o's extension names]
    #[arg(long, value_name = "F", value_parser = named::<Format>(), ignore_case = true)]
    format: Option<Format>,
    /// Variates on each line; from a quasi-random source, those of one point
    #[arg(long, value_name = "D", default_value = "1", value_parser = syntax::count_in::<1, { MAX_DIMENSIONS }>)]
    dimensions: usize,
    /// Show each uniform and what is done with it
    #[arg(long, conflicts_with = "format")]
    explain: bool,
    #[command(flatten)]
    choice: ChoiceArgs,
    #[command(flatten, next_help_heading = "Reading --uniforms")]
    read: ReadArgs,
}

impl Args {
    pub(crate) fn task(self) -> Task {
        let has_count = self.choice.count.is_some() || self.uniforms.is_some();
        let values =
            Values { format: self.format, explain: self.explain, has_count, expects_input: true };
        let state_file = self.choice.save_state.clone();
        Task::values(values, move |format, env, out| {
            let request = sample::Request {
                distribution: self.distribution,
                generator: self.generator,
                choice: self.choice.into(),
                method: self.method,
                antithetic: self.antithetic,
                uniforms: self.uniforms,
                read: self.read.into(),
                dimensions: self.dimensions,
                format,
                explain: self.explain,
            };
            sample::run(&request, env, out)
        })
        .saving(state_file)
    }
}
