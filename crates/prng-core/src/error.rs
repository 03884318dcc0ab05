//! Why a generator could not be built, moved or read.

use alloc::string::{String, ToString};
use core::fmt::Display;

/// Why a generator could not be built, moved or read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter, seed or state word is out of range.
    #[error("{name} must be {allowed}, not {value}")]
    #[non_exhaustive]
    Parameter {
        /// The parameter's name.
        name: &'static str,
        /// The value given.
        value: String,
        /// The values allowed.
        allowed: String,
    },
    /// A state has the wrong number of words.
    #[error("the state needs {expected} word(s), not {found}")]
    #[non_exhaustive]
    StateLength {
        /// How many words the generator keeps.
        expected: usize,
        /// How many were given.
        found: usize,
    },
    /// The state, or a component of it, is zero, which a linear recurrence never leaves.
    #[error("{0} is all zero, and would stay zero for ever; give it a nonzero word")]
    ZeroState(&'static str),
    /// A stream or substream lies beyond the period.
    #[error("there is no {kind} {index}: only {kind}s 0 to {last} fit without overlapping")]
    #[non_exhaustive]
    NoSuchStream {
        /// "stream" or "substream".
        kind: &'static str,
        /// The index asked for.
        index: u64,
        /// The last index that exists.
        last: u64,
    },
    /// The period is not known, so streams could overlap.
    #[error("this generator's period is not known, so it has no streams")]
    UnknownPeriod,
    /// A finite source was read past its end.
    #[error("the source has run out after {0} values")]
    Exhausted(u64),
    /// A rejection loop gave up.
    #[error("the generator seems stuck: {0} draws in a row were rejected")]
    Stuck(u64),
    /// The operating system gave no entropy.
    #[error("the system gave no entropy: {0}")]
    Entropy(String),
}

impl Error {
    /// An [`Error::Parameter`], read as "`name` must be `allowed`, not `value`".
    pub fn parameter(name: &'static str, value: impl Display, allowed: impl Display) -> Self {
        Self::Parameter { name, value: value.to_string(), allowed: allowed.to_string() }
    }
}
