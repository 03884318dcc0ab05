//! Values a block at a time, from any format.

use std::fmt;

use crate::binary::Words;
use crate::error::{Result, bail, ensure};
use crate::format::{self, Opened};
use crate::goal::{Goal, Purpose};
use crate::limits::reserve_values;
use crate::number::{Number, WHOLE_NUMBER};
use crate::options::ReadOptions;
use crate::table::{Table, Values};
use crate::{Input, Loaded};

/// The values of an input, in order.
pub struct NumberStream<'a> {
    name: String,
    reader: Reader<'a>,
    has_begun: bool,
}

enum Reader<'a> {
    Words(Box<Words<'a>>),
    Cells(Box<Values<'a>>),
}

impl fmt::Debug for NumberStream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NumberStream").field("name", &self.name).finish_non_exhaustive()
    }
}

impl<'a> NumberStream<'a> {
    pub(crate) fn open(input: Input<'a>, options: &ReadOptions, purpose: Purpose) -> Result<Self> {
        let name = input.name.clone();
        let column = options.column.as_deref();
        let goal = Goal { purpose, columns: column.as_slice(), options };
        let reader = match format::open(input, goal)? {
            Opened::Words(words) => Reader::Words(Box::new(words.select(column)?)),
            Opened::Rows(source) => {
                Reader::Cells(Box::new(Values::new(Table::new(source, goal)?, goal)?))
            }
        };
        Ok(Self { name, reader, has_begun: false })
    }

    /// Replaces the contents of `out` with the next values, and with none at the end.
    /// An input without a single value is an error.
    pub fn next_block(&mut self, out: &mut Vec<Number>) -> Result<()> {
        out.clear();
        match &mut self.reader {
            Reader::Words(words) => words.read_block(out)?,
            Reader::Cells(values) => values.read_block(out)?,
        }
        ensure!(self.has_begun || !out.is_empty(), Empty, "{} holds no numbers", self.name);
        self.has_begun = true;
        Ok(())
    }

    /// What has been skipped or reinterpreted so far.
    pub fn notes(&self) -> Vec<String> {
        match &self.reader {
            Reader::Words(words) => words.notes(),
            Reader::Cells(values) => values.notes(),
        }
    }

    /// All the values. `convert` refuses those that are not whole where whole ones are needed.
    pub(crate) fn collect<T>(
        mut self,
        convert: impl Fn(Number) -> Option<T>,
    ) -> Result<Loaded<Vec<T>>> {
        let (mut data, mut block) = (Vec::new(), Vec::new());
        loop {
            self.next_block(&mut block)?;
            if block.is_empty() {
                break;
            }
            reserve_values(&mut data, block.len(), &self.name)?;
            for &number in &block {
                let Some(value) = convert(number) else {
                    let (place, value) = (data.len() + 1, number.to_f64());
                    bail!(Invalid, "{}, value {place}: {value:?} is not {WHOLE_NUMBER}", self.name);
                };
                data.push(value);
            }
        }
        data.shrink_to_fit();
        let column = match &self.reader {
            Reader::Words(_) => None,
            Reader::Cells(values) => values.column_name(),
        };
        Ok(Loaded { data, column, notes: self.notes() })
    }
}
