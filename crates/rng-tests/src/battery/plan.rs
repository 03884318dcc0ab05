//! Which tests each level runs, on which bits and on how much of each block.

use super::{
    Level,
    block::{BLOCK_LEN, Part},
    suite::*,
    tuples::{
        End::{self, Low, Top},
        Tuples,
    },
};

const ALL: usize = BLOCK_LEN;

/// A test and its place in a run.
pub(super) struct Planned {
    pub(super) name: String,
    pub(super) test: Box<dyn Test>,
    pub(super) part: Part,
    /// It reads at most this many words from the start of each block.
    pub(super) words: usize,
}

/// The tests for `len` values of `bits` bits, with the longest-running one first.
pub(super) fn plan(level: Level, bits: u32, len: u64) -> Vec<Planned> {
    let parts: &[Part] =
        if bits > 32 { &[Part::High, Part::Low, Part::Halves] } else { &[Part::High] };
    let mut tests = Vec::new();
    for &part in parts {
        let prefix = match part {
            Part::High if bits <= 32 => "",
            Part::High => "high/",
            Part::Low => "low/",
            Part::Halves => "halves/",
        };
        let width = part.width(bits);
        let mut planner = Planner { tests: &mut tests, level, part, prefix, width, len };
        if part == Part::High || (part == Part::Low && level > Level::Quick) {
            planner.add_thorough();
        }
        if part == Part::High && level > Level::Quick {
            planner.add_extended();
        }
        planner.add_essential();
        if part != Part::Halves {
            planner.add_low_bits();
        }
    }
    tests
}

struct Planner<'a> {
    tests: &'a mut Vec<Planned>,
    level: Level,
    part: Part,
    prefix: &'static str,
    width: u32,
    len: u64,
}

impl Planner<'_> {
    /// Cheap tests for every stream.
    fn add_essential(&mut self) {
        self.birthday(self.tuples(Top, 3, 21), self.by_level(1 << 19, 1 << 21, 1 << 21));
        self.serial(Top, 2, 8, self.when_quick(1 << 23));
        self.add(Stutter(1..=1), ALL);
        self.add(LagSearch { max_lag: self.by_level(1 << 16, 1 << 17, 1 << 17) }, ALL);
        if self.width >= 12 {
            self.add(LinearRelation, ALL);
        }
        let pair_words = self.when_quick(1 << 22);
        if self.width > 1 {
            self.add(BitPairs::within_words(self.width), pair_words);
        }
        self.add(BitPairs::between_words(self.width), pair_words);
    }

    /// Tests of single bits and of the lowest ones, where most generators are weakest.
    fn add_low_bits(&mut self) {
        self.add(BitBias, ALL);
        if self.width >= 14 {
            self.collisions(self.tuples(Top, 1, self.width));
        }
        self.birthday(self.tuples(Low, 8, 8), self.by_level(1 << 19, 1 << 21, 1 << 21));
        self.birthday(self.tuples(Low, 8, 4).every(1024), 1 << 12);
        self.serial(Low, 1, 8, self.when_quick(1 << 23));
        self.serial(Low, 4, 4, self.when_quick(1 << 23));
        self.add(Gaps(self.card(Low, 5)), self.when_quick(1 << 24));
        self.add(Poker(self.card(Low, Poker::CARD_BITS)), self.when_quick(1 << 23));

        // Enough for a register of 19,937 bits, and in the lowest bit for one of 44,497.
        let len = self.by_level(48_000, 1 << 17, 1 << 18);
        let top = self.width - 1;
        self.add(LinearComplexity { bit: 0, len: 2 * len, stride: 1 }, ALL);
        for (bit, stride) in [(top.min(1), 256), (top / 2, 64), (top, 8)] {
            self.add(LinearComplexity { bit, len, stride }, ALL);
        }
    }

    /// The rest of the quick level, which there runs on the top bits only.
    fn add_thorough(&mut self) {
        self.long_birthday(4, 19);
        self.birthday(self.tuples(Top, 2, 30), self.by_level(1 << 20, 1 << 21, 1 << 21));
        self.birthday(self.tuples(Low, 16, 4), self.by_level(1 << 19, 1 << 21, 1 << 21));
        self.collisions(self.tuples(Top, 2, 16));
        self.serial(Top, 1, 8, self.when_quick(1 << 24));
        self.serial(Top, 1, self.width.clamp(8, 16), self.when_quick(1 << 23));
        self.serial(Top, 3, 5, self.when_quick(1 << 24));
        self.add(Replays::new(self.len), ALL);
        self.add(Stutter(2..=16), self.when_quick(1 << 23));
        self.add(Autocorrelation { max_lag: 16 }, ALL);
        self.add(Autocorrelation { max_lag: 1024 }, self.by_level(1 << 18, 1 << 21, 1 << 22));
        self.add(Gaps(self.card(Top, 5)), ALL);
        self.add(Weights { run_len: 128 }, ALL);
        self.add(Maximum::<6>, self.when_quick(1 << 23));
        self.add(HammingWeights::<1>, self.when_quick(1 << 23));
        let size = self.by_level(2048, 4096, 8192);
        self.add(Rank::new(size, self.width, self.block_words()), ALL);
    }

    /// More shapes of the same tests, for the longer levels.
    fn add_extended(&mut self) {
        self.long_birthday(3, 25);
        if self.level == Level::Deep {
            self.long_birthday(5, 15);
            self.long_birthday(6, 12);
        }
        self.birthday(self.tuples(Top, 7, 9), 1 << 22);

        self.birthday(self.tuples(Low, 4, 16), 1 << 22);
        self.birthday(self.tuples(Low, 16, 2).every(512), 1 << 12);
        self.collisions(self.tuples(Top, 8, 4));
        self.collisions(self.tuples(Low, 16, 2));
        self.serial(Top, 8, 2, ALL);
        self.serial(Low, 16, 1, ALL);
        self.add(Stutter(17..=64), ALL);
        self.add(Weights { run_len: 4096 }, ALL);
        self.add(Maximum::<24>, ALL);
        self.add(Poker(self.card(Top, Poker::CARD_BITS)), ALL);
        self.add(HammingWeights::<8>, ALL);
    }

    fn by_level(&self, quick: usize, standard: usize, deep: usize) -> usize {
        match self.level {
            Level::Quick => quick,
            Level::Standard => standard,
            Level::Deep => deep,
        }
    }

    /// Only so many words at the quick level, and all at the others.
    fn when_quick(&self, words: usize) -> usize {
        self.by_level(words, ALL, ALL)
    }

    fn block_words(&self) -> usize {
        self.len.min(BLOCK_LEN as u64) as usize * self.part.words_per_value()
    }

    fn tuples(&self, end: End, length: u32, bits: u32) -> Tuples {
        Tuples::new(end, length, bits, self.width)
    }

    /// Exactly `bits` bits of one word, made up with dither if it has too few of its own.
    fn card(&self, end: End, bits: u32) -> Tuples {
        Tuples::new(end, 1, bits, self.width.max(bits))
    }

    fn birthday(&mut self, tuples: Tuples, points: usize) {
        self.add(Birthday(tuples), tuples.words_for(points));
    }

    /// Enough points and cells to see the lattice of a modulus up to 2⁶⁴.
    fn long_birthday(&mut self, length: u32, bits: u32) {
        let tuples = self.tuples(Top, length, bits);
        if tuples.bits >= Birthday::LEADING_BITS {
            self.add(Birthday(tuples.overlapping()), ALL);
        }
    }

    fn collisions(&mut self, tuples: Tuples) {
        self.add(Collisions(tuples), tuples.words_for(self.by_level(1 << 20, 1 << 21, 1 << 22)));
    }

    fn serial(&mut self, end: End, length: u32, bits: u32, words: usize) {
        self.add(Serial::new(end, length, bits, self.width, self.block_words()), words);
    }

    /// Adds a test, unless narrow or short input has made it the same as an earlier one.
    fn add(&mut self, test: impl Test + 'static, words: usize) {
        let name = format!("{}{}", self.prefix, test.name());
        if self.tests.iter().all(|planned| planned.name != name) {
            self.tests.push(Planned { name, test: Box::new(test), part: self.part, words });
        }
    }
}
