//! A generator with its name, ready to draw from.

use anyhow::Result;
use prng_core::Uniforms;

use super::catalogue::Entry;
use super::engine::Engine;

/// A generator, ready to draw from.
pub(crate) struct Source {
    pub entry: &'static Entry,
    /// Its name with its parameters.
    pub label: String,
    pub engine: Box<dyn Engine>,
    /// The coordinates of a quasi-random point; else 1.
    pub dimensions: usize,
    pub spare_normal: Option<f64>,
    pub was_loaded: bool,
}

impl Source {
    /// The next `count` uniforms, held in memory.
    pub(crate) fn uniforms(&mut self, count: u64) -> Result<Vec<f64>> {
        let count = usize::try_from(count).unwrap_or(usize::MAX).saturating_mul(self.dimensions);
        let mut values = crate::input::room_for(count)?;
        values.resize(count, 0.0);
        self.engine.fill_uniforms(&mut values);
        self.engine.status()?;
        Ok(values)
    }
}
