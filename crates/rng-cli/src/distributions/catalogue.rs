//! Every distribution that the command knows. Lists, completions and tests all follow from here.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use variates::method::{
    Alias, BetaRejection, BinomialRejection, BoxMuller, ExponentialRejection, GammaRejection,
    Inversion, NormalRejection, PoissonRejection, Polar, Sum,
};
use variates::{
    Beta, Binomial, Discrete, DiscreteUniform, Empirical, Exponential, Gamma, LogNormal,
    NegativeBinomial, Normal, Pareto, Poisson, StudentT, Triangular, Uniform, Weibull,
};

use super::combined;
use super::model::{Method, Model, Setup};
use crate::input::{ReadOptions, quote};
use crate::syntax::{did_you_mean, narrow};

type Build = fn(&mut Setup) -> Result<Model>;

pub(crate) struct Entry {
    pub name: &'static str,
    pub parameters: &'static str,
    /// Arguments that make a typical member.
    pub example: &'static str,
    pub about: &'static str,
    pub(super) build: Build,
}

impl Entry {
    pub(crate) fn find(name: &str) -> Result<&'static Self> {
        CATALOGUE.iter().find(|entry| entry.name == name).with_context(|| {
            let hint = did_you_mean(name, CATALOGUE.iter().map(|entry| entry.name));
            format!("there is no distribution {} (see `rng list distributions`){hint}", quote(name))
        })
    }
}

const fn entry(
    name: &'static str,
    parameters: &'static str,
    example: &'static str,
    about: &'static str,
    build: Build,
) -> Entry {
    Entry { name, parameters, example, about, build }
}

#[rustfmt::skip]
pub(crate) static CATALOGUE: &[Entry] = &[
    entry("uniform", "min=0, max=1", "min=2,max=5", "any value between two bounds", uniform),
    entry("exponential", "mean|rate", "mean=20", "times between arrivals", exponential),
    entry("weibull", "shape, scale", "shape=1.5,scale=9", "lifetimes", weibull),
    entry("triangular", "min, mode, max", "min=1,mode=2,max=6", "a rough guess from three points", triangular),
    entry("normal", "mean=0, sd=1", "mean=10,sd=2", "sums of many small effects", normal),
    entry("lognormal", "meanlog, sdlog | mean, sd", "mean=10,sd=4", "products of many small effects", lognormal),
    entry("gamma", "shape, scale|rate", "shape=2.5,scale=4", "service times", gamma),
    entry("erlang", "k, mean|rate", "k=3,mean=6", "k phases; mean of the sum, rate of a phase", erlang),
    entry("beta", "alpha, beta", "alpha=2,beta=5", "proportions", beta),
    entry("pert", "min, mode, max", "min=1,mode=2,max=6", "a smooth guess from three points", pert),
    entry("chi-square", "df", "df=4", "sums of squared normals", chi_square),
    entry("student-t", "df", "df=5", "a bell with heavy tails", student_t),
    entry("pareto", "shape, scale", "shape=3,scale=1", "a power-law tail", pareto),
    entry("empirical", "file, column", "file=times.csv", "straight lines between a file's sorted values", empirical),
    entry("discrete", "values=[…], weights=[…]", "values=[1,2,5],weights=[3,2,1]", "a table of values", discrete),
    entry("discrete-uniform", "min, max", "min=1,max=6", "dice", discrete_uniform),
    entry("bernoulli", "p", "p=0.3", "1 with probability p, else 0", bernoulli),
    entry("binomial", "n, p", "n=20,p=0.3", "successes in n trials", binomial),
    entry("geometric", "p", "p=0.2", "failures before the first success", geometric),
    entry("negative-binomial", "r, p", "r=3,p=0.4", "failures before success number r", negative_binomial),
    entry("poisson", "mean", "mean=4", "arrivals in a period", poisson),
    entry("mixture", "weights=[…], of=[…]", "weights=[1,3],of=[uniform,normal]", "one of several", combined::mixture),
    entry("sum", "of=[…] | of, times", "of=uniform,times=12", "the sum of independent draws", combined::sum),
    entry("truncated", "of, min, max", "of=normal,min=0", "another, kept within bounds", combined::truncated),
    entry("shifted", "of, by", "of=exponential(mean=2),by=5", "another, plus a constant", combined::shifted),
];

fn uniform(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(Uniform::new(p.real_or("min", 0.0)?, p.real_or("max", 1.0)?)?))
}

fn exponential(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let exponential = match p.either("mean", "rate")? {
        true => Exponential::with_mean(p.real("mean")?)?,
        false => Exponential::with_rate(p.real("rate")?)?,
    };
    Ok(Model::of(exponential)
        .with(Method::Rejection, move || Ok(ExponentialRejection::new(exponential))))
}

fn weibull(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(Weibull::new(p.real("shape")?, p.real("scale")?)?))
}

fn triangular(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(Triangular::new(p.real("min")?, p.real("mode")?, p.real("max")?)?))
}

fn normal(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let normal = Normal::new(p.real_or("mean", 0.0)?, p.real_or("sd", 1.0)?)?;
    Ok(Model::of(normal)
        .with(Method::Rejection, move || Ok(NormalRejection::new(normal)))
        .with(Method::BoxMuller, move || Ok(BoxMuller::new(normal)))
        .with(Method::Polar, move || Ok(Polar::new(normal))))
}

fn lognormal(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let of_logarithm = p.either("meanlog", "mean")?;
    ensure!(of_logarithm == p.either("sdlog", "sd")?, "give meanlog with sdlog, or mean with sd");
    Ok(Model::of(match of_logarithm {
        true => LogNormal::new(p.real("meanlog")?, p.real("sdlog")?)?,
        false => LogNormal::with_moments(p.real("mean")?, p.real("sd")?)?,
    }))
}

fn gamma_model(gamma: Gamma) -> Model {
    Model::of(gamma.clone()).with(Method::Rejection, move || Ok(GammaRejection::new(gamma.clone())))
}

fn with_phases(model: Model, k: u64, mean: f64) -> Model {
    model.with(Method::Convolution, move || {
        Ok(Sum::repeated(Inversion(Exponential::with_mean(mean)?), k)?)
    })
}

fn gamma(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let shape = p.real("shape")?;
    let (gamma, scale) = if p.either("scale", "rate")? {
        p.real("scale").map(|scale| (Gamma::new(shape, scale), scale))?
    } else {
        p.real("rate").map(|rate| (Gamma::with_rate(shape, rate), 1.0 / rate))?
    };
    let model = gamma_model(gamma?);
    Ok(if shape.fract() == 0.0 { with_phases(model, shape as u64, scale) } else { model })
}

fn erlang(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let k = narrow("k", &p.integer("k")?, 1, 10_u64.pow(18))?;
    let (gamma, phase) = if p.either("mean", "rate")? {
        p.real("mean").map(|mean| (Gamma::erlang(k, mean), mean / k as f64))?
    } else {
        p.real("rate").map(|rate| (Gamma::with_rate(k as f64, rate), 1.0 / rate))?
    };
    Ok(with_phases(gamma_model(gamma?), k, phase))
}

fn chi_square(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(gamma_model(Gamma::chi_square(p.real("df")?)?))
}

fn beta_model(beta: Beta) -> Model {
    Model::of(beta.clone()).with(Method::Rejection, move || Ok(BetaRejection::new(beta.clone())))
}

fn beta(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(beta_model(Beta::new(p.real("alpha")?, p.real("beta")?)?))
}

fn pert(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(beta_model(Beta::pert(p.real("min")?, p.real("mode")?, p.real("max")?)?))
}

fn student_t(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(StudentT::new(p.real("df")?)?))
}

fn pareto(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(Pareto::new(p.real("shape")?, p.real("scale")?)?))
}

fn empirical(Setup { parameters: p, console }: &mut Setup) -> Result<Model> {
    let file = Path::new(p.text("file")?);
    let column = p.has("column").then(|| p.text("column").map(String::from)).transpose()?;
    let console = console.as_mut().context("its file cannot be read here")?;
    let loaded =
        console.read_numbers(Some(file), &ReadOptions { column, ..ReadOptions::default() });
    // The reader advises on its flag, which is a parameter here.
    let loaded = loaded
        .map_err(|error| anyhow::anyhow!(format!("{error:#}").replace("--column ", "column=")))?;
    Ok(Model::of(Empirical::new(loaded.data)?))
}

fn discrete(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let values = p.reals("values")?;
    let weights = if p.has("weights") { p.reals("weights")? } else { vec![1.0; values.len()] };
    let table = Discrete::new(&values, &weights)?;
    Ok(Model::of(table.clone()).with(Method::Alias, move || Ok(Alias::new(&table))))
}

fn discrete_uniform(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let mut bound = |key| narrow(key, &p.integer(key)?, -(1_i64 << 53), 1 << 53);
    Ok(Model::of(DiscreteUniform::new(bound("min")?, bound("max")?)?))
}

fn bernoulli(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(Binomial::bernoulli(p.real("p")?)?))
}

fn binomial(Setup { parameters, .. }: &mut Setup) -> Result<Model> {
    let (n, p) = (parameters.count("n")?, parameters.real("p")?);
    // No trials are summed as one that cannot succeed.
    let trial = Binomial::bernoulli(if n == 0 { 0.0 } else { p })?;
    Ok(Model::of(Binomial::new(n, p)?)
        .with(Method::Rejection, move || Ok(BinomialRejection::new(Binomial::new(n, p)?)))
        .with(Method::Convolution, move || Ok(Sum::repeated(Inversion(trial.clone()), n.max(1))?)))
}

fn geometric(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(NegativeBinomial::geometric(p.real("p")?)?))
}

fn negative_binomial(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    Ok(Model::of(NegativeBinomial::new(p.real("r")?, p.real("p")?)?))
}

fn poisson(Setup { parameters: p, .. }: &mut Setup) -> Result<Model> {
    let poisson = Poisson::new(p.real("mean")?)?;
    Ok(Model::of(poisson.clone())
        .with(Method::Rejection, move || Ok(PoissonRejection::new(poisson.clone()))))
}
