//! Brings text to UTF-8.

use std::io::{self, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Decodes UTF-16 and UTF-32, and drops a byte-order mark. `start` is what `reader` begins with.
/// Other bytes pass unchanged, since digits and separators are ASCII in every code page.
pub(crate) fn to_utf8<'a>(start: &[u8], reader: Box<dyn Read + 'a>) -> Box<dyn Read + 'a> {
    let utf32 = |bytes, decode| Utf32 { bytes: BufReader::new(bytes), decode, pending: Vec::new() };
    let (reader, encoding): (Box<dyn Read>, _) = match start {
        _ if start.starts_with(b"\xff\xfe\0\0") || is_wide_ascii(start, 4, 0) => {
            (Box::new(utf32(reader, u32::from_le_bytes as _)), None)
        }
        _ if start.starts_with(b"\0\0\xfe\xff") || is_wide_ascii(start, 4, 3) => {
            (Box::new(utf32(reader, u32::from_be_bytes as _)), None)
        }
        _ if is_wide_ascii(start, 2, 0) => (reader, Some(UTF_16LE)),
        _ if is_wide_ascii(start, 2, 1) => (reader, Some(UTF_16BE)),
        _ => (reader, None),
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Box::new(decoder.encoding(encoding).utf8_passthru(true).strip_bom(true).build(reader))
}

/// Whether most units of `size` bytes are an ASCII character at `offset` and zeros elsewhere.
fn is_wide_ascii(start: &[u8], size: usize, offset: usize) -> bool {
    let is_ascii = |unit: &&[u8]| {
        (unit[offset].is_ascii_graphic() || unit[offset].is_ascii_whitespace())
            && unit.iter().filter(|&&byte| byte == 0).count() == size - 1
    };
    2 * start.chunks_exact(size).filter(is_ascii).count() > start.len() / size
}

/// Random bytes are 10% control characters; text has at most a stray one.
pub(crate) fn looks_binary(start: &[u8]) -> bool {
    let is_control = |b: &&u8| b.is_ascii_control() && !b.is_ascii_whitespace() && **b != 0x1b;
    start.iter().filter(is_control).count() > (start.len() / 25).max(1)
}

/// Appends `bytes` as UTF-8, or else as Windows-1252, and then returns true.
pub(super) fn append_decoded(text: &mut String, bytes: &[u8]) -> bool {
    let utf8 = str::from_utf8(bytes);
    match utf8 {
        Ok(utf8) => text.push_str(utf8),
        Err(_) => text.push_str(&WINDOWS_1252.decode_without_bom_handling(bytes).0),
    }
    utf8.is_err()
}

/// encoding_rs leaves out UTF-32, which the web does not use.
struct Utf32<R> {
    bytes: BufReader<R>,
    decode: fn([u8; 4]) -> u32,
    pending: Vec<u8>,
}

impl<R: Read> Read for Utf32<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.pending.len() < out.len() {
            let mut unit = [0; 4];
            match self.bytes.read_exact(&mut unit) {
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => break,
                outcome => outcome?,
            }
            let c = char::from_u32((self.decode)(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
            self.pending.extend_from_slice(c.encode_utf8(&mut unit).as_bytes());
        }
        let length = self.pending.as_slice().read(out)?;
        self.pending.drain(..length);
        Ok(length)
    }
}
