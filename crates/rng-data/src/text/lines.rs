//! Lines with any ending, in a buffer of fixed size.

use std::io::{ErrorKind, Read};

use crate::error::{Result, error};
use crate::limits::MAX_LINE_BYTES;

pub(super) struct Lines<'a> {
    name: String,
    reader: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    is_at_end: bool,
    /// The last line ended with CR, so an LF that comes next belongs to it.
    is_after_cr: bool,
    is_mid_line: bool,
    finished: u64,
}

pub(super) struct Line<'a> {
    pub number: u64,
    pub bytes: &'a [u8],
    /// A line longer than the buffer comes in pieces.
    pub is_piece: bool,
}

impl<'a> Lines<'a> {
    /// Fills the buffer, so that [`Self::buffered`] shows the head of the file.
    pub(super) fn new(name: String, reader: Box<dyn Read + 'a>) -> Result<Self> {
        let mut lines = Self {
            name,
            reader,
            buffer: vec![0; MAX_LINE_BYTES],
            start: 0,
            end: 0,
            is_at_end: false,
            is_after_cr: false,
            is_mid_line: false,
            finished: 0,
        };
        while !lines.is_at_end && lines.end < MAX_LINE_BYTES {
            lines.read_more()?;
        }
        Ok(lines)
    }

    /// The bytes in hand, which start a line but may stop in the middle of one.
    pub(super) fn buffered(&mut self) -> &[u8] {
        self.finish_crlf();
        if self.is_mid_line { &[] } else { &self.buffer[self.start..self.end] }
    }

    /// More of a line whose first piece has been handed out; it may run on into the next lines.
    pub(super) fn rest_of_long_line(&mut self) -> Result<Option<&[u8]>> {
        const LOW: usize = 1 << 16;
        if self.is_mid_line && !self.is_at_end && self.end - self.start < LOW {
            self.read_more()?;
        }
        Ok(self.is_mid_line.then(|| &self.buffer[self.start..self.end]))
    }

    /// Passes over bytes in hand, which finish this many lines.
    pub(super) fn consume(&mut self, bytes: usize, lines: u64) {
        self.start += bytes;
        self.finished += lines;
    }

    /// The next line. One that overflows the buffer is cut at a byte for which `can_cut` holds.
    pub(super) fn next(&mut self, can_cut: impl Fn(u8) -> bool) -> Result<Option<Line<'_>>> {
        let mut searched = 0;
        let (length, ends_line) = loop {
            self.finish_crlf();
            let held = &self.buffer[self.start..self.end];
            if let Some(offset) = memchr::memchr2(b'\n', b'\r', &held[searched..]) {
                self.is_after_cr = held[searched + offset] == b'\r';
                break (searched + offset, true);
            } else if self.is_at_end && held.is_empty() {
                return Ok(None);
            } else if self.is_at_end {
                break (held.len(), true);
            } else if held.len() == MAX_LINE_BYTES {
                let cut = held.iter().rposition(|&byte| can_cut(byte)).ok_or_else(|| {
                    error!(
                        TooLarge,
                        "{}, line {}: a value is longer than the limit of {MAX_LINE_BYTES} bytes; \
                         put line breaks or separators between the numbers",
                        self.name,
                        self.finished + 1
                    )
                })?;
                break (cut, false);
            }
            searched = held.len();
            self.read_more()?;
        };
        let (number, is_piece) = (self.finished + 1, self.is_mid_line || !ends_line);
        let bytes = &self.buffer[self.start..][..length];
        self.start = self.end.min(self.start + length + 1);
        self.finished += u64::from(ends_line);
        self.is_mid_line = !ends_line;
        Ok(Some(Line { number, bytes, is_piece }))
    }

    fn finish_crlf(&mut self) {
        if self.is_after_cr && self.start < self.end {
            self.start += usize::from(self.buffer[self.start] == b'\n');
            self.is_after_cr = false;
        }
    }

    fn read_more(&mut self) -> Result<()> {
        // Small enough to be still in the cache when it is parsed.
        const STEP: usize = 1 << 17;
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        let room = self.end..MAX_LINE_BYTES.min(self.end + STEP);
        match self.reader.read(&mut self.buffer[room]) {
            Ok(0) => self.is_at_end = true,
            Ok(length) => self.end += length,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(crate::Error::io("read", &self.name, &error)),
        }
        Ok(())
    }
}
