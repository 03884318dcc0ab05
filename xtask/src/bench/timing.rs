//! The tables of the cases that run in this process.

use std::fmt::Write;
use std::time::{Duration, Instant};

use anyhow::Result;
use prng_core::simd::{self, Level};

use super::case::{Case, LENGTH};
use super::{generators, variates};

/// Neighbours slow a shared machine for a while at a time, so the least of many short rounds counts.
const ROUNDS: usize = 150;
const ROUND: Duration = Duration::from_micros(600);

/// The tables in Markdown, with just the rows whose name or title holds `only`.
pub(super) fn tables(only: &str) -> Result<String> {
    let mut levels: Vec<Level> =
        simd::available().filter(|&level| level <= simd::level()).collect();
    levels.reverse();
    let widest = &levels[..1];
    let mut text = String::new();
    for (title, mut cases, levels) in [
        ("generators, fill of 4,096", generators::fills(), &levels[..]),
        ("generators, one at a time", generators::singles(), widest),
        ("variates, fill of 4,096", variates::fills(), &levels),
        ("no formula to invert, fill of 4,096", variates::awkward_fills(), &levels),
        ("variates, one at a time", variates::singles(), widest),
        ("new parameters at every draw", variates::fresh(), widest),
    ] {
        cases.retain(|case| title.contains(only) || case.name.contains(only));
        if !cases.is_empty() {
            text += &table(title, cases, levels)?;
        }
    }
    simd::set_ceiling(levels[0]);
    Ok(text)
}

fn table(title: &str, cases: Vec<Case>, levels: &[Level]) -> Result<String> {
    let columns: String = levels.iter().map(|level| format!(" {level} | ratio |")).collect();
    let mut text = format!(
        "| {title} | peer | its time |{columns}\n|---|---|--:|{}\n",
        "--:|--:|".repeat(levels.len())
    );
    for mut case in cases {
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
