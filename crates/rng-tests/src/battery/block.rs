//! Values of any range, turned into the uniform 32-bit words that the tests read.
//!
//! A value x from a range of size R becomes the leading bits of (x + v)/R, where v is a uniform
//! from a fixed SplitMix64. If x is uniform then so is every bit of the word, whatever R is, and
//! no null distribution depends on the source's width. The first ⌊log₂ R⌋ bits are the source's.

use prng_core::{Generator, SplitMix64, simd};

use super::{Error, Source};

/// The most values that are held and tested at once.
pub(super) const BLOCK_LEN: usize = 1 << 25;
/// How many values of a block make up [`Part::Halves`].
const HALVED_LEN: usize = 1 << 21;
/// Small enough to stay in the cache between the source and the block.
const READ_LEN: usize = 1 << 13;
/// Arbitrary, and unlikely to be the seed of a SplitMix64 under test.
const DITHER_SEED: u64 = 0x6c1f_83d5_27ae_b949;

/// Uniform words whose top `width` bits come from the source.
#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    pub(super) words: &'a [u32],
    pub(super) width: u32,
}

/// Which bits of the values a stream holds. Only values wider than 32 bits have all three.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    /// The top 32.
    High,
    /// The lowest 32.
    Low,
    /// The upper and the lower half of each value in turn.
    Halves,
}

impl Part {
    /// The width of this stream, for values of `bits` bits.
    pub(super) fn width(self, bits: u32) -> u32 {
        if self == Self::Halves { bits / 2 } else { bits.min(32) }
    }

    pub(super) fn words_per_value(self) -> usize {
        if self == Self::Halves { 2 } else { 1 }
    }
}

/// Consecutive values of a source.
#[derive(Default)]
pub(super) struct Block {
    high: Vec<u32>,
    low: Vec<u32>,
    halves: Vec<u32>,
}

impl Block {
    pub(super) fn len(&self) -> usize {
        self.high.len()
    }

    pub(super) fn words(&self, part: Part) -> &[u32] {
        match part {
            Part::High => &self.high,
            Part::Low => &self.low,
            Part::Halves => &self.halves,
        }
    }
}

/// Cuts a source into blocks.
pub(super) struct Reader<'a> {
    source: &'a mut dyn Source,
    least: u64,
    /// The size of the range, less one.
    span: u64,
    dither: SplitMix64,
    count: u64,
    limit: u64,
    greatest_offset: u64,
}

impl<'a> Reader<'a> {
    pub(super) fn new(source: &'a mut dyn Source, limit: u64) -> Result<Self, Error> {
        let (least, greatest) = source.int_range().into_inner();
        if greatest <= least {
            return Err(Error::NarrowRange { least, greatest });
        }
        let (span, dither) = (greatest - least, SplitMix64::new(DITHER_SEED));
        Ok(Self { source, least, span, dither, count: 0, limit, greatest_offset: 0 })
    }

    /// The size of the source's range.
    pub(super) fn range_size(&self) -> u128 {
        u128::from(self.span) + 1
    }

    /// How many whole bits a value holds.
    pub(super) fn bits(&self) -> u32 {
        self.range_size().ilog2()
    }

    /// How many values have been read.
    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// How many values there will be in all, as far as is known yet.
    pub(super) fn limit(&self) -> u64 {
        self.limit
    }

    /// If every value so far lay in the lower half of the range, how many bits they took.
    pub(super) fn narrower_width(&self) -> Option<u32> {
        (self.greatest_offset <= self.span / 2).then(|| 64 - self.greatest_offset.leading_zeros())
    }

    /// Replaces `block` by the next one, which is empty at the end of the source.
    pub(super) fn read_block(&mut self, block: &mut Block) -> Result<(), Error> {
        let wanted = (self.limit - self.count).min(BLOCK_LEN as u64) as usize;
        [&mut block.high, &mut block.low, &mut block.halves].into_iter().for_each(Vec::clear);
        block.high.reserve_exact(wanted);
        block.low.reserve_exact(if self.bits() > 32 { wanted } else { 0 });

        let mut buffer = vec![0; READ_LEN];
        while block.len() < wanted {
            let room = READ_LEN.min(wanted - block.len());
            let filled = self.source.read(&mut buffer[..room])?.min(room);
            if filled == 0 {
                self.limit = self.count;
                break;
            }
            let values = &mut buffer[..filled];
            self.subtract_least(values)?;
            if self.bits() > 32 {
                self.append_wide(values, block);
            } else {
                self.append_narrow(values, &mut block.high);
            }
            self.count += filled as u64;
        }
        self.fill_halves(block);
        Ok(())
    }

    fn subtract_least(&mut self, values: &mut [u64]) -> Result<(), Error> {
        let least = self.least;
        let greatest_offset = simd::vectorize(
            #[inline(always)]
            || {
                values.iter_mut().for_each(|value| *value = value.wrapping_sub(least));
                values.iter().fold(0, |greatest, &offset| offset.max(greatest))
            },
        );
        self.greatest_offset = self.greatest_offset.max(greatest_offset);
        if greatest_offset <= self.span {
            return Ok(());
        }
        let index = values.iter().take_while(|&&offset| offset <= self.span).count();
        Err(Error::OutOfRange {
            position: self.count + index as u64 + 1,
            value: values[index].wrapping_add(least),
            least,
            greatest: least + self.span,
        })
    }

    fn append_narrow(&mut self, offsets: &[u64], words: &mut Vec<u32>) {
        if self.range_size() == 1 << 32 {
            return words.extend(offsets.iter().map(|&offset| offset as u32));
        }
        let step = ((1 << 64) / self.range_size()) as u64;
        let mut dither = self.dither.clone();
        words.extend(offsets.iter().map(|&x| ((x * step + below(step, &mut dither)) >> 32) as u32));
        self.dither = dither;
    }

    fn append_wide(&mut self, offsets: &mut [u64], block: &mut Block) {
        let bits = self.bits();
        if !self.range_size().is_power_of_two() {
            let step = ((1 << (64 + bits)) / self.range_size()) as u64;
            for offset in offsets.iter_mut() {
                let start = u128::from(*offset) * u128::from(step);
                *offset = ((start + u128::from(below(step, &mut self.dither))) >> 64) as u64;
            }
        }
        block.high.extend(offsets.iter().map(|&value| (value >> (bits - 32)) as u32));
        block.low.extend(offsets.iter().map(|&value| value as u32));
    }

    fn fill_halves(&mut self, block: &mut Block) {
        let bits = self.bits();
        let own_bits = !(u64::from(u32::MAX) >> Part::Halves.width(bits)) as u32;
        for (&high, &low) in block.high.iter().zip(&block.low).take(HALVED_LEN) {
            let lower_half = low << (32 - bits.div_ceil(2));
            let noise = self.dither.next_int();
            block.halves.push(high & own_bits | noise as u32 & !own_bits);
            block.halves.push(lower_half & own_bits | (noise >> 32) as u32 & !own_bits);
        }
    }
}

#[inline]
fn below(bound: u64, dither: &mut SplitMix64) -> u64 {
    ((u128::from(dither.next_int()) * u128::from(bound)) >> 64) as u64
}
