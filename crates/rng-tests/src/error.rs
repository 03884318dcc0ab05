//! Why a test could not run.

use std::fmt::Display;

/// Why a test could not run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is out of range.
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
    /// There is no data.
    #[error("the sample is empty")]
    Empty,
    /// A value is infinite or NaN.
    #[error("value {position} is not a finite number")]
    #[non_exhaustive]
    NotFinite {
        /// Its place in the sample, from 1.
        position: usize,
    },
    /// The sample is smaller than the test needs.
    #[error("too few values: the test needs at least {least}, and there are {found}")]
    #[non_exhaustive]
    TooFew {
        /// The least sample size.
        least: usize,
        /// The size of the sample.
        found: usize,
    },
    /// The test compares the data with a distribution, and the sample was given none.
    #[error("the test needs a hypothesised distribution")]
    NeedsHypothesis,
    /// All values are equal.
    #[error("the data is constant: every value is the same, which is not random")]
    Constant,
    /// The test does not suit this data or hypothesis, for the reason given.
    #[error("{0}")]
    NotApplicable(String),
    /// Every test of a set was skipped, the first for the reason given.
    #[error("no test applies to this sample; {0}")]
    NothingRan(String),
    /// There is no room for a working copy of the sample.
    #[error("the test needs {megabytes} MB more memory than is free; use a part of the values")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the request that was refused.
        megabytes: usize,
    },
}

impl Error {
    pub(crate) fn parameter(
        name: &'static str,
        value: impl Display,
        allowed: impl Display,
    ) -> Self {
        Self::Parameter { name, value: value.to_string(), allowed: allowed.to_string() }
    }

    pub(crate) fn not_applicable(reason: impl Into<String>) -> Self {
        Self::NotApplicable(reason.into())
    }
}

/// `value`, if it lies from `least` to `most`.
pub(crate) fn within(
    name: &'static str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<usize, Error> {
    if (least..=most).contains(&value) {
        Ok(value)
    } else if most == usize::MAX {
        Err(Error::parameter(name, value, format!("at least {least}")))
    } else {
        Err(Error::parameter(name, value, format!("from {least} to {most}")))
    }
}
