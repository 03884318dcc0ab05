//! From a distribution's name to something that can be sampled, or tested against.

mod catalogue;
mod combined;
mod families;
mod hypothesis;
mod model;

pub use catalogue::{CATALOGUE, Entry};
pub(crate) use hypothesis::Hypothesised;
pub use model::{Method, Model};
