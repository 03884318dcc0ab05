//! Each variate's making, as it is done by hand.

use anyhow::{Result, ensure};
use prng_core::{Error, Uniforms};
use variates::method::Work;

use super::{Plan, Supply};
use crate::Named;
use crate::jobs::MAX_EXPLAINED;
use crate::report::{Elided, grouped, paragraph, short};

const MAX_LINES_EACH: usize = 16;

struct Counted<'a, 'b> {
    supply: &'a mut Supply<'b>,
    count: u64,
}

impl Uniforms for Counted<'_, '_> {
    fn next_uniform(&mut self) -> f64 {
        self.count += 1;
        self.supply.next_uniform()
    }

    fn status(&self) -> Result<(), Error> {
        self.supply.status()
    }
}

pub(super) fn variates(plan: &mut Plan, supply: &mut Supply, count: u64) -> Result<String> {
    ensure!(
        count <= MAX_EXPLAINED,
        "--explain shows at most {} variates; use --skip to see later ones",
        grouped(MAX_EXPLAINED)
    );
    let moments = plan.sampler.moments();
    let known = [("mean", moments.mean), ("variance", moments.variance)];
    let known: String = known
        .iter()
        .filter_map(|(name, moment)| Some(format!(", {name} {}", short((*moment)?))))
        .collect();
    let title = paragraph(&format!("{}{known}. Method: {}.", plan.model.label, plan.method.name()));
    let (mut lines, mut counted, mut mean) =
        (Elided::new(count), Counted { supply, count: 0 }, 0.0);
    for index in 0..count {
        let mut work = if lines.shows(index) { Work::new(MAX_LINES_EACH) } else { Work::hidden() };
        mean += plan.sampler.sample_showing(&mut counted, &mut work)? / count as f64;
        lines.push(index, || format!("{:>4}  {}\n", index + 1, work.into_lines().join("\n      ")));
    }
    let (variates, uniforms) = (grouped(count), grouped(counted.count));
    Ok(format!(
        "{title}\n{lines}\n{variates} variate(s) from {uniforms} uniform(s); their mean is {}.\n",
        short(mean)
    ))
}
