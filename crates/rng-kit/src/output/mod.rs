//! Streaming values out, in any format and on any number of threads.

mod format;
mod pipeline;

pub use format::Format;
pub(crate) use format::{Encoder, Kind};
pub(crate) use pipeline::{Finish, Job, Producer, discard};

/// Where a job writes its values.
pub type Out<'a> = dyn std::io::Write + Send + 'a;
