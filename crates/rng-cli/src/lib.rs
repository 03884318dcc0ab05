//! The workings of the `rng` command.
//!
//! This is a library only so that the workspace's tests and documents can run the command in
//! their own process. It offers no public interface.

mod cli;
mod commands;
mod console;
mod destination;
mod distributions;
mod generators;
mod input;
mod output;
mod plot;
mod report;
mod syntax;

use std::ffi::OsString;
use std::io::ErrorKind;

#[doc(hidden)]
pub use console::Console;

/// Runs the command with these arguments, the first being its name, and returns its exit status.
#[doc(hidden)]
pub fn run(
    args: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    mut console: Console,
) -> u8 {
    match cli::run(args, &mut console) {
        Ok(status) => status as u8,
        Err(error) if is_closed_pipe(&error) => cli::Status::Ran as u8,
        Err(error) => {
            console.error(format_args!("{error:#}"));
            cli::Status::Refused as u8
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe)
}
