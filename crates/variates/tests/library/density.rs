//! Densities from closures, against the closed forms of their quantiles.

use std::f64::consts::PI;

use variates::method::{DensityRejection, Sampler};
use variates::prng_core::SplitMix64;
use variates::{Density, Distribution, Error, Normal};

use crate::{assert_close, assert_share};

const INFINITY: f64 = f64::INFINITY;

type Function = fn(f64) -> f64;

#[test]
fn quantiles_match_their_closed_forms() {
    #[rustfmt::skip]
    let cases: [(Function, f64, f64, Function); 15] = [
        (|x| x * x, 0.0, 1.0, f64::cbrt),
        (|x| x.powf(-0.9), 0.0, 1.0, |u| u.powi(10)),
        (|x| -x, -2.0, 0.0, |u| -2.0 * (1.0 - u).sqrt()),
        (|x| 1.0 / (x * (1.0 - x)).sqrt(), 0.0, 1.0, |u| (u * PI / 2.0).sin().powi(2)),
        (f64::sin, 0.0, PI, |u| 2.0 * u.sqrt().asin()),
        (|x| (-x / 1e9).exp(), 0.0, INFINITY, |u| -1e9 * (-u).ln_1p()),
        (|x| (1e9 - x).exp(), 1e9, INFINITY, |u| 1e9 - (-u).ln_1p()),
        (|x| x.powf(-1.05), 1.0, INFINITY, |u| (1.0 - u).powf(-20.0)),
        (|x| 1.0 / (1.0 + x * x), -INFINITY, INFINITY, |u| if u < 0.5 { -1.0 / (PI * u).tan() } else { 1.0 / (PI * (1.0 - u)).tan() }),
        (|x| (-0.5 * (x - 700.3).powi(2)).exp(), -INFINITY, INFINITY, |u| 700.3 + Normal::STANDARD.quantile(u)),
        (|x| (-x.ln().powi(2) / 200.0).exp() / x, 0.0, INFINITY, |u| (10.0 * Normal::STANDARD.quantile(u)).exp()),
        // It is infinity over infinity far out.
        (|x| x.exp() / (1.0 + x.exp()).powi(2), -INFINITY, INFINITY, |u| (u / (1.0 - u)).ln()),
        (|x| if x < 0.3 { 7.0 } else { 3.0 }, 0.0, 1.0, |u| if u < 0.5 { 0.6 * u } else { 1.4 * u - 0.4 }),
        (|x| (x / 0.7).min((1.0 - x) / 0.3), 0.0, 1.0, |u| if u < 0.7 { (0.7 * u).sqrt() } else { 1.0 - (0.3 * (1.0 - u)).sqrt() }),
        (|x| f64::from(!(1.1..2.9).contains(&x)), 0.0, 4.0, |u| 2.2 * u + if u < 0.5 { 0.0 } else { 1.8 }),
    ];
    for (function, min, max, quantile) in cases {
        let density = Density::new(function, min, max).unwrap();
        for u in [1e-25, 1e-9, 1e-4, 0.013, 0.37, 0.52, 0.71, 0.9999, 1.0 - 1e-9] {
            assert_close(density.quantile(u), quantile(u), 1e-10);
        }
        assert_close(density.cdf(quantile(0.37)), 0.37, 1e-6);
        assert_close(density.sf(quantile(0.71)), 0.29, 1e-6);
    }
}

#[test]
fn areas_and_moments_match_their_closed_forms() {
    let planck = Density::new(|x| x.powi(3) / (x.exp() - 1.0), 0.0, INFINITY).unwrap();
    assert_close(planck.area(), PI.powi(4) / 15.0, 1e-12);
    let pole = Density::with_breaks(|x| 1.0 / (x - 3.0).abs().sqrt(), 2.0, 7.0, &[3.0]).unwrap();
    assert_close(pole.area(), 6.0, 1e-10);
    let pareto = |shape: f64| Density::new(move |x| x.powf(-1.0 - shape), 1.0, INFINITY).unwrap();
    assert_close(pareto(2.1).variance().unwrap(), 2.1 / (1.21 * 0.1), 1e-10);
    assert_close(pareto(2.0).mean().unwrap(), 2.0, 1e-12);
    assert_eq!((pareto(2.0).variance(), pareto(1.0).mean()), (None, None));
}

#[test]
fn a_bad_function_is_refused_with_the_place() {
    #[rustfmt::skip]
    let cases: [(Function, f64, f64, &str, [f64; 2]); 10] = [
        (|x| x - 0.5, 0.0, 1.0, "negative", [0.0, 0.5]),
        (f64::sin, 0.0, 3.15, "negative", [PI, 3.15]),
        (|x| 1.0 / x, 1.0, INFINITY, "no finite area", [INFINITY; 2]),
        (|x| 1.0 / x, 0.0, 1.0, "no finite area", [0.0; 2]),
        (|x| 1.0 / (1.0 - x), 0.0, 1.0, "no finite area", [1.0; 2]),
        (|x| 1.0 / (1.0 + x * x).sqrt(), -INFINITY, 0.0, "no finite area", [-INFINITY; 2]),
        (f64::exp, 0.0, INFINITY, "no finite", [700.0, 750.0]),
        (f64::sqrt, -1.0, 1.0, "no finite value", [-1.0, 0.0]),
        (|x| 1.0 / (x - 0.3).abs(), 0.0, 1.0, "no finite value", [0.299, 0.301]),
        (|x| 1.0 + (1.0 / x).sin(), 0.0, 1.0, "too rough", [0.0, 0.01]),
    ];
    for (function, min, max, says, [low, high]) in cases {
        let error = Density::new(function, min, max).unwrap_err();
        let is_there = matches!(error, Error::BadDensity { x, .. } if (low..=high).contains(&x));
        assert!(is_there && error.to_string().contains(says), "{error}, and not {says}");
    }
    assert!(Density::new(|_| 0.0, 0.0, 1.0).unwrap_err().to_string().contains("area"));
}

#[test]
fn rejection_finds_an_envelope_or_says_that_there_is_none() {
    #[rustfmt::skip]
    let cases: [(Function, f64, f64, f64, f64); 4] = [
        (|x| x.powi(3) * (1.0 - x).powi(2), 0.0, 1.0, 0.5, 0.34375),
        (|x| x * (-x).exp(), 0.0, INFINITY, 1.0, 1.0 - 2.0 / 1_f64.exp()),
        (|x| 1.0 / (1.0 + x * x), -INFINITY, INFINITY, 1.0, 0.75),
        (|x| 1.0 / x.sqrt(), 0.0, 1.0, 0.25, 0.5),
    ];
    for (function, min, max, x, p) in cases {
        let mut sampler =
            DensityRejection::new(&Density::new(function, min, max).unwrap()).unwrap();
        let mut values = vec![0.0; 50_000];
        sampler.fill(&mut SplitMix64::new(1), &mut values).unwrap();
        assert_share(values.iter().filter(|&&value| value <= x).count(), values.len(), p);
    }
    // The textbook's 60x³(1 − x)² peaks at 2.0736, and a trial takes two uniforms.
    let flat = DensityRejection::new(&Density::new(cases[0].0, 0.0, 1.0).unwrap()).unwrap();
    assert_close(flat.cost().average(), 2.0 * 2.0736, 1e-8);
    let pole = Density::new(|x| 1.0 / (1.0 - x).sqrt(), 0.0, 1.0).unwrap();
    assert!(matches!(DensityRejection::new(&pole), Err(Error::BadDensity { .. })));
}
