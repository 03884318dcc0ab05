//! Laying text out in columns and paragraphs.

use std::fmt;

use comfy_table::{CellAlignment, Table, presets};
use rng_data::printable;

use super::page::escaped;

const LINE_WIDTH: usize = 96;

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
        self.rows
            .push(Row::Cells(cells.into_iter().map(|cell| printable(&cell.to_string())).collect()));
    }

    pub(crate) fn line(&mut self, text: impl Into<String>) {
        self.rows.push(Row::Line(text.into()));
    }

    fn cells(&self) -> impl Iterator<Item = &Vec<String>> {
        self.rows
            .iter()
            .filter_map(|row| if let Row::Cells(cells) = row { Some(cells) } else { None })
    }

    fn holds_numbers(&self, column: usize) -> bool {
        let is_number = |cell: &String| {
            cell.is_empty() || cell.replace([',', '<', '%'], "").parse::<f64>().is_ok()
        };
        self.cells().skip(1).filter_map(|row| row.get(column)).all(is_number)
    }

    pub(super) fn html(&self) -> String {
        let width = self.cells().map(Vec::len).max().unwrap_or(1);
        let class = |column| if self.holds_numbers(column) { " class=\"number\"" } else { "" };
        let classes: Vec<&str> = (0..width).map(class).collect();
        let mut html = String::from("<table>\n");
        for (index, row) in self.rows.iter().enumerate() {
            let tag = if index == 0 { "th" } else { "td" };
            let cell =
                |(text, class): (&String, _)| format!("<{tag}{class}>{}</{tag}>", escaped(text));
            let cells = match row {
                Row::Cells(cells) => cells.iter().zip(&classes).map(cell).collect(),
                Row::Line(text) => format!("<td colspan=\"{width}\">{}</td>", escaped(text)),
            };
            html.extend(["<tr>", &cells, "</tr>\n"]);
        }
        html + "</table>"
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new();
        table.load_preset(presets::NOTHING).add_rows(self.cells());
        for (index, column) in table.column_iter_mut().enumerate() {
            let is_empty = self.cells().filter_map(|row| row.get(index)).all(String::is_empty);
            // The table gives an empty column a width of one.
            column.set_padding((if is_empty { 1 } else { 2 }, 0));
            if self.holds_numbers(index) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        let mut lines = table.lines();
        self.rows.iter().try_for_each(|row| match row {
            Row::Line(text) => writeln!(f, "{text}"),
            Row::Cells(_) => writeln!(f, "{}", lines.next().unwrap_or_default().trim_end()),
        })
    }
}

/// Text broken between words into lines of at most `width` characters, where words allow.
fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => {
                line.extend([" ", word])
            }
            _ => lines.push(word.into()),
        }
    }
    lines
}

/// Text broken into ended lines, with the later ones indented. It is safe to print.
pub(crate) fn paragraph(text: &str) -> String {
    wrap(&printable(text), LINE_WIDTH).join("\n  ") + "\n"
}

/// A line for each different remark, naming the tests that share it.
pub(crate) fn by_text<'a>(
    remarks: impl Iterator<Item = (&'a str, &'a String)>,
    title: &str,
) -> Vec<String> {
    let mut groups: Vec<(Vec<&str>, &String)> = Vec::new();
    for (test, remark) in remarks {
        match groups.iter_mut().find(|(_, own)| *own == remark) {
            Some((tests, _)) => tests.push(test),
            None => groups.push((vec![test], remark)),
        }
    }
    groups.iter().map(|(tests, remark)| format!("{title} {}: {remark}", tests.join(", "))).collect()
}

/// The start and the end of a long series of steps.
pub(crate) struct Elided {
    head: Vec<String>,
    tail: Vec<String>,
    count: u64,
}

impl Elided {
    const HEAD: u64 = 40;
    const TAIL: u64 = 10;

    pub(crate) fn new(count: u64) -> Self {
        Self { head: Vec::new(), tail: Vec::new(), count }
    }

    /// Whether the step of this index, from 0, will be shown.
    pub(crate) fn shows(&self, index: u64) -> bool {
        index < Self::HEAD || index + Self::TAIL >= self.count
    }

    pub(crate) fn push(&mut self, index: u64, text: impl FnOnce() -> String) {
        if index < Self::HEAD {
            self.head.push(text());
        } else if self.shows(index) {
            self.tail.push(text());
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
