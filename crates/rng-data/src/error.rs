//! Why an input was refused.

use std::io;

/// A refusal, whose message names the input, the place and the way out. It is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened or read.
    Io(io::ErrorKind),
    /// The input is in a format that is not read.
    Unsupported,
    /// The input is damaged, or a cell does not hold what its column should.
    Invalid,
    /// The input reads two ways, and an option has to settle which.
    Ambiguous,
    /// The options do not suit the input, as when they name a column that it lacks.
    Options,
    /// The input holds no data.
    Empty,
    /// The input is past a limit, or does not fit in memory.
    TooLarge,
}

/// The result of reading.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        Self { kind, message: crate::printable(message.as_ref()) }
    }

    pub(crate) fn io(action: &str, name: &str, cause: &io::Error) -> Self {
        Self::new(ErrorKind::Io(cause.kind()), format!("cannot {action} {name}: {cause}"))
    }

    /// The cause, for a program to act on.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// An error of a kind, with a formatted message.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format!($($message)+))
    };
}

/// Returns such an error.
macro_rules! bail {
    ($($error:tt)+) => {
        return Err($crate::error::error!($($error)+))
    };
}

/// Returns the error, which is given whole or as to [`error`], unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        $crate::error::ensure!($condition, $crate::error::error!($kind, $($message)+))
    };
    ($condition:expr, $error:expr) => {
        let holds: bool = $condition;
        if !holds {
            return Err($error);
        }
    };
}

pub(crate) use {bail, ensure, error};
