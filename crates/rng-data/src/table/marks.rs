//! Marks the cells that read as text, but that the layout must take for values or missing ones.

use crate::bounds::{Bounds, bare};
use crate::number::parse_either;
use crate::options::ReadOptions;
use crate::row::{Kind, Row};
use crate::time::is_time;

/// The codes for missing values that are not numbers. A number may be a code in the sample's column
/// and a true frequency in the next, so it is not marked here.
pub(super) fn worded_codes(options: &ReadOptions) -> Vec<String> {
    let codes = options.missing.iter().map(|code| code.trim());
    codes.filter(|code| parse_either(code).is_none()).map(str::to_owned).collect()
}

pub(super) fn mark_missing(row: &mut Row, codes: &[String]) {
    for code in codes {
        let spans = row.spans.iter_mut();
        for span in spans.filter(|span| row.text[span.range.clone()].eq_ignore_ascii_case(code)) {
            span.known = Some(Kind::Missing);
        }
    }
}

/// Marks censored numbers, and the times in columns of times. Where numbers show the data's rows by
/// themselves, times stay text, and so does a date above a column of numbers.
pub(super) fn mark_values(rows: &mut [Row]) {
    let (mut leads, mut timed_rows, mut numbered_rows) = (Vec::<isize>::new(), 0, 0);
    for row in rows.iter_mut().filter(|row| !row.is_comment) {
        leads.resize(leads.len().max(row.width()), 0);
        let (mut has_time, mut has_number) = (false, false);
        for (column, lead) in leads.iter_mut().enumerate().take(row.width()) {
            let field = row.field(column);
            let is_censored =
                Bounds::censored(field.text).is_some() && parse_either(bare(field.text)).is_some();
            if field.kind() == Kind::Number || is_censored {
                (*lead, has_number) = (*lead - 1, true);
                row.spans[column].known = Some(Kind::Number);
            } else if field.kind() == Kind::Text && is_time(bare(field.text)) {
                (*lead, has_time) = (*lead + 1, true);
            }
        }
        timed_rows += usize::from(has_time && !has_number);
        numbered_rows += usize::from(has_number);
    }
    for row in rows.iter_mut().filter(|_| timed_rows > numbered_rows) {
        for (span, _) in row.spans.iter_mut().zip(&leads).filter(|&(_, &lead)| lead > 0) {
            if span.known.is_none() && is_time(bare(&row.text[span.range.clone()])) {
                span.known = Some(Kind::Number);
            }
        }
    }
}
