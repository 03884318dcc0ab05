//! How hard the battery looks.

use std::{fmt, str::FromStr};

use super::Error;

/// How hard the battery looks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// About a second on one core, and at most 512 MB.
    #[default]
    Quick,
    /// About half a minute of processor time, and at most 2 GB.
    Standard,
    /// Minutes of processor time, and at most 2 GB.
    Deep,
}

impl Level {
    /// The most values that this level reads.
    pub const fn values(self) -> u64 {
        match self {
            Self::Quick => 1 << 25,
            Self::Standard => 1 << 29,
            Self::Deep => 1 << 32,
        }
    }

    /// The most threads whose working memory fits within this level's limit.
    pub(super) const fn max_threads(self) -> usize {
        match self {
            Self::Quick => 2,
            Self::Standard | Self::Deep => 16,
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Quick => "quick",
            Self::Standard => "standard",
            Self::Deep => "deep",
        })
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        [Self::Quick, Self::Standard, Self::Deep]
            .into_iter()
            .find(|level| level.to_string().eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::UnknownLevel(name.to_owned()))
    }
}
