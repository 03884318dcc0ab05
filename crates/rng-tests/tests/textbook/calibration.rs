//! Sound data is rejected about α of the time, and defective data nearly always.

use rng_tests::{Alpha, Hypothesis, Sample, StandardUniform, Tally, run_all};

use crate::hypotheses::{Exponential, Tails};
use crate::{uniforms, variates};

/// Checks the rates of the whole set over seeded samples of `truth`, tested against `claim`.
fn assert_calibrated<H: Hypothesis>(
    truth: &dyn Hypothesis,
    (samples, n): (u64, usize),
    claim: impl Fn(&[f64]) -> H,
) {
    let mut tally = Tally::new(Alpha::default());
    for seed in 0..samples {
        let values = variates(truth, seed, n);
        let hypothesis = claim(&values);
        tally.add(
            &run_all(&Sample::new(&values).unwrap().against(&hypothesis), Alpha::default())
                .unwrap(),
        );
    }
    for count in tally.tests().into_iter().chain([tally.joint()]) {
        let (found, error) = (count.rejections as f64, 3.0 * count.expected.sqrt());
        assert!(found <= 1.3 * count.expected + error, "{count:?}");
        assert!(count.conservative || found >= (count.expected - error) / 2.0, "{count:?}");
    }
}

#[test]
fn uniform_samples() {
    assert_calibrated(&StandardUniform, (2000, 30), |_| StandardUniform);
    assert_calibrated(&StandardUniform, (1000, 200), |_| StandardUniform);
}

#[test]
fn skewed_samples() {
    assert_calibrated(&Exponential::with_mean(2.0), (400, 30), |_| Exponential::with_mean(2.0));
}

#[test]
fn discrete_samples() {
    assert_calibrated(&Tails, (300, 100), |_| Tails);
}

#[test]
fn fitted_samples() {
    assert_calibrated(&Exponential::with_mean(2.0), (400, 150), Exponential::fitted_to);
}

fn failures(values: &[f64]) -> Vec<&'static str> {
    let sample = Sample::new(values).unwrap().against(&StandardUniform);
    run_all(&sample, Alpha::default()).unwrap().failures().map(|outcome| outcome.test).collect()
}

#[test]
fn a_wrong_distribution_fails_the_tests_of_fit_and_not_those_of_order() {
    let values: Vec<f64> = uniforms(1, 2000).iter().map(|u| 0.8 * u).collect();
    // The last three assume uniform values too. Good's statistic gains (ψ₁²)²/n = 125 here.
    let failed = [
        "chi-square",
        "ks",
        "anderson-darling",
        "mean",
        "variance",
        "autocorrelation",
        "gap",
        "serial",
    ];
    assert_eq!(failures(&values), failed);
}

#[test]
fn a_slow_walk_fails_the_tests_of_order() {
    let step = |place: &mut f64, u: f64| {
        *place = (*place + 0.2 * u).fract();
        Some(*place)
    };
    let values: Vec<f64> = uniforms(1, 2000).into_iter().scan(0.0, step).collect();
    let failed = [
        "autocorrelation",
        "ljung-box",
        "gap",
        "runs-up-down",
        "runs-mean",
        "runs-length",
        "serial",
        "ordering",
        "median-spectrum",
        "variance-heterogeneity",
    ];
    assert_eq!(failures(&values), failed);
}
