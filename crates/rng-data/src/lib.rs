#![doc = include_str!("../README.md")]

// `format` tells the formats apart by content. Raw words and npy arrays are numbers already. Text,
// JSON and workbooks become rows of cells, and `table` finds the data among them, so that titles,
// headers and missing values mean the same in every format.
mod binary;
mod error;
mod format;
mod goal;
mod json;
mod limits;
mod message;
mod names;
mod npy;
mod number;
mod options;
mod row;
mod sheet;
mod stream;
mod table;
#[cfg(all(test, feature = "workbooks"))]
mod tests;
mod text;
#[cfg(feature = "workbooks")]
mod xlsx;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use self::error::ensure;
pub use self::error::{Error, ErrorKind, Result};
use self::goal::{Goal, Purpose};
pub use self::limits::MAX_VALUES;
pub use self::message::{printable, quote};
pub use self::number::Number;
pub use self::options::{Binary, Decimal, Header, ReadOptions};
pub use self::stream::NumberStream;

/// A file or pipe that has not been read yet.
pub struct Input<'a> {
    name: String,
    reader: Box<dyn Read + 'a>,
}

/// What was read, and what the user should know about the reading.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// The values.
    pub data: T,
    /// The header of the column used.
    pub column: Option<String>,
    /// What was skipped or reinterpreted, each a phrase that is safe to print.
    pub notes: Vec<String>,
}

/// A contingency table without its margins. The labels are empty when the file has none.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CountTable {
    /// The counts, row by row.
    pub counts: Vec<Vec<u64>>,
    /// A label for each row.
    pub row_labels: Vec<String>,
    /// A label for each column.
    pub column_labels: Vec<String>,
}

/// One half of a paired observation.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// A measurement, or a category written as a number.
    Number(f64),
    /// A category, safe to print.
    Text(Arc<str>),
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

impl<'a> Input<'a> {
    /// Any reader, such as bytes or standard input. Messages call it `name`.
    pub fn new(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Self { name: message::printable(&name.into()), reader: Box::new(reader) }
    }

    /// The file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, name) = (path.as_ref(), path.as_ref().display().to_string());
        ensure!(!path.is_dir(), Unsupported, "{name} is a folder; name a file in it");
        let file = File::open(path).map_err(|cause| Error::io("open", &name, &cause))?;
        Ok(Self::new(name, file))
    }

    /// What messages call the input, safe to print.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes as they are, for a caller that decodes them itself.
    pub fn into_reader(self) -> impl Read + 'a {
        self.reader
    }

    /// At least one value, all finite. Raw integer words become uniforms in [0, 1).
    pub fn numbers(self, options: &ReadOptions) -> Result<Loaded<Vec<f64>>> {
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
    pub fn integers(self, options: &ReadOptions) -> Result<Loaded<Vec<u64>>> {
        NumberStream::open(self, options, Purpose::Integers)?.collect(Number::to_u64)
    }

    /// The values a block at a time. Text, raw words and npy in C order take constant memory.
    pub fn stream(self, options: &ReadOptions) -> Result<NumberStream<'a>> {
        NumberStream::open(self, options, Purpose::Numbers)
    }

    /// A table of counts, with or without labels.
    pub fn count_table(self, options: &ReadOptions) -> Result<Loaded<CountTable>> {
        let goal = Goal { purpose: Purpose::Counts, columns: &[], options };
        table::read_counts(format::open(self, goal)?.into_table(goal)?, goal)
    }

    /// Paired observations from two columns, each given by name or by number from 1.
    pub fn pairs(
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
