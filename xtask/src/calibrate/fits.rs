//! Whether fits keep their promises on data as it is recorded: the level of their tests, the
//! coverage of their intervals, and how seldom a bounded family is offered in error.

use std::fmt::Write;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use prng_core::support::joined;
use prng_core::{Generator, SplitMix64, Uniforms};
use rayon::prelude::*;
use rng_fit::{Family, Fitter, Hypothesised, Model, Observation, Observations, Rounding};
use rng_tests::ChiSquare;
use variates::{
    Distribution, Exponential, Gamma, Gumbel, LogLogistic, LogNormal, NegativeBinomial, Normal,
    Pareto, Poisson, Uniform, Weibull,
};

/// With 59 replicates a p-value is at most 0.05 in exactly 3 ranks of 60, as it is in 50 of 1,000.
const REPLICATES: usize = 59;
const LEVELS: RangeInclusive<f64> = 0.02..=0.08;
const COVERAGES: RangeInclusive<f64> = 0.93..=0.97;
const MOST_BOUNDED: f64 = 0.15;
const LEAST_FOUND: f64 = 0.85;

/// How a value is written down. Each length is a share of the distribution's interquartile range.
#[derive(Clone, Copy, Debug)]
enum Recording {
    Exact,
    Rounded,
    RoundedDown,
    Grouped,
    Stopped,
    Withdrawn,
    Undetected,
    Inspected,
}

impl Recording {
    fn words(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Rounded => "rounded",
            Self::RoundedDown => "rounded down",
            Self::Grouped => "in 7 classes",
            Self::Stopped => "top 30% censored",
            Self::Withdrawn => "censored at random",
            Self::Undetected => "lowest 30% censored",
            Self::Inspected => "between inspections",
        }
    }
}

struct Case {
    family: Family,
    truth: Vec<f64>,
    parent: Arc<dyn Distribution>,
    recording: Recording,
}

impl Case {
    fn new(family: Family, recording: Recording) -> Result<Self> {
        let (truth, parent): (&[f64], Arc<dyn Distribution>) = match family {
            Family::Exponential => (&[5.0], Arc::new(Exponential::with_mean(5.0)?)),
            Family::Gamma => (&[2.5, 4.0], Arc::new(Gamma::new(2.5, 4.0)?)),
            Family::Weibull => (&[1.5, 9.0], Arc::new(Weibull::new(1.5, 9.0)?)),
            Family::LogNormal => (&[1.5, 0.6], Arc::new(LogNormal::new(1.5, 0.6)?)),
            Family::LogLogistic => (&[3.0, 7.0], Arc::new(LogLogistic::new(3.0, 7.0)?)),
            Family::Gumbel => (&[40.0, 6.0], Arc::new(Gumbel::new(40.0, 6.0)?)),
            Family::Pareto => (&[2.0, 3.0], Arc::new(Pareto::new(2.0, 3.0)?)),
            Family::Uniform => (&[3.0, 9.0], Arc::new(Uniform::new(3.0, 9.0)?)),
            Family::Poisson => (&[4.0], Arc::new(Poisson::new(4.0)?)),
            Family::NegativeBinomial => (&[3.0, 0.3], Arc::new(NegativeBinomial::new(3.0, 0.3)?)),
            _ => (&[170.0, 7.0], Arc::new(Normal::new(170.0, 7.0)?)),
        };
        Ok(Self { family, truth: truth.into(), parent, recording })
    }

    fn name(&self) -> String {
        format!("{}, {}", self.family, self.recording.words())
    }

    fn sample(&self, n: usize, random: &mut SplitMix64) -> Result<Observations> {
        let parent = &self.parent;
        let step = (parent.quantile(0.75) - parent.quantile(0.25)) / 3.0;
        let edges = [0.0, 0.1, 0.25, 0.4, 0.6, 0.8, 0.92, 1.0].map(|p| parent.quantile(p));
        let (limit, end) = (parent.quantile(0.3), parent.quantile(0.7));
        let record = |_| {
            let (x, u) = (parent.sample(random), random.next_uniform());
            let below = |offset: f64| ((x - offset) / step).floor() * step + offset;
            let until =
                |end: f64| if x < end { Observation::exact(x) } else { Observation::above(end) };
            match self.recording {
                Recording::Rounded => Observation::exact((x / step).round() * step),
                Recording::RoundedDown => Observation::exact(below(0.0)),
                Recording::Grouped => {
                    let class = edges.partition_point(|&edge| edge < x);
                    Observation::between(edges[class - 1], edges[class])
                }
                Recording::Stopped => until(end),
                Recording::Withdrawn => until(parent.quantile(u.sqrt())),
                Recording::Undetected if x < limit => Observation::below(limit),
                Recording::Inspected => {
                    Observation::between(below(u * step), below(u * step) + step)
                }
                Recording::Exact | Recording::Undetected => Observation::exact(x),
            }
        };
        let observations = Observations::new((0..n).map(record))?;
        Ok(match self.recording {
            Recording::Rounded => observations.rounded(Rounding::nearest(step)?)?,
            Recording::RoundedDown => observations.rounded(Rounding::down(step)?)?,
            _ => observations,
        })
    }

    /// The share of `samples` of `n` values on which each of `events` happens.
    fn shares(
        &self,
        (samples, n): (usize, usize),
        events: impl Fn(&Observations) -> Result<Vec<bool>> + Sync,
    ) -> Result<Vec<f64>> {
        let mut seeder = SplitMix64::new(
            (n * 1000 + self.family as usize * 10 + self.recording as usize) as u64,
        );
        let seeds: Vec<u64> = (0..samples).map(|_| seeder.next_int()).collect();
        let run = |seed| events(&self.sample(n, &mut SplitMix64::new(seed))?);
        let runs = seeds
            .into_par_iter()
            .map(run)
            .collect::<Result<Vec<_>>>()
            .with_context(|| self.name())?;
        let share =
            |event: usize| runs.iter().filter(|run| run[event]).count() as f64 / samples as f64;
        Ok((0..runs[0].len()).map(share).collect())
    }
}

/// The three tables, with `samples` in each row of the first.
///
/// # Errors
/// If a share lies outside its promised range.
pub fn tables(samples: usize) -> Result<String> {
    ensure!(samples >= 100, "calibration needs at least 100 samples, not {samples}");
    let mut report = Report::default();
    report.levels(samples)?;
    report.coverages(4 * samples)?;
    report.offers(samples / 3)?;
    ensure!(report.faults.is_empty(), "{}\n{}", report.text, report.faults.join("\n"));
    Ok(report.text)
}

#[derive(Default)]
struct Report {
    text: String,
    faults: Vec<String>,
}

impl Report {
    fn expect(&mut self, case: &Case, shares: &[f64], range: RangeInclusive<f64>) {
        let outside = shares.iter().filter(|share| !range.contains(share));
        self.faults.extend(
            outside.map(|share| format!("{}: {share:.3} is outside {range:?}", case.name())),
        );
    }

    fn levels(&mut self, samples: usize) -> Result<()> {
        use Family::{Exponential, Gamma, LogNormal, Normal, Weibull};
        writeln!(
            self.text,
            "| share of {samples} true fits rejected | n | ks | anderson-darling | chi-square |"
        )?;
        writeln!(self.text, "|---|--:|--:|--:|--:|")?;
        for (family, recording, n) in [
            (Normal, Recording::Rounded, 100),
            (Normal, Recording::Rounded, 2000),
            (LogNormal, Recording::Rounded, 300),
            (Exponential, Recording::RoundedDown, 100),
            (Gamma, Recording::Grouped, 100),
            (Weibull, Recording::Grouped, 2000),
            (Weibull, Recording::Stopped, 100),
            (Weibull, Recording::Withdrawn, 100),
            (Exponential, Recording::Withdrawn, 1000),
            (LogNormal, Recording::Undetected, 100),
            (Exponential, Recording::Inspected, 100),
        ] {
            let (case, fitter) =
                (Case::new(family, recording)?, Fitter::default().replicates(REPLICATES));
            let shares = case.shares((samples, n), |seen| {
                let fit: Hypothesised = fitter.hypothesis(&family.into(), seen)?;
                let by_classes = fitter.chi_square(ChiSquare::default(), None, &fit, seen)?;
                let outcomes =
                    [fitter.ks(&fit, seen)?, fitter.anderson_darling(&fit, seen)?, by_classes];
                Ok(outcomes.map(|outcome| outcome.reject == Some(true)).into())
            })?;
            self.expect(&case, &shares, LEVELS);
            writeln!(self.text, "| {} | {n} | {} |", case.name(), cells(&shares))?;
        }
        Ok(())
    }

    fn coverages(&mut self, samples: usize) -> Result<()> {
        use Family::*;
        writeln!(
            self.text,
            "\n| share of {samples} intervals that cover, n = 100 | first parameter | second |"
        )?;
        writeln!(self.text, "|---|--:|--:|")?;
        let exact = [
            Exponential,
            Gamma,
            Weibull,
            LogNormal,
            LogLogistic,
            Normal,
            Gumbel,
            Pareto,
            Uniform,
            Poisson,
            NegativeBinomial,
        ];
        let recorded = [
            (Normal, Recording::Rounded),
            (Exponential, Recording::RoundedDown),
            (Gamma, Recording::Grouped),
            (Weibull, Recording::Withdrawn),
            (LogNormal, Recording::Undetected),
        ];
        for (family, recording) in
            exact.map(|family| (family, Recording::Exact)).into_iter().chain(recorded)
        {
            let case = Case::new(family, recording)?;
            let shares = case.shares((samples, 100), |seen| {
                let estimates = Fitter::default().fit(&Model::from(family), seen)?.estimates;
                let pairs =
                    estimates.iter().filter_map(|estimate| estimate.interval).zip(&case.truth);
                Ok(pairs.map(|((low, high), truth)| (low..=high).contains(truth)).collect())
            })?;
            self.expect(&case, &shares, COVERAGES);
            let blank = if shares.len() < 2 { " |" } else { "" };
            writeln!(self.text, "| {} | {} |{blank}", case.name(), cells(&shares))?;
        }
        Ok(())
    }

    fn offers(&mut self, samples: usize) -> Result<()> {
        writeln!(
            self.text,
            "\n| share of {samples} offers, n = 50 | the true family | bounded above | a richer model | the data itself |"
        )?;
        writeln!(self.text, "|---|--:|--:|--:|--:|")?;
        for (family, recording) in [
            (Family::Normal, Recording::Exact),
            (Family::Gamma, Recording::Exact),
            (Family::Gamma, Recording::Rounded),
            (Family::Weibull, Recording::Withdrawn),
            (Family::Uniform, Recording::Exact),
        ] {
            let case = Case::new(family, recording)?;
            let shares = case.shares((samples, 50), |seen| {
                let ranking = Fitter::default().replicates(REPLICATES).rank(seen)?;
                let Some(offer) = ranking.recommended() else {
                    return Ok(vec![false, false, false, true]);
                };
                let (model, is_bounded) =
                    (&offer.fit.model, offer.fit.distribution.support().end().is_finite());
                Ok(vec![
                    *model == family.into(),
                    is_bounded,
                    Model::richer().contains(model),
                    false,
                ])
            })?;
            match family {
                Family::Uniform => self.expect(&case, &shares[..1], LEAST_FOUND..=1.0),
                _ => self.expect(&case, &shares[1..2], 0.0..=MOST_BOUNDED),
            }
            writeln!(self.text, "| {} | {} |", case.name(), cells(&shares))?;
        }
        Ok(())
    }
}

fn cells(shares: &[f64]) -> String {
    joined(shares.iter().map(|share| format!("{share:.3}")), " | ")
}
