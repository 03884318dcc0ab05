//! The expected figures are R's: `fitdistrplus::fitdistcens` for every family, and
//! `survival::survreg`, which agrees to six digits, for all but the gamma and the Gumbel.

use super::assert_near;
use crate::Family::{Exponential, Gamma, Gumbel, LogLogistic, LogNormal, Normal, Weibull};
use crate::{Family, Fitter, Observation, Observations, Parameter, Rounding};

/// Each row is a family, its estimates and its log-likelihood.
#[track_caller]
fn assert_fits(observations: &Observations, rows: [(Family, &[f64], f64); 7]) {
    for (family, estimates, log_likelihood) in rows {
        let fit = Fitter::default().fit(&family.into(), observations).unwrap();
        assert_eq!(fit.estimates.len(), estimates.len());
        for (found, &expected) in fit.estimates.iter().zip(estimates) {
            assert_near(found.value, expected, 2e-6);
        }
        assert_near(fit.log_likelihood, log_likelihood, 1e-7);
    }
}

fn lifetimes() -> Observations {
    let seen =
        [1.6, 2.0, 2.3, 2.4, 3.8, 6.5, 8.1, 8.9, 12.8, 12.8, 16.9, 18.2, 23.1, 23.9, 24.7, 36.3];
    let running = [5.3, 14.6, 26.2, 44.9].map(Observation::above);
    Observations::new(seen.map(Observation::exact).into_iter().chain(running)).unwrap()
}

fn inspections() -> Observations {
    let between = [(2, 6), (3, 9), (5, 8), (5, 12), (8, 15), (10, 13), (12, 25)]
        .map(|(low, high)| Observation::between(low.into(), high.into()));
    let others = [
        [3.0, 4.0, 4.0].map(Observation::below),
        [6.5, 9.1, 14.2].map(Observation::exact),
        [15.0, 20.0, 20.0].map(Observation::above),
    ];
    Observations::new(others.concat().into_iter().chain(between)).unwrap()
}

#[test]
fn right_censored() {
    assert_fits(
        &lifetimes(),
        [
            (Exponential, &[18.45625], -62.646449),
            (Gamma, &[1.183224, 15.24413], -62.502561),
            (Weibull, &[1.101028, 18.65091], -62.539089),
            (LogNormal, &[2.451731, 1.140143], -62.414148),
            (LogLogistic, &[1.468104, 12.13762], -62.819993),
            (Normal, &[16.7796, 13.37402], -67.598303),
            (Gumbel, &[10.77959, 10.24674], -65.145079),
        ],
    );
}

#[test]
fn censored_in_every_way() {
    assert_fits(
        &inspections(),
        [
            (Exponential, &[11.85945], -29.557533),
            (Gamma, &[1.435139, 7.912119], -29.247909),
            (Weibull, &[1.236857, 12.01948], -29.273577),
            (LogNormal, &[2.119085, 0.9321207], -29.278681),
            (LogLogistic, &[1.784939, 8.427533], -29.257244),
            (Normal, &[9.995172, 8.500011], -30.013431),
            (Gumbel, &[6.805096, 6.800198], -29.41896),
        ],
    );
}

#[test]
fn grouped() {
    let edges = [0.0, 4.0, 8.0, 15.0, 30.0, f64::INFINITY];
    let class = |(ends, n): (&[f64], u64)| Observation::between(ends[0], ends[1]).times(n);
    assert_fits(
        &Observations::new(edges.windows(2).zip([21, 38, 44, 19, 3]).map(class)).unwrap(),
        [
            (Exponential, &[10.11584], -188.356767),
            (Gamma, &[2.175668, 4.58758], -176.335025),
            (Weibull, &[1.501024, 11.03602], -177.580781),
            (LogNormal, &[2.0836, 0.6901653], -176.19374),
            (LogLogistic, &[2.467956, 8.103082], -176.590254),
            (Normal, &[9.815787, 6.414852], -195.805834),
            (Gumbel, &[6.984218, 4.77826], -179.137324),
        ],
    );
}

#[test]
fn rounded() {
    let rows = [(1, 4), (2, 11), (3, 14), (4, 9), (5, 6), (6, 3), (8, 2), (11, 1)];
    let table = Observations::new(rows.map(|(x, n)| Observation::exact(x.into()).times(n)));
    assert_fits(
        &table.unwrap().rounded(Rounding::nearest(1.0).unwrap()).unwrap(),
        [
            (Exponential, &[3.5566], -113.604628),
            (Gamma, &[4.006272, 0.8932826], -96.434329),
            (Weibull, &[1.991244, 4.047623], -98.693692),
            (LogNormal, &[1.150103, 0.5036511], -95.893634),
            (LogLogistic, &[3.489223, 3.17744], -95.998438),
            (Normal, &[3.580287, 1.898038], -103.548152),
            (Gumbel, &[2.765217, 1.357416], -96.280196),
        ],
    );
}

/// By `uniroot` on the profile likelihood, with Bartlett's factor 1 + 1.5/n.
#[test]
fn a_profile_interval() {
    let fit = Fitter::default().fit(&Weibull.into(), &lifetimes()).unwrap();
    let (low, high) = fit.estimate(Parameter::Shape).unwrap().interval.unwrap();
    assert_near(low, 0.697336, 1e-3);
    assert_near(high, 1.607858, 1e-3);
}

/// By `survival::survfit`.
#[test]
fn the_kaplan_meier_curve() {
    let curve = lifetimes().curve();
    for (x, cdf) in [(3.8, 0.25), (6.5, 0.303571429), (16.9, 0.578125), (36.3, 0.909598214)] {
        assert_near(curve.steps().iter().find(|step| step.high == x).unwrap().cdf, cdf, 1e-8);
    }
    let summary = lifetimes().summary();
    assert_eq!((summary.median, summary.mean), (Some(12.8), None));
}

/// By `fitdistrplus:::npmle`, whose iteration stops at about four digits.
#[test]
fn the_turnbull_curve() {
    let curve = inspections().curve();
    for (low, high, share) in [(2.0, 3.0, 0.2370), (6.5, 6.5, 0.2196), (20.0, 25.0, 0.2254)] {
        let step = curve.steps().iter().find(|step| (step.low, step.high) == (low, high));
        assert_near(step.unwrap().share, share, 1e-3);
    }
}
