//! Removing drafts when a signal ends the process.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static OWNS_PROCESS: AtomicBool = AtomicBool::new(false);

/// Allows signals to be handled, which only the command's own process should do.
pub(crate) fn allow() {
    OWNS_PROCESS.store(true, Ordering::Relaxed);
}

/// While this lives, a fatal signal removes a file.
pub(crate) struct Watched(PathBuf);

impl Watched {
    pub(crate) fn new(path: &Path) -> Self {
        static LISTENING: Once = Once::new();
        if OWNS_PROCESS.load(Ordering::Relaxed) {
            LISTENING.call_once(listen);
        }
        drafts().push(path.into());
        Self(path.into())
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        drafts().retain(|path| *path != self.0);
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(unix)]
fn listen() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};

    // What `nohup` or a shell has set to be ignored stays so. Only Linux says which those are.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask
        .and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(1 << (SIGHUP - 1));
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ]
        .into_iter()
        .filter(move |signal| ignored >> (signal - 1) & 1 == 0);

    // The thread itself takes the signals over, so they stay as they were if it cannot start.
    let (started, wait) = std::sync::mpsc::channel::<()>();
    let _ = std::thread::Builder::new().spawn(move || {
        let signals = signal_hook::iterator::Signals::new(fatal);
        drop(started);
        if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
            let drafts = drafts();
            drafts.iter().for_each(|path| drop(std::fs::remove_file(path)));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let _ = wait.recv();
}

#[cfg(not(unix))]
fn listen() {}
