//! The table behind a statistic.

use std::collections::BTreeSet;

/// A table of up to this many rows is kept whole.
const WHOLE: usize = 40;
/// How many rows a longer table keeps at each end.
pub(crate) const END_ROWS: usize = 8;

/// The table behind a statistic, as a textbook lays it out.
///
/// A long table holds only its first rows, its last rows and those that decide the result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The heading of each column.
    pub headers: Vec<String>,
    /// The rows that were kept, each with a cell for every column.
    pub rows: Vec<Vec<Cell>>,
    /// Where rows were left out, in order.
    pub elisions: Vec<Elision>,
}

/// A stretch of rows left out of a [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Elision {
    /// The index in [`Table::rows`] of the row that follows the stretch.
    pub before: usize,
    /// How many rows were left out.
    pub rows: usize,
}

/// One entry of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// A label, or nothing.
    Text(String),
    /// A count or a position.
    Integer(u64),
    /// Any other number.
    Number(f64),
}

impl Table {
    /// A table of `len` rows, which calls `row` for those that it keeps.
    pub(crate) fn new(
        headers: &[&str],
        len: usize,
        deciding: &[usize],
        row: impl Fn(usize) -> Vec<Cell>,
    ) -> Self {
        let headers = headers.iter().map(ToString::to_string).collect();
        let mut table = Self { headers, rows: Vec::new(), elisions: Vec::new() };
        let mut next = 0;
        for index in Self::kept_rows(len, deciding) {
            if index > next {
                table.elisions.push(Elision { before: table.rows.len(), rows: index - next });
            }
            table.rows.push(row(index));
            next = index + 1;
        }
        table
    }

    /// The rows that [`new`](Self::new) keeps.
    pub(crate) fn kept_rows(len: usize, deciding: &[usize]) -> BTreeSet<usize> {
        if len <= WHOLE {
            return (0..len).collect();
        }
        (0..END_ROWS).chain(deciding.iter().copied()).chain(len - END_ROWS..len).collect()
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Self::Integer(count)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Integer(count as u64)
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(crate::numeric::finite(number))
    }
}

/// A row of cells from values of mixed types.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$($crate::Cell::from($cell)),*] };
}
pub(crate) use row;
