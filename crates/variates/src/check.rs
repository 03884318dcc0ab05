//! The checks that constructors share.

use crate::Error;

#[inline]
pub(crate) fn finite(name: &'static str, value: f64) -> Result<f64, Error> {
    require(value.is_finite(), name, value, "a finite number")
}

#[inline]
pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, Error> {
    let holds = value.is_normal() && value > 0.0;
    require(holds, name, value, "positive and finite (from 2.3e-308 to 1.7e308)")
}

/// Below this range a quantile would lose its tenth digit.
#[inline]
pub(crate) fn shape(name: &'static str, value: f64) -> Result<f64, Error> {
    require((1e-4..=1e18).contains(&value), name, value, "positive, from 1e-4 to 1e18")
}

#[inline]
pub(crate) fn probability(name: &'static str, value: f64) -> Result<f64, Error> {
    require((0.0..=1.0).contains(&value), name, value, "from 0 to 1")
}

#[inline]
pub(crate) fn bounds(min: f64, max: f64) -> Result<(), Error> {
    let holds = finite("min", min)? < finite("max", max)?;
    require(holds, "max", max, format_args!("above min, which is {min:?}")).map(drop)
}

pub(crate) fn bounds_and_mode(min: f64, mode: f64, max: f64) -> Result<(), Error> {
    bounds(min, max)?;
    let allowed = format_args!("from min to max, {min:?} to {max:?}");
    require((min..=max).contains(&mode), "mode", mode, allowed).map(drop)
}

#[inline]
pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    allowed: impl std::fmt::Display,
) -> Result<f64, Error> {
    if holds { Ok(value) } else { Err(Error::parameter(name, value, allowed)) }
}
