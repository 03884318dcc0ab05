//! What number theory says of a linear congruential generator.
//!
//! Start from [`Lcg::analyze`](crate::Lcg::analyze),
//! [`Lcg::spectral_test`](crate::Lcg::spectral_test) or [`recover`].

mod analysis;
mod lattice;
mod number;
mod recovery;
mod spectral;

pub use analysis::{Analysis, Condition, Warning};
pub(crate) use analysis::{analyze, cycle};
pub(crate) use number::{factors, least_divisor};
pub use recovery::{Recovery, RecoveryError, recover};
pub use spectral::Spectral;
pub(crate) use spectral::spectral_test;
