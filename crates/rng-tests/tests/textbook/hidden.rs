//! Departures that merging, rounding or binning could hide.

use rng_tests::{
    Alpha, AndersonDarling, ChiSquare, Discrepancy, Error, Ks, Sample, StandardUniform, run_all,
};

use crate::hypotheses::{Exponential, Tails};
use crate::{assert_close, counts, run, run_against, uniforms};

#[test]
fn merging_is_reported_and_a_hidden_departure_gets_a_caution() {
    let test = |counts: &[u64]| {
        ChiSquare::default().run_counts(counts, Some(&[0.7, 0.28, 0.02]), 0, Alpha::default())
    };
    let (plain, hiding) = (test(&[70, 27, 3]).unwrap(), test(&[70, 20, 10]).unwrap());
    assert_eq!(counts(&plain, "merged"), [1, 2]);
    assert!(plain.notes[0].ends_with("Counted as one: 2 to 3.") && plain.cautions.is_empty());
    assert!(hiding.cautions[0].contains("class 3 has 10 where 2 are expected"));
    assert!(test(&[700, 280, 20]).unwrap().notes.is_empty());
}

#[test]
fn counts_of_whole_numbers_end_with_the_tail() {
    let test = ChiSquare::default();
    // The expected counts are 40, 20, 10 and 10.
    let outcome = test.run_counts_against(&[44, 18, 5, 13], &Tails, Alpha::default()).unwrap();
    assert_close(outcome.statistic, 0.4 + 0.2 + 2.5 + 0.9);
    assert_eq!(outcome.df, Some(3));
    let continuous = test.run_counts_against(&[44, 18], &StandardUniform, Alpha::default());
    assert!(matches!(continuous, Err(Error::NotApplicable(_))));
}

#[test]
fn anderson_darling_weighs_a_tail_that_underflows() {
    let statistic = |far: f64| {
        let values = [0.2, 0.5, 1.0, 2.0, far];
        run_against(AndersonDarling::default(), &values, &Exponential::with_mean(1.0)).unwrap()
    };
    // The greatest value enters A² only as −ln(1 − u)/n = x/n.
    assert_close(statistic(1e6).statistic - statistic(100.0).statistic, (1e6 - 100.0) / 5.0);
    let beyond = run_against(AndersonDarling::default(), &[0.0, 1.0, 0.0, 2.0, 5000.0], &Tails);
    assert!(beyond.unwrap().cautions.iter().any(|caution| caution.contains("too far out")));
}

#[test]
fn ks_on_binned_values_matches_a_plain_sort() {
    let n = 200_000;
    let even = (0..n).map(|i| (f64::from(i) + 0.25) / f64::from(n)).collect();
    let crowded = uniforms(2, n as usize).iter().map(|u| 0.5 + u * 1e-7).collect();
    for mut values in [uniforms(1, n as usize), even, crowded] {
        let found = run(Ks::default(), &values).unwrap().statistic;
        values.sort_by(f64::total_cmp);
        let distance = |(i, u): (i32, &f64)| {
            f64::max(f64::from(i + 1) / f64::from(n) - u, u - f64::from(i) / f64::from(n))
        };
        assert_eq!(found, (0..).zip(&values).map(distance).fold(0.0, f64::max));
    }
}

#[test]
fn a_skipped_test_keeps_its_error() {
    let values = uniforms(3, 200);
    let report = run_all(&Sample::new(&values).unwrap(), Alpha::default()).unwrap();
    assert_eq!(
        (report.skipped[0].test, &report.skipped[0].cause),
        ("chi-square", &Error::NeedsHypothesis)
    );
}

#[test]
fn random_points_are_seldom_called_even_or_uneven() {
    let finding = |values: &[f64]| run(Discrepancy::default(), values).unwrap().finding;
    assert!((0..50).all(|seed| finding(&uniforms(seed, 100)).contains("about as evenly")));
    let grid: Vec<f64> = (0..100).map(|i| (f64::from(i) + 0.5) / 100.0).collect();
    assert!(finding(&grid).contains("more evenly") && finding(&grid[..50]).contains("less evenly"));
}
