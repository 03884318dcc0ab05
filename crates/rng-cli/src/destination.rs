//! Writing a file so that a failure never spoils the one that was there.

use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::path::Path;

use anyhow::Result;

/// Writes beside `path`, and moves the result into place once it is whole.
pub(crate) fn replace(path: &Path, write: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    blame(try_replace(path, write), path.display())
}

/// Names the destination in a failure to write. Other failures pass unchanged.
pub(crate) fn blame(result: Result<()>, name: impl Display) -> Result<()> {
    result.map_err(|error| match error.is::<io::Error>() {
        true => error.context(format!("cannot write {name}")),
        false => error,
    })
}

fn try_replace(path: &Path, write: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let existing = fs::metadata(path).ok();
    if let Some(metadata) = &existing {
        // Opening it shows whether it may be written, which a rename would not ask.
        let mut file = File::options().write(true).open(path)?;
        if !metadata.is_file() {
            return write(&mut file);
        }
    }
    // A link is followed, and not replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new()
        .prefix(".rng-")
        .make_in(folder, |draft| File::create_new(draft))?;
    write(draft.as_file_mut())?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}
