//! Ours and the peers, timed in turn in one run.

mod cases;
mod plain;

use std::fmt::Write;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
pub use cases::{Case, LENGTH, fills, singles};
use prng_core::simd::{self, Level};

/// Neighbours slow a shared machine for a while at a time, so the least of many short rounds counts.
const ROUNDS: usize = 150;
const ROUND: Duration = Duration::from_micros(600);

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
    let mut levels: Vec<Level> =
        simd::available().filter(|&level| level <= simd::level()).collect();
    levels.reverse();
    let mut text = format!("On {}. Times are nanoseconds a value.\n\n", processor());
    text += &table("fill of 4,096", fills(), only, &levels)?;
    text += &table("one at a time", singles(), only, &levels[..1])?;
    simd::set_ceiling(levels[0]);
    if only.is_none() {
        text += &python_peers()?;
    }
    Ok(text)
}

fn table(title: &str, cases: Vec<Case>, only: Option<&str>, levels: &[Level]) -> Result<String> {
    let columns: String = levels.iter().map(|level| format!(" {level} | ratio |")).collect();
    let mut text = format!(
        "| {title} | peer | its time |{columns}\n|---|---|--:|{}\n",
        "--:|--:|".repeat(levels.len())
    );
    for mut case in
        cases.into_iter().filter(|case| only.is_none_or(|only| case.name.contains(only)))
    {
        let (mut theirs, mut ours) = (f64::INFINITY, vec![f64::INFINITY; levels.len()]);
        for _ in 0..ROUNDS {
            theirs = theirs.min(round(&mut case.theirs));
            for (least, &level) in ours.iter_mut().zip(levels) {
                simd::set_ceiling(level);
                *least = least.min(round(&mut case.ours));
            }
        }
        write!(text, "| {} | {} | {theirs:.2} |", case.name, case.peer)?;
        for time in ours {
            write!(text, " {time:.2} | {:.2}× |", theirs / time)?;
        }
        text += "\n";
    }
    Ok(text + "\n")
}

fn round(work: &mut dyn FnMut()) -> f64 {
    work();
    let (start, mut calls) = (Instant::now(), 0);
    while start.elapsed() < ROUND {
        (0..4).for_each(|_| work());
        calls += 4;
    }
    start.elapsed().as_secs_f64() * 1e9 / (calls * LENGTH) as f64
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
