#![doc = include_str!("../README.md")]

#[cfg(target_family = "wasm")]
pub mod exports;
pub mod labs;
pub mod shell;

pub use rng_cli::Folder;
