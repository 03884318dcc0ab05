//! Many models fitted to one sample, and the one to recommend.

use prng_core::support::parallel;
use rng_tests::{ChiSquare, Outcome, Sample, Test};

use crate::bootstrap::Effort;
use crate::estimate::{check_sample, estimate, estimate_above};
use crate::field::Field;
use crate::{Error, Family, Fit, Fitter, Hypothesised, Model, Observations};

/// The families that are always shown, if they can hold the data.
const PLAIN: [Family; 14] = [
    Family::Exponential,
    Family::Gamma,
    Family::Weibull,
    Family::LogNormal,
    Family::LogLogistic,
    Family::Normal,
    Family::Gumbel,
    Family::Pareto,
    Family::Beta,
    Family::Uniform,
    Family::Triangular,
    Family::Poisson,
    Family::Geometric,
    Family::NegativeBinomial,
];
/// A fit this far behind the best is of so little interest that its p-value may be rough.
const HOPELESS: f64 = 10.0;
/// Up to this many counts are written out for the textbook's chi-square test.
const MOST_WRITTEN_OUT: f64 = 1e6;

/// The models that were fitted to a sample.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranking {
    /// In order of their scores, and never empty.
    pub fits: Vec<Ranked>,
    /// The plain families that cannot hold the data.
    pub skipped: Vec<Skipped>,
    /// The richer models that were fitted too, but that the data do not call for.
    pub needless: Vec<Model>,
}

/// A fit in a [`Ranking`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranked {
    /// The fit.
    pub fit: Fit,
    /// Its AIC, plus ln n for each estimated end point and like charges. Smaller is better.
    pub score: f64,
    /// Its test of goodness, unless the data have too few classes for one.
    pub test: Option<Outcome>,
    /// Whether its likelihood has no maximum, so that its shift was set just below the data.
    pub is_pinned: bool,
}

/// A model that could not be fitted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Skipped {
    /// The model.
    pub model: Model,
    /// Why not.
    pub reason: Error,
}

impl Ranked {
    /// Whether its test rejects it.
    pub fn is_rejected(&self) -> bool {
        self.test.as_ref().is_some_and(|test| test.reject == Some(true))
    }
}

impl Ranking {
    /// The best fit that is not rejected. If there is none, draw from the data itself.
    pub fn recommended(&self) -> Option<&Ranked> {
        self.fits.iter().find(|ranked| !ranked.is_rejected())
    }
}

impl Fitter<'_> {
    /// Fits the usual families, tests each, and ranks them.
    ///
    /// Shifted families, a beta on a range, a truncated normal and two-part mixtures are fitted
    /// too. They join the ranking only if they beat every plain family, or pass where all fail.
    /// Whole numbers are fitted both as counts and as rounded measurements, unless the observations
    /// say which they are.
    ///
    /// # Errors
    /// If the observations have no spread, or no family can hold them.
    pub fn rank(&self, observations: &Observations) -> Result<Ranking, Error> {
        check_sample(&observations.data, false)?;
        let field = Field::of(observations);
        let judge_all = |fits: Vec<Fit>, best: f64| -> Result<Vec<Ranked>, Error> {
            let judge = |fit: Fit| {
                let effort = if field.score(&fit) < best + HOPELESS {
                    Effort::Brief
                } else {
                    Effort::Slight
                };
                self.judge(fit, &field, effort)
            };
            parallel::map(self.threads, fits, judge).into_iter().collect()
        };
        let least_score =
            |fits: &[Fit]| fits.iter().map(|fit| field.score(fit)).fold(f64::INFINITY, f64::min);

        let (plain, skipped) =
            self.fit_all(PLAIN.map(Model::from).into(), &field, &|_| f64::INFINITY)?;
        let best = least_score(&plain);
        let mut fits = judge_all(plain, best)?;
        let all_fail = fits.iter().all(Ranked::is_rejected);
        let worst_aic = |model: &Model| {
            best - if all_fail { field.charge(model).min(0.0) } else { field.charge(model) }
        };
        let is_called_for = |fit: &Fit| all_fail && fit.aic < best || field.score(fit) < best;
        let (richer, _) = self.fit_all(field.richer_models(), &field, &worst_aic)?;
        let (wanted, needless): (Vec<_>, Vec<_>) = richer.into_iter().partition(is_called_for);
        let mut needless: Vec<_> = needless.into_iter().map(|fit| fit.model).collect();
        let leading = least_score(&wanted).min(best);
        for ranked in judge_all(wanted, leading)? {
            match ranked.score < best.min(leading + HOPELESS) || !ranked.is_rejected() {
                true => fits.push(ranked),
                false => needless.push(ranked.fit.model),
            }
        }
        let complete = |ranked| self.completed(ranked, &field);
        let mut fits = parallel::map(self.threads, fits, complete)
            .into_iter()
            .collect::<Result<Vec<_>, _>>()?;
        fits.sort_by(|a, b| a.score.total_cmp(&b.score));
        match skipped.first().filter(|_| fits.is_empty()) {
            Some(first) => {
                Err(Error::cannot_fit(format!("no family fits; {}: {}", first.model, first.reason)))
            }
            None => Ok(Ranking { fits, skipped, needless }),
        }
    }

    /// A ranking of one model alone, whose p-value rests on more simulated samples.
    ///
    /// # Errors
    /// If the observations have no spread, and as [`fit`](Self::fit).
    pub fn rank_alone(&self, model: &Model, observations: &Observations) -> Result<Ranking, Error> {
        check_sample(&observations.data, false)?;
        let field = Field::of(observations);
        let data = field.data_for(model);
        let fit = Fit::new(model, estimate(self, model, &data)?, &data)?;
        let ranked = self.completed(self.judge(fit, &field, Effort::Full)?, &field)?;
        Ok(Ranking { fits: vec![ranked], skipped: Vec::new(), needless: Vec::new() })
    }

    /// A model whose AIC will plainly exceed its `worst_aic` is fitted only roughly.
    fn fit_all(
        &self,
        models: Vec<Model>,
        field: &Field,
        worst_aic: &(dyn Fn(&Model) -> f64 + Sync),
    ) -> Result<(Vec<Fit>, Vec<Skipped>), Error> {
        let attempt = |model: Model| {
            let fit = field.admits(&model).and_then(|()| {
                let data = field.data_for(&model);
                let floor = model.free_parameters() as f64 - worst_aic(&model) / 2.0;
                Fit::new(&model, estimate_above(self, &model, &data, floor)?, &data)
            });
            fit.map_err(|reason| Skipped { model, reason })
        };
        let (mut fits, mut skipped) = (Vec::new(), Vec::new());
        for attempt in parallel::map(self.threads, models, attempt) {
            match attempt {
                Ok(fit) => fits.push(fit),
                Err(Skipped { reason: Error::Stopped, .. }) => return Err(Error::Stopped),
                Err(failure) => skipped.push(failure),
            }
        }
        Ok((fits, skipped))
    }

    fn judge(&self, fit: Fit, field: &Field, effort: Effort) -> Result<Ranked, Error> {
        let data = field.observations.seen_by(fit.model.is_discrete());
        let hypothesis = Hypothesised::from(&fit);
        let by_classes = || match data.values(MOST_WRITTEN_OUT) {
            Some(values) => ChiSquare::default()
                .run(&Sample::new(&values).ok()?.against(&hypothesis), self.alpha)
                .ok(),
            None => self.pearson(ChiSquare::default(), None, &hypothesis, &data).ok(),
        };
        let by_classes = (fit.model.is_discrete() && data.is_disjoint()).then(by_classes).flatten();
        let test = match by_classes.map_or_else(|| self.ks_on(&hypothesis, &data, effort), Ok) {
            Err(Error::Test(_)) => None,
            other => Some(other?),
        };
        Ok(Ranked { score: field.score(&fit), is_pinned: field.is_pinned(&fit), fit, test })
    }

    /// Intervals cost more than fits, so only those that are shown get them.
    fn completed(&self, ranked: Ranked, field: &Field) -> Result<Ranked, Error> {
        let data = field.data_for(&ranked.fit.model);
        Ok(Ranked { fit: self.with_intervals(ranked.fit, &data)?, ..ranked })
    }
}
