//! Files that are held in memory, for a front end that has no disk.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::console::lock;

/// Files by name. A clone shares them.
#[derive(Clone, Debug, Default)]
pub struct Folder(Arc<Mutex<BTreeMap<PathBuf, Arc<[u8]>>>>);

impl Folder {
    /// A file's bytes.
    pub fn read(&self, name: &Path) -> io::Result<Arc<[u8]>> {
        let file = lock(&self.0).get(name).cloned();
        file.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "there is no such file here"))
    }

    /// Adds or replaces a file.
    pub fn write(&self, name: &Path, bytes: &[u8]) {
        lock(&self.0).insert(name.into(), bytes.into());
    }

    /// Every file, in the order of the names.
    pub fn files(&self) -> BTreeMap<PathBuf, Arc<[u8]>> {
        lock(&self.0).clone()
    }
}

/// Bytes that are written to memory, up to a limit, since some output has no end.
#[derive(Debug, Default)]
pub struct Buffer(pub Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const MEGABYTES: usize = 256;
        if self.0.len() + bytes.len() > MEGABYTES << 20 {
            let advice = format!("at most {MEGABYTES} MB can be held here; ask for fewer with -n");
            return Err(io::Error::other(advice));
        }
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
