//! The families that can be fitted, and all that fitting needs to know of each.

use std::fmt;
use std::sync::Arc;

use variates::fit::Family as Solver;
use variates::{
    Beta, Binomial, DiscreteUniform, Distribution, Exponential, Gamma, Gumbel, LogLogistic,
    LogNormal, NegativeBinomial, Normal, Pareto, Poisson, StudentT, Triangular, Uniform, Weibull,
};

use crate::sketch::Sketch;

/// Declares an enum whose variants have names, and the list of them all.
macro_rules! named {
    ($(#[$doc:meta])* $kind:ident { $($variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl $kind {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name, as a fitted line spells it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }
    };
}

named! {
    /// A family of distributions whose parameters can be estimated.
    Family {
        Exponential = "exponential",
        Gamma = "gamma",
        Weibull = "weibull",
        LogNormal = "lognormal",
        LogLogistic = "log-logistic",
        Normal = "normal",
        Gumbel = "gumbel",
        Pareto = "pareto",
        Beta = "beta",
        Uniform = "uniform",
        Triangular = "triangular",
        Pert = "pert",
        Erlang = "erlang",
        ChiSquare = "chi-square",
        StudentT = "student-t",
        Poisson = "poisson",
        Geometric = "geometric",
        NegativeBinomial = "negative-binomial",
        Bernoulli = "bernoulli",
        Binomial = "binomial",
        DiscreteUniform = "discrete-uniform",
    }
}

named! {
    /// A parameter of a [`Model`](crate::Model).
    Parameter {
        Mean = "mean",
        Sd = "sd",
        Shape = "shape",
        Scale = "scale",
        Location = "location",
        MeanLog = "meanlog",
        SdLog = "sdlog",
        Alpha = "alpha",
        Beta = "beta",
        Min = "min",
        Mode = "mode",
        Max = "max",
        Df = "df",
        K = "k",
        N = "n",
        P = "p",
        R = "r",
        By = "by",
        Weight = "weight",
    }
}

/// What a parameter does, which decides how it is searched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Anywhere on the scale of the data.
    Location,
    /// Anywhere on the scale of their logarithms.
    LogLocation,
    Positive,
    Probability,
    /// The lower end of the support.
    LowEnd,
    /// The upper end of the support.
    HighEnd,
    /// A whole number that is the least or the greatest value, and needs no search.
    Extreme,
    /// A whole number that the caller must give.
    Given,
}

/// The values that some member of a family can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Real,
    NotNegative,
    /// The density may be infinite at 0, or vanish there.
    Positive,
    Whole,
    Counts,
}

type Built = Result<Arc<dyn Distribution>, variates::Error>;

pub(crate) struct Facts {
    pub parameters: &'static [(Parameter, Role)],
    pub domain: Domain,
    /// The likelihood equations for exact values, where `variates` has them.
    pub solver: Option<Solver>,
    /// A first guess at each parameter, which may look at those that are held.
    pub guess: fn(&Sketch, &[Option<f64>]) -> Vec<f64>,
    pub build: fn(&[f64]) -> Built,
}

fn shared(member: Result<impl Distribution + 'static, variates::Error>) -> Built {
    Ok(Arc::new(member?))
}

/// π/√6 and Euler's constant: the standard deviation and the mean of the standard Gumbel.
const GUMBEL_SD: f64 = 1.282_549_830_161_864;
const GUMBEL_MEAN: f64 = 0.577_215_664_901_532_9;
/// π/√3, the standard deviation of the standard logistic.
const LOGISTIC_SD: f64 = 1.813_799_364_234_218;

impl Family {
    /// The family's parameters, in order.
    pub fn parameters(self) -> impl Iterator<Item = Parameter> {
        self.facts().parameters.iter().map(|&(parameter, _)| parameter)
    }

    /// Whether its values are whole numbers.
    pub fn is_discrete(self) -> bool {
        matches!(self.facts().domain, Domain::Whole | Domain::Counts)
    }

    #[rustfmt::skip]
    pub(crate) fn facts(self) -> Facts {
        use Parameter as P;
        use Role::{Extreme, Given, HighEnd, Location, LogLocation, LowEnd, Positive, Probability};
        const SHAPE_AND_SCALE: &[(P, Role)] = &[(P::Shape, Positive), (P::Scale, Positive)];
        const THREE_POINTS: &[(P, Role)] = &[(P::Min, LowEnd), (P::Mode, Location), (P::Max, HighEnd)];
        let facts = |parameters, domain, solver, guess, build| Facts { parameters, domain, solver, guess, build };
        match self {
            Self::Exponential => facts(&[(P::Mean, Positive)], Domain::NotNegative, Some(Solver::Exponential),
                |s, _| vec![s.mean.max(s.smallest)],
                |p| shared(Exponential::with_mean(p[0]))),
            Self::Gamma => facts(SHAPE_AND_SCALE, Domain::Positive, Some(Solver::Gamma),
                gamma_guess,
                |p| shared(Gamma::new(p[0], p[1]))),
            Self::Weibull => facts(SHAPE_AND_SCALE, Domain::Positive, Some(Solver::Weibull),
                |s, _| vec![weibull_shape(s), libm::exp(s.meanlog + GUMBEL_MEAN / GUMBEL_SD * s.sdlog)],
                |p| shared(Weibull::new(p[0], p[1]))),
            Self::LogNormal => facts(&[(P::MeanLog, LogLocation), (P::SdLog, Positive)], Domain::Positive, Some(Solver::LogNormal),
                |s, _| vec![s.meanlog, s.sdlog],
                |p| shared(LogNormal::new(p[0], p[1]))),
            Self::LogLogistic => facts(SHAPE_AND_SCALE, Domain::Positive, None,
                |s, _| vec![LOGISTIC_SD / s.sdlog, libm::exp(s.meanlog)],
                |p| shared(LogLogistic::new(p[0], p[1]))),
            Self::Normal => facts(&[(P::Mean, Location), (P::Sd, Positive)], Domain::Real, Some(Solver::Normal),
                |s, _| vec![s.mean, s.sd],
                |p| shared(Normal::new(p[0], p[1]))),
            Self::Gumbel => facts(&[(P::Location, Location), (P::Scale, Positive)], Domain::Real, None,
                |s, _| vec![s.mean - GUMBEL_MEAN / GUMBEL_SD * s.sd, (s.sd / GUMBEL_SD).max((s.mean - s.min) / 4.0)],
                |p| shared(Gumbel::new(p[0], p[1]))),
            Self::Pareto => facts(&[(P::Shape, Positive), (P::Scale, LowEnd)], Domain::Positive, None,
                |s, _| vec![1.0 / (s.meanlog - libm::log(0.99 * s.smallest)), 0.99 * s.smallest],
                |p| shared(Pareto::new(p[0], p[1]))),
            Self::Beta => facts(&[(P::Alpha, Positive), (P::Beta, Positive), (P::Min, LowEnd), (P::Max, HighEnd)], Domain::Real, Some(Solver::Beta),
                beta_guess,
                |p| shared(Beta::on_range(p[0], p[1], p[2], p[3]))),
            Self::Uniform => facts(&[(P::Min, LowEnd), (P::Max, HighEnd)], Domain::Real, Some(Solver::Uniform),
                |s, _| s.beyond(1.0 / s.n).into(),
                |p| shared(Uniform::new(p[0], p[1]))),
            Self::Triangular => facts(THREE_POINTS, Domain::Real, Some(Solver::Triangular),
                |s, held| three_points(s, held, 1.0),
                |p| shared(Triangular::new(p[0], p[1], p[2]))),
            Self::Pert => facts(THREE_POINTS, Domain::Real, None,
                |s, held| three_points(s, held, 4.0),
                |p| shared(Beta::pert(p[0], p[1], p[2]))),
            Self::Erlang => facts(&[(P::K, Given), (P::Mean, Positive)], Domain::NotNegative, None,
                |s, _| vec![1.0, s.mean.max(s.smallest)],
                |p| shared(Gamma::erlang(p[0] as u64, p[1]))),
            Self::ChiSquare => facts(&[(P::Df, Positive)], Domain::Positive, None,
                |s, _| vec![s.mean.max(s.smallest)],
                |p| shared(Gamma::chi_square(p[0]))),
            Self::StudentT => facts(&[(P::Df, Positive)], Domain::Real, None,
                |_, _| vec![5.0],
                |p| shared(StudentT::new(p[0]))),
            Self::Poisson => facts(&[(P::Mean, Positive)], Domain::Counts, Some(Solver::Poisson),
                |s, _| vec![s.mean.max(0.0)],
                |p| shared(Poisson::new(p[0]))),
            Self::Geometric => facts(&[(P::P, Probability)], Domain::Counts, Some(Solver::Geometric),
                |s, _| vec![1.0 / (1.0 + s.mean.max(0.0))],
                |p| shared(NegativeBinomial::geometric(p[0]))),
            Self::NegativeBinomial => facts(&[(P::R, Positive), (P::P, Probability)], Domain::Counts, Some(Solver::NegativeBinomial),
                negative_binomial_guess,
                |p| shared(NegativeBinomial::new(p[0], p[1]))),
            Self::Bernoulli => facts(&[(P::P, Probability)], Domain::Counts, None,
                |s, _| vec![s.mean.clamp(0.0, 1.0)],
                |p| shared(Binomial::bernoulli(p[0]))),
            Self::Binomial => facts(&[(P::N, Given), (P::P, Probability)], Domain::Counts, None,
                |s, held| vec![1.0, (s.mean / held[0].unwrap_or(1.0)).clamp(0.0, 1.0)],
                |p| shared(Binomial::new(p[0] as u64, p[1]))),
            Self::DiscreteUniform => facts(&[(P::Min, Extreme), (P::Max, Extreme)], Domain::Whole, None,
                |s, _| vec![s.least.floor(), s.greatest.ceil()],
                |p| shared(DiscreteUniform::new(p[0] as i64, p[1] as i64))),
        }
    }
}

fn gamma_guess(s: &Sketch, held: &[Option<f64>]) -> Vec<f64> {
    let mean = s.mean.max(s.smallest);
    let shape = held[1].map_or((mean / s.sd).powi(2), |scale| mean / scale).clamp(1e-3, 1e17);
    vec![shape, mean / held[0].unwrap_or(shape)]
}

/// The shape that matches the spread of the logarithms, unless one far value would overflow it.
fn weibull_shape(s: &Sketch) -> f64 {
    (GUMBEL_SD / s.sdlog).min(4.0 / (libm::log(s.max) - s.meanlog).abs())
}

fn beta_guess(s: &Sketch, held: &[Option<f64>]) -> Vec<f64> {
    let [min, max] = s.beyond(0.05);
    let (min, max) = (held[2].unwrap_or(min), held[3].unwrap_or(max));
    let (mean, sd) = (((s.mean - min) / (max - min)).clamp(1e-9, 1.0 - 1e-9), s.sd / (max - min));
    let total = (mean * (1.0 - mean) / (sd * sd) - 1.0).max(0.1);
    vec![mean * total, (1.0 - mean) * total, min, max]
}

/// For a family whose mean is that of the two ends and the mode, which has the weight `pull`.
fn three_points(s: &Sketch, held: &[Option<f64>], pull: f64) -> Vec<f64> {
    let [min, max] = s.beyond(0.5 / s.n.sqrt());
    let (min, max) = match held[1] {
        Some(mode) => (min.min(mode - s.sd), max.max(mode + s.sd)),
        None => (min, max),
    };
    let (min, max) = (held[0].unwrap_or(min), held[2].unwrap_or(max));
    let mode = s.mean + ((s.mean - min) - (max - s.mean)) / pull;
    let margin = 0.05 * (max - min);
    vec![min, mode.max(min + margin).min(max - margin), max]
}

fn negative_binomial_guess(s: &Sketch, held: &[Option<f64>]) -> Vec<f64> {
    let mean = s.mean.max(1e-3);
    let by_variance = mean * mean / (s.sd * s.sd - mean).max(0.01 * mean);
    let r = held[0].unwrap_or(held[1].map_or(by_variance, |p| mean * p / (1.0 - p)));
    vec![r, r / (r + mean)]
}
