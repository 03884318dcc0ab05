//! `rng sample`.

use std::path::PathBuf;

use rng_kit::distributions::Method;
use rng_kit::jobs::sample;
use rng_kit::{Format, syntax};
use variates::quasi::MAX_DIMENSIONS;

use super::{Task, Values};
use crate::flags::{ChoiceArgs, ReadArgs, named};

/// Variates of a distribution, or a table of several
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng sample exponential:mean=20 -n 5
  rng sample normal:mean=100,sd=15 --method polar -n 2 --explain
  rng sample 'mixture(weights=[0.1,0.9], of=[uniform(min=-20,max=0), exponential(mean=20)])'
  rng sample triangular:min=1,mode=2,max=6 --uniforms 0.25,0.9 --explain
  rng sample gap=exponential:mean=5 work=gamma:shape=2,scale=3 --correlation gap,work=0.4 --latin
  rng sample 'arrivals(rates=[1,0,4],width=2)' --until 6")]
pub(crate) struct Args {
    /// The distribution, or NAME=DIST for each column; see `rng list distributions`
    #[arg(value_name = "DIST", id = "dist", required = true)]
    columns: Vec<String>,
    /// The rank correlation of two columns; may be repeated
    #[arg(long, value_name = "A,B=R")]
    correlation: Vec<String>,
    /// Make the rows a Latin hypercube: each column has one value in each of N equal strata
    #[arg(long)]
    latin: bool,
    /// Give arrivals up to this time, in place of -n
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    until: Option<f64>,
    /// The source of uniforms [default: xoshiro256pp]
    #[arg(long = "gen", value_name = "GEN")]
    generator: Option<String>,
    /// How to turn uniforms into variates [default: inverse; for a sum, convolution]
    #[arg(long, value_parser = named::<Method>(), ignore_case = true)]
    method: Option<Method>,
    /// Use 1 − u for each uniform u
    #[arg(long)]
    antithetic: bool,
    /// Use these uniforms until they run out: a file, - for standard input, or 0.13,0.04,…
    #[arg(long, value_name = "FILE|U,U,…", conflicts_with_all = ["generator", "seed", "state", "load_state", "save_state", "stream", "substream"])]
    uniforms: Option<PathBuf>,
    /// How to write the values [default: text, CSV for a table, or what -o's extension names]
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
        let has_count =
            self.choice.count.is_some() || self.uniforms.is_some() || self.until.is_some();
        let values =
            Values { format: self.format, explain: self.explain, has_count, expects_input: true };
        let state_file = self.choice.save_state.clone();
        Task::values(values, move |format, env, out| {
            let request = sample::Request {
                columns: self.columns,
                correlations: self.correlation,
                latin: self.latin,
                until: self.until,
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
