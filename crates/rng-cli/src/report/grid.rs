//! Laying text out in columns and paragraphs.

use std::collections::VecDeque;
use std::fmt;

use crate::input::printable;

const LINE_WIDTH: usize = 100;

/// A table whose columns of numbers are set to the right, and the others to the left.
pub(crate) struct Grid {
    rows: Vec<Row>,
}

enum Row {
    Cells(Vec<String>),
    /// A remark across all columns.
    Line(String),
}

impl Grid {
    pub(crate) fn new(headers: impl IntoIterator<Item = impl ToString>) -> Self {
        let mut grid = Self { rows: Vec::new() };
        grid.row(headers);
        grid
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        self.rows.push(Row::Cells(cells.into_iter().map(|cell| printable(&cell.to_string())).collect()));
    }

    pub(crate) fn line(&mut self, text: impl Into<String>) {
        self.rows.push(Row::Line(text.into()));
    }

    fn column(&self, index: usize) -> impl Iterator<Item = &String> {
        self.rows.iter().filter_map(move |row| if let Row::Cells(cells) = row { cells.get(index) } else { None })
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_number = |cell: &String| cell.is_empty() || cell.replace([',', '<', '%'], "").parse::<f64>().is_ok();
        let layout = |index| {
            let width = self.column(index).map(|cell| cell.chars().count()).max()?;
            Some((width, self.column(index).skip(1).all(is_number)))
        };
        let columns: Vec<_> = (0..).map_while(layout).collect();
        for row in &self.rows {
            let line: String = match row {
                Row::Line(text) => text.clone(),
                Row::Cells(cells) => std::iter::zip(cells, &columns)
                    .map(|(cell, &(width, right))| {
                        let padding = " ".repeat(width - cell.chars().count());
                        if right { format!("  {padding}{cell}") } else { format!("  {cell}{padding}") }
                    })
                    .collect(),
            };
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

/// Text broken into lines, each ended, with the later ones indented.
pub(crate) fn paragraph(text: &str) -> String {
    let (mut lines, mut width) = (String::new(), 0);
    for word in text.split(' ') {
        let length = word.chars().count();
        let gap = match width {
            0 => "",
            _ if width + 1 + length > LINE_WIDTH => "\n  ",
            _ => " ",
        };
        width = if gap.len() > 1 { 2 + length } else { width + gap.len() + length };
        lines.extend([gap, word]);
    }
    lines + "\n"
}

/// The start and the end of a long series of steps.
pub(crate) struct Elided {
    head: Vec<String>,
    tail: VecDeque<String>,
    count: u64,
}

impl Elided {
    const HEAD: u64 = 40;
    const TAIL: u64 = 10;

    pub(crate) fn new(count: u64) -> Self {
        Self { head: Vec::new(), tail: VecDeque::new(), count }
    }

    /// Whether the step of this index, from 0, will be shown.
    pub(crate) fn shows(&self, index: u64) -> bool {
        index < Self::HEAD || index + Self::TAIL >= self.count
    }

    pub(crate) fn push(&mut self, index: u64, text: impl FnOnce() -> String) {
        if index < Self::HEAD {
            self.head.push(text());
        } else if self.shows(index) {
            self.tail.push_back(text());
        }
    }
}

impl fmt::Display for Elided {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.head.iter().try_for_each(|text| f.write_str(text))?;
        if self.count > Self::HEAD + Self::TAIL {
            writeln!(f, "  … {} more …", super::grouped(self.count - Self::HEAD - Self::TAIL))?;
        }
        self.tail.iter().try_for_each(|text| f.write_str(text))
    }
}
