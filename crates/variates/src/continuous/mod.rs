//! Distributions with a density.

mod beta;
mod cells;
mod empirical;
mod exponential;
mod gamma;
mod interval;
mod lognormal;
mod normal;
mod pareto;
mod student_t;
mod triangular;
mod uniform;
mod weibull;

pub use beta::Beta;
pub use empirical::Empirical;
pub use exponential::Exponential;
pub use gamma::Gamma;
pub use lognormal::LogNormal;
pub use normal::Normal;
pub use pareto::Pareto;
pub use student_t::StudentT;
pub use triangular::Triangular;
pub use uniform::Uniform;
pub use weibull::Weibull;
