//! From a distribution's name to something that can be sampled, or tested against.

mod catalogue;
mod combined;
mod hypothesis;
mod model;

pub(crate) use catalogue::{CATALOGUE, Entry};
pub(crate) use hypothesis::Hypothesised;
pub(crate) use model::{Method, Model};
