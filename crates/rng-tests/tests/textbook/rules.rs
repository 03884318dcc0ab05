//! The rules on edges, ties, rounding, constant data, small samples and bad settings.

use rng_tests::*;

use crate::hypotheses::{Between, Exponential, Tails};
use crate::{assert_close, counts, run, run_against, uniforms, variates};

fn report(values: &[f64], hypothesis: Option<&dyn Hypothesis>) -> Result<Report, Error> {
    let sample = Sample::new(values)?;
    match hypothesis {
        Some(hypothesis) => run_all(&sample.against(hypothesis), Alpha::default()),
        None => run_all(&sample, Alpha::default()),
    }
}

#[test]
fn decimals_are_binned_as_typed() {
    let test = ChiSquare::default().bins(100).min_expected(0.0);
    for first in [0, -30, 110] {
        let typed: Vec<f64> = (first..=first + 100).map(|i| f64::from(i) / 100.0).collect();
        let hypothesis = Between(typed[0], typed[100]);
        let left = run_against(test, &typed[..100], &hypothesis).unwrap();
        let right = run_against(test.closed(Closed::Right), &typed[1..], &hypothesis).unwrap();
        assert_eq!(counts(&left, "observed"), [1; 100]);
        assert_eq!(counts(&right, "observed"), [1; 100]);
    }
}

#[test]
fn a_discrete_hypothesis_has_a_class_for_each_value_and_a_merged_tail() {
    let values: Vec<f64> = [(0.0, 15), (1.0, 9), (2.0, 5), (3.0, 2), (9.0, 1)]
        .into_iter()
        .flat_map(|(value, times)| vec![value; times])
        .collect();
    let outcome = run_against(ChiSquare::default(), &values, &Tails).unwrap();
    assert_eq!(counts(&outcome, "observed"), [15, 9, 5, 3]);
    assert_close(outcome.statistic, 1.0 / 16.0 + 1.0 / 8.0 + 1.0 / 4.0 + 1.0 / 4.0);
    assert_eq!(outcome.table.unwrap().rows[3][0], Cell::Text("≥ 3".into()));
}

#[test]
fn an_impossible_value_rejects() {
    for impossible in [-1.0, 1.5] {
        let mut values = variates(&Tails, 1, 100);
        values[7] = impossible;
        let outcome = run_against(ChiSquare::default(), &values, &Tails).unwrap();
        assert_eq!((outcome.p_value, outcome.cautions.len()), (Some(0.0), 1));
    }
    let counted =
        ChiSquare::default().run_counts(&[50, 50, 1], Some(&[0.5, 0.5, 0.0]), 0, Alpha::default());
    assert_eq!(counted.unwrap().reject, Some(true));
}

#[test]
fn typed_ends_do_not_alarm_anderson_darling() {
    let values: Vec<f64> = (0..=20).map(|i| f64::from(i) / 20.0).collect();
    assert!(run(AndersonDarling::default(), &values).unwrap().p_value.unwrap() > 0.9);
}

#[test]
fn constant_data_never_passes() {
    for n in [2, 5, 300] {
        let values = vec![0.5; n];
        assert!(report(&values, Some(&StandardUniform)).unwrap().reject);
        assert!(report(&vec![7.0; n], None).unwrap().reject);
        let sample = Sample::new(&values).unwrap().against(&StandardUniform);
        for test in standard_tests().iter().filter(|test| test.name() != "autocorrelation") {
            let verdict = test.run(&sample, Alpha::default()).map(|outcome| outcome.reject);
            assert_ne!(verdict, Ok(Some(false)), "{}", test.name());
        }
    }
    assert_eq!(run(LjungBox::default().lags(1), &[0.5; 30]), Err(Error::Constant));
}

#[test]
fn autocorrelation_shows_its_weakness_on_zeros() {
    let outcome = run(Autocorrelation::default().start(3).lag(5), &[0.0; 30]).unwrap();
    assert_close(outcome.statistic, -1.952834);
    assert!(outcome.cautions.iter().any(|caution| caution.contains("constant")));
}

#[test]
fn a_small_sample_is_refused_unless_the_settings_were_chosen() {
    let values = uniforms(1, 5);
    assert!(matches!(run(LjungBox::default(), &values), Err(Error::TooFew { least: 20, .. })));
    assert_eq!(run(LjungBox::default().lags(1), &values).unwrap().cautions.len(), 1);
    let report = report(&values, Some(&StandardUniform)).unwrap();
    assert_eq!((report.outcomes.len(), report.skipped.len(), report.level), (3, 13, 0.05 / 3.0));
}

#[test]
fn without_a_hypothesis_only_the_tests_of_order_run() {
    let digits: Vec<f64> = uniforms(1, 200).iter().map(|u| (10.0 * u).floor()).collect();
    assert_eq!(report(&digits, None).unwrap().outcomes.len(), 7);
    let sample = Sample::new(&digits).unwrap();
    assert_eq!(Ks::default().run(&sample, Alpha::default()), Err(Error::NeedsHypothesis));
    assert!(matches!(report(&digits[..4], None), Err(Error::NothingRan(_))));
}

#[test]
fn a_fitted_hypothesis_skips_the_moments_and_loses_a_degree_of_freedom() {
    let values = variates(&Exponential::with_mean(3.0), 1, 1000);
    let report = report(&values, Some(&Exponential::fitted_to(&values))).unwrap();
    assert_eq!(
        Vec::from_iter(report.skipped.iter().map(|skipped| skipped.test)),
        ["mean", "variance"]
    );
    assert_eq!(report.outcomes[0].df, Some(18));
}

#[test]
fn a_bootstrap_keeps_the_digits_of_a_small_p_value() {
    let values = uniforms(1, 2000);
    let outcome = run_against(Ks::default(), &values, &Exponential::fitted_to(&values)).unwrap();
    assert!((1e-60..1e-20).contains(&outcome.p_value.unwrap()));
}

#[test]
fn rounding_gets_a_caution_alone_and_is_undone_in_the_set() {
    let rounded: Vec<f64> =
        uniforms(1, 50_000).iter().map(|u| (u * 100.0).round() / 100.0).collect();
    let alone = run(ChiSquare::default(), &rounded).unwrap();
    assert!(alone.reject == Some(true) && alone.cautions[0].contains("rounded"));
    let together = report(&rounded, Some(&StandardUniform)).unwrap();
    assert!(!together.reject && together.notes[0].contains("rounded"));
    assert!(matches!(run(Poker::default().digits(4), &rounded), Err(Error::NotApplicable(_))));
}

#[test]
fn pairs_and_categories_make_the_same_table() {
    let (first, second) = ([1.0, 1.0, 1.0, 2.0, 2.0, 2.0], [5.0, 5.0, 7.0, 7.0, 7.0, 7.0]);
    let (test, alpha) = (Independence::default(), Alpha::default());
    let names = |values: [f64; 6]| values.map(|value| value.to_string());
    let numeric = test.run_pairs(&first, &second, alpha).unwrap();
    assert_close(numeric.statistic, 3.0);
    assert_eq!(numeric, test.run_categories(&names(first), &names(second), alpha).unwrap());
}

#[test]
fn errors_name_the_parameter_and_its_range() {
    let values = uniforms(1, 100);
    let message = |result: Result<Outcome, Error>| result.unwrap_err().to_string();
    assert_eq!(
        message(run(ChiSquare::default().bins(1), &values)),
        "bins must be from 2 to 100000, not 1"
    );
    assert_eq!(
        message(run(Gap::default().digit(10), &values)),
        "digit must be from 0 to 9, not 10"
    );
    assert_eq!(
        message(run(Autocorrelation::default().lag(0), &values)),
        "lag must be at least 1, not 0"
    );
    assert_eq!(
        message(ChiSquare::default().run_counts(&[1, 2], Some(&[0.5, 0.7]), 0, Alpha::default())),
        "the sum of probs must be 1, not 1.2"
    );
    assert_eq!(message(run(Ks::default(), &[0.1, f64::NAN])), "value 2 is not a finite number");
    assert!([0.0, 1.0, f64::NAN].into_iter().all(|alpha| Alpha::new(alpha).is_err()));
}

#[test]
fn a_tally_rejects_too_many_and_too_few() {
    let alpha = Alpha::default();
    let tally = |rejected: usize, passed: usize| {
        let report =
            |values: &[f64]| Report::from_outcome(run(Ks::default(), values).unwrap(), alpha);
        let mut tally = Tally::new(alpha);
        (0..rejected).for_each(|_| tally.add(&report(&[0.001])));
        (0..passed).for_each(|_| tally.add(&report(&[0.4])));
        tally
    };
    assert!(!tally(5, 95).reject() && tally(15, 85).reject() && tally(0, 500).reject());
    assert_close(tally(15, 85).tests()[0].p_value, 0.000271708478);
}
