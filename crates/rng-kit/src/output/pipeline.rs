//! Blocks drawn in turn, finished in parallel, and written in order.

use anyhow::Result;
use prng_core::support::parallel;
use variates::Distribution;

use super::{Encoder, Out};
use crate::Env;

/// Whole multiples of the generators' vector blocks. Text is made in smaller lots, as it is larger.
const BINARY_BLOCK: usize = 1 << 16;
const TEXT_BLOCK: usize = 1 << 14;
/// More threads would only wait for the one that draws, and take memory.
const MAX_THREADS: usize = 16;

/// The part of the work that must be done in sequence.
pub(crate) trait Producer: Send {
    /// Fills a block with the next values.
    fn fill(&mut self, block: &mut [u64]) -> Result<()>;
}

impl<F: FnMut(&mut [u64]) -> Result<()> + Send> Producer for F {
    fn fill(&mut self, block: &mut [u64]) -> Result<()> {
        self(block)
    }
}

/// Draws and drops `count` values.
pub(crate) fn discard(producer: &mut dyn Producer, mut count: u64) -> Result<()> {
    let mut block = vec![0; count.min(TEXT_BLOCK as u64) as usize];
    while count > 0 {
        let length = count.min(block.len() as u64);
        producer.fill(&mut block[..length as usize])?;
        count -= length;
    }
    Ok(())
}

pub(crate) struct Job<'a> {
    pub producer: &'a mut dyn Producer,
    /// Where the producer gives uniforms, what to invert them by.
    pub inverse: Option<&'a dyn Distribution>,
    pub encoder: Encoder,
    /// `None` for no end.
    pub rows: Option<u64>,
}

/// A thread's block of values, and its text.
#[derive(Default)]
struct Buffers {
    block: Vec<u64>,
    text: Vec<u8>,
}

impl Job<'_> {
    pub(crate) fn run(self, env: &Env, out: &mut Out) -> Result<()> {
        let Self { producer, inverse, encoder, rows } = self;
        let size = if encoder.is_binary() { BINARY_BLOCK } else { TEXT_BLOCK };
        let block_rows = (size / encoder.width()).max(1) as u64;
        let blocks = rows.map_or(u64::MAX, |rows| rows.div_ceil(block_rows));
        let has_parallel_work = inverse.is_some() || !encoder.is_binary() || blocks > 16;
        let threads = if has_parallel_work { env.threads().min(MAX_THREADS) as u64 } else { 1 };
        out.write_all(&encoder.header(rows)?)?;

        let (mut rows_left, mut is_first, mut written) = (rows, true, 0);
        let draw = |own: &mut Buffers| {
            let rows =
                Some(rows_left.unwrap_or(block_rows).min(block_rows)).filter(|&rows| rows > 0)?;
            own.block.resize(rows as usize * encoder.width(), 0);
            let drawn = producer.fill(&mut own.block);
            rows_left = if drawn.is_ok() { rows_left.map(|left| left - rows) } else { Some(0) };
            Some(drawn.map(|()| std::mem::take(&mut is_first)))
        };
        let finish = |own: &mut Buffers, is_first: Result<bool>| {
            is_first.map(|is_first| {
                inverse.inspect(|inverse| inverse.invert(bytemuck::cast_slice_mut(&mut own.block)));
                encoder.encode(&mut own.block, is_first, &mut own.text);
            })
        };
        let write = |own: &mut Buffers, finished: Result<()>| {
            finished?;
            out.write_all(encoder.bytes(&own.block, &own.text))?;
            written += 1;
            match rows {
                Some(_) => env.progress(format_args!("{}%", 100 * written / blocks)),
                None => Ok(()),
            }
        };
        parallel::in_turns(threads.min(blocks) as usize, draw, finish, write)?;
        Ok(out.write_all(encoder.footer())?)
    }
}
