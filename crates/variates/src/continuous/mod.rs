//! Distributions with a density.

mod beta;
pub(crate) mod density;
mod empirical;
mod exponential;
mod gamma;
mod gumbel;
mod histogram;
mod interval;
mod line;
mod log_logistic;
mod lognormal;
mod normal;
mod pareto;
mod student_t;
mod triangular;
mod uniform;
mod weibull;

pub use beta::Beta;
pub use density::Density;
pub use empirical::Empirical;
pub use exponential::Exponential;
pub use gamma::Gamma;
pub use gumbel::Gumbel;
pub use histogram::Histogram;
pub(crate) use line::Line;
pub use log_logistic::LogLogistic;
pub use lognormal::LogNormal;
pub use normal::Normal;
pub use pareto::Pareto;
pub use student_t::StudentT;
pub use triangular::Triangular;
pub use uniform::Uniform;
pub use weibull::Weibull;
