//! One model fitted to observations.

use std::fmt;
use std::sync::Arc;

use rng_tests::Alpha;
use variates::Distribution;

use crate::data::Data;
use crate::estimate::estimate;
use crate::interval::intervals;
use crate::likelihood::log_likelihood;
use crate::{Error, Hypothesised, Model, Observations, Parameter};

/// Fits models and tests them. The default works on one thread, at α = 0.05.
///
/// No result depends on the number of threads, and every simulation is seeded by the data.
#[derive(Clone, Copy, Default)]
pub struct Fitter<'a> {
    pub(crate) alpha: Alpha,
    pub(crate) threads: usize,
    pub(crate) tests: usize,
    pub(crate) replicates: Option<usize>,
    stop: Option<&'a (dyn Fn() -> bool + Sync)>,
}

impl<'a> Fitter<'a> {
    /// The level at which a test rejects.
    #[must_use]
    pub fn alpha(self, alpha: Alpha) -> Self {
        Self { alpha, ..self }
    }

    /// Says that a test is one of so many `tests` with a joint verdict. A simulated p-value is then
    /// made fine enough to fall below α divided by their number.
    #[must_use]
    pub fn among(self, tests: usize) -> Self {
        Self { tests, ..self }
    }

    /// The most samples that are simulated for a p-value: by default 999, and fewer in a ranking.
    /// However few are asked for, 2/α are allowed, so that a test can reject.
    #[must_use]
    pub fn replicates(self, replicates: usize) -> Self {
        Self { replicates: Some(replicates), ..self }
    }

    /// How many models a [ranking](Self::rank) works on at once.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Asks `stop` at every step of a search or a simulation, and ends with [`Error::Stopped`] when
    /// it says so. Once it has, it should go on saying so, for the other threads to hear.
    #[must_use]
    pub fn stop_when(self, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { stop: Some(stop), ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.stop.is_some_and(|stop| stop()) { Err(Error::Stopped) } else { Ok(()) }
    }

    /// The member of `model` under which the observations are most likely, with intervals.
    ///
    /// # Errors
    /// If no member can hold the observations, or they do not fix the parameters.
    pub fn fit(&self, model: &Model, observations: &Observations) -> Result<Fit, Error> {
        let data = observations.seen_by(model.is_discrete());
        let fit = Fit::new(model, estimate(self, model, &data)?, &data)?;
        self.with_intervals(fit, &data)
    }

    /// `model` as the hypothesis of a test, with its free parameters estimated.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    pub fn hypothesis(
        &self,
        model: &Model,
        observations: &Observations,
    ) -> Result<Hypothesised, Error> {
        let data = observations.seen_by(model.is_discrete());
        Ok(Hypothesised::from(&Fit::new(model, estimate(self, model, &data)?, &data)?))
    }

    pub(crate) fn with_intervals(&self, mut fit: Fit, data: &Data) -> Result<Fit, Error> {
        let intervals = intervals(self, &fit.model, data, &fit.free)?;
        let slots = fit.model.slots().into_iter().zip(&mut fit.estimates);
        for ((_, estimate), interval) in
            slots.filter(|(slot, _)| slot.held.is_none()).zip(intervals)
        {
            estimate.interval = Some(interval);
        }
        Ok(fit)
    }
}

impl fmt::Debug for Fitter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Fitter");
        fields.field("alpha", &self.alpha).field("threads", &self.threads).finish_non_exhaustive()
    }
}

/// A fitted distribution. It displays as a line that `rng sample` reads back exactly.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// What was fitted.
    pub model: Model,
    /// Each parameter, whether estimated or held.
    pub estimates: Vec<Estimate>,
    /// The logarithm of the observations' likelihood. A rounded value counts as its interval's
    /// probability divided by the step, which keeps the figure comparable with a density's.
    pub log_likelihood: f64,
    /// Akaike's criterion: twice the number of free parameters less twice the log-likelihood.
    pub aic: f64,
    /// The distribution.
    pub distribution: Arc<dyn Distribution>,
    pub(crate) free: Vec<f64>,
}

/// A parameter of a [`Fit`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Which it is.
    pub parameter: Parameter,
    /// In a mixture, the part that it belongs to, from 1.
    pub part: Option<usize>,
    /// Its value.
    pub value: f64,
    /// Its 95% interval, or `None` if it was held fixed. An end that the data leave open is the
    /// end of the parameter's range, which may be infinite.
    pub interval: Option<(f64, f64)>,
}

impl Estimate {
    /// The parameter's name, with the number of its part if it has one, as in `sd2`.
    pub fn key(&self) -> String {
        format!("{}{}", self.parameter, self.part.map(|part| part.to_string()).unwrap_or_default())
    }
}

impl Fit {
    /// A fit without its intervals.
    pub(crate) fn new(model: &Model, free: Vec<f64>, data: &Data) -> Result<Self, Error> {
        let distribution = model.member(&free)?;
        let log_likelihood = log_likelihood(&*distribution, data);
        if !log_likelihood.is_finite() {
            return Err(Error::cannot_fit("some values are impossible under it"));
        }
        let mut values = free.iter().copied();
        let estimates = model.slots().into_iter().filter_map(|slot| {
            let value = slot.held.or_else(|| values.next())?;
            Some(Estimate { parameter: slot.parameter, part: slot.part, value, interval: None })
        });
        let (estimates, aic) = (estimates.collect(), 2.0 * (free.len() as f64 - log_likelihood));
        Ok(Self { model: model.clone(), estimates, log_likelihood, aic, distribution, free })
    }

    /// The first estimate of `parameter`, if the model has one.
    pub fn estimate(&self, parameter: Parameter) -> Option<&Estimate> {
        self.estimates.iter().find(|estimate| estimate.parameter == parameter)
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.model.line(&self.free, |x| format!("{x:?}")))
    }
}
