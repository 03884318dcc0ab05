//! Writing a file so that a failure never spoils the one that was there.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rng_kit::Out;
use tempfile::TempPath;

use crate::signals::Watched;
use crate::{Buffer, Folder};

/// A file that is being written.
pub(crate) struct Destination {
    /// As the user spelled it.
    pub name: PathBuf,
    /// Where its links lead.
    target: PathBuf,
    sink: Sink,
}

enum Sink {
    /// A device or a pipe.
    Direct(File),
    Draft(File, TempPath, Watched),
    Memory(Buffer, Folder),
}

impl Destination {
    /// A file of `folder`, or of the disk for none.
    pub(crate) fn open(name: &Path, folder: Option<&Folder>) -> Result<Self> {
        if let Some(folder) = folder {
            let sink = Sink::Memory(Buffer::default(), folder.clone());
            return Ok(Self { name: name.into(), target: name.into(), sink });
        }
        Self::try_open(name).with_context(|| format!("cannot write {}", name.display()))
    }

    fn try_open(name: &Path) -> io::Result<Self> {
        let (target, existing) = (follow_links(name)?, fs::metadata(name).ok());
        if let Some(metadata) = &existing {
            // Opening it shows whether it may be written, which a rename would not ask.
            let file = File::options().append(true).open(name)?;
            if !metadata.is_file() || is_descriptor(&target) {
                return Ok(Self { name: name.into(), target, sink: Sink::Direct(file) });
            }
        }
        let create = |path: &Path| {
            let watched = Watched::new(path);
            let mut options = File::options();
            // No one may open the draft before it has its target's permissions.
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(
                &mut options,
                if existing.is_some() { 0o600 } else { 0o666 },
            );
            Ok((options.write(true).create_new(true).open(path)?, watched))
        };
        let folder = target.parent().unwrap_or(Path::new("."));
        let ((file, watched), path) =
            tempfile::Builder::new().prefix(".rng-").make_in(folder, create)?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self { name: name.into(), target, sink: Sink::Draft(file, path, watched) })
    }

    pub(crate) fn out(&mut self) -> &mut Out<'static> {
        match &mut self.sink {
            Sink::Direct(file) | Sink::Draft(file, ..) => file,
            Sink::Memory(buffer, _) => buffer,
        }
    }

    /// Whether it is a file that [`finish`](Self::finish) replaces.
    pub(crate) fn is_file(&self) -> bool {
        !matches!(self.sink, Sink::Direct(_))
    }

    /// The file that it replaces.
    pub(crate) fn replaced(&self) -> Option<&Path> {
        self.is_file().then_some(&self.target)
    }

    /// Moves the draft into place.
    pub(crate) fn finish(self) -> Result<()> {
        match self.sink {
            Sink::Direct(_) => {}
            Sink::Draft(file, draft, _watched) => {
                #[allow(
                    clippy::drop_non_drop,
                    reason = "in WebAssembly a file has nothing to close"
                )]
                drop(file);
                let moved = draft.persist(&self.target).map_err(|failure| failure.error);
                moved.with_context(|| format!("cannot write {}", self.name.display()))?;
            }
            Sink::Memory(buffer, folder) => folder.write(&self.target, &buffer.0),
        }
        Ok(())
    }
}

/// Whether a path stands for one of a process's open files, as `/dev/stdout` does.
pub(crate) fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd")
        || (path.starts_with("/proc") && path.parent().is_some_and(|folder| folder.ends_with("fd")))
}

/// The one spelling of where `path` leads, which need not exist yet.
pub(crate) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    /// As in Linux.
    const MAX_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let is_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), is_folder) else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = fs::canonicalize(folder)?;
        path = folder.join(name);
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder.join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}
