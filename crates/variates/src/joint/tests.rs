use prng_core::{SplitMix64, Uniforms};

use super::*;
use crate::{Binomial, Distribution, Error, Exponential, Normal, Poisson};

fn column(points: &[f64], dimensions: usize, axis: usize) -> Vec<f64> {
    points.iter().skip(axis).step_by(dimensions).copied().collect()
}

fn covariance(x: &[f64], y: &[f64]) -> f64 {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    mean(&x.iter().zip(y).map(|(x, y)| x * y).collect::<Vec<_>>()) - mean(x) * mean(y)
}

fn spearman(x: &[f64], y: &[f64]) -> f64 {
    let [x, y] = [x, y].map(|values| {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let rank = |v: &f64| sorted.partition_point(|s| s < v) + sorted.partition_point(|s| s <= v);
        values.iter().map(|value| rank(value) as f64).collect::<Vec<_>>()
    });
    covariance(&x, &y) / (covariance(&x, &x) * covariance(&y, &y)).sqrt()
}

#[test]
fn rank_correlations_come_out_as_asked_with_ties_or_without() {
    let of: [&dyn Distribution; 4] = [
        &Exponential::with_mean(5.0).unwrap(),
        &Normal::STANDARD,
        &Poisson::new(1.5).unwrap(),
        &Binomial::new(1, 0.3).unwrap(),
    ];
    let pairs = [(0, 1, 0.6), (2, 0, -0.4), (2, 3, 0.5)];
    let mut points = vec![0.0; 4 * 300_000];
    SplitMix64::new(3).fill_uniforms(&mut points);
    let first = column(&points, 4, 0);
    NormalCopula::new(&of, &pairs).unwrap().correlate(&mut points);
    assert_eq!(column(&points, 4, 0), first);
    let variates = |axis: usize| {
        let mut values = column(&points, 4, axis);
        of[axis].invert(&mut values);
        values
    };
    for (a, b, asked) in pairs.into_iter().chain([(1, 3, 0.0)]) {
        let found = spearman(&variates(a), &variates(b));
        assert!((found - asked).abs() < 0.005, "{a} and {b}: {found}");
    }
}

#[test]
fn an_impossible_set_names_its_axes() {
    let of: [&dyn Distribution; 5] = [&Normal::STANDARD; 5];
    let pairs = [(0, 2, 0.1), (1, 3, 0.9), (1, 4, 0.9), (3, 4, -0.9)];
    assert_eq!(NormalCopula::new(&of, &pairs), Err(Error::Correlations { axes: vec![1, 3, 4] }));
    assert!(NormalCopula::new(&of, &[(0, 1, 1.0), (1, 2, -1.0), (0, 2, -1.0)]).is_ok());
    assert!(NormalCopula::new(&of, &[(0, 1, 1.0), (1, 2, 0.5)]).is_err());
    for pairs in
        [&[(0, 0, 0.5)][..], &[(0, 5, 0.5)], &[(0, 1, f64::NAN)], &[(0, 1, 0.1), (1, 0, 0.1)]]
    {
        assert!(matches!(NormalCopula::new(&of, pairs), Err(Error::Parameter { .. })));
    }
}

#[test]
fn ties_bound_a_correlation() {
    // A coin with probability p and a continuous variate reach √(3p(1 − p)) at most.
    let of: [&dyn Distribution; 2] = [&Binomial::new(1, 0.1).unwrap(), &Normal::STANDARD];
    let Err(Error::Ties { most, .. }) = NormalCopula::new(&of, &[(0, 1, 0.8)]) else { panic!() };
    assert!((most - 0.27_f64.sqrt()).abs() < 1e-3, "{most}");
}

#[test]
fn a_multivariate_normal_has_its_covariances() {
    let matrix = [[4.0, 2.0, -2.0], [2.0, 10.0, -1.0], [-2.0, -1.0, 1.0]];
    let mut points = vec![0.0; 3 * 200_000];
    MultivariateNormal::new(&[1.0, 2.0, 3.0], &matrix)
        .unwrap()
        .fill(&mut SplitMix64::new(1), &mut points);
    for (i, j) in (0..9).map(|k| (k / 3, k % 3)) {
        let found = covariance(&column(&points, 3, i), &column(&points, 3, j));
        assert!((found - matrix[i][j]).abs() < 0.1, "{i}, {j}: {found}");
    }
    // The matrix is singular: the third coordinate is 3.5 less half of the first.
    assert!(points.chunks(3).all(|x| (x[2] + x[0] / 2.0 - 3.5).abs() < 1e-12));
    for bad in [[[1.0, 2.0], [2.0, 1.0]], [[1.0, 0.5], [0.4, 1.0]], [[0.0, 0.0], [0.0, 1.0]]] {
        assert!(MultivariateNormal::new(&[0.0; 2], &bad).is_err());
    }
    assert!(MultivariateNormal::new(&[0.0; 2], &matrix).is_err());
}

#[test]
fn a_hypercube_fills_each_stratum_once_and_keeps_its_correlation() {
    const N: usize = 20_000;
    let copula = NormalCopula::new(&[&Normal::STANDARD as _; 3], &[(0, 2, -0.7)]).unwrap();
    let mut design = LatinHypercube::correlated(N, &copula, SplitMix64::new(2)).unwrap();
    let mut points = vec![0.0; 3 * N];
    design.fill_uniforms(&mut points);
    let axes = [0, 1, 2].map(|axis| column(&points, 3, axis));
    for axis in &axes {
        let mut strata: Vec<usize> = axis.iter().map(|u| (u * N as f64) as usize).collect();
        strata.sort_unstable();
        assert!(strata.into_iter().eq(0..N));
    }
    assert!((spearman(&axes[0], &axes[2]) + 0.7).abs() < 0.015);
    assert!(spearman(&axes[0], &axes[1]).abs() < 0.025);
    assert_eq!(design.status(), Ok(()));
    design.next_uniform();
    assert!(design.status().is_err());
    assert!(LatinHypercube::new(usize::MAX, 2, SplitMix64::new(2)).is_err());
}
