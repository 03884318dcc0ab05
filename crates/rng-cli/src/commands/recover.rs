//! `rng recover`.

use std::path::PathBuf;

use anyhow::Result;
use num_bigint::BigInt;
use prng_core::Generator;
use prng_lcg::theory::{Recovery, recover};
use serde_json::json;

use crate::input::ReadOptions;
use crate::report::{Grid, grouped, paragraph};
use crate::{Console, syntax};

/// a, c and m of an LCG from its outputs
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng generate minstd0 --seed 2024 --draw int -n 8 | rng recover
  rng generate ansi-c --draw int -n 8 | rng recover --explain")]
pub(crate) struct Args {
    /// Consecutive whole-number outputs; ten are plenty [default: standard input]
    file: Option<PathBuf>,
    /// How many further outputs to predict
    #[arg(short = 'n', long = "count", value_name = "N", default_value = "5", value_parser = syntax::count_in::<0, 1_000_000>)]
    count: usize,
    /// Show the arithmetic
    #[arg(long, conflicts_with = "json")]
    explain: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Reading a file")]
    read: ReadOptions,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<()> {
    let loaded = console.open(args.file.as_deref())?.integers(&args.read)?;
    loaded.notes.iter().for_each(|note| console.note(note));
    let recovery = recover(&loaded.data)?;
    let (a, c, m) = (recovery.lcg.a(), recovery.lcg.c(), recovery.lcg.m());
    let mut generator = recovery.lcg.clone();
    let next: Vec<String> = (0..args.count).map(|_| generator.next_int().to_string()).collect();
    let (spec, warnings) = (format!("lcg:a={a},c={c},m={m}"), warnings(&recovery));
    if args.json {
        let [a, c, m] = [a.into(), c.into(), m].map(|number| number.to_string());
        return console.print_json(
            &json!({"a": a, "c": c, "m": m, "next": next, "spec": spec, "warnings": warnings}),
        );
    }
    let mut text = if args.explain { working(&loaded.data, &recovery) } else { String::new() };
    text += &format!(
        "All {} outputs fit x ← (a·x + c) mod m with\n\n  a = {a}\n  c = {c}\n  m = {m}\n\n",
        grouped(loaded.data.len())
    );
    text += &paragraph(&format!("Next: {}", next.join(", ")));
    text += &format!("More: rng generate {spec} --seed {} --draw int\n", recovery.lcg.x());
    text.extend(warnings.iter().map(|warning| paragraph(&format!("Warning: {warning}."))));
    console.print(&text)
}

fn warnings(recovery: &Recovery) -> Vec<String> {
    let others: Vec<_> = recovery.other_moduli.iter().map(u128::to_string).collect();
    let moduli = (!others.is_empty()).then(|| {
        format!("several LCGs fit: m may also be {}, with other predictions; more outputs would settle it", others.join(" or "))
    });
    let multipliers = (recovery.multipliers > 1).then(|| {
        format!(
            "several LCGs fit: {} multipliers give these same values for ever",
            recovery.multipliers
        )
    });
    moduli.into_iter().chain(multipliers).collect()
}

fn working(outputs: &[u64], recovery: &Recovery) -> String {
    const SHOWN: usize = 10;
    let x = &outputs[..outputs.len().min(SHOWN)];
    let t: Vec<BigInt> = x.windows(2).map(|pair| BigInt::from(pair[1]) - pair[0]).collect();
    let multiples: Vec<BigInt> = t.windows(3).map(|t| &t[2] * &t[0] - &t[1] * &t[1]).collect();
    let mut grid = Grid::new(["i", "x(i)", "t(i) = x(i+1) − x(i)", "t(i+2)·t(i) − t(i+1)²"]);
    let cell =
        |column: &[BigInt], i: usize| column.get(i).map(BigInt::to_string).unwrap_or_default();
    x.iter().enumerate().for_each(|(i, x)| {
        grid.row([i.to_string(), x.to_string(), cell(&t, i), cell(&multiples, i)])
    });
    let divisor = multiples.into_iter().fold(BigInt::ZERO, num_integer::gcd);
    let (a, c, m) = (recovery.lcg.a(), recovery.lcg.c(), recovery.lcg.m());
    let steps = [
        format!(
            "Differences obey t(i+1) ≡ a·t(i), so m divides the last column. Its greatest common divisor is {divisor}, and the least modulus that fits is {m}."
        ),
        format!(
            "a solves a·t(0) ≡ t(1) (mod m), which gives {a}. Then c ≡ x(1) − a·x(0) gives {c}."
        ),
    ];
    format!("{grid}\n{}\n", steps.map(|step| paragraph(&step)).concat())
}
