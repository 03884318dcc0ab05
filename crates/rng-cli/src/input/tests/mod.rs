mod formats;
mod limits;
mod properties;
mod tables;
mod text;

use anyhow::Result;

use super::{Input, Loaded, ReadOptions};

/// What most fixtures hold.
const SAMPLE: [f64; 4] = [0.44, 0.81, 0.05, 0.93];

fn input(bytes: &[u8]) -> Input<'_> {
    Input::new("data", Box::new(bytes))
}

/// Options from flags as they are typed.
fn options(flags: &str) -> ReadOptions {
    #[derive(clap::Parser)]
    struct Command {
        #[command(flatten)]
        options: ReadOptions,
    }
    <Command as clap::Parser>::parse_from(["rng"].into_iter().chain(flags.split_whitespace()))
        .options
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
