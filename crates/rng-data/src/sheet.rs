//! Cells held in memory, for the formats that cannot be streamed.

use crate::error::{Result, ensure};
use crate::limits::{
    MAX_COLUMNS, MAX_LINE_BYTES, MAX_SHEET_BYTES, MAX_VALUES, out_of_memory, reserve,
};
use crate::message::Origin;
use crate::row::{Row, Span, is_padding};

/// Only cells that hold something are stored, so a sparse sheet stays small.
pub(crate) struct Sheet {
    pub origin: Origin,
    pub notes: Vec<String>,
    /// Row 0 holds the column names, because the format says so.
    pub has_header: bool,
    text: String,
    cells: Vec<Stored>,
    rows: usize,
    /// The columns before this one are empty, and are left out of the rows.
    pub first_column: usize,
    width: usize,
    cells_read: usize,
    last_place_read: Option<u32>,
}

struct Stored {
    place: u32,
    text_end: u32,
    column: u16,
    is_native: bool,
}

impl Sheet {
    pub(crate) fn new(origin: Origin) -> Self {
        Self {
            origin,
            notes: Vec::new(),
            has_header: false,
            text: String::new(),
            cells: Vec::new(),
            rows: 0,
            first_column: MAX_COLUMNS,
            width: 0,
            cells_read: 0,
            last_place_read: None,
        }
    }

    /// Adds a cell. Rows come in order; `is_native` marks what the file stores as a number.
    pub(crate) fn push(
        &mut self,
        place: usize,
        column: usize,
        text: &str,
        is_native: bool,
    ) -> Result<()> {
        let (name, text) = (&self.origin.name, text.trim_matches(is_padding));
        if text.is_empty() {
            return Ok(());
        }
        ensure!(
            column < MAX_COLUMNS,
            TooLarge,
            "{name} has more than the limit of {MAX_COLUMNS} columns; save it as plain text"
        );
        ensure!(
            text.len() <= MAX_LINE_BYTES,
            TooLarge,
            "{}: a cell is longer than the limit of {MAX_LINE_BYTES} bytes",
            self.origin.at(place as u64)
        );
        let place = u32::try_from(place).unwrap_or(u32::MAX);
        self.rows += usize::from(self.cells.last().is_none_or(|last| last.place != place));
        self.first_column = self.first_column.min(column);
        self.width = self.width.max(column + 1);
        let area = self.rows.saturating_mul(self.width - self.first_column);
        ensure!(
            area <= MAX_VALUES && self.text.len() + text.len() <= MAX_SHEET_BYTES,
            TooLarge,
            "{name} is past the limit of {MAX_VALUES} cells or {} MiB of text; save the column \
             alone as CSV",
            MAX_SHEET_BYTES >> 20
        );
        self.text.try_reserve(text.len()).map_err(|_| out_of_memory(name))?;
        reserve(&mut self.cells, 1, name)?;
        self.text.push_str(text);
        let (text_end, column) = (self.text.len() as u32, column as u16);
        self.cells.push(Stored { place, text_end, column, is_native });
        Ok(())
    }

    #[cfg(feature = "workbooks")]
    pub(crate) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Reads the next row, leaving out the empty columns on the left.
    pub(crate) fn next_row(&mut self, row: &mut Row) -> bool {
        let Some(&Stored { place, .. }) = self.cells.get(self.cells_read) else { return false };
        if let Some(last) = self.last_place_read.filter(|&last| place.saturating_sub(last) > 1) {
            row.reset(u64::from(last) + 1);
            self.last_place_read = Some(last + 1);
            return true;
        }
        self.last_place_read = Some(place);
        row.reset(place.into());
        row.spans.resize(self.width - self.first_column, Span::default());
        while let Some(cell) = self.cells.get(self.cells_read).filter(|cell| cell.place == place) {
            let from = self.cells[..self.cells_read].last().map_or(0, |before| before.text_end);
            let start = row.text.len();
            row.text.push_str(&self.text[from as usize..cell.text_end as usize]);
            row.spans[usize::from(cell.column) - self.first_column] =
                Span { range: start..row.text.len(), is_native: cell.is_native, known: None };
            self.cells_read += 1;
        }
        true
    }
}
