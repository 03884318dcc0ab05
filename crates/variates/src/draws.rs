//! Single values at the speed of a fill.

use prng_core::{Jump, Steps, Uniforms};

use crate::Distribution;

/// Blocks double from the first length to the last, so at most half of a short use is wasted.
const FIRST_BLOCK: usize = 4;
const LAST_BLOCK: usize = crate::distribution::BLOCK;

/// The iterator of [`Distribution::draws`]. It ends only if its source runs out.
#[derive(Clone, Debug)]
pub struct DrawIter<D, U> {
    /// Boxed, and lent no pointer to the rest, so that a caller's loop can keep that in registers.
    supply: Box<Supply<D, U>>,
    block: Vec<f64>,
    next: usize,
}

#[derive(Clone, Debug)]
struct Supply<D, U> {
    of: D,
    source: U,
    /// How many values all the blocks so far have held.
    made: u64,
}

impl<D: Distribution, U: Uniforms> Supply<D, U> {
    #[cold]
    #[inline(never)]
    fn refill(&mut self, mut block: Vec<f64>) -> Vec<f64> {
        let wanted = (2 * block.len()).clamp(FIRST_BLOCK, LAST_BLOCK) as u64;
        let length = self.source.remaining().map_or(wanted, |left| left.clamp(1, wanted));
        block.resize(length as usize, 0.0);
        self.of.fill(&mut self.source, &mut block);
        self.made += length;
        block
    }
}

impl<D: Distribution, U: Uniforms> DrawIter<D, U> {
    pub(crate) fn new(of: D, source: U) -> Self {
        Self { supply: Box::new(Supply { of, source, made: 0 }), block: Vec::new(), next: 0 }
    }

    /// The next value, without an `Option`, for a source that has no end.
    #[inline(always)]
    pub fn draw(&mut self) -> f64 {
        if let Some(&x) = self.block.get(self.next) {
            self.next += 1;
            return x;
        }
        self.block = self.supply.refill(std::mem::take(&mut self.block));
        self.next = 1;
        self.block[0]
    }

    fn waiting(&self) -> usize {
        self.block.len().saturating_sub(self.next)
    }

    /// What is drawn from.
    pub fn distribution(&self) -> &D {
        &self.supply.of
    }

    /// How many values have been handed out. Each took one uniform.
    pub fn taken(&self) -> u64 {
        self.supply.made - self.waiting() as u64
    }

    /// The generator's true position: where `start`, a copy of it from before the first draw, would
    /// be after as many single draws. Save that to go on exactly.
    ///
    /// ```
    /// use prng_lcg::Mrg32k3a;
    /// use variates::{Distribution, Normal};
    ///
    /// let start = Mrg32k3a::new(1);
    /// let mut noise = Normal::STANDARD.draws(start.clone());
    /// noise.nth(99);
    /// let mut saved = noise.position(start);
    /// assert_eq!(Normal::STANDARD.sample(&mut saved), noise.draw());
    /// ```
    pub fn position<G: Jump>(&self, mut start: G) -> G {
        start
            .jump_by(Steps::from(u128::from(self.taken()) * u128::from(start.steps_per_uniform())));
        start
    }
}

impl<D: Distribution, U: Uniforms> Iterator for DrawIter<D, U> {
    type Item = f64;

    #[inline(always)]
    fn next(&mut self) -> Option<f64> {
        let source = &self.supply.source;
        if self.next >= self.block.len()
            && (source.remaining() == Some(0) || source.status().is_err())
        {
            return None;
        }
        Some(self.draw())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.supply.source.remaining().and_then(|left| usize::try_from(left).ok());
        let total = left.and_then(|left| left.checked_add(self.waiting()));
        (total.unwrap_or(usize::MAX), total)
    }
}
