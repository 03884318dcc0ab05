//! Infers the separator from the head of a text file.

use super::encoding::append_decoded;
use super::printout::{self, Role};
use super::split::Separator;
use super::{commas, phrases};
use crate::error::Result;
use crate::goal::Goal;
use crate::limits::HEAD_ROWS;
use crate::message::Origin;
use crate::number::parse_either;
use crate::row::{Kind, Row};

/// For one value a line, any delimiter that does not occur will do.
const WHOLE_LINES: Separator = Separator::Delimiter(b'\t');

/// The head without its comments and blank lines, and with R's indices cut off.
pub(super) fn sample(head: &[u8]) -> Vec<Row> {
    // Enough of a very long line to show its separator.
    const LONGEST: usize = 1 << 14;
    let lines = head
        .split(|&byte| byte == b'\n')
        .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
    let rows = lines.take(HEAD_ROWS).zip(1..).filter_map(|(mut line, place)| {
        if line.len() > LONGEST {
            let last = |marks: &[u8]| line[..LONGEST].iter().rposition(|b| marks.contains(b));
            line = &line[..last(b" \t;|").or_else(|| last(b",")).unwrap_or(LONGEST)];
        }
        let mut row = Row { place, ..Row::default() };
        append_decoded(&mut row.text, line);
        let Role::Content(start) = printout::role(&row.text) else { return None };
        row.text.drain(..start);
        (!row.text.trim().is_empty()).then_some(row)
    });
    rows.collect()
}

/// The delimiter that a line such as "sep=;" declares to Excel.
pub(super) fn declared(line: &str) -> Option<u8> {
    match line.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        &[delimiter, ref padding @ ..] if padding.iter().all(|&byte| byte == delimiter) => {
            Some(delimiter).filter(|d| d.is_ascii_punctuation() && *d != b'"' || *d == b'\t')
        }
        _ => None,
    }
}

pub(super) fn infer(rows: &mut [Row], origin: &Origin, goal: Goal) -> Result<Separator> {
    if let Some(delimiter) = rows.first().and_then(|row| declared(&row.text)) {
        return Ok(Separator::Delimiter(delimiter));
    }
    if goal.reads_times() && phrases::fill_their_lines(rows, goal) {
        return Ok(WHOLE_LINES);
    }
    let spaced = Score::of(rows, &Separator::Spaces);
    let mut before_numbers =
        rows.iter().take_while(|row| !row.is_all_values() || row.text.contains('['));
    if before_numbers.any(|row| printout::opens_list(&row.text)) {
        return Ok(Separator::Brackets);
    }

    let with_digits = rows.iter().filter(|row| row.has_digit()).count();
    let mut best: Option<(u8, Score)> = None;
    for delimiter in [b'\t', b';', b'|', b','] {
        if !rows.iter().any(|row| row.text.contains(char::from(delimiter))) {
            continue;
        }
        let score = Score::of(rows, &Separator::Delimiter(delimiter));
        let is_common = 2 * score.split_rows > rows.len()
            || score.split_rows_with_numbers > 0
                && 2 * score.split_rows_with_numbers >= with_digits
            || score.pure_rows > spaced.pure_rows && score.split_rows_with_numbers > 0;
        let is_plausible = is_common && score.pure_rows >= spaced.pure_rows;
        if is_plausible && best.as_ref().is_none_or(|(_, best)| score.digits > best.digits) {
            best = Some((delimiter, score));
        }
    }
    for row in rows.iter_mut() {
        Separator::Spaces.split(row, 0);
    }
    Ok(match best {
        Some((b',', _)) if !commas::separate_cells(rows, origin, goal)? => {
            without_delimiter(rows, goal)
        }
        Some((delimiter, _)) => Separator::Delimiter(delimiter),
        None => without_delimiter(rows, goal),
    })
}

/// How well a separator explains the rows.
#[derive(Default)]
struct Score {
    split_rows: usize,
    split_rows_with_numbers: usize,
    /// Rows with numbers and no text.
    pure_rows: usize,
    /// Digits that fall in cells that are numbers.
    digits: usize,
}

impl Score {
    /// Leaves the rows split by `separator`.
    fn of(rows: &mut [Row], separator: &Separator) -> Self {
        let mut score = Self::default();
        for row in rows {
            separator.split(row, 0);
            let (mut digits, mut has_text) = (0, false);
            for field in row.fields() {
                match field.kind() {
                    Kind::Number => digits += field.text.matches(char::is_numeric).count(),
                    Kind::Text => has_text = true,
                    Kind::Empty | Kind::Missing => {}
                }
            }
            score.split_rows += usize::from(row.width() > 1);
            score.split_rows_with_numbers += usize::from(row.width() > 1 && digits > 0);
            score.pure_rows += usize::from(digits > 0 && !has_text);
            score.digits += digits;
        }
        score
    }
}

/// The separator of rows that have no delimiter, and are split at spaces.
fn without_delimiter(rows: &[Row], goal: Goal) -> Separator {
    if goal.reads_times() && phrases::need_joining(rows, goal) {
        return Separator::Phrases;
    }
    let data = &rows[rows.iter().take_while(|row| !row.is_all_values()).count()..];
    let is_ragged = data.windows(2).rev().skip(1).any(|pair| pair[0].width() != pair[1].width());
    if is_ragged
        && data.iter().all(|row| row.width() == 1 || parse_either(row.text.trim()).is_some())
    {
        // One number a line, as in "1 234,5".
        return WHOLE_LINES;
    }
    column_starts(rows).map_or(Separator::Spaces, Separator::Aligned)
}

/// Where the columns of a printed frame start, if its cells hold spaces themselves.
fn column_starts(rows: &[Row]) -> Option<Vec<usize>> {
    let length = rows.last()?.text.chars().count();
    let block = rows.iter().rev().take_while(|row| row.text.chars().count() == length).count();
    let (titles, block) = rows.split_at(rows.len() - block);
    let [header, body @ ..] = block else { return None };
    let is_regular = body.iter().all(|row| {
        row.width() == body[0].width()
            && (0..=1).contains(&row.width().wrapping_sub(header.width()))
    });
    if titles.len() > body.len() || is_regular || body.iter().any(Row::is_all_values) {
        return None;
    }
    let used_by = |rows: &[Row]| {
        let mut is_used = vec![false; length];
        for row in rows {
            is_used.iter_mut().zip(row.text.chars()).for_each(|(used, c)| *used |= c != ' ');
        }
        is_used
    };
    let (in_block, in_body) = (used_by(block), used_by(body));
    // A word of the header with no values under it belongs to the name on its right.
    let (mut starts, mut has_values) = (Vec::new(), true);
    for at in (0..length).filter(|&at| in_block[at]) {
        if has_values && (at == 0 || !in_block[at - 1]) {
            starts.push(at);
            has_values = false;
        }
        has_values |= in_body[at];
    }
    Some(starts)
}
