//! Blocks drawn in turn, finished in parallel, and written in order.

use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use anyhow::Result;
use variates::Distribution;

use super::Encoder;
use crate::Console;
use crate::console::Messages;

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

struct Supply<'a> {
    producer: &'a mut dyn Producer,
    rows_left: Option<u64>,
    blocks_drawn: u64,
}

struct Outlet<'a, 'b> {
    out: &'a mut (dyn Write + Send),
    messages: &'a mut Messages<'b>,
    blocks_written: u64,
    result: Result<()>,
}

impl Job<'_> {
    pub(crate) fn run(self, console: &mut Console) -> Result<()> {
        let Self { producer, inverse, encoder, rows } = self;
        let header = encoder.header(rows)?;
        let size = if encoder.is_binary() { BINARY_BLOCK } else { TEXT_BLOCK };
        let block_rows = (size / encoder.width()).max(1) as u64;
        let blocks = rows.map_or(u64::MAX, |rows| rows.div_ceil(block_rows));
        let has_parallel_work = inverse.is_some() || !encoder.is_binary() || blocks > 16;
        let threads = if has_parallel_work { console.threads().min(MAX_THREADS) as u64 } else { 1 };
        console.write(|out, messages| {
            out.write_all(&header)?;
            let supply = Mutex::new(Supply { producer, rows_left: rows, blocks_drawn: 0 });
            let outlet = Mutex::new(Outlet { out, messages, blocks_written: 0, result: Ok(()) });
            let turn = Condvar::new();
            let work = || {
                let (mut block, mut text) = (Vec::new(), Vec::new());
                while let Some((index, drawn)) =
                    draw(&supply, &mut block, block_rows, encoder.width())
                {
                    let bytes = drawn.map(|()| {
                        inverse.inspect(|inverse| {
                            inverse.invert(bytemuck::cast_slice_mut(&mut block))
                        });
                        encoder.encode(&mut block, index == 0, &mut text)
                    });
                    let is_early = |outlet: &mut Outlet| {
                        outlet.blocks_written < index && outlet.result.is_ok()
                    };
                    let mut outlet = turn
                        .wait_while(lock(&outlet), is_early)
                        .unwrap_or_else(PoisonError::into_inner);
                    outlet.write(bytes, blocks);
                    turn.notify_all();
                    if outlet.result.is_err() {
                        return;
                    }
                }
            };
            thread::scope(|scope| {
                // If the system refuses a thread, the others do its share.
                (1..threads.min(blocks))
                    .for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
                work();
            });
            let outlet = outlet.into_inner().unwrap_or_else(PoisonError::into_inner);
            outlet.result?;
            Ok(outlet.out.write_all(encoder.footer())?)
        })
    }
}

/// Fills `block` and returns its place in the order, unless all rows have been drawn.
fn draw(
    supply: &Mutex<Supply>,
    block: &mut Vec<u64>,
    most: u64,
    width: usize,
) -> Option<(u64, Result<()>)> {
    let mut supply = lock(supply);
    let rows = Some(supply.rows_left.unwrap_or(most).min(most)).filter(|&rows| rows > 0)?;
    block.resize(rows as usize * width, 0);
    let drawn = supply.producer.fill(block);
    supply.rows_left =
        if drawn.is_ok() { supply.rows_left.map(|left| left - rows) } else { Some(0) };
    supply.blocks_drawn += 1;
    Some((supply.blocks_drawn - 1, drawn))
}

impl Outlet<'_, '_> {
    fn write(&mut self, bytes: Result<&[u8]>, blocks: u64) {
        if self.result.is_ok() {
            self.result = bytes.and_then(|bytes| Ok(self.out.write_all(bytes)?));
            self.blocks_written += 1;
        }
        if blocks < u64::MAX {
            self.messages.progress(format_args!("{}%", 100 * self.blocks_written / blocks));
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
