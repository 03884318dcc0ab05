//! The numbers that a command examines: a file's, or a generator's.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::Console;
use crate::generators::{Choice, Source};
use crate::input::{ReadOptions, printable};

const DEFAULT_COUNT: u64 = 10_000;

#[derive(Debug, clap::Args)]
pub(super) struct DataArgs {
    #[command(flatten, next_help_heading = "Reading a file")]
    pub read: ReadOptions,
    /// Use this generator's uniforms in place of a file
    #[arg(long = "gen", value_name = "GEN", help_heading = "Choosing the numbers")]
    pub generator: Option<String>,
    #[command(flatten)]
    pub choice: Choice,
}

pub(super) struct Data {
    pub values: Vec<f64>,
    /// Where they came from, for a title.
    pub origin: String,
    /// The header of their column.
    pub column: Option<String>,
    pub notes: Vec<String>,
}

impl DataArgs {
    /// The generator that the flags choose, if they choose one.
    pub(super) fn source(
        &self,
        file: Option<&Path>,
        dimensions: Option<usize>,
        console: &mut Console,
    ) -> Result<Option<Source>> {
        if !self.choice.uses_generator(self.generator.as_deref())? {
            return Ok(None);
        }
        ensure!(file.is_none(), "give a file or --gen, but not both");
        self.choice.open_uniforms(self.generator.as_deref(), dimensions, console).map(Some)
    }

    pub(super) fn count(&self) -> Result<u64> {
        ensure!(self.choice.count != Some(0), "-n must be at least 1");
        Ok(self.choice.count.unwrap_or(DEFAULT_COUNT))
    }

    pub(super) fn load(
        &self,
        file: Option<&Path>,
        dimensions: Option<usize>,
        console: &mut Console,
    ) -> Result<Data> {
        if let Some(mut source) = self.source(file, dimensions, console)? {
            // Without -n, a table of digits gives all that it has.
            let all = source.engine.remaining().filter(|_| self.choice.count.is_none());
            let values = source.uniforms(all.unwrap_or(self.count()?))?;
            self.choice.save(&source)?;
            return Ok(Data { values, origin: source.label, column: None, notes: Vec::new() });
        }
        ensure!(
            self.choice.count.is_none(),
            "-n counts a generator's values; add --gen GEN, or leave it out to read the whole file"
        );
        let loaded = console.read_numbers(file, &self.read)?;
        Ok(Data {
            values: loaded.data,
            origin: origin(file),
            column: loaded.column,
            notes: loaded.notes,
        })
    }
}

pub(super) fn origin(file: Option<&Path>) -> String {
    let named = file.filter(|&path| path != Path::new("-"));
    named.map_or("standard input".into(), |path| printable(&path.display().to_string()))
}
