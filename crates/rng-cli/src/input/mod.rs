//! Reads users' data files, however they were saved.
//!
//! [`format`] tells the formats apart by content. Raw words and npy arrays are numbers already.
//! Text, JSON and workbooks become rows of cells, and [`table`] finds the data among them, so
//! that titles, headers and missing values mean the same in every format.
//!
//! Nothing is guessed in silence: what is skipped or reinterpreted gets a note, and a file that
//! reads two ways is refused with the flag that settles it.

mod binary;
mod format;
mod json;
mod limits;
mod message;
mod npy;
mod number;
mod options;
mod row;
mod sheet;
mod stream;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod xlsx;

use std::io::Read;
use std::rc::Rc;

use anyhow::Result;

pub(crate) use self::limits::{room_for, room_to_work};
pub(crate) use self::message::{printable, quote};
pub(crate) use self::number::Number;
pub(crate) use self::options::{Binary, ReadOptions};
pub(crate) use self::stream::NumberStream;
use self::table::{Goal, Purpose};

/// A file or pipe that has not been read yet.
pub(crate) struct Input<'a> {
    name: String,
    reader: Box<dyn Read + 'a>,
}

/// What was read, and what the user should know about the reading.
#[derive(Debug)]
pub(crate) struct Loaded<T> {
    pub data: T,
    /// The header of the column used.
    pub column: Option<String>,
    pub notes: Vec<String>,
}

/// A contingency table without its margins. The labels are empty when the file has none.
#[derive(Debug)]
pub(crate) struct CountTable {
    pub counts: Vec<Vec<u64>>,
    pub row_labels: Vec<String>,
    pub column_labels: Vec<String>,
}

/// One half of a paired observation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Number(f64),
    Text(Rc<str>),
}

impl<'a> Input<'a> {
    /// Messages call the input `name`.
    pub(crate) fn new(name: impl Into<String>, reader: Box<dyn Read + 'a>) -> Self {
        Self { name: message::printable(&name.into()), reader }
    }

    /// At least one value, all finite. Raw integer words become uniforms in [0, 1).
    pub(crate) fn numbers(self, options: &ReadOptions) -> Result<Loaded<Vec<f64>>> {
        let stream = self.stream(options)?;
        if let Some((uniform, note)) = options.input.and_then(binary::scaling) {
            let mut loaded = stream.collect(|word| word.to_u64().map(uniform))?;
            loaded.notes.push(note.to_owned());
            return Ok(loaded);
        }
        let mut loaded = stream.collect(|number| Some(number.to_f64()))?;
        if ends_with_its_sum(&loaded.data) {
            let note = "the last value is the sum of the others; remove it if it is a total";
            loaded.notes.push(note.to_owned());
        }
        Ok(loaded)
    }

    /// At least one whole number, each exact up to 2^64 − 1.
    pub(crate) fn integers(self, options: &ReadOptions) -> Result<Loaded<Vec<u64>>> {
        NumberStream::open(self, options, Purpose::Integers)?.collect(Number::to_u64)
    }

    /// The values a block at a time. Text, raw words and npy in C order take constant memory.
    pub(crate) fn stream(self, options: &ReadOptions) -> Result<NumberStream<'a>> {
        NumberStream::open(self, options, Purpose::Numbers)
    }

    /// A table of counts, with or without labels.
    pub(crate) fn count_table(self, options: &ReadOptions) -> Result<Loaded<CountTable>> {
        let goal = Goal { purpose: Purpose::Counts, columns: &[], options };
        table::read_counts(format::open(self, goal)?.into_table(goal)?, goal)
    }

    /// Paired observations from two columns, each given by name or by number from 1.
    pub(crate) fn pairs(
        self,
        options: &ReadOptions,
        columns: [&str; 2],
    ) -> Result<Loaded<Vec<[Cell; 2]>>> {
        let goal = Goal { purpose: Purpose::Pairs, columns: &columns, options };
        table::read_pairs(format::open(self, goal)?.into_table(goal)?, columns, goal)
    }
}

/// A total without a label can only be told by its value.
fn ends_with_its_sum(values: &[f64]) -> bool {
    let Some((last, others)) = values.split_last() else { return false };
    let fits_a_spreadsheet = (4..1 << 20).contains(&others.len());
    fits_a_spreadsheet
        && !others.contains(last)
        && (others.iter().sum::<f64>() - last).abs() < 1e-9 * last.abs()
}
