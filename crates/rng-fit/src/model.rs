//! A family, or a combination of families, with some parameters held fixed.

use std::fmt::{self, Write};
use std::sync::Arc;

use variates::{Distribution, Mixture, Shifted, Truncated};

use crate::family::Role;
use crate::{Error, Family, Parameter};

/// What is fitted: a family, perhaps truncated, shifted or mixed, in which any parameters may be
/// held fixed. The others are free, and are estimated.
///
/// It displays as its name, such as `shifted-gamma`.
///
/// ```
/// use rng_fit::{Family, Model, Parameter};
///
/// let gamma = Model::from(Family::Gamma).hold(Parameter::Shape, 2.0)?;
/// assert_eq!(gamma.truncated(8.0, f64::INFINITY).free_parameters(), 1);
/// # Ok::<(), rng_fit::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Model(pub(crate) Form);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Family {
        family: Family,
        held: Vec<Option<f64>>,
    },
    Truncated {
        of: Box<Model>,
        min: f64,
        max: f64,
    },
    Shifted {
        of: Box<Model>,
        by: Option<f64>,
    },
    /// Without weights there are two parts, and the first one's weight is free.
    Mixture {
        of: Vec<Model>,
        weights: Option<Vec<f64>>,
    },
}

/// A parameter's place in a model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub parameter: Parameter,
    pub role: Role,
    /// Which part of a mixture it is in, from 1.
    pub part: Option<usize>,
    pub held: Option<f64>,
}

/// The beta's parameters, of which the last two give its usual range.
const STANDARD_BETA: [Option<f64>; 4] = [None, None, Some(0.0), Some(1.0)];

impl From<Family> for Model {
    /// The family with every parameter free, except that a beta lies from 0 to 1.
    fn from(family: Family) -> Self {
        let held = match family {
            Family::Beta => STANDARD_BETA.to_vec(),
            _ => family.parameters().map(|_| None).collect(),
        };
        Self(Form::Family { family, held })
    }
}

impl Model {
    /// Holds a parameter at `value`. In a mixture, hold those of the parts before mixing them.
    ///
    /// # Errors
    /// If the model has no such parameter.
    pub fn hold(mut self, parameter: Parameter, value: f64) -> Result<Self, Error> {
        *self.place(parameter)? = Some(value);
        Ok(self)
    }

    /// Lets a parameter be estimated, such as an end of the beta's range.
    ///
    /// # Errors
    /// If the model has no such parameter.
    pub fn free(mut self, parameter: Parameter) -> Result<Self, Error> {
        *self.place(parameter)? = None;
        Ok(self)
    }

    fn place(&mut self, parameter: Parameter) -> Result<&mut Option<f64>, Error> {
        let missing = Error::NoSuchParameter(parameter);
        match &mut self.0 {
            Form::Family { family, held } => {
                let index = family.parameters().position(|own| own == parameter);
                Ok(&mut held[index.ok_or(missing)?])
            }
            Form::Shifted { by, .. } if parameter == Parameter::By => Ok(by),
            Form::Shifted { of, .. } | Form::Truncated { of, .. } => of.place(parameter),
            Form::Mixture { .. } => Err(missing),
        }
    }

    /// The model for data of which only values from `min` to `max` could be recorded. Either bound
    /// may be infinite.
    #[must_use]
    pub fn truncated(self, min: f64, max: f64) -> Self {
        Self(Form::Truncated { of: Box::new(self), min, max })
    }

    /// The model plus a constant, [`Parameter::By`].
    #[must_use]
    pub fn shifted(self) -> Self {
        Self(Form::Shifted { of: Box::new(self), by: None })
    }

    /// A mixture of this model, with the probability [`Parameter::Weight`], and another.
    #[must_use]
    pub fn mixed_with(self, other: Self) -> Self {
        Self(Form::Mixture { of: vec![self, other], weights: None })
    }

    /// A mixture of any number of parts, each with a weight that is held fixed.
    pub fn mixture(parts: impl IntoIterator<Item = (f64, Self)>) -> Self {
        let (weights, of) = parts.into_iter().unzip();
        Self(Form::Mixture { of, weights: Some(weights) })
    }

    /// The continuous models that a [ranking](crate::Fitter::rank) tries besides the plain families.
    pub fn richer() -> Vec<Self> {
        use Family::{Exponential, Gamma, LogLogistic, LogNormal, Normal, Weibull};
        let of = Self::from;
        let shifted =
            [Exponential, Gamma, Weibull, LogNormal, LogLogistic].map(|f| of(f).shifted());
        let beta = Self(Form::Family { family: Family::Beta, held: vec![None; 4] });
        let mixtures = [Normal, LogNormal, Exponential].map(|f| of(f).mixed_with(of(f)));
        [&shifted[..], &[beta, of(Normal).truncated(0.0, f64::INFINITY)], &mixtures].concat()
    }

    /// The family, if the model is no more than that.
    pub fn family(&self) -> Option<Family> {
        match self.0 {
            Form::Family { family, .. } => Some(family),
            _ => None,
        }
    }

    /// How many parameters are to be estimated.
    pub fn free_parameters(&self) -> usize {
        self.free_slots().count()
    }

    /// How many of those are ends of the support, beyond which the model allows no value.
    pub fn free_ends(&self) -> usize {
        let is_end =
            |slot: &Slot| matches!(slot.role, Role::LowEnd | Role::HighEnd | Role::Extreme);
        self.free_slots().filter(is_end).count()
    }

    /// Whether it is a model of whole numbers.
    pub fn is_discrete(&self) -> bool {
        self.families().into_iter().any(Family::is_discrete)
    }

    pub(crate) fn families(&self) -> Vec<Family> {
        match &self.0 {
            Form::Family { family, .. } => vec![*family],
            Form::Truncated { of, .. } | Form::Shifted { of, .. } => of.families(),
            Form::Mixture { of, .. } => of.iter().flat_map(Self::families).collect(),
        }
    }

    pub(crate) fn free_slots(&self) -> impl Iterator<Item = Slot> {
        self.slots().into_iter().filter(|slot| slot.held.is_none())
    }

    /// The parameters, in the order that every list of estimates keeps. A beta's usual range and a
    /// truncation's bounds are left out.
    pub(crate) fn slots(&self) -> Vec<Slot> {
        let slot = |parameter, role, held| Slot { parameter, role, part: None, held };
        match &self.0 {
            Form::Family { family, held } => {
                let is_standard = *family == Family::Beta && held[2..] == STANDARD_BETA[2..];
                let shown = if is_standard { &held[..2] } else { held };
                let pairs = family.facts().parameters.iter().zip(shown);
                pairs.map(|(&(parameter, role), &held)| slot(parameter, role, held)).collect()
            }
            Form::Truncated { of, .. } => of.slots(),
            Form::Shifted { of, by } => {
                let role = if of.starts_at_zero() { Role::LowEnd } else { Role::Location };
                [of.slots(), vec![slot(Parameter::By, role, *by)]].concat()
            }
            Form::Mixture { of, weights } => {
                let weight = slot(Parameter::Weight, Role::Probability, None);
                let parts = of.iter().zip(1..).flat_map(|(model, part)| {
                    model.slots().into_iter().map(move |slot| Slot { part: Some(part), ..slot })
                });
                weights.is_none().then_some(weight).into_iter().chain(parts).collect()
            }
        }
    }

    /// Whether every member is continuous and its support begins at 0.
    pub(crate) fn starts_at_zero(&self) -> bool {
        use crate::family::Domain::{NotNegative, Positive};
        match &self.0 {
            Form::Family { family, .. } => {
                matches!(family.facts().domain, NotNegative | Positive) && *family != Family::Pareto
            }
            Form::Mixture { of, .. } => of.iter().all(Self::starts_at_zero),
            Form::Truncated { .. } | Form::Shifted { .. } => false,
        }
    }

    /// The distribution whose free parameters are `estimates`.
    pub(crate) fn member(&self, estimates: &[f64]) -> Result<Arc<dyn Distribution>, Error> {
        Ok(self.build(&mut Estimates(estimates.iter()))?)
    }

    fn build(&self, free: &mut Estimates) -> Result<Arc<dyn Distribution>, variates::Error> {
        Ok(match &self.0 {
            Form::Family { family, held } => (family.facts().build)(&free.complete(held))?,
            Form::Truncated { of, min, max } => {
                Arc::new(Truncated::new(of.build(free)?, *min, *max)?)
            }
            Form::Shifted { of, by } => Arc::new(Shifted::new(of.build(free)?, free.or_next(*by))?),
            Form::Mixture { of, weights } => {
                let weights = free.weights(weights.as_deref());
                let parts =
                    of.iter().map(|part| part.build(free)).collect::<Result<Vec<_>, _>>()?;
                Arc::new(Mixture::new(&weights, parts)?)
            }
        })
    }

    /// The member's line, with each number that need not be whole spelled by `number`.
    pub(crate) fn line(&self, estimates: &[f64], number: fn(f64) -> String) -> String {
        self.spell(&mut Estimates(estimates.iter()), number)
    }

    fn spell(&self, free: &mut Estimates, number: fn(f64) -> String) -> String {
        match &self.0 {
            Form::Family { family, held } => {
                let pair = |(slot, x): (Slot, f64)| match slot.role {
                    Role::Extreme | Role::Given => format!("{}={x}", slot.parameter),
                    _ => format!("{}={}", slot.parameter, number(x)),
                };
                let pairs = self.slots().into_iter().zip(free.complete(held)).map(pair);
                format!("{family}({})", pairs.collect::<Vec<_>>().join(","))
            }
            Form::Truncated { of, min, max } => {
                let mut line = format!("truncated(of={}", of.spell(free, number));
                for (key, bound) in [("min", *min), ("max", *max)] {
                    if bound.is_finite() {
                        let _ = write!(line, ",{key}={}", number(bound));
                    }
                }
                line + ")"
            }
            Form::Shifted { of, by } => {
                format!("shifted(of={},by={})", of.spell(free, number), number(free.or_next(*by)))
            }
            Form::Mixture { of, weights } => {
                let weights: Vec<_> =
                    free.weights(weights.as_deref()).into_iter().map(number).collect();
                let parts: Vec<_> = of.iter().map(|part| part.spell(free, number)).collect();
                format!("mixture(weights=[{}],of=[{}])", weights.join(","), parts.join(","))
            }
        }
    }
}

/// The free parameters' values, handed out in order.
struct Estimates<'a>(std::slice::Iter<'a, f64>);

impl Estimates<'_> {
    fn or_next(&mut self, held: Option<f64>) -> f64 {
        held.or_else(|| self.0.next().copied()).unwrap_or(f64::NAN)
    }

    fn complete(&mut self, held: &[Option<f64>]) -> Vec<f64> {
        held.iter().map(|&held| self.or_next(held)).collect()
    }

    fn weights(&mut self, held: Option<&[f64]>) -> Vec<f64> {
        held.map(<[f64]>::to_vec).unwrap_or_else(|| {
            let first = self.or_next(None);
            vec![first, 1.0 - first]
        })
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Family { family: Family::Beta, .. } if self.free_ends() > 0 => {
                f.write_str("beta-on-range")
            }
            Form::Family { family, .. } => write!(f, "{family}"),
            Form::Truncated { of, .. } => write!(f, "truncated-{of}"),
            Form::Shifted { of, .. } => write!(f, "shifted-{of}"),
            Form::Mixture { of, .. } => {
                let mut names: Vec<_> = of.iter().map(Self::to_string).collect();
                names.dedup();
                write!(f, "{}-mixture", names.join("-"))
            }
        }
    }
}
