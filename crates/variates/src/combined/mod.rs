//! Distributions built from others.

mod mixture;
mod moments;
mod shifted;
mod truncated;

pub use mixture::Mixture;
pub(crate) use moments::mixed;
pub use shifted::Shifted;
pub use truncated::Truncated;
pub(crate) use truncated::check_range;
