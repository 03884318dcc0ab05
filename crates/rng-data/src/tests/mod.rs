mod formats;
mod limits;
mod properties;
mod tables;
mod text;

use crate::error::Result;
use crate::{Binary, Decimal, Header, Input, Loaded, ReadOptions};

/// What most fixtures hold.
const SAMPLE: [f64; 4] = [0.44, 0.81, 0.05, 0.93];

fn input(bytes: &[u8]) -> Input<'_> {
    Input::new("data", bytes)
}

/// Options from flags as they are typed.
fn options(flags: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for pair in Vec::from_iter(flags.split_whitespace()).chunks(2) {
        match (pair[0], pair[1]) {
            ("--column", name) => options.column = Some(name.into()),
            ("--sheet", name) => options.sheet = Some(name.into()),
            ("--decimal", "point") => options.decimal = Some(Decimal::Point),
            ("--decimal", "comma") => options.decimal = Some(Decimal::Comma),
            ("--header", "yes") => options.header = Some(Header::Yes),
            ("--header", "no") => options.header = Some(Header::No),
            ("--input", "u32") => options.input = Some(Binary::U32),
            ("--input", "u64") => options.input = Some(Binary::U64),
            ("--input", "f64") => options.input = Some(Binary::F64),
            ("--input", "bytes") => options.input = Some(Binary::Bytes),
            unknown => panic!("{unknown:?}"),
        }
    }
    options
}

fn read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Loaded<Vec<f64>>> {
    input(bytes.as_ref()).numbers(&options(flags))
}

#[track_caller]
fn assert_reads(bytes: impl AsRef<[u8]>, flags: &str, expected: &[f64]) {
    let values = read(&bytes, flags).map(|loaded| loaded.data).map_err(|error| error.to_string());
    assert_eq!(values, Ok(expected.to_vec()), "{:?}", String::from_utf8_lossy(bytes.as_ref()));
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, flags: &str, expected: &str) {
    match read(&bytes, flags) {
        Ok(loaded) => panic!("expected {expected:?}, but read {loaded:?}"),
        Err(error) => assert!(error.to_string().contains(expected), "{expected:?} not in: {error}"),
    }
}
