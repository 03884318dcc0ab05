//! The numbers that a job examines: a file's, or a generator's.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::Env;
use crate::generators::{Choice, Source};
use rng_data::{ReadOptions, printable};

const DEFAULT_COUNT: u64 = 10_000;

/// Where a job's numbers come from: a generator if one is chosen, and else a file.
#[derive(Clone, Debug, Default)]
pub struct DataRequest {
    /// Standard input, if there is neither this nor a generator.
    pub file: Option<PathBuf>,
    pub read: ReadOptions,
    pub generator: Option<String>,
    pub choice: Choice,
}

pub(super) struct Data {
    pub values: Vec<f64>,
    /// Where they came from, for a title.
    pub origin: String,
    /// The header of their column.
    pub column: Option<String>,
}

impl DataRequest {
    /// The generator that the flags choose, if they choose one.
    pub(super) fn source(&self, dimensions: Option<usize>, env: &Env) -> Result<Option<Source>> {
        if !self.choice.uses_generator(self.generator.as_deref())? {
            return Ok(None);
        }
        ensure!(self.file.is_none(), "give a file or --gen, but not both");
        self.choice.open_uniforms(self.generator.as_deref(), dimensions, env).map(Some)
    }

    pub(super) fn count(&self) -> Result<u64> {
        ensure!(self.choice.count != Some(0), "-n must be at least 1");
        Ok(self.choice.count.unwrap_or(DEFAULT_COUNT))
    }

    pub(super) fn load(&self, dimensions: Option<usize>, env: &Env) -> Result<Data> {
        if let Some(mut source) = self.source(dimensions, env)? {
            // Without -n, a table of digits gives all that it has.
            let all = source.engine.remaining().filter(|_| self.choice.count.is_none());
            let values = source.uniforms(all.unwrap_or(self.count()?))?;
            self.choice.save(&source, env)?;
            return Ok(Data { values, origin: source.label, column: None });
        }
        ensure!(
            self.choice.count.is_none(),
            "-n counts a generator's values; add --gen GEN, or leave it out to read the whole file"
        );
        let file = self.file.as_deref();
        let loaded = env.read_numbers(file, &self.read)?;
        Ok(Data { values: loaded.data, origin: origin(file), column: loaded.column })
    }
}

pub(super) fn origin(file: Option<&Path>) -> String {
    let named = file.filter(|&path| path != Path::new("-"));
    named.map_or("standard input".into(), |path| printable(&path.display().to_string()))
}
