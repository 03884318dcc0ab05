//! Every generator behind one interface, called once for a block.

use std::any::Any;

use anyhow::{Context, Result};
use prng_core::{Error, Generator, Jump, State, Steps, StreamLayout, Uniforms, bridge};
use rng_tests::battery::{self, GeneratorSource};
use variates::platform::Draws;

/// A generator, with its platform's draws or this project's.
pub(crate) trait Engine: Uniforms + Send {
    /// The generator itself, for its theory.
    fn as_any(&self) -> &dyn Any;
    fn int_range(&self) -> (u64, u64);
    fn fill_ints(&mut self, out: &mut [u64]);
    fn fill_bytes(&mut self, out: &mut [u8]);
    fn word_bytes(&self) -> usize;
    fn steps_per_word(&self) -> Option<u32>;
    fn steps_per_uniform(&self) -> u32;
    /// Each value is its distance above `low`.
    fn fill_range(&mut self, low: i64, high: i64, out: &mut [u64]) -> Result<()>;
    fn fill_normals(&mut self, out: &mut [f64]) -> Result<()>;
    fn fill_exponentials(&mut self, out: &mut [f64]) -> Result<()>;
    fn shuffle(&mut self, items: &mut [u32]) -> Result<()>;
    fn spare(&self) -> Option<u64>;
    fn set_spare(&mut self, spare: Option<u64>);
    fn state(&self) -> Option<Vec<u64>>;
    fn set_state(&mut self, words: &[u64]) -> Result<()>;
    fn can_jump(&self) -> bool;
    /// Does nothing unless it [`can_jump`](Self::can_jump).
    fn jump(&mut self, steps: Steps);
    fn stream_layout(&self) -> Option<StreamLayout>;
    fn enter_stream(&mut self, stream: u64, substream: u64) -> Result<()>;
    fn battery_source(&mut self) -> Box<dyn battery::Source + '_>;
}

/// A generator that can be read out, restored and jumped.
pub(super) fn linear<D>(draws: D) -> Box<dyn Engine>
where
    D: Draws<Generator: State + Jump + Clone> + Send + 'static,
{
    let jumps =
        Jumps { jump: Jump::jump_by, layout: Jump::stream_layout, substream: Jump::substream };
    Box::new(Erased { draws, states: Some(States::new()), jumps: Some(jumps) })
}

/// A generator that can be read out and restored, but must step.
pub(super) fn stepping<D: Draws<Generator: State> + Send + 'static>(draws: D) -> Box<dyn Engine> {
    Box::new(Erased { draws, states: Some(States::new()), jumps: None })
}

/// A generator that can never repeat itself.
pub(super) fn stateless<D: Draws + Send + 'static>(draws: D) -> Box<dyn Engine> {
    Box::new(Erased { draws, states: None, jumps: None })
}

struct Erased<D: Draws> {
    draws: D,
    states: Option<States<D::Generator>>,
    jumps: Option<Jumps<D::Generator>>,
}

struct States<G> {
    get: fn(&G) -> Vec<u64>,
    set: fn(&mut G, &[u64]) -> Result<(), Error>,
}

impl<G: State> States<G> {
    fn new() -> Self {
        Self { get: G::state, set: G::set_state }
    }
}

struct Jumps<G> {
    jump: fn(&mut G, Steps),
    layout: fn(&G) -> Result<StreamLayout, Error>,
    substream: fn(&G, u64, u64) -> Result<G, Error>,
}

impl<D: Draws> Uniforms for Erased<D> {
    fn next_uniform(&mut self) -> f64 {
        self.draws.generator_mut().next_uniform()
    }

    fn fill_uniforms(&mut self, out: &mut [f64]) {
        self.draws.generator_mut().fill_uniforms(out);
    }

    fn remaining(&self) -> Option<u64> {
        self.draws.generator().remaining()
    }

    fn status(&self) -> Result<(), Error> {
        self.draws.generator().status()
    }
}

impl<D: Draws + Send + 'static> Engine for Erased<D> {
    fn as_any(&self) -> &dyn Any {
        self.draws.generator()
    }

    fn int_range(&self) -> (u64, u64) {
        self.draws.generator().int_range().into_inner()
    }

    fn fill_ints(&mut self, out: &mut [u64]) {
        let mut ints = vec![Default::default(); out.len()];
        self.draws.generator_mut().fill_ints(&mut ints);
        out.iter_mut().zip(ints).for_each(|(wide, int)| *wide = int.into());
    }

    fn fill_bytes(&mut self, out: &mut [u8]) {
        bridge::fill_bytes(self.draws.generator_mut(), out);
    }

    fn word_bytes(&self) -> usize {
        bridge::word_bytes(self.draws.generator())
    }

    fn steps_per_word(&self) -> Option<u32> {
        bridge::steps_per_word(self.draws.generator())
    }

    fn steps_per_uniform(&self) -> u32 {
        self.draws.generator().steps_per_uniform()
    }

    fn fill_range(&mut self, low: i64, high: i64, out: &mut [u64]) -> Result<()> {
        fill(out, || self.draws.range(low, high).map(|value| value.abs_diff(low)))
    }

    fn fill_normals(&mut self, out: &mut [f64]) -> Result<()> {
        fill(out, || self.draws.normal())
    }

    fn fill_exponentials(&mut self, out: &mut [f64]) -> Result<()> {
        fill(out, || self.draws.exponential())
    }

    fn shuffle(&mut self, items: &mut [u32]) -> Result<()> {
        Ok(self.draws.shuffle(items)?)
    }

    fn spare(&self) -> Option<u64> {
        self.draws.spare()
    }

    fn set_spare(&mut self, spare: Option<u64>) {
        self.draws.set_spare(spare);
    }

    fn state(&self) -> Option<Vec<u64>> {
        self.states.as_ref().map(|states| (states.get)(self.draws.generator()))
    }

    fn set_state(&mut self, words: &[u64]) -> Result<()> {
        let states = self.states.as_ref().context("it has no state")?;
        Ok((states.set)(self.draws.generator_mut(), words)?)
    }

    fn can_jump(&self) -> bool {
        self.jumps.is_some()
    }

    fn jump(&mut self, steps: Steps) {
        if let Some(jumps) = &self.jumps {
            (jumps.jump)(self.draws.generator_mut(), steps);
        }
    }

    fn stream_layout(&self) -> Option<StreamLayout> {
        (self.jumps.as_ref()?.layout)(self.draws.generator()).ok()
    }

    fn enter_stream(&mut self, stream: u64, substream: u64) -> Result<()> {
        let jumps = self.jumps.as_ref().context("it cannot jump ahead, so it has no streams")?;
        *self.draws.generator_mut() = (jumps.substream)(self.draws.generator(), stream, substream)?;
        Ok(())
    }

    fn battery_source(&mut self) -> Box<dyn battery::Source + '_> {
        Box::new(GeneratorSource::new(self.draws.generator_mut()))
    }
}

fn fill<T>(out: &mut [T], mut draw: impl FnMut() -> Result<T, variates::Error>) -> Result<()> {
    Ok(out.iter_mut().try_for_each(|slot| draw().map(|value| *slot = value))?)
}
