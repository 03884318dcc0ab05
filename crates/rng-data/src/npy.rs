//! NumPy's npy format: a header that is a Python dictionary, then the words.
//!
//! The npyz crate would save only the header's parser, which is the smaller part: it reads one type
//! known at compile time, in the stored order, whereas any real type is streamed here by rows.

use std::io::{Cursor, Read};

use crate::binary::{Class, WordType, Words};
use crate::error::{Result, ensure, error};
use crate::limits::{MAX_NPY_HEADER_BYTES, MAX_VALUES, read_up_to, reserve, too_many_values};
use crate::message::quote;
use crate::number::Number;
use crate::sheet::Sheet;
use crate::time::calendar::{YEARS, spell_clock, spell_moment};
use crate::time::{DAY, HOUR, MINUTE, Nanos, SECOND};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

/// An array's contents.
pub(crate) enum Array<'a> {
    Numbers(Words<'a>),
    /// A `timedelta64` or `datetime64` array, spelled out.
    Times(Sheet),
}

pub(crate) fn open<'a>(name: String, mut reader: Box<dyn Read + 'a>) -> Result<Array<'a>> {
    let damaged =
        || error!(Invalid, "{name} has a damaged npy header; save it again with numpy.save");
    let start = read_up_to(&mut reader, MAGIC.len() + 2, &name)?;
    let length_size = match start.get(MAGIC.len()) {
        Some(1) => 2,
        Some(2 | 3) => 4,
        _ => return Err(damaged()),
    };
    let length = read_up_to(&mut reader, length_size, &name)?;
    let length = length.iter().rfold(0, |length, &byte| length << 8 | usize::from(byte));
    ensure!(
        length <= MAX_NPY_HEADER_BYTES,
        TooLarge,
        "{name} has an npy header past the limit of {MAX_NPY_HEADER_BYTES} bytes; save it again"
    );
    let header = read_up_to(&mut reader, length, &name)?;
    let header = String::from_utf8_lossy(&header).replace('"', "'");

    let descr = entry(&header, "descr").ok_or_else(damaged)?;
    let descr = descr.strip_prefix('\'').and_then(|rest| rest.split('\'').next());
    let time = descr.and_then(TimeType::parse);
    let word = time.map(|time| time.word).or_else(|| word_type(descr?)).ok_or_else(|| {
        let what = descr.map_or("records".to_owned(), |d| format!("values of type {}", quote(d)));
        error!(
            Unsupported,
            "{name} holds {what}, not real numbers; save an array of floats or integers"
        )
    })?;
    let shape = entry(&header, "shape").and_then(parse_shape).ok_or_else(damaged)?;
    let total = shape.iter().try_fold(1u64, |total, &length| total.checked_mul(length));
    let total = total.ok_or_else(damaged)?;
    ensure!(total > 0, Empty, "{name} holds no numbers");

    let order = entry(&header, "fortran_order").ok_or_else(damaged)?;
    if order.starts_with("True") && shape.len() > 1 {
        ensure!(total <= MAX_VALUES as u64, too_many_values(&name));
        let size = total as usize * word.size;
        let bytes = read_up_to(&mut reader, size, &name)?;
        ensure!(
            bytes.len() == size,
            Invalid,
            "{name} is cut short of its {total} values; save it again"
        );
        reader = Box::new(Cursor::new(to_row_order(&bytes, &shape, word.size, &name)?));
    }
    let width = if let [_, .., last] = shape[..] { last } else { 1 };
    let words = Words::new(name, reader, word, width, Some(total));
    Ok(match time {
        Some(time) => Array::Times(words.into_sheet_with(&|ticks| time.spell(ticks))?),
        None => Array::Numbers(words),
    })
}

/// A type such as `<m8[ns]`, which counts ticks.
#[derive(Clone, Copy)]
struct TimeType {
    word: WordType,
    tick: Nanos,
    is_moment: bool,
}

impl TimeType {
    fn parse(descr: &str) -> Option<Self> {
        #[rustfmt::skip]
        const TICKS: [(&str, Nanos); 8] = [
            ("W", 7 * DAY), ("D", DAY), ("h", HOUR), ("m", MINUTE), ("s", SECOND),
            ("ms", 1_000_000), ("us", 1_000), ("ns", 1),
        ];
        let (kind, unit) = descr.strip_suffix(']')?.split_once("8[")?;
        let (_, tick) = TICKS.into_iter().find(|&(name, _)| name == unit)?;
        let word = WordType { class: Class::Signed, size: 8, is_big_endian: kind.starts_with('>') };
        kind.ends_with(['m', 'M']).then_some(Self { word, tick, is_moment: kind.ends_with('M') })
    }

    fn spell(self, ticks: Number) -> String {
        match ticks {
            Number::Integer(ticks) if ticks == i64::MIN.into() => "NaT".to_owned(),
            Number::Integer(ticks) if !self.is_moment => spell_clock(ticks * self.tick),
            Number::Integer(ticks) if YEARS.contains(&(ticks * self.tick)) => {
                spell_moment(ticks * self.tick)
            }
            _ => "#NUM!".to_owned(),
        }
    }
}

/// The header from the value of `key` on.
fn entry<'h>(header: &'h str, key: &str) -> Option<&'h str> {
    let (_, rest) = header.split_once(&format!("'{key}'"))?;
    Some(rest.trim_start().strip_prefix(':')?.trim_start())
}

fn parse_shape(text: &str) -> Option<Vec<u64>> {
    const MAX_AXES: usize = 64;
    let (lengths, _) = text.strip_prefix('(')?.split_once(')')?;
    let lengths = lengths.split(',').map(str::trim).filter(|length| !length.is_empty());
    let shape: Option<Vec<_>> = lengths.map(|n| n.trim_end_matches('L').parse().ok()).collect();
    shape.filter(|shape| shape.len() <= MAX_AXES)
}

fn word_type(descr: &str) -> Option<WordType> {
    let (class, size) = descr.trim_start_matches(['<', '>', '|', '=']).split_at_checked(1)?;
    let size = size.parse().ok()?;
    let class = match (class, size) {
        ("u", 1 | 2 | 4 | 8) | ("b", 1) => Class::Unsigned,
        ("i", 1 | 2 | 4 | 8) => Class::Signed,
        ("f", 2 | 4 | 8) => Class::Float,
        // The file does not say which long double it holds, so it is taken to be this machine's.
        ("f", 16) if cfg!(target_arch = "x86_64") => Class::Float,
        _ => return None,
    };
    Some(WordType { class, size, is_big_endian: descr.starts_with('>') })
}

/// Reorders words so that the last axis, not the first, varies fastest.
fn to_row_order(bytes: &[u8], shape: &[u64], size: usize, name: &str) -> Result<Vec<u8>> {
    let mut ordered = Vec::new();
    reserve(&mut ordered, bytes.len(), name)?;
    for index in 0..bytes.len() / size {
        let (mut rest, mut stored) = (index, 0);
        for &length in shape.iter().rev() {
            stored = stored * length as usize + rest % length as usize;
            rest /= length as usize;
        }
        ordered.extend_from_slice(&bytes[stored * size..][..size]);
    }
    Ok(ordered)
}
