use prng_core::{State, Uniforms};

use super::*;

fn draw(mut sequence: impl Sequence, points: usize) -> Vec<f64> {
    let mut values = vec![0.0; points * sequence.dimensions()];
    sequence.fill_uniforms(&mut values);
    values
}

fn fills_each_box(points: &[f64], [across, up]: [usize; 2]) -> bool {
    let index = |p: &[f64]| (p[0] * across as f64) as usize * up + (p[1] * up as f64) as usize;
    let mut boxes: Vec<usize> = points.chunks(2).map(index).collect();
    boxes.sort_unstable();
    boxes.into_iter().eq(0..across * up)
}

#[test]
fn scrambled_points_keep_their_strata() {
    for seed in 0..5 {
        let sobol = draw(Sobol::new(2).unwrap().scrambled(seed), 1 << 13);
        assert!((0..=13).all(|k| fills_each_box(&sobol, [1 << k, 1 << (13 - k)])));
        assert!(fills_each_box(&draw(Halton::new(2).unwrap().scrambled(seed), 32 * 81), [32, 81]));
    }
}

/// The mean and the root mean square of the errors in ∫ Π e^x/(e − 1) = 1, over 40 seeds.
fn errors(points: impl Fn(u64) -> Vec<f64>) -> (f64, f64) {
    let error = |seed| {
        let values = points(seed);
        let heights =
            values.chunks(3).map(|p| p.iter().sum::<f64>().exp() / 1.0_f64.exp_m1().powi(3));
        heights.sum::<f64>() / (values.len() / 3) as f64 - 1.0
    };
    let errors: Vec<f64> = (0..40).map(error).collect();
    (errors.iter().sum::<f64>() / 40.0, (errors.iter().map(|e| e * e).sum::<f64>() / 40.0).sqrt())
}

#[test]
fn the_error_has_no_bias_and_falls_much_faster_than_by_chance() {
    let sobol = |n| errors(|seed| draw(Sobol::new(3).unwrap().scrambled(seed), n));
    let halton = |n| errors(|seed| draw(Halton::new(3).unwrap().scrambled(seed), n));
    // Random points would give a slope of −0.5. The theory gives −1.5 and −1, with logarithms.
    for (few, many, slope) in [(sobol(64), sobol(4096), -1.2), (halton(64), halton(4096), -0.85)] {
        assert!((many.1 / few.1).log(64.0) < slope, "{few:?} to {many:?}");
        assert!([few, many].iter().all(|(bias, size)| bias.abs() < 3.5 * size / 40.0_f64.sqrt()));
    }
}

#[test]
fn plain_halton_knows_which_axes_move_together() {
    let plain = Halton::new(30).unwrap();
    let (axis, claimed) = plain.aligned_axes(100).unwrap();
    let points = draw(plain.clone(), 100);
    let sum =
        |a: usize, b: usize| points.chunks(30).map(|p| (p[a] - 0.5) * (p[b] - 0.5)).sum::<f64>();
    let found = sum(axis, axis + 1) / (sum(axis, axis) * sum(axis + 1, axis + 1)).sqrt();
    assert!(found > 0.9 && (claimed - found).abs() < 0.1, "{claimed} and {found}");
    assert_eq!(plain.aligned_axes(100_000), None);
    assert_eq!(plain.scrambled(1).aligned_axes(100), None);
    assert_eq!(Halton::new(3).unwrap().aligned_axes(100), None);
}

#[test]
fn a_state_restores_the_place_and_the_scrambling() {
    let mut first = Sobol::new(3).unwrap().scrambled(9);
    first.fill_uniforms(&mut [0.0; 100]);
    let mut second = Sobol::new(3).unwrap().scrambled(1);
    second.set_state(&first.state()).unwrap();
    assert!(second.set_state(&[0, 0]).is_err() && second.set_state(&[0, 3, 1]).is_err());
    assert_eq!(draw(first, 10), draw(second, 10));
}
