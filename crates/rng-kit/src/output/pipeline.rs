//! Blocks drawn in turn, finished in parallel, and written in order.

use anyhow::Result;
use prng_core::support::parallel;

use super::{Encoder, Out};
use crate::Env;
use crate::report::grouped;

/// Whole multiples of the generators' vector blocks. Text is made in smaller lots, as it is larger.
const BINARY_BLOCK: usize = 1 << 16;
const TEXT_BLOCK: usize = 1 << 14;
/// More threads would only wait for the one that draws, and take memory.
const MAX_THREADS: usize = 16;

/// The part of the work that must be done in sequence.
pub(crate) trait Producer: Send {
    /// Fills a block with the next values.
    fn fill(&mut self, block: &mut [u64]) -> Result<()>;

    /// The same, but it may come to its own end. Returns how many values it gave.
    fn fill_some(&mut self, block: &mut [u64]) -> Result<usize> {
        self.fill(block).map(|()| block.len())
    }
}

/// Draws and drops `rows` rows of `width` values.
pub(crate) fn discard(producer: &mut dyn Producer, mut rows: u64, width: usize) -> Result<()> {
    let block_rows = rows.min(TEXT_BLOCK.div_ceil(width) as u64);
    let mut block = vec![0; block_rows as usize * width];
    while rows > 0 {
        let length = rows.min(block_rows);
        producer.fill(&mut block[..length as usize * width])?;
        rows -= length;
    }
    Ok(())
}

/// The part of the work that any thread may do to a block of whole rows, such as inversion.
pub(crate) type Finish<'a> = dyn Fn(&mut [f64]) + Sync + 'a;

pub(crate) struct Job<'a> {
    pub producer: &'a mut dyn Producer,
    pub finish: Option<&'a Finish<'a>>,
    pub encoder: Encoder,
    /// `None` for no end but the producer's own.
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
        let Self { producer, finish, encoder, rows } = self;
        let size = if encoder.is_binary() { BINARY_BLOCK } else { TEXT_BLOCK };
        let block_rows = (size / encoder.width()).max(1) as u64;
        let blocks = rows.map_or(u64::MAX, |rows| rows.div_ceil(block_rows));
        let has_parallel_work = finish.is_some() || !encoder.is_binary() || blocks > 16;
        let threads = if has_parallel_work { env.threads().min(MAX_THREADS) as u64 } else { 1 };
        out.write_all(&encoder.header(rows)?)?;

        let (mut rows_left, mut is_first, mut written) = (rows, true, 0);
        let draw = |own: &mut Buffers| {
            let rows =
                Some(rows_left.unwrap_or(block_rows).min(block_rows)).filter(|&rows| rows > 0)?;
            own.block.resize(rows as usize * encoder.width(), 0);
            let (drawn, asked) = (producer.fill_some(&mut own.block), own.block.len());
            let goes_on = drawn.as_ref().is_ok_and(|&given| given == asked);
            rows_left = if goes_on { rows_left.map(|left| left - rows) } else { Some(0) };
            Some(drawn.map(|given| {
                own.block.truncate(given);
                std::mem::take(&mut is_first)
            }))
        };
        let encode = |own: &mut Buffers, is_first: Result<bool>| {
            is_first.map(|is_first| {
                finish.inspect(|finish| finish(bytemuck::cast_slice_mut(&mut own.block)));
                encoder.encode(&mut own.block, is_first, &mut own.text);
            })
        };
        let write = |own: &mut Buffers, finished: Result<()>| {
            finished?;
            out.write_all(encoder.bytes(&own.block, &own.text))?;
            written += 1;
            match rows {
                Some(_) => env.progress(format_args!("{}%", 100 * written / blocks)),
                None => env.progress(format_args!("{} rows", grouped(written * block_rows))),
            }
        };
        parallel::in_turns(threads.min(blocks) as usize, draw, encode, write)?;
        Ok(out.write_all(encoder.footer())?)
    }
}
