//! The tests that start from counts or pairs, and not from one sample.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, bail, ensure};
use rng_tests::{Alpha, Independence, Outcome, Report};

use super::{Args, Tested};
use crate::Console;
use crate::commands::data::origin;
use crate::input::Cell;
use crate::report::{exact, grouped};

pub(super) fn counts(
    args: &Args,
    test: &str,
    file: Option<&Path>,
    counts: &[u64],
    alpha: Alpha,
) -> Result<Tested> {
    let flags = &args.flags;
    ensure!(
        file.is_none() && args.data.generator.is_none(),
        "--counts takes the place of data; give one or the other"
    );
    ensure!(args.dist.is_none(), "--counts takes its hypothesis from --probs, so leave --dist out");
    let outcome = match test {
        "poker" => flags.poker().run_counts(counts, alpha)?,
        _ => flags.chi_square().run_counts(
            counts,
            flags.probs.as_deref(),
            flags.estimated.unwrap_or(0),
            alpha,
        )?,
    };
    let subject = format!("{} observations in {} classes", grouped(outcome.n), counts.len());
    Ok(Tested { report: Report::from_outcome(outcome, alpha), subject, reader_notes: Vec::new() })
}

pub(super) fn independence(
    args: &Args,
    file: Option<&Path>,
    alpha: Alpha,
    console: &mut Console,
) -> Result<Tested> {
    ensure!(
        args.data.generator.is_none(),
        "independence reads a file; for a generator's pairs use `rng test serial`"
    );
    ensure!(args.dist.is_none(), "independence needs no distribution, so leave --dist out");
    let (input, options) = (console.open(file)?, &args.data.read);
    let (outcome, reader_notes) = match args.flags.columns.as_deref() {
        None => {
            let loaded = input.count_table(options)?;
            let table = loaded.data;
            (
                Independence::default().run_table(
                    &table.counts,
                    &table.row_labels,
                    &table.column_labels,
                    alpha,
                )?,
                loaded.notes,
            )
        }
        Some([first, second]) => {
            let loaded = input.pairs(options, [first, second])?;
            (paired(&loaded.data, alpha)?, loaded.notes)
        }
        Some(other) => {
            bail!("--columns takes two columns, as in --columns A,B, not {}", other.len())
        }
    };
    reader_notes.iter().for_each(|note| console.note(note));
    let subject = format!("{} observations from {}", grouped(outcome.n), origin(file));
    Ok(Tested { report: Report::from_outcome(outcome, alpha), subject, reader_notes })
}

fn paired(pairs: &[[Cell; 2]], alpha: Alpha) -> Result<Outcome> {
    let numbers = |side: usize| -> Option<Vec<f64>> {
        pairs
            .iter()
            .map(|pair| if let Cell::Number(x) = pair[side] { Some(x) } else { None })
            .collect()
    };
    if let (Some(first), Some(second)) = (numbers(0), numbers(1)) {
        return Ok(Independence::default().run_pairs(&first, &second, alpha)?);
    }
    let label = |cell: &Cell| match cell {
        Cell::Number(x) => Rc::from(exact(*x)),
        Cell::Text(text) => Rc::clone(text),
    };
    let [first, second] =
        [0, 1].map(|side| pairs.iter().map(|pair| label(&pair[side])).collect::<Vec<Rc<str>>>());
    Ok(Independence::default().run_categories(&first, &second, alpha)?)
}
