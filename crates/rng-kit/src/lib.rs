#![doc = include_str!("../README.md")]
// A request's fields are the command's flags, which its help describes once.
#![allow(missing_docs)]

pub mod distributions;
mod env;
pub mod generators;
pub mod jobs;
mod memory;
mod named;
mod output;
mod report;
pub mod syntax;

pub use env::{Env, Host, Note, Plain};
pub use named::Named;
pub use output::{Format, Out};
pub use report::{Page, Report, View};
