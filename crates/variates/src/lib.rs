//! Variates.

mod error;

pub use error::Error;
