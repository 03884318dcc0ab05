//! The line that draws from the data itself, for when nothing fits.

use prng_core::support::joined;
use rng_data::{Decimal, ReadOptions};
use rng_fit::{Observations, Step};

use crate::jobs::DataRequest;
use crate::jobs::recorded::Recorded;
use crate::report::exact;
use crate::syntax::quoted;

/// A line holds up to this many values, and otherwise about as many classes.
const MOST_TYPED: usize = 200;

pub(super) fn line(
    request: &DataRequest,
    recorded: &Recorded,
    observations: &Observations,
) -> String {
    let is_whole = |low: f64, high: f64| low.fract() == 0.0 || high.fract() == 0.0;
    let are_whole = observations.iter().all(|seen| is_whole(seen.low, seen.high));
    match (recorded.values(), file_arguments(request)) {
        (Some(_), Some(file)) if are_whole => format!("resample({file})"),
        (Some(_), Some(file)) => format!("empirical({file})"),
        (Some(values), None) if !are_whole && values.len() <= MOST_TYPED => {
            format!("empirical(values={})", list(values.iter().copied()))
        }
        _ => from_curve(observations, are_whole),
    }
}

/// The arguments that read the same values again, if a distribution's arguments can.
fn file_arguments(request: &DataRequest) -> Option<String> {
    let (read, mut sayable) = (&request.read, ReadOptions::default());
    (sayable.column, sayable.sheet) = (read.column.clone(), read.sheet.clone());
    sayable.decimal = read.decimal;
    let decimal = read.decimal.map(|mark| if mark == Decimal::Comma { "comma" } else { "point" });
    let arguments = [
        ("file", Some(request.lasting_file().filter(|_| sayable == *read)?)),
        ("column", read.column.as_deref()),
        ("sheet", read.sheet.as_deref()),
        ("decimal", decimal),
    ];
    let argument = |(key, text): (&str, &str)| {
        let can_be_quoted = !text.contains('"') && !text.contains(char::is_control);
        can_be_quoted.then(|| format!("{key}={}", quoted(text)))
    };
    let given = arguments.into_iter().filter_map(|(key, text)| Some((key, text?)));
    Some(given.map(argument).collect::<Option<Vec<_>>>()?.join(","))
}

/// A table of the sample's curve. What lies beyond an open end stays next to that end.
fn from_curve(observations: &Observations, are_whole: bool) -> String {
    let (curve, n) = (observations.curve(), observations.count() as f64);
    let steps = curve.steps();
    let is_value = |step: &Step| step.low == step.high || (step.high - step.low).is_infinite();
    let is_table = steps.iter().all(is_value) && (are_whole || steps.len() <= MOST_TYPED);

    // Each row is a bound, and the weight from the row before up to it.
    let mut rows: Vec<(f64, f64)> = Vec::new();
    let mut pending = 0.0;
    for (index, step) in steps.iter().enumerate() {
        pending += step.share;
        let from_end = index.min(steps.len() - 1 - index);
        // The tails are kept more finely than the middle.
        let enough = (step.cdf.min(1.0 - step.cdf) / 4.0).min(1.0 / MOST_TYPED as f64);
        if steps.len() > MOST_TYPED && from_end > 0 && pending < enough {
            continue;
        }
        if !is_value(step) && rows.last().is_none_or(|row| row.0 < step.low) {
            rows.push((step.low, 0.0));
        }
        let (x, weight) = (if step.high.is_finite() { step.high } else { step.low }, pending * n);
        match rows.last_mut() {
            Some(row) if row.0 == x => row.1 += weight,
            _ => rows.push((x, weight)),
        }
        pending = 0.0;
    }
    let (bounds, mut weights): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    let (name, key) = if is_table || bounds.len() < 2 {
        ("discrete", "values")
    } else {
        let first = weights.remove(0);
        weights[0] += first;
        ("empirical", "edges")
    };
    let weights = weights.into_iter().map(|weight| (weight * 1e4).round() / 1e4);
    format!("{name}({key}={},weights={})", list(bounds.into_iter()), list(weights))
}

fn list(numbers: impl Iterator<Item = f64>) -> String {
    format!("[{}]", joined(numbers.map(exact), ","))
}
