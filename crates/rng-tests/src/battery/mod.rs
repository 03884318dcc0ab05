//! The heavy tests.
