//! `rng plot`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::data::DataArgs;
use crate::Console;
use crate::distributions::Hypothesised;
use crate::input::room_to_work;
use crate::plot::{self, Subject};
use crate::syntax::count_in;

/// A picture of the data: in the terminal, or as SVG with -o FILE.svg
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  rng plot lag --gen randu --dimensions 3 -o randu.svg
  rng sample gamma:shape=2,scale=3 -n 500 | rng plot histogram --dist gamma
  echo 0.44 0.81 0.14 0.05 0.93 | rng plot ecdf")]
pub(crate) struct Args {
    /// The picture
    #[arg(ignore_case = true)]
    kind: Kind,
    /// The data [default: standard input]
    file: Option<PathBuf>,
    /// histogram, ecdf, qq: the distribution to compare with [default: U(0,1) if the data fits in it]
    #[arg(long, value_name = "DIST")]
    dist: Option<String>,
    /// histogram: the number of classes
    #[arg(long, value_name = "K", value_parser = count_in::<1, 1000>)]
    bins: Option<usize>,
    /// lag: the distance between the values of a point [default: 1]
    #[arg(long, value_name = "M", value_parser = count_in::<1, 1_000_000_000>)]
    lag: Option<usize>,
    /// lag: 2 for pairs, or 3 for triples [default: 2]
    #[arg(long, value_name = "D", value_parser = count_in::<2, 3>)]
    dimensions: Option<usize>,
    /// acf: the number of lags [default: n/4, up to 40]
    #[arg(long, value_name = "K", value_parser = count_in::<1, 1000>)]
    lags: Option<usize>,
    #[command(flatten)]
    data: DataArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Counts in classes, under the hypothesised density
    Histogram,
    /// The empirical CDF, with the largest distance D marked
    Ecdf,
    /// The data's quantiles against the hypothesis's
    Qq,
    /// Each value against the next, in two or three dimensions
    Lag,
    /// Autocorrelations
    Acf,
}

pub(crate) fn run(args: &Args, console: &mut Console) -> Result<()> {
    let compares = matches!(args.kind, Kind::Histogram | Kind::Ecdf | Kind::Qq);
    for (flag, is_given, applies) in [
        ("dist", args.dist.is_some(), compares),
        ("bins", args.bins.is_some(), args.kind == Kind::Histogram),
        ("lag", args.lag.is_some(), args.kind == Kind::Lag),
        ("dimensions", args.dimensions.is_some(), args.kind == Kind::Lag),
        ("lags", args.lags.is_some(), args.kind == Kind::Acf),
    ] {
        ensure!(
            applies || !is_given,
            "--{flag} does not apply to this kind of plot; see `rng plot --help`"
        );
    }
    let extension =
        console.output_file().and_then(|path| path.extension()).map(|end| end.to_ascii_lowercase());
    let is_other_image = ["png", "jpg", "jpeg", "pdf", "gif"]
        .iter()
        .any(|&end| extension.as_deref() == Some(end.as_ref()));
    ensure!(!is_other_image, "pictures are written as SVG; name the file with .svg");
    let as_svg = console.output_file().is_some() && extension.is_none_or(|end| end != "txt");

    let data = args.data.load(args.file.as_deref(), None, console)?;
    room_to_work(
        &data.values,
        if args.dist.is_some() { 5.0 } else { f64::from(args.kind == Kind::Acf) },
    )?;
    let are_uniforms = data.values.iter().all(|x| (0.0..=1.0).contains(x));
    let name = args.dist.as_deref().or((compares && are_uniforms).then_some("uniform"));
    let hypothesis = name.map(|name| Hypothesised::new(name, &data.values, console)).transpose()?;
    let quantity = data.column.unwrap_or_else(|| "value".into());
    let subject = Subject::new(data.values, data.origin, quantity, hypothesis)?;
    let figure = match args.kind {
        Kind::Histogram => plot::histogram(&subject, args.bins),
        Kind::Ecdf => plot::ecdf(subject),
        Kind::Qq => plot::qq(subject)?,
        Kind::Lag => plot::lag(&subject, args.lag.unwrap_or(1), args.dimensions.unwrap_or(2))?,
        Kind::Acf => plot::acf(&subject, args.lags)?,
    };
    console.print(&if as_svg { figure.to_svg() } else { figure.to_terminal() })
}
