//! The trait of a sampling method, and the record of its work.

use std::fmt::Debug;

use prng_core::Uniforms;

use crate::{Distribution, Error};

/// A sound source passes this many trials of a standard method less than once in 10^100 draws.
pub(super) const MAX_TRIALS: u64 = 1000;

/// A method of drawing from a distribution.
pub trait Sampler: Debug + Send {
    /// One variate, with each step written to `work`.
    ///
    /// # Errors
    /// If the source runs out, or is stuck on values that are rejected.
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error>;

    /// The mean and variance of what is drawn.
    fn moments(&self) -> Moments;

    /// How many uniforms a variate takes.
    fn cost(&self) -> Cost;

    /// One variate.
    ///
    /// # Errors
    /// As [`sample_showing`](Self::sample_showing).
    #[inline(always)]
    fn sample(&mut self, source: &mut dyn Uniforms) -> Result<f64, Error> {
        self.sample_showing(source, &mut Work::hidden())
    }

    /// Fills `out` with exactly what as many calls of [`sample`](Self::sample) give.
    ///
    /// # Errors
    /// As [`sample_showing`](Self::sample_showing).
    fn fill(&mut self, source: &mut dyn Uniforms, out: &mut [f64]) -> Result<(), Error> {
        out.iter_mut().try_for_each(|value| self.sample(source).map(|x| *value = x))
    }

    /// The second of a pair, if the method makes pairs and has one waiting. Save it with the
    /// generator's state to go on exactly. A sum or a mixture with several such parts can have
    /// several waiting, and needs [`spares`](Self::spares).
    fn spare(&self) -> Option<f64> {
        None
    }

    /// Restores a [`spare`](Self::spare).
    fn set_spare(&mut self, _spare: Option<f64>) {}

    /// The [`spare`](Self::spare) of each part, in order.
    fn spares(&self) -> Vec<Option<f64>> {
        vec![self.spare()]
    }

    /// Restores the [`spares`](Self::spares) of a sampler that was built in the same way.
    fn set_spares(&mut self, spares: &[Option<f64>]) {
        self.set_spare(spares.first().copied().flatten());
    }
}

/// Implements the methods for spares, given how to iterate over the samplers within.
macro_rules! spares_from_parts {
    (|$this:ident| $parts:expr, $parts_mut:expr) => {
        fn spare(&self) -> Option<f64> {
            let $this = self;
            $parts.into_iter().find_map(|part| part.spare())
        }

        fn set_spare(&mut self, mut spare: Option<f64>) {
            let $this = self;
            // The first part that makes pairs keeps it.
            for part in $parts_mut {
                part.set_spare(spare);
                spare = spare.filter(|_| part.spare().is_none());
            }
        }

        fn spares(&self) -> Vec<Option<f64>> {
            let $this = self;
            $parts.into_iter().flat_map(|part| part.spares()).collect()
        }

        fn set_spares(&mut self, mut spares: &[Option<f64>]) {
            let $this = self;
            for part in $parts_mut {
                part.set_spares(spares);
                spares = spares.get(part.spares().len()..).unwrap_or_default();
            }
        }
    };
}
pub(crate) use spares_from_parts;

impl<S: Sampler + ?Sized> Sampler for Box<S> {
    fn sample_showing(&mut self, source: &mut dyn Uniforms, work: &mut Work) -> Result<f64, Error> {
        (**self).sample_showing(source, work)
    }

    fn moments(&self) -> Moments {
        (**self).moments()
    }

    fn cost(&self) -> Cost {
        (**self).cost()
    }

    fn sample(&mut self, source: &mut dyn Uniforms) -> Result<f64, Error> {
        (**self).sample(source)
    }

    fn fill(&mut self, source: &mut dyn Uniforms, out: &mut [f64]) -> Result<(), Error> {
        (**self).fill(source, out)
    }

    spares_from_parts!(|this| [&**this], [&mut **this]);
}

/// A mean and a variance. Each is `None` where it is infinite or not known.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// The mean.
    pub mean: Option<f64>,
    /// The variance.
    pub variance: Option<f64>,
}

impl Moments {
    /// Those of a distribution.
    pub fn of(distribution: &impl Distribution) -> Self {
        Self { mean: distribution.mean(), variance: distribution.variance() }
    }
}

/// How many uniforms a variate takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cost {
    /// Always this many, so a generator can jump over variates.
    Exactly(u64),
    /// Roughly this many on average.
    About(f64),
}

impl Cost {
    /// The number of uniforms on average.
    pub fn average(self) -> f64 {
        match self {
            Self::Exactly(count) => count as f64,
            Self::About(count) => count,
        }
    }
}

/// The steps of a calculation, a line each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Work {
    lines: Vec<String>,
    limit: usize,
    dropped: u64,
}

impl Work {
    /// Keeps at most `limit` lines: the first ones and the very last.
    pub fn new(limit: usize) -> Self {
        Self { limit, ..Self::default() }
    }

    /// Keeps nothing, and costs nothing.
    #[inline(always)]
    pub fn hidden() -> Self {
        Self { lines: Vec::new(), limit: 0, dropped: 0 }
    }

    /// Adds a line.
    #[inline(always)]
    pub fn note(&mut self, line: impl FnOnce() -> String) {
        if self.is_shown() {
            self.push(line());
        }
    }

    #[cold]
    fn push(&mut self, line: String) {
        if self.lines.len() == self.limit {
            self.lines.pop();
            self.dropped += 1;
        }
        self.lines.push(line);
    }

    #[inline(always)]
    pub(super) fn is_shown(&self) -> bool {
        self.limit > 0
    }

    /// The lines, with a mark where some were left out.
    pub fn into_lines(mut self) -> Vec<String> {
        if self.dropped > 0 {
            self.lines.insert(self.limit - 1, format!("… {} more steps …", self.dropped));
        }
        self.lines
    }
}

/// Where a method writes its steps.
pub(super) trait Notes {
    fn note(&mut self, line: impl FnOnce() -> String);
}

impl Notes for Work {
    fn note(&mut self, line: impl FnOnce() -> String) {
        Work::note(self, line);
    }
}

/// Unlike a hidden [`Work`], this leaves no trace of the notes in a caller's loop.
pub(super) struct NoNotes;

impl Notes for NoNotes {
    #[inline(always)]
    fn note(&mut self, _: impl FnOnce() -> String) {}
}

/// Implements both ways of sampling from a method `draw(source, notes)`.
macro_rules! samples_from_draw {
    () => {
        fn sample_showing(
            &mut self,
            source: &mut dyn Uniforms,
            work: &mut $crate::method::Work,
        ) -> Result<f64, Error> {
            self.draw(source, work)
        }

        #[inline(always)]
        fn sample(&mut self, source: &mut dyn Uniforms) -> Result<f64, Error> {
            self.draw(source, &mut $crate::method::sampler::NoNotes)
        }
    };
}
pub(super) use samples_from_draw;

pub(super) fn verdict(accepted: bool) -> &'static str {
    if accepted { "accept" } else { "reject" }
}

/// Repeats a trial until it gives something, or the source proves to be stuck or spent.
#[inline(always)]
pub(crate) fn until_accepted<U: Uniforms + ?Sized, T>(
    source: &mut U,
    trial: impl FnMut(&mut U) -> Result<Option<T>, Error>,
) -> Result<T, Error> {
    within_trials(MAX_TRIALS, source, trial)
}

#[inline(always)]
pub(super) fn within_trials<U: Uniforms + ?Sized, T>(
    limit: u64,
    source: &mut U,
    mut trial: impl FnMut(&mut U) -> Result<Option<T>, Error>,
) -> Result<T, Error> {
    for _ in 0..limit {
        let outcome = trial(source)?;
        source.status()?;
        if let Some(value) = outcome {
            return Ok(value);
        }
    }
    Err(prng_core::Error::Stuck(limit).into())
}
