//! `rng table`.

use anyhow::{Result, ensure};
use rng_tests::{Alpha, null};
use serde_json::{Value, json};

use crate::report::{Grid, exact, paragraph};
use crate::{Console, syntax};

/// A table of critical values or probabilities, computed afresh
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng table chi-square
  rng table chi-square --df 9,99 --alpha 0.05
  rng table ks -n 5,15
  rng table normal")]
pub(crate) struct Args {
    /// The table
    #[arg(ignore_case = true)]
    table: Kind,
    /// The columns: chances in the upper tail. For normal, print these critical values
    #[arg(long, value_name = "A,…", value_delimiter = ',')]
    alpha: Vec<f64>,
    /// The rows: degrees of freedom for chi-square, sample sizes for ks
    #[arg(short = 'n', long = "df", value_name = "N,…", value_delimiter = ',', value_parser = syntax::count_in::<1, 1_000_000_000>)]
    rows: Vec<usize>,
    /// Print one JSON document, with every digit
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Kind {
    ChiSquare,
    Ks,
    Normal,
}

struct Table {
    name: &'static str,
    title: &'static str,
    /// What the rows and the columns stand for.
    keys: [&'static str; 2],
    columns: Vec<f64>,
    rows: Vec<(f64, Vec<f64>)>,
    decimals: usize,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<()> {
    let table = match args.table {
        Kind::ChiSquare => Table {
            name: "chi-square",
            title: "Chi-square: the value that is exceeded with probability α.",
            keys: ["df", "alpha"],
            decimals: 3,
            ..critical(
                args,
                &[0.995, 0.975, 0.9, 0.5, 0.1, 0.05, 0.025, 0.01, 0.005],
                |alpha, df| null::chi_square_critical(alpha, df as u64),
            )?
        },
        Kind::Ks => critical(args, &[0.2, 0.1, 0.05, 0.02, 0.01], null::ks_critical)?,
        Kind::Normal => normal(args)?,
    };
    if args.json {
        let head = |row: f64| if table.keys[0] == "z" { json!(row) } else { json!(row as u64) };
        let rows = table
            .rows
            .iter()
            .map(|(row, values)| json!({table.keys[0]: head(*row), "values": values}));
        return console.print_json(&json!({"table": table.name, table.keys[1]: table.columns, "rows": rows.collect::<Value>()}));
    }
    let corner = format!("{} \\ {}", table.keys[0], table.keys[1]).replace("alpha", "α");
    let mut grid = Grid::new([corner].into_iter().chain(table.columns.iter().copied().map(exact)));
    for (row, values) in &table.rows {
        let label = if table.keys[0] == "z" { format!("{row:.1}") } else { row.to_string() };
        grid.row(
            [label]
                .into_iter()
                .chain(values.iter().map(|value| format!("{value:.0$}", table.decimals))),
        );
    }
    console.print(&format!("{}\n{grid}", paragraph(table.title)))
}

/// The Kolmogorov–Smirnov table, or the body of another like it.
fn critical(
    args: &Args,
    levels: &[f64],
    value: impl Fn(Alpha, usize) -> Result<f64, rng_tests::Error>,
) -> Result<Table> {
    let columns = if args.alpha.is_empty() { levels.to_vec() } else { args.alpha.clone() };
    let sizes = if args.rows.is_empty() {
        (1..=30).chain((40..=100).step_by(10)).collect()
    } else {
        args.rows.clone()
    };
    let row = |size: usize| {
        Ok((
            size as f64,
            columns
                .iter()
                .map(|&alpha| value(Alpha::new(alpha)?, size))
                .collect::<Result<_, _>>()?,
        ))
    };
    let rows = sizes.into_iter().map(row).collect::<Result<_>>()?;
    let title = "Kolmogorov–Smirnov: the two-sided distance D that is exceeded with probability α.";
    Ok(Table { name: "ks", title, keys: ["n", "alpha"], columns, rows, decimals: 5 })
}

fn normal(args: &Args) -> Result<Table> {
    ensure!(args.rows.is_empty(), "the normal table has no degrees of freedom");
    let name = "normal";
    if args.alpha.is_empty() {
        let row = |tenths: u32| {
            (
                f64::from(tenths) / 10.0,
                (0..10).map(|k| null::normal_cdf(f64::from(10 * tenths + k) / 100.0)).collect(),
            )
        };
        let (title, columns) = (
            "Standard normal: the probability Φ(z) of a value at most z.",
            (0..10).map(|k| f64::from(k) / 100.0).collect(),
        );
        return Ok(Table {
            name,
            title,
            keys: ["z", "plus"],
            columns,
            rows: (0..40).map(row).collect(),
            decimals: 5,
        });
    }
    let row = |tails: f64| {
        let point =
            |&alpha: &f64| Ok(null::normal_critical(Alpha::new(Alpha::new(alpha)?.get() / tails)?));
        Ok((tails, args.alpha.iter().map(point).collect::<Result<_>>()?))
    };
    let rows = [1.0, 2.0].into_iter().map(row).collect::<Result<_>>()?;
    let title =
        "Standard normal: the z that is exceeded with probability α, in one tail or in two.";
    Ok(Table {
        name,
        title,
        keys: ["tails", "alpha"],
        columns: args.alpha.clone(),
        rows,
        decimals: 5,
    })
}
