//! Is it random?

pub mod battery;
