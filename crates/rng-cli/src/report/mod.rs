//! Results as text for people, and as JSON for programs.

mod grid;
pub(crate) mod json;
mod number;
pub(crate) mod outcome;

pub(crate) use grid::{Elided, Grid, by_text, paragraph, wrap};
pub(crate) use number::{exact, grouped, p_value, short};
