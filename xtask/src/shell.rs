//! Runs command lines in this process, so that they need no installed `rng`.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs, io};

use anyhow::{Result, anyhow};
use rng_web::shell::{self, Ran};

/// The folder that commands run in: beside this program, with a copy of the docs' data files.
pub fn scratch() -> Result<&'static Path> {
    static FOLDER: LazyLock<io::Result<PathBuf>> = LazyLock::new(|| {
        let folder = env::current_exe()?.with_extension("scratch");
        fs::create_dir_all(&folder)?;
        for entry in fs::read_dir(crate::root().join("docs/data"))? {
            let entry = entry?;
            // Another process may be reading it, so it is replaced only if it differs.
            let (copy, bytes) = (folder.join(entry.file_name()), fs::read(entry.path())?);
            if fs::read(&copy).ok().as_ref() != Some(&bytes) {
                fs::write(copy, bytes)?;
            }
        }
        env::set_current_dir(&folder)?;
        Ok(folder)
    });
    FOLDER.as_deref().map_err(|error| anyhow!("cannot set up a folder to run in: {error}"))
}

/// Runs one command line.
pub fn run(line: &str) -> Result<Ran> {
    scratch()?;
    shell::run(line, None)
}

/// The JSON that a command line prints.
pub fn json(line: &str) -> Result<serde_json::Value> {
    let ran = run(line)?;
    serde_json::from_slice(&ran.output)
        .map_err(|_| anyhow!("`{line}` printed {}", ran.transcript()))
}
