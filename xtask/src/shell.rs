//! Runs a command line as a shell would, but in this process, so that it needs no installed `rng`.
//!
//! It knows `rng`, `echo`, `cat`, `head -N` and `tail -N`, joined by `|` and ended by `> FILE`.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs, io};

use anyhow::{Result, anyhow, bail};
use rng_cli::Console;

/// What a command line did.
#[derive(Debug, Default)]
pub struct Ran {
    /// Its standard output.
    pub output: Vec<u8>,
    /// Its standard error.
    pub errors: Vec<u8>,
    /// The greatest exit status of its parts.
    pub status: u8,
}

impl Ran {
    /// All that a terminal would show.
    pub fn transcript(&self) -> String {
        let (errors, output) =
            (String::from_utf8_lossy(&self.errors), String::from_utf8_lossy(&self.output));
        if self.status == 2 {
            (output + errors).into_owned()
        } else {
            (errors + output).into_owned()
        }
    }
}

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
    let words = shell_words::split(line)?;
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let (pipeline, file) = match &words[..] {
        [pipeline @ .., ">", file] => (pipeline, Some(file)),
        pipeline => (pipeline, None),
    };
    let mut ran = Ran::default();
    for stage in pipeline.split(|&word| word == "|") {
        let input = std::mem::take(&mut ran.output);
        let lines: Vec<&[u8]> = input.split_inclusive(|&byte| byte == b'\n').collect();
        let count =
            |flag: &str| flag.trim_start_matches('-').parse().map(|count| lines.len().min(count));
        match stage {
            ["rng", ..] => {
                let mut input = &input[..];
                let status =
                    rng_cli::run(stage, Console::new(&mut input, &mut ran.output, &mut ran.errors));
                ran.status = ran.status.max(status);
            }
            ["echo", words @ ..] => ran.output = (words.join(" ") + "\n").into(),
            ["cat", file] => ran.output = fs::read(file)?,
            ["head", flag] => ran.output = lines[..count(flag)?].concat(),
            ["tail", flag] => ran.output = lines[lines.len() - count(flag)?..].concat(),
            _ => bail!("cannot run {stage:?} in `{line}`"),
        }
    }
    if let Some(file) = file {
        fs::write(file, std::mem::take(&mut ran.output))?;
    }
    Ok(ran)
}

/// The JSON that a command line prints.
pub fn json(line: &str) -> Result<serde_json::Value> {
    let ran = run(line)?;
    serde_json::from_slice(&ran.output)
        .map_err(|_| anyhow!("`{line}` printed {}", ran.transcript()))
}
