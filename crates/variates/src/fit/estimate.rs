//! The likelihood equations of each family.

use libm::{exp, log, log1p};

use super::{Family, triangular};
use crate::Error;
use crate::distribution::Short;
use crate::math::solve::positive_root;
use crate::math::stirling::{deviance, digamma_gap, digamma_rise};

/// The estimates, in the order of the family's parameter names.
pub(super) fn estimate(family: Family, values: &[f64]) -> Result<Vec<f64>, Error> {
    let (min, max) = check_data(family, values)?;
    let mean = || average(values, |x| x);
    let estimates = match family {
        Family::Exponential | Family::Poisson => Some(vec![mean()]),
        Family::Geometric => Some(vec![1.0 / (1.0 + mean())]),
        Family::Uniform => Some(vec![min, max]),
        Family::Normal => Some(mean_and_sd(values).into()),
        Family::LogNormal => {
            Some(mean_and_sd(&values.iter().map(|&x| log(x)).collect::<Vec<_>>()).into())
        }
        Family::Gamma => gamma(values, mean()),
        Family::Weibull => weibull(values, max),
        Family::Beta => beta(values),
        Family::Triangular => triangular::estimate(values),
        Family::NegativeBinomial => negative_binomial(values)?,
    };
    estimates.ok_or_else(|| Error::CannotFit("the likelihood has no maximum".into()))
}

/// The least and the greatest value, if the family can hold them all.
fn check_data(family: Family, values: &[f64]) -> Result<(f64, f64), Error> {
    let (needs, allows): (&str, fn(f64) -> bool) = match family {
        Family::Exponential => ("values that are not negative", |x| x >= 0.0),
        Family::Gamma | Family::Weibull | Family::LogNormal => ("positive values", |x| x > 0.0),
        Family::Beta => ("values strictly between 0 and 1", |x| x > 0.0 && x < 1.0),
        Family::Normal | Family::Uniform | Family::Triangular => ("finite values", |_| true),
        _ => ("whole numbers that are not negative", |x| x >= 0.0 && x.fract() == 0.0),
    };
    let min = values.iter().copied().fold(f64::INFINITY, f64::min);
    let max = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let reason = match values.iter().position(|&x| !x.is_finite() || !allows(x)) {
        _ if values.len() < 2 => "needs at least 2 values".into(),
        _ if min == max => format!("all the values are the same, {min}"),
        Some(index) => {
            format!("needs {needs}, but value {} is {}", index + 1, Short(values[index]))
        }
        None => return Ok((min, max)),
    };
    Err(Error::CannotFit(reason))
}

fn average(values: &[f64], function: impl Fn(f64) -> f64) -> f64 {
    let n = values.len() as f64;
    match values.iter().map(|&x| function(x)).sum::<f64>() {
        sum if sum.is_finite() => sum / n,
        _ => values.iter().map(|&x| function(x) / n).sum(),
    }
}

/// The standard deviation has the divisor n, as maximum likelihood asks.
fn mean_and_sd(values: &[f64]) -> [f64; 2] {
    let mean = average(values, |x| x);
    let unit = values.iter().map(|x| (x - mean).abs()).fold(f64::MIN_POSITIVE, f64::max);
    [mean, unit * average(values, |x| (x - mean) / unit * ((x - mean) / unit)).sqrt()]
}

fn gamma(values: &[f64], mean: f64) -> Option<Vec<f64>> {
    // ln(mean) − mean(ln x), summed in terms that do not cancel.
    let gap =
        average(values, |x| deviance(1.0, x / mean, (mean - x) / mean, || log(x) - log(mean)));
    let shape = positive_root(0.5 / gap, |shape| gap - digamma_gap(shape))?;
    Some(vec![shape, mean / shape])
}

fn weibull(values: &[f64], max: f64) -> Option<Vec<f64>> {
    let top = log(max);
    let logs: Vec<f64> = values.iter().map(|&x| log(x) - top).collect();
    let [mean, sd] = mean_and_sd(&logs);
    let shape = positive_root(1.28 / sd, |shape| {
        let add = |(total, weighted): (f64, f64), &t: &f64| {
            let weight = exp(shape * t);
            (total + weight, weighted + weight * t)
        };
        let (total, weighted) = logs.iter().fold((0.0, 0.0), add);
        weighted / total - mean - 1.0 / shape
    })?;
    Some(vec![shape, max * exp(log(average(&logs, |t| exp(shape * t))) / shape)])
}

fn beta(values: &[f64]) -> Option<Vec<f64>> {
    let (mean_ln_x, mean_ln_y) = (average(values, log), average(values, |x| log1p(-x)));
    let [mean, sd] = mean_and_sd(values);
    let total = (mean * (1.0 - mean) / (sd * sd) - 1.0).clamp(0.01, 1e18);
    let beta_for =
        |a: f64| positive_root(a * (1.0 - mean) / mean, |b| -mean_ln_y - digamma_rise(b, a));
    let alpha = positive_root(mean * total, |a| {
        beta_for(a).map_or(f64::NAN, |b| -mean_ln_x - digamma_rise(a, b))
    })?;
    Some(vec![alpha, beta_for(alpha)?])
}

fn negative_binomial(values: &[f64]) -> Result<Option<Vec<f64>>, Error> {
    let [mean, sd] = mean_and_sd(values);
    if sd * sd <= mean {
        let reason = "needs a variance above the mean; the Poisson is its limit";
        return Err(Error::CannotFit(reason.into()));
    }
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let share = |run: &[f64]| (run[0], run.len() as f64 / values.len() as f64);
    let shares: Vec<_> = sorted.chunk_by(|a, b| a == b).map(share).collect();
    let r = positive_root(mean * mean / (sd * sd - mean), |r| {
        log1p(mean / r) - shares.iter().map(|&(k, share)| share * digamma_rise(r, k)).sum::<f64>()
    });
    Ok(r.map(|r| vec![r, r / (r + mean)]))
}
