//! Ours and the peers, timed in turn in one run.

mod case;
mod generators;
mod plain;
mod timing;
mod variates;

use std::process::Command;

use anyhow::{Result, ensure};
pub use case::{Case, LENGTH};
use prng_core::simd;

/// The cases that fill whole slices.
pub fn fills() -> impl Iterator<Item = Case> {
    [generators::fills(), variates::fills(), variates::awkward_fills()].into_iter().flatten()
}

/// The processor's name, where the system tells it.
pub fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = info
        .lines()
        .find(|line| line.starts_with("model name"))
        .and_then(|line| line.split_once(": "));
    format!(
        "{}, at vector level {}",
        name.map_or(std::env::consts::ARCH, |(_, name)| name),
        simd::level()
    )
}

/// Every table, in Markdown, or just the rows whose name holds `only`.
pub fn report(only: Option<&str>) -> Result<String> {
    let mut text = format!("On {}. Times are nanoseconds a value.\n\n", processor());
    text += &timing::tables(only.unwrap_or_default())?;
    if only.is_none() {
        text += &python_peers()?;
    }
    Ok(text)
}

/// The comparison with NumPy and SciPy, where they are installed.
fn python_peers() -> Result<String> {
    let has_peers = Command::new("python3").args(["-c", "import numpy, scipy"]).output();
    if !has_peers.is_ok_and(|output| output.status.success()) {
        return Ok(
            "Python with NumPy and SciPy was not found, so they and the whole jobs are left out.\n"
                .into(),
        );
    }
    ensure!(
        crate::cargo().args(["build", "--release", "--quiet"]).status()?.success(),
        "rng did not build"
    );
    let rng = std::env::current_exe()?.with_file_name("rng");
    let output =
        Command::new("python3").arg(crate::root().join("xtask/peers.py")).arg(rng).output()?;
    ensure!(
        output.status.success(),
        "peers.py failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?)
}
