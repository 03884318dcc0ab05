//! The textbook tests, through their public interface.

mod calibration;
mod hidden;
mod hypotheses;
mod known_answers;
mod robustness;
mod rules;

use prng_core::{SplitMix64, Uniforms};
use rng_tests::{Alpha, Detail, Error, Hypothesis, Outcome, Sample, StandardUniform, Test};

fn uniforms(seed: u64, n: usize) -> Vec<f64> {
    let mut values = vec![0.0; n];
    SplitMix64::new(seed).fill_uniforms(&mut values);
    values
}

fn variates(hypothesis: &dyn Hypothesis, seed: u64, n: usize) -> Vec<f64> {
    let mut values = uniforms(seed, n);
    hypothesis.invert(&mut values);
    values
}

fn run_against(
    test: impl Test,
    values: &[f64],
    hypothesis: &dyn Hypothesis,
) -> Result<Outcome, Error> {
    test.run(&Sample::new(values)?.against(hypothesis), Alpha::default())
}

fn run(test: impl Test, values: &[f64]) -> Result<Outcome, Error> {
    run_against(test, values, &StandardUniform)
}

fn counts<'a>(outcome: &'a Outcome, key: &str) -> &'a [u64] {
    match outcome.detail(key) {
        Some(Detail::Integers(counts)) => counts,
        other => panic!("{key} is {other:?}"),
    }
}

#[track_caller]
fn assert_close(found: impl Into<Option<f64>>, expected: f64) {
    let found = found.into().expect("a number");
    assert!((found / expected - 1.0).abs() < 1e-6, "{found:e} is not {expected:e}");
}
