//! Every limit on input, and allocation that fails with a message.

use std::io::Read;

use anyhow::{Context, Result, anyhow, ensure};

/// Values held in memory at once; also the cells of a sheet, empty ones included.
pub(crate) const MAX_VALUES: usize = 200_000_000;
/// A cell, or a row of a table. A line of nothing but numbers may be any length.
pub(super) const MAX_LINE_BYTES: usize = 1 << 20;
/// Lines that one row may span through quoted line breaks.
pub(super) const MAX_ROW_LINES: usize = 1_000;
/// Columns of a table, as in Excel.
pub(super) const MAX_COLUMNS: usize = 16_384;
/// Cells of a table of counts.
pub(super) const MAX_COUNT_CELLS: usize = 1_000_000;
/// Different text categories among paired observations.
pub(super) const MAX_CATEGORIES: usize = 100_000;
/// Brackets inside one another, in JSON and in printed arrays.
pub(super) const MAX_NESTING: usize = 32;
/// JSON other than a flat array of numbers, which is read as a stream.
pub(super) const MAX_JSON_BYTES: usize = 128 << 20;
/// Items of such JSON.
pub(super) const MAX_JSON_ITEMS: usize = 10_000_000;
/// A workbook, packed or unpacked.
pub(super) const MAX_WORKBOOK_BYTES: usize = 256 << 20;
/// The table of a workbook's texts, which is held in memory at several times its size.
pub(super) const MAX_WORKBOOK_TEXT_BYTES: usize = 48 << 20;
/// A workbook's styles, or another part that is parsed into large structures.
pub(super) const MAX_WORKBOOK_INDEX_BYTES: usize = 4 << 20;
/// Files inside a workbook.
pub(super) const MAX_WORKBOOK_PARTS: usize = 10_000;
/// The text of all the cells of a sheet.
pub(super) const MAX_SHEET_BYTES: usize = 256 << 20;
/// The header of an npy file.
pub(super) const MAX_NPY_HEADER_BYTES: usize = 1 << 16;
/// The layout is inferred from this many rows, or from their first [`MAX_LINE_BYTES`].
pub(super) const HEAD_ROWS: usize = 10_000;
/// Roughly how many values a stream hands over at a time.
pub(super) const BLOCK_VALUES: usize = 2_048;

/// Makes room for `more` items, in a smaller step when doubling does not fit.
pub(super) fn reserve<T>(items: &mut Vec<T>, more: usize, name: &str) -> Result<()> {
    items
        .try_reserve(more)
        .or_else(|_| items.try_reserve_exact(more.max(items.len() / 4)))
        .map_err(|_| out_of_memory(name))
}

/// Makes room for `more` values, up to [`MAX_VALUES`].
pub(super) fn reserve_values<T>(values: &mut Vec<T>, more: usize, name: &str) -> Result<()> {
    ensure!(values.len() + more <= MAX_VALUES, too_many_values(name));
    reserve(values, more, name)
}

pub(super) fn too_many_values(name: &str) -> anyhow::Error {
    anyhow!("{name} holds more than the limit of {MAX_VALUES} values; use a part of it")
}

pub(super) fn out_of_memory(name: &str) -> anyhow::Error {
    anyhow!("{name} does not fit in the memory available; use a part of it")
}

/// Reads to the end, or up to `limit` bytes.
pub(super) fn read_up_to(reader: &mut dyn Read, limit: usize, name: &str) -> Result<Vec<u8>> {
    const STEP: usize = 1 << 16;
    let mut bytes = Vec::new();
    loop {
        let step = STEP.min(limit - bytes.len());
        reserve(&mut bytes, step, name)?;
        let read = reader.take(step as u64).read_to_end(&mut bytes);
        if read.with_context(|| format!("cannot read {name}"))? < STEP {
            return Ok(bytes);
        }
    }
}

/// An empty list that can hold `count` items.
pub(crate) fn room_for<T>(count: usize) -> Result<Vec<T>> {
    let (mut items, name) = (Vec::new(), "the sample");
    reserve_values(&mut items, count, name)?;
    Ok(items)
}

/// Checks that there is room for `copies` more of `values`. The libraries allocate as they go,
/// and could only abort.
pub(crate) fn room_to_work(values: &[f64], copies: f64) -> Result<()> {
    let bytes = (size_of_val(values) as f64 * copies) as usize;
    let mut probe = Vec::<u8>::new();
    let has_room = probe.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&probe);
    let (count, megabytes) = (values.len(), bytes >> 20);
    ensure!(
        has_room,
        "{count} values need about {megabytes} MB more to work in, and that much memory is not free; use a part of them"
    );
    Ok(())
}
