//! Quantiles where digits are easily lost, against closed forms.

use std::f64::consts::FRAC_PI_2;

use variates::prng_core::SplitMix64;
use variates::*;

use crate::assert_close;

const INFINITY: f64 = f64::INFINITY;

#[test]
fn a_mixture_is_exact_between_parts_far_apart() {
    let normals = |weights: &[f64], far: f64, sd: f64| {
        Mixture::new(weights, vec![Normal::new(10.0, 1.0).unwrap(), Normal::new(far, sd).unwrap()])
    };
    assert_close(normals(&[1.0, 1.0], 30.0, 1.0).unwrap().quantile(0.5), 20.0, 1e-12);
    assert_close(normals(&[1.0, 1.0], 410.0, 3.0).unwrap().quantile(0.5), 110.0, 1e-12);
    // Half of 2^-40 is the upper part's own lower tail of 2^-40.
    let past_the_middle =
        normals(&[1.0, 1.0], 100.0, 1.0).unwrap().quantile(0.5 + 0.5_f64.powi(41));
    assert_close(past_the_middle, 100.0 + Normal::STANDARD.quantile(0.5_f64.powi(40)), 1e-12);
}

#[test]
fn a_truncation_keeps_its_digits_next_to_a_bound() {
    let positive = Truncated::new(Normal::STANDARD, 0.0, INFINITY).unwrap();
    let negative = Truncated::new(Normal::STANDARD, -INFINITY, 0.0).unwrap();
    for p in [1e-7, 1e-12, 1e-100, 1e-300] {
        assert_close(positive.quantile(p), p * FRAC_PI_2.sqrt(), 1e-11);
        assert_close(negative.upper_quantile(p), -p * FRAC_PI_2.sqrt(), 1e-11);
        assert_close(positive.cdf(p), p / FRAC_PI_2.sqrt(), 1e-11);
    }
}

#[test]
fn a_scale_does_not_overflow_midway() {
    assert_close(Weibull::new(0.5, 1e300).unwrap().quantile(1e-200), 1e-100, 1e-11);
    assert_close(Pareto::new(1e-4, 1e-300).unwrap().quantile(0.1), 3.757_557_254_738e157, 1e-10);
    // Near zero this gamma's CDF is √(x/scale)/Γ(1.5).
    assert_close(Gamma::new(0.5, 1e300).unwrap().quantile(1e-200), 1e-100 * FRAC_PI_2 / 2.0, 1e-11);
    assert_close(
        Normal::new(-1e308, 1e308).unwrap().quantile(0.975),
        0.959_963_984_540_054e308,
        1e-11,
    );
}

#[test]
fn a_quantile_never_falls_from_one_uniform_to_the_next() {
    let all: [Box<dyn Distribution>; 5] = [
        Box::new(Beta::new(2.0, 5.0).unwrap()),
        Box::new(Beta::new(30.0, 0.7).unwrap()),
        Box::new(Beta::new(0.05, 0.08).unwrap()),
        Box::new(Gamma::new(40.0, 1.0).unwrap()),
        Box::new(StudentT::new(3.0).unwrap()),
    ];
    for of in all {
        // Multiples of 1/128 are where cells meet.
        for centre in (1..256).map(|k| f64::from(k) / 256.0) {
            let near = (-20..20).map(|step| centre + f64::from(step) * f64::EPSILON / 2.0);
            assert!(near.map(|u| of.quantile(u)).is_sorted(), "{of:?} near {centre}");
        }
    }
}

#[test]
fn tables_hold_their_accuracy_between_their_knots() {
    let kinked = vec![Uniform::new(1.0, 2.0).unwrap(), Uniform::new(1.3, 2.0).unwrap()];
    type Quantile = fn(f64) -> f64;
    #[rustfmt::skip]
    let cases: [(&dyn Distribution, Quantile); 6] = [
        (&Gamma::new(1.0, 1.0).unwrap(), |u| -(-u).ln_1p()),
        (&Beta::new(0.125, 1.0).unwrap(), |u| u.powi(8)),
        (&Beta::new(0.05, 1.0).unwrap(), |u| u.powi(20)),
        (&Beta::new(0.5, 0.5).unwrap(), |u| (u * FRAC_PI_2).sin().powi(2)),
        (&StudentT::new(2.0).unwrap(), |u| (2.0 * u - 1.0) / (2.0 * u * (1.0 - u)).sqrt()),
        (&Mixture::new(&[1.0, 1.0], kinked).unwrap(), |u| (1.0 + 2.0 * u).min(2.0 - (1.0 - u) * 0.7 / 0.85)),
    ];
    let mut source = SplitMix64::new(1);
    for (of, exact) in cases {
        for _ in 0..20_000 {
            let v = source.next_uniform();
            let tail = 0.5 * (-12.0 * v).exp();
            [v, tail, 1.0 - tail]
                .into_iter()
                .for_each(|u| assert_close(of.quantile(u), exact(u), 2e-11));
        }
    }
}

#[test]
fn a_histogram_skips_an_empty_class() {
    let table = Histogram::new(&[0.0, 1.0, 2.0, 4.0], &[0.1, 0.0, 0.3]).unwrap();
    assert_eq!([0.0, 0.25, 0.625, 1.0].map(|u| table.quantile(u)), [0.0, 1.0, 3.0, 4.0]);
    assert_eq!([-1.0, 1.5, 3.0, 9.0].map(|x| table.cdf(x)), [0.0, 0.25, 0.625, 1.0]);
    assert_eq!((table.mean(), table.density(1.5)), (Some(2.375), 0.0));
    assert!(Histogram::new(&[0.0, 1.0, 1.0], &[1.0, 1.0]).is_err());
    assert!(Empirical::with_min([1.0, 2.0], 1.5).is_err());
}

/// Gives its own values in place of inversion's.
#[derive(Debug)]
struct Fixed;

macro_rules! zeros {
    ($($method:ident),*) => {$(
        fn $method(&self, _: f64) -> f64 {
            0.0
        }
    )*};
}

impl Distribution for Fixed {
    zeros!(cdf, sf, ln_density, quantile, upper_quantile);

    fn mean(&self) -> Option<f64> {
        None
    }

    fn variance(&self) -> Option<f64> {
        None
    }

    fn support(&self) -> std::ops::RangeInclusive<f64> {
        0.0..=9.0
    }

    fn sample(&self, _: &mut dyn Uniforms) -> f64 {
        7.0
    }

    fn fill(&self, _: &mut dyn Uniforms, out: &mut [f64]) {
        out.fill(8.0);
    }
}

#[test]
fn a_box_keeps_a_types_own_sampling() {
    let (boxed, mut source): (Box<dyn Distribution>, _) = (Box::new(Fixed), SplitMix64::new(1));
    assert_eq!(boxed.sample(&mut source), 7.0);
    assert_eq!(boxed.draws(source).draw(), 8.0);
}
