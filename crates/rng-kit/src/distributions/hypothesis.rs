//! A distribution as the hypothesis of a test, with any missing parameters estimated.

use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::{Context, Result};
use rng_tests::Hypothesis;
use variates::Distribution;
use variates::fit::{Family, Fit, maximize_likelihood};

use super::{Entry, Model};
use crate::Env;
use crate::report::short;
use crate::syntax::{Name, Value};

pub(crate) struct Hypothesised {
    name: String,
    pub distribution: Arc<dyn Distribution>,
    estimated: usize,
    estimator: Option<Estimator>,
}

#[derive(Clone)]
enum Estimator {
    /// Every parameter is free, and the family has its own equations.
    Family(Family),
    /// The parameters missing from this name are searched for.
    Search(Name),
}

/// What first guesses are made from.
struct Summary {
    mean: f64,
    sd: f64,
    min: f64,
    max: f64,
}

/// A parameter that can be estimated: its family, its keys, and a first guess.
struct Slot(&'static str, &'static [&'static str], fn(&Summary) -> f64, Guess);

#[derive(PartialEq)]
enum Guess {
    Exact,
    Rough,
}

#[rustfmt::skip]
static SLOTS: &[Slot] = {
    use Guess::{Exact, Rough};
    &[
        Slot("exponential", &["mean", "rate"], |s| s.mean, Exact),
        Slot("weibull", &["shape"], |s| s.mean / s.sd, Rough),
        Slot("weibull", &["scale"], |s| s.mean, Rough),
        Slot("triangular", &["min"], |s| s.min - s.sd, Rough),
        Slot("triangular", &["mode"], |s| s.mean, Rough),
        Slot("triangular", &["max"], |s| s.max + s.sd, Rough),
        Slot("pert", &["min"], |s| s.min - s.sd, Rough),
        Slot("pert", &["mode"], |s| s.mean, Rough),
        Slot("pert", &["max"], |s| s.max + s.sd, Rough),
        Slot("normal", &["mean"], |s| s.mean, Exact),
        Slot("normal", &["sd"], |s| s.sd, Rough),
        Slot("lognormal", &["meanlog", "mean"], |s| s.mean.ln(), Rough),
        Slot("lognormal", &["sdlog", "sd"], |s| s.sd / s.mean, Rough),
        Slot("gamma", &["shape"], |s| (s.mean / s.sd).powi(2), Rough),
        Slot("gamma", &["scale", "rate"], |s| s.sd * s.sd / s.mean, Rough),
        Slot("erlang", &["mean", "rate"], |s| s.mean, Exact),
        Slot("beta", &["alpha"], |_| 1.0, Rough),
        Slot("beta", &["beta"], |_| 1.0, Rough),
        Slot("chi-square", &["df"], |s| s.mean, Rough),
        Slot("student-t", &["df"], |_| 5.0, Rough),
        Slot("pareto", &["shape"], |_| 2.0, Rough),
        Slot("pareto", &["scale"], |s| s.min, Exact),
        Slot("discrete-uniform", &["min"], |s| s.min, Exact),
        Slot("discrete-uniform", &["max"], |s| s.max, Exact),
        Slot("bernoulli", &["p"], |s| s.mean, Exact),
        Slot("binomial", &["p"], |_| 0.5, Rough),
        Slot("geometric", &["p"], |s| 1.0 / (1.0 + s.mean), Exact),
        Slot("negative-binomial", &["r"], |_| 1.0, Rough),
        Slot("negative-binomial", &["p"], |_| 0.5, Rough),
        Slot("poisson", &["mean"], |s| s.mean, Exact),
    ]
};

fn missing(name: &Name) -> impl Iterator<Item = &'static Slot> {
    SLOTS.iter().filter(|Slot(family, keys, ..)| {
        *family == name.name && !keys.iter().any(|key| name.has(key))
    })
}

impl Hypothesised {
    /// The distribution that `text` names, completed from `values`.
    pub(crate) fn new(text: &str, values: &[f64], env: &Env) -> Result<Self> {
        let name = Name::parse(text)?;
        Entry::find(&name.name)?;
        let estimated = missing(&name).count();
        if estimated == 0 {
            return Self::given(text, 0, env);
        }
        let cannot = || format!("cannot estimate the parameters of {}", name.name);
        if let Some(family) = Family::ALL
            .iter()
            .find(|family| family.name() == name.name && name.arguments.is_empty())
        {
            return Ok(Self::from_fit(&family.fit(values).with_context(cannot)?));
        }
        let complete = search(&name, values).with_context(cannot)?;
        let shown = complete.arguments.iter().filter_map(|(key, value)| match value {
            Value::Text(text) => {
                Some(format!("{key}={}", text.parse().map_or(text.clone(), short)))
            }
            _ => None,
        });
        let label = format!("{}({})", name.name, shown.collect::<Vec<_>>().join(","));
        Ok(Self {
            name: label,
            distribution: member(&complete)?,
            estimated,
            estimator: Some(Estimator::Search(name)),
        })
    }

    /// The distribution that `text` names in full, so many of whose parameters came from the data.
    pub(crate) fn given(text: &str, estimated: usize, env: &Env) -> Result<Self> {
        let model = Model::build(&Name::parse(text)?, env)?;
        let distribution =
            model.distribution.context("a sum has no CDF here, so it cannot be a hypothesis")?;
        Ok(Self { name: model.label, distribution, estimated, estimator: None })
    }

    pub(crate) fn from_fit(fit: &Fit) -> Self {
        let shown: Vec<_> =
            fit.parameters.iter().map(|&(key, value)| format!("{key}={}", short(value))).collect();
        Self {
            name: format!("{}({})", fit.family.name(), shown.join(",")),
            distribution: fit.distribution.clone(),
            estimated: fit.parameters.len(),
            estimator: Some(Estimator::Family(fit.family)),
        }
    }
}

fn member(name: &Name) -> Result<Arc<dyn Distribution>> {
    Model::build(name, &Env::new(&crate::Plain, 1))?.distribution.context("it has no CDF")
}

/// `name` with its missing parameters at their most likely.
fn search(name: &Name, values: &[f64]) -> Result<Name> {
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    let sd = (values.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / n).sqrt();
    let (min, max) =
        values.iter().fold((f64::MAX, f64::MIN), |(min, max), &x| (min.min(x), max.max(x)));
    let summary = Summary { mean, sd, min, max };
    let (exact, rough): (Vec<_>, Vec<_>) = missing(name).partition(|slot| slot.3 == Guess::Exact);
    let guesses = |slots: &[&Slot]| slots.iter().map(|slot| slot.2(&summary)).collect::<Vec<_>>();
    let with = |name: &Name, slots: &[&Slot], estimates: &[f64]| {
        let added = slots
            .iter()
            .zip(estimates)
            .map(|(slot, x)| (slot.1[0].into(), Value::Text(format!("{x:?}"))));
        Name {
            name: name.name.clone(),
            arguments: name.arguments.iter().cloned().chain(added).collect(),
        }
    };
    let name = with(name, &exact, &guesses(&exact));
    let start = guesses(&rough);
    member(&with(&name, &rough, &start))?;
    let estimates =
        maximize_likelihood(values, &start, |estimates| member(&with(&name, &rough, estimates)))?;
    Ok(with(&name, &rough, &estimates))
}

impl Hypothesis for Hypothesised {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn cdf(&self, x: f64) -> f64 {
        self.distribution.cdf(x)
    }

    fn sf(&self, x: f64) -> f64 {
        self.distribution.sf(x)
    }

    fn ln_cdf(&self, x: f64) -> f64 {
        self.distribution.ln_cdf(x)
    }

    fn ln_sf(&self, x: f64) -> f64 {
        self.distribution.ln_sf(x)
    }

    fn cdf_below(&self, x: f64) -> f64 {
        self.distribution.cdf(if self.is_discrete() { x.next_down() } else { x })
    }

    fn quantile(&self, p: f64) -> f64 {
        self.distribution.quantile(p)
    }

    fn support(&self) -> RangeInclusive<f64> {
        self.distribution.support()
    }

    fn is_discrete(&self) -> bool {
        self.distribution.is_discrete()
    }

    fn mean(&self) -> Option<f64> {
        self.distribution.mean()
    }

    fn variance(&self) -> Option<f64> {
        self.distribution.variance()
    }

    fn estimated_parameters(&self) -> usize {
        self.estimated
    }

    fn refit(&self, values: &[f64]) -> Option<Box<dyn Hypothesis>> {
        let distribution = match self.estimator.as_ref()? {
            Estimator::Family(family) => family.estimate(values).ok()?,
            Estimator::Search(name) => member(&search(name, values).ok()?).ok()?,
        };
        Some(Box::new(Self {
            name: String::new(),
            distribution,
            estimated: self.estimated,
            estimator: None,
        }))
    }

    fn refit_cost(&self) -> f64 {
        match &self.estimator {
            Some(Estimator::Family(Family::Exponential | Family::Uniform | Family::Geometric))
            | None => 20.0,
            Some(Estimator::Family(Family::Normal | Family::LogNormal)) => 40.0,
            Some(Estimator::Family(Family::Weibull | Family::Poisson)) => 120.0,
            Some(Estimator::Family(Family::Gamma)) => 200.0,
            Some(Estimator::Family(_)) => 400.0,
            Some(Estimator::Search(_)) => 2000.0,
        }
    }

    fn invert(&self, values: &mut [f64]) {
        self.distribution.invert(values);
    }
}
