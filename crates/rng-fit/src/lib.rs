#![doc = include_str!("../README.md")]

mod blur;
mod bootstrap;
mod chi_square;
mod condense;
mod curve;
mod data;
mod distance;
mod error;
mod estimate;
mod family;
mod field;
mod fit;
mod goodness;
mod hypothesis;
mod interval;
mod likelihood;
mod model;
mod observations;
mod plan;
mod ranking;
mod rates;
mod recording;
mod rounding;
mod search;
mod sketch;
#[cfg(test)]
mod tests;

pub use curve::{Curve, Step, Summary};
pub use error::Error;
pub use family::{Family, Parameter};
pub use fit::{Estimate, Fit, Fitter};
pub use hypothesis::{Hypothesised, test};
pub use model::Model;
pub use observations::{Observation, Observations};
pub use ranking::{Ranked, Ranking, Skipped};
pub use rates::Rates;
pub use rounding::Rounding;
pub use {rng_tests, variates};
