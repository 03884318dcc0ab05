//! P-values from samples that are drawn from the hypothesis, recorded as the data were, and fitted
//! again (Stute, González Manteiga and Presedo Quindimil, 1993).

use rng_tests::{Accuracy, Detail, Outcome};
use variates::Distribution;

use crate::data::Data;
use crate::estimate::estimate_near;
use crate::recording::Recorder;
use crate::{Error, Fitter, Hypothesised};

/// A replicate needs this many values that say something, and the statistics then hardly depend on
/// its size. It has more where most values fall in one class, up to the greater size.
const TELLING_SIZE: f64 = 400.0;
const GREATEST_SIZE: f64 = 20_000.0;
/// However small α is, no more replicates than this are drawn.
const MOST_REPLICATES: f64 = 20_000.0;

/// How much work a p-value is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For one test, with its critical value.
    Full,
    /// For one of many. It stops once the verdict is plain (Besag and Clifford, 1991).
    Brief,
    /// For one that is far behind the others.
    Slight,
}

impl Effort {
    /// The most replicates, and how many as extreme as the data are enough to stop.
    fn limits(self) -> (usize, usize) {
        match self {
            Self::Full => (999, usize::MAX),
            Self::Brief => (499, 50),
            Self::Slight => (199, 15),
        }
    }
}

pub(crate) struct Bootstrap<'a> {
    pub fitter: &'a Fitter<'a>,
    pub hypothesis: &'a Hypothesised,
    pub data: &'a Data,
    pub effort: Effort,
}

impl Bootstrap<'_> {
    /// Judges `outcome` by replicates of its `statistic`, which must be on the scale of the data's
    /// whatever a replicate's size. `bound` is a p-value that is known to be too large, or 1.
    pub(crate) fn judge(
        &self,
        mut outcome: Outcome,
        bound: f64,
        statistic: impl Fn(&dyn Distribution, &Data) -> f64,
    ) -> Result<Outcome, Error> {
        let alpha = self.fitter.alpha;
        let by_bound = |mut outcome: Outcome| {
            outcome.accuracy = Accuracy::Conservative;
            outcome.work.push("the p-value given is an upper bound".into());
            outcome.judged(bound, None, alpha)
        };
        if self.effort != Effort::Full && bound < alpha.get().min(0.002) {
            return Ok(by_bound(outcome));
        }
        // Ties count as reaching it, even when rounded differently.
        let observed = outcome.statistic * (1.0 - 1e-9);
        let (usual, enough) = self.effort.limits();
        let usual = self.fitter.replicates.unwrap_or(usual);
        let most =
            usual
                .max((2.0 * self.fitter.tests.max(1) as f64 / alpha.get()).min(MOST_REPLICATES)
                    as usize);
        let (size, mut recorder) = (self.size(), Recorder::new(self.data));
        let (mut statistics, mut reaching, mut failures) = (Vec::new(), 0, 0);
        // With none as extreme among 10/α, more replicates would all but never change the verdict.
        let unmatched =
            if self.effort == Effort::Full { most } else { (10.0 / alpha.get()) as usize };
        while statistics.len() < most && reaching < enough && failures < most {
            if reaching == 0 && statistics.len() >= unmatched {
                break;
            }
            self.fitter.check()?;
            match self.replicate(&mut recorder, size, &statistic) {
                Err(Error::Stopped) => return Err(Error::Stopped),
                Ok(statistic) if !statistic.is_nan() => {
                    reaching += usize::from(statistic >= observed);
                    statistics.push(statistic);
                }
                _ => failures += 1,
            }
        }
        let count = statistics.len();
        if failures == most && reaching < enough {
            outcome.cautions.push(
                "Most simulated samples could not be fitted, so the p-value is too large.".into(),
            );
            return Ok(by_bound(outcome));
        }

        let is_whole = reaching < enough;
        let simulated =
            (reaching + usize::from(is_whole)) as f64 / (count + usize::from(is_whole)) as f64;
        statistics.sort_unstable_by(|a, b| b.total_cmp(a));
        let rank =
            ((alpha.get() * (count + 1) as f64) as usize).checked_sub(1).filter(|_| is_whole);
        let critical = rank.and_then(|rank| statistics.get(rank)).copied();
        let refitted = if self.hypothesis.fitted.is_some() { " and fitted again" } else { "" };
        outcome.details.push(("replicates", Detail::Integer(count as u64)));
        outcome.work.push(format!(
            "{reaching} of {count} simulated samples of {size} values, recorded as the data were{refitted}, are as extreme"
        ));
        if reaching == 0 && bound < simulated {
            return Ok(by_bound(outcome).judged(bound, critical, alpha));
        }
        outcome.accuracy = Accuracy::Simulated;
        Ok(outcome.judged(simulated, critical, alpha))
    }

    fn size(&self) -> usize {
        let data = self.data;
        let open = |is_open: fn(f64, f64) -> bool| {
            data.spans
                .iter()
                .filter(|s| is_open(s.low, s.high))
                .map(|span| span.weight)
                .sum::<f64>()
        };
        let heaviest = (data.all().map(|span| span.weight))
            .chain([open(|low, _| low.is_infinite()), open(|_, high| high.is_infinite())])
            .fold(0.0, f64::max);
        (TELLING_SIZE / (1.0 - heaviest / data.n)).min(GREATEST_SIZE).min(data.n) as usize
    }

    fn replicate(
        &self,
        recorder: &mut Recorder,
        size: usize,
        statistic: impl Fn(&dyn Distribution, &Data) -> f64,
    ) -> Result<f64, Error> {
        let parent = self.hypothesis.distribution();
        let sample = recorder.draw(parent, size);
        let Some((model, start)) = &self.hypothesis.fitted else {
            return Ok(statistic(parent, &sample));
        };
        let member = model.member(&estimate_near(self.fitter, model, &sample, start)?)?;
        Ok(statistic(&member, &sample))
    }
}
