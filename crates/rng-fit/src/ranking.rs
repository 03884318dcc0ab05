//! Many models fitted to one sample, and the one to recommend.

use libm::log;
use prng_core::support::parallel;
use rng_tests::{ChiSquare, Outcome, Sample, Test};

use crate::bootstrap::Effort;
use crate::data::{Data, mean_and_sd};
use crate::estimate::{check_sample, estimate};
use crate::model::Form;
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
/// Fewer observations than this cannot call for a richer model.
const LEAST_FOR_RICHER: f64 = 20.0;
/// Below this mean, a density on whole numbers is no guide to their probabilities.
const SMALL_COUNTS: f64 = 10.0;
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
        let attempt = |model: Model| {
            let fit = field.admits(&model).and_then(|()| {
                let data = observations.seen_by(model.is_discrete());
                Fit::new(&model, estimate(self, &model, &data)?, &data)
            });
            fit.map_err(|reason| Skipped { model, reason })
        };
        let fit_all = |models: Vec<Model>| {
            let (mut fits, mut skipped) = (Vec::new(), Vec::new());
            for attempt in parallel::map(self.threads, models, attempt) {
                match attempt {
                    Ok(fit) => fits.push(fit),
                    Err(Skipped { reason: Error::Stopped, .. }) => return Err(Error::Stopped),
                    Err(failure) => skipped.push(failure),
                }
            }
            Ok((fits, skipped))
        };
        let judge_all = |fits: Vec<Fit>| -> Result<Vec<Ranked>, Error> {
            let judge = |fit: Fit| self.judge(fit, &field, Effort::Brief);
            parallel::map(self.threads, fits, judge).into_iter().collect()
        };

        let (plain, skipped) = fit_all(PLAIN.map(Model::from).into())?;
        let mut fits = judge_all(plain)?;
        let best = fits.iter().map(|ranked| ranked.score).fold(f64::INFINITY, f64::min);
        let all_fail = fits.iter().all(Ranked::is_rejected);
        let is_called_for = |fit: &Fit| field.score(fit) < best || (all_fail && fit.aic < best);
        let (richer, _) = fit_all(field.richer_models())?;
        let (wanted, needless): (Vec<_>, Vec<_>) = richer.into_iter().partition(is_called_for);
        let mut needless: Vec<_> = needless.into_iter().map(|fit| fit.model).collect();
        for ranked in judge_all(wanted)? {
            match ranked.score < best || !ranked.is_rejected() {
                true => fits.push(ranked),
                false => needless.push(ranked.fit.model),
            }
        }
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
        let data = observations.seen_by(model.is_discrete());
        let fit = Fit::new(model, estimate(self, model, &data)?, &data)?;
        let ranked = self.judge(fit, &Field::of(observations), Effort::Full)?;
        Ok(Ranking { fits: vec![ranked], skipped: Vec::new(), needless: Vec::new() })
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
        Ok(Ranked { score: field.score(&fit), fit: self.with_intervals(fit, &data)?, test })
    }
}

/// What decides which models compete, and on what terms.
struct Field<'a> {
    observations: &'a Observations,
    data: &'a Data,
    /// Why the values are not counts, if they are not.
    not_counts: Option<&'static str>,
    are_small_counts: bool,
    is_rounded: bool,
}

impl<'a> Field<'a> {
    fn of(observations: &'a Observations) -> Self {
        let (data, step) = (&observations.data, observations.rounding().map(crate::Rounding::step));
        let not_counts = if observations.is_measured() {
            Some("the values are measurements, not counts")
        } else if data.points.iter().any(|point| point.x.fract() != 0.0) {
            Some("needs whole numbers")
        } else if step.is_some_and(|step| step != 1.0) {
            Some("the values do not go in steps of 1, as counts do")
        } else if step.is_none()
            && (data.points.is_empty() || data.spans.iter().any(|s| !s.is_open()))
        {
            Some("the values are known only by their bounds")
        } else {
            None
        };
        let are_small_counts = not_counts.is_none()
            && data.least_recorded() >= -0.5
            && mean_and_sd(data.points.iter().copied()).0 < SMALL_COUNTS;
        Self { observations, data, not_counts, are_small_counts, is_rounded: step.is_some() }
    }

    fn admits(&self, model: &Model) -> Result<(), Error> {
        let objection = match model.is_discrete() {
            true => self.not_counts,
            false => (self.are_small_counts && !self.is_rounded)
                .then_some("the values are small counts, where a density cannot be ranked beside a probability"),
        };
        objection.map_or(Ok(()), |reason| Err(Error::cannot_fit(reason)))
    }

    fn richer_models(&self) -> Vec<Model> {
        let mut models = vec![Family::DiscreteUniform.into()];
        models.extend(Model::richer());
        let has_room = |model: &Model| self.data.distinct() > model.free_parameters() + 1;
        models.retain(|model| self.data.n >= LEAST_FOR_RICHER && has_room(model));
        if (self.data.least_recorded(), self.data.greatest_recorded()) == (0.0, 1.0) {
            models.push(Family::Bernoulli.into());
        }
        models
    }

    /// AIC counts every parameter alike, but an end point or a second part gains more by chance.
    fn score(&self, fit: &Fit) -> f64 {
        let model = &fit.model;
        let charges = match model.0 {
            Form::Mixture { .. } => (model.free_parameters() / 2) as f64,
            Form::Truncated { .. } => 1.0,
            _ => model.free_ends() as f64,
        };
        fit.aic + charges * log(self.data.n) - self.head_start(model)
    }

    /// Rounded measurements can imitate counts closely. A count's family wins a near tie if its
    /// spread is fixed by its mean or range, or if the counts are small and include 0.
    fn head_start(&self, model: &Model) -> f64 {
        match model.family().filter(|family| family.is_discrete()) {
            None => 0.0,
            Some(Family::Geometric | Family::NegativeBinomial) => {
                if self.are_small_counts && self.data.least_recorded() <= 0.0 { 2.0 } else { -2.0 }
            }
            Some(_) => 4.0,
        }
    }
}
