//! A run: blocks are read, shared out among threads, and their evidence added up.

use std::{
    sync::{Mutex, PoisonError},
    thread,
};

use super::{
    Error, Grade, Level, Outcome, Progress, Report, Skipped,
    block::{Block, Reader, Stream},
    evidence::{Evidence, Verdict},
    plan::{Planned, plan},
};

/// A planned test with its evidence so far.
struct Job {
    planned: Planned,
    evidence: Option<Evidence>,
}

impl Job {
    fn examine(&mut self, block: &Block, bits: u32) {
        let Planned { test, part, words, .. } = &self.planned;
        let all_words = block.words(*part);
        let words = &all_words[..all_words.len().min(*words)];
        if words.len() < test.needs() {
            return;
        }
        let evidence = test.run(Stream { words, width: part.width(bits) });
        match &mut self.evidence {
            Some(total) => total.absorb(evidence),
            None => self.evidence = Some(evidence),
        }
    }

    fn finish(self) -> Result<Outcome, Skipped> {
        let Planned { name, test, part, .. } = self.planned;
        let Some(evidence) = self.evidence else {
            let needs = test.needs().div_ceil(part.words_per_value()) as u64;
            return Err(Skipped { test: name, needs });
        };
        let Verdict { statistic, df, expected, p_value, tail, conservative, detail } =
            evidence.weigh(|index| test.name_score(index));
        let grade = Grade::of(p_value);
        Ok(Outcome {
            test: name,
            statistic,
            df,
            expected,
            p_value,
            tail,
            grade,
            conservative,
            meaning: test.meaning(),
            detail: detail.filter(|_| grade != Grade::Pass),
        })
    }
}

pub(super) fn run(
    level: Level,
    threads: usize,
    mut reader: Reader<'_>,
    progress: &mut dyn FnMut(Progress),
) -> Result<Report, Error> {
    progress(Progress { done: 0, total: reader.limit() });
    let (mut block, mut next_block) = (Block::default(), Block::default());
    reader.read_block(&mut block)?;
    let bits = reader.bits();
    let plan = plan(level, bits, reader.limit());
    let mut jobs: Vec<_> =
        plan.into_iter().map(|planned| Job { planned, evidence: None }).collect();

    while block.len() > 0 {
        let done = reader.count();
        // Each job meets the blocks in order, so it cannot matter which thread takes it.
        let queue = Mutex::new(jobs.iter_mut());
        let next_job = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || std::iter::from_fn(next_job).for_each(|job| job.examine(&block, bits));
        thread::scope(|scope| {
            for _ in 1..threads {
                // If the system refuses a thread, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            reader.read_block(&mut next_block).map(|()| work())
        })?;
        progress(Progress { done, total: reader.limit() });
        std::mem::swap(&mut block, &mut next_block);
    }
    drop((block, next_block));
    report(level, &reader, jobs)
}

fn report(level: Level, reader: &Reader<'_>, jobs: Vec<Job>) -> Result<Report, Error> {
    let (mut outcomes, mut skipped) = (Vec::new(), Vec::new());
    for job in jobs {
        match job.finish() {
            Ok(outcome) => outcomes.push(outcome),
            Err(skip) => skipped.push(skip),
        }
    }
    let n = reader.count();
    if outcomes.is_empty() {
        let needed = skipped.iter().map(|skip| skip.needs).min().unwrap_or(1);
        return Err(Error::TooShort { found: n, needed });
    }

    let mut notes = Vec::new();
    if n < level.values() {
        notes.push(format!(
            "The {level} level takes {} values and got {n}, so a pass says less than usual.",
            level.values()
        ));
    }
    if let Some(width) = reader.narrower_width().filter(|&width| width > 0) {
        notes.push(format!(
            "The top bit is never set: every value fits in {width} bits. If the words are \
             narrower than declared, give their true width and run again."
        ));
    }
    let reject = outcomes.iter().any(|outcome| outcome.grade == Grade::Fail);
    let bits = libm::log2(reader.range_size() as f64).round() as u32;
    Ok(Report { n, bits, reject, outcomes, skipped, notes })
}
