//! Infers the separator from the head of a text file.

use anyhow::{Result, bail};

use super::super::limits::HEAD_ROWS;
use super::super::message::{Origin, quote};
use super::super::number::{parse, parse_either};
use super::super::options::Decimal;
use super::super::row::{Kind, Row};
use super::super::table::Goal;
use super::encoding::append_decoded;
use super::printout::{self, Role};
use super::split::Separator;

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
    let spaced = Score::of(rows, &Separator::Spaces);
    let mut before_numbers = rows.iter().take_while(|row| !is_pure(row) || row.text.contains('['));
    if before_numbers.any(|row| printout::opens_list(&row.text) && !is_r_list_index(&row.text)) {
        return Ok(Separator::Brackets);
    }

    let with_digits = rows.iter().filter(|row| has_digit(&row.text)).count();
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
    Score::of(rows, &Separator::Spaces);
    Ok(match best {
        Some((b',', _)) if !commas_separate(rows, origin, goal)? => without_delimiter(rows),
        Some((delimiter, _)) => Separator::Delimiter(delimiter),
        None => without_delimiter(rows),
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

fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

fn is_pure(row: &Row) -> bool {
    !row.is_blank() && row.fields().all(|field| field.kind() != Kind::Text)
}

fn is_r_list_index(line: &str) -> bool {
    line.trim() == "[[1]]"
}

/// Whether commas stand between numbers rather than inside them. The rows are split at spaces.
fn commas_separate(rows: &[Row], origin: &Origin, goal: Goal) -> Result<bool> {
    let is_inside_numbers = |row: &Row| {
        let numbers = row.fields().filter(|field| parse_either(field.text).is_some());
        let inside: usize = numbers.map(|field| field.text.matches(',').count()).sum();
        inside == row.text.matches(',').count()
    };
    let has_number = |row: &Row| row.fields().any(|field| field.kind() == Kind::Number);
    let Some(last_other) = rows.iter().rposition(|row| row.text.contains(',')) else {
        return Ok(false);
    };
    // The data starts below the last line, such as a title, with a comma of another kind.
    let start = rows.iter().rposition(|row| !is_inside_numbers(row)).map_or(0, |last| last + 1);
    let above = rows[..start].iter().filter(|row| has_digit(&row.text));
    let is_data = |row: &&Row| row.text.split(',').all(|cell| parse_either(cell.trim()).is_some());
    if last_other < start
        || above.clone().any(|row| is_data(&row))
        || above.count() > rows.len() / 2
    {
        return Ok(true);
    }
    let first_with_comma =
        start + rows[start..].iter().take_while(|r| !r.text.contains(',')).count();
    let start = (start..first_with_comma).rfind(|&i| !is_pure(&rows[i])).map_or(start, |i| i + 1);
    let data: Vec<_> = rows[start..].iter().filter(|row| has_number(row)).collect();
    let words = || data.iter().flat_map(|row| row.fields()).map(|field| field.text);
    let words = || words().filter(|word| word.contains(','));
    let Some(example) = words().next() else { return Ok(true) };

    let header = rows[..start].last().filter(|row| row.place + 1 == rows[start].place);
    let commas = |row: &Row| row.text.matches(',').count();
    let names_columns =
        header.is_some_and(|row| commas(row) == commas(&rows[start]) && commas(row) > 0);
    let is_phrase = header.is_some_and(|row| row.text.contains(", "));
    let has_spaces = data.iter().any(|row| row.width() > 1);
    let are_thousands = words().all(|word| parse(word, Decimal::Point).is_some());
    let are_decimals = words().all(|word| parse(word, Decimal::Comma).is_some());
    let are_fractions = words().all(|word| word.trim_start_matches(['-', '−']).starts_with("0,"));
    // No column of integers is padded to "05".
    let has_padded_fraction = words().any(|word| word.contains(",0") && !word.ends_with(",0"));

    let decimal = goal.options.decimal;
    if data.iter().any(|row| row.text.contains('"')) && !names_columns {
        return Ok(false);
    } else if decimal == Some(Decimal::Comma) && are_decimals {
        return Ok(names_columns && !is_phrase);
    } else if names_columns && !(is_phrase && are_fractions) || !are_thousands && !are_decimals {
        return Ok(true);
    } else if has_spaces {
        return Ok(false);
    } else if goal.needs_columns() {
        return Ok(true);
    } else if decimal == Some(Decimal::Point) {
        return Ok(!are_thousands);
    }
    let is_list = |row: &&Row| row.text.trim().split(',').all(|item| item.len() == 3);
    if !are_decimals && commas(data[0]) > 1 && (data.len() == 1 || data.iter().all(is_list)) {
        return Ok(true);
    }
    let is_one_column = header.is_some_and(|row| commas(row) == 0)
        || data.windows(2).rev().skip(1).any(|pair| commas(pair[0]) != commas(pair[1]));
    if is_one_column || are_decimals && (are_fractions || has_padded_fraction) {
        return Ok(false);
    }
    let readings = match (are_decimals, are_thousands) {
        (true, true) => "a decimal comma or a thousands separator; pass --decimal comma or point",
        (true, false) => {
            "a decimal comma or be two numbers; pass --decimal comma for one, or --decimal point \
             for two"
        }
        (false, _) => {
            "thousands separators or be several numbers; pass --decimal point for one, or \
             --column to pick one of several"
        }
    };
    if !are_decimals && !goal.columns.is_empty() {
        return Ok(true);
    }
    bail!("{}: {} could have {readings}", origin.at(rows[first_with_comma].place), quote(example))
}

/// The separator of rows that have no delimiter, and are split at spaces.
fn without_delimiter(rows: &[Row]) -> Separator {
    let data = &rows[rows.iter().take_while(|row| !is_pure(row)).count()..];
    let is_ragged = data.windows(2).rev().skip(1).any(|pair| pair[0].width() != pair[1].width());
    if is_ragged
        && data.iter().all(|row| row.width() == 1 || parse_either(row.text.trim()).is_some())
    {
        // One number a line, as in "1 234,5", so any delimiter that does not occur will do.
        return Separator::Delimiter(b'\t');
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
    if titles.len() > body.len() || is_regular || body.iter().any(is_pure) {
        return None;
    }
    let mut is_used = vec![false; length];
    for row in block {
        is_used.iter_mut().zip(row.text.chars()).for_each(|(used, c)| *used |= c != ' ');
    }
    Some((0..length).filter(|&at| is_used[at] && (at == 0 || !is_used[at - 1])).collect())
}
