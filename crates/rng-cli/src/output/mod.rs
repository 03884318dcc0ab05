//! Streaming values out, in any format and on any number of threads.

mod format;
mod pipeline;

pub(crate) use format::{Encoder, Format, Kind};
pub(crate) use pipeline::{Job, Producer, discard};
