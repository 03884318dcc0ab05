//! The heavy tests, for generators and large files.
//!
//! A [`Battery`] reads millions of values and runs a few dozen tests on them, each aimed at a way
//! in which real generators and devices go wrong. It tests the bits that a source really has, so
//! none fails for its width alone. A test fails at a p-value below 10⁻¹⁰.
//!
//! ```
//! use prng_core::SplitMix64;
//! use rng_tests::battery::{Battery, Level};
//!
//! let battery = Battery::new(Level::Quick).max_values(1 << 20);
//! let report = battery.run_generator(&mut SplitMix64::new(1))?;
//! assert!(!report.reject);
//! # Ok::<(), rng_tests::battery::Error>(())
//! ```
//!
//! The grading, and most of the tests, follow L'Ecuyer and Simard (2007), "TestU01: a C library
//! for empirical testing of random number generators", *ACM Transactions on Mathematical Software*.

mod block;
mod buckets;
mod error;
mod evidence;
mod level;
mod plan;
mod report;
mod resolution;
mod run;
mod source;
mod suite;
mod tuples;

use std::thread;

use prng_core::{Generator, rand_core::Rng};

pub use error::Error;
pub use level::Level;
pub use report::{Grade, Outcome, Report, Skipped, Tail};
pub use resolution::{Resolution, infer_range};
pub use source::{GeneratorSource, Source};

/// The battery of tests, and how to run it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Battery {
    level: Level,
    threads: usize,
    max_values: u64,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How many values have been tested.
    pub done: u64,
    /// How many will be, unless the source ends first.
    pub total: u64,
}

impl Battery {
    /// The battery at this level, on all cores.
    pub fn new(level: Level) -> Self {
        Self { level, threads: 0, max_values: level.values() }
    }

    /// Uses at most this many threads; 0 means one for each core. The report stays the same.
    ///
    /// To keep within its memory, the quick level uses no more than 2 and the others 16.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reads at most this many values, and never more than [`Level::values`].
    pub fn max_values(self, max_values: u64) -> Self {
        Self { max_values: max_values.min(self.level.values()), ..self }
    }

    /// Tests the native integers of `generator`.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_generator<G: Generator + ?Sized>(&self, generator: &mut G) -> Result<Report, Error> {
        self.run(&mut GeneratorSource::new(generator), |_| {})
    }

    /// Tests the 64-bit words of a `rand_core` generator.
    ///
    /// # Errors
    /// If [`max_values`](Self::max_values) leaves too few for any test.
    pub fn run_rng<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<Report, Error> {
        self.run(&mut source::RngSource(rng), |_| {})
    }

    /// Tests `source`, and calls `progress` on this thread now and then.
    ///
    /// # Errors
    /// If the source cannot be read, leaves its range, or is too short for any test.
    pub fn run(
        &self,
        source: &mut dyn Source,
        mut progress: impl FnMut(Progress),
    ) -> Result<Report, Error> {
        let threads = match self.threads {
            0 => thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        let reader = block::Reader::new(source, self.max_values)?;
        run::run(self.level, threads.min(self.level.max_threads()), reader, &mut progress)
    }
}
