//! Drawing a table's rows from its supplies of uniforms.

use anyhow::Result;
use prng_core::{Antithetic, Error, Uniforms};

use super::Table;
use crate::output::Producer;

pub(super) type Supply<'a> = dyn Uniforms + Send + 'a;

pub(super) fn supply<'a>(source: impl Uniforms + Send + 'a, antithetic: bool) -> Box<Supply<'a>> {
    if antithetic { Box::new(Antithetic(source)) } else { Box::new(source) }
}

pub(super) struct Rows<'a> {
    pub table: &'a mut Table,
    /// One for each column, or one that they take in turn.
    pub supplies: Vec<Box<Supply<'a>>>,
    /// Whether a time has passed the table's end.
    pub has_ended: bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(table: &'a mut Table, supplies: Vec<Box<Supply<'a>>>) -> Self {
        Self { table, supplies, has_ended: false }
    }

    /// Whole rows, as [`Column::draw`](super::Column::draw) gives their cells.
    pub(super) fn draw(&mut self, block: &mut [f64]) -> Result<()> {
        let (columns, supplies) = (&mut self.table.columns, &mut self.supplies);
        let (width, count) = (columns.len(), supplies.len());
        if let [only] = &mut columns[..] {
            return only.draw(&mut *supplies[0], block);
        }
        if count == 1 || block.len() == width {
            for (index, cell) in block.chunks_mut(1).enumerate() {
                columns[index % width].draw(&mut *supplies[index % count], cell)?;
            }
            return Ok(());
        }
        let mut values = vec![0.0; block.len() / width];
        for (index, (column, supply)) in columns.iter_mut().zip(supplies).enumerate() {
            column.draw(&mut **supply, &mut values)?;
            cells(block, index, width).zip(&values).for_each(|(cell, value)| *cell = *value);
        }
        Ok(())
    }

    /// Whether a row lies past the table's end.
    pub(super) fn ends_at(&mut self, row: &[f64]) -> bool {
        self.has_ended |= self.table.end.is_some_and(|(column, end)| row[column] > end);
        self.has_ended
    }
}

impl Producer for Rows<'_> {
    fn fill(&mut self, block: &mut [u64]) -> Result<()> {
        self.draw(bytemuck::cast_slice_mut(block))
    }

    fn fill_some(&mut self, block: &mut [u64]) -> Result<usize> {
        if self.table.end.is_none() {
            return self.fill(block).map(|()| block.len());
        }
        // Row by row, since a finite supply may hold nothing beyond the end.
        for (index, row) in bytemuck::cast_slice_mut(block).chunks_mut(self.table.width).enumerate()
        {
            self.draw(row)?;
            if self.ends_at(row) {
                return Ok(index * row.len());
            }
        }
        Ok(block.len())
    }
}

/// One column of a block of rows.
pub(super) fn cells(
    block: &mut [f64],
    column: usize,
    width: usize,
) -> impl Iterator<Item = &mut f64> {
    block.iter_mut().skip(column).step_by(width)
}

/// A uniform from each of several supplies in turn.
pub(super) struct InTurn<'a> {
    pub supplies: Vec<Box<Supply<'a>>>,
    pub next: usize,
}

impl Uniforms for InTurn<'_> {
    fn next_uniform(&mut self) -> f64 {
        let uniform = self.supplies[self.next].next_uniform();
        self.next = (self.next + 1) % self.supplies.len();
        uniform
    }

    fn status(&self) -> Result<(), Error> {
        self.supplies.iter().try_for_each(|supply| supply.status())
    }
}
