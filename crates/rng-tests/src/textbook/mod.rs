//! The textbook tests, one to a file.

use crate::Test;

/// The whole set, with default settings.
pub fn standard_tests() -> Vec<Box<dyn Test>> {
    Vec::new()
}
