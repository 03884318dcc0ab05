//! Reads a workbook, fits its values, and draws the fit over their histogram.

use rng_data::{Input, ReadOptions};
use rng_fit::{Fitter, Observations};
use rng_plot::{Classes, Model, Subject, histogram};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/repairs.xlsx");
    let hours = Input::open(sample)?.numbers(&ReadOptions::default())?.data;

    let ranking = Fitter::default().rank(&Observations::exact(&hours)?.with_found_rounding())?;
    let fit = &ranking.recommended().ok_or("nothing fits")?.fit;

    let (name, d) = (fit.model.to_string(), &fit.distribution);
    let curve = Model::continuous(name, |x| d.cdf(x), |x| d.density(x), |p| d.quantile(p));
    let figure = histogram(&Subject::new(hours, "repairs", "hours")?, &Classes::Auto, &[curve])?;
    let picture = std::env::temp_dir().join("repairs.svg");
    println!("drawing {fit} in {}", picture.display());
    Ok(std::fs::write(picture, figure.to_svg())?)
}
