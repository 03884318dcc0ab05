//! Answers from SciPy 1.17, R, mpmath and counting.

use rng_tests::*;

use crate::hypotheses::{Exponential, Tails};
use crate::{assert_close, counts, run, run_against, uniforms};

#[test]
fn the_whole_set_agrees_with_scipy_and_r() {
    let expected = [
        ("chi-square", 14.0, Some(0.7836913118)),
        ("ks", 0.04090909424, Some(0.2606400137)),
        ("anderson-darling", 0.862194803, None),
        ("mean", -1.15524609, Some(0.2479896655)),
        ("variance", -0.4468058998, Some(0.6550152111)),
        ("autocorrelation", -0.5442467266, Some(0.5862717012)),
        ("ljung-box", 14.76544133765, Some(0.14085032267)),
        ("gap", 0.01711694915, Some(0.9941121301)),
        ("poker", 3.259259259, Some(0.1960021541)),
        ("runs-up-down", -1.325272538, Some(0.1850807741)),
        ("runs-mean", -2.003620195, Some(0.04511076092)),
        ("runs-length", 5.442857143, Some(0.1420966226)),
        ("serial", 58.6, Some(0.9713472821)),
        ("ordering", 8.8, Some(0.1173123579)),
        ("median-spectrum", 1.39202234, Some(0.1639156332)),
        ("variance-heterogeneity", 25.08429927, Some(0.06835306368)),
    ];
    let values = uniforms(1, 600);
    let report =
        run_all(&Sample::new(&values).unwrap().against(&StandardUniform), Alpha::default())
            .unwrap();
    assert_eq!(report.outcomes.len(), expected.len());
    for (outcome, (test, statistic, p_value)) in report.outcomes.iter().zip(expected) {
        assert_eq!(outcome.test, test);
        assert_close(outcome.statistic, statistic);
        if let Some(p_value) = p_value {
            assert_close(outcome.p_value, p_value);
        }
    }
    assert!(!report.reject, "one p-value of 0.045 among sixteen is no evidence");
}

#[test]
fn null_distributions_keep_their_digits() {
    for (d, n, p) in [
        (0.6, 1, 0.8),
        (0.3, 7, 0.466263877),
        (0.1, 140, 0.1135365729),
        (0.02, 1001, 0.8104254268),
        (0.004, 100_000, 0.0813014892),
        (0.2, 2000, 1.355065446e-70),
        (0.03, 100_000, 1.270183725e-78),
    ] {
        assert_close(null::ks_p_value(d, n).unwrap(), p);
    }
    for (x, df, p) in
        [(550.0, 1, 1.258896785e-121), (0.001, 3, 0.9999915921), (1100.0, 1000, 0.01461440813)]
    {
        assert_close(null::chi_square_sf(x, df).unwrap(), p);
    }
    let level = |alpha| Alpha::new(alpha).unwrap();
    assert_close(null::ks_critical(level(0.05), 5).unwrap(), 0.5632751984);
    assert_close(null::chi_square_critical(level(1e-100), 4).unwrap(), 471.4508203);
    assert_close(null::chi_square_critical(level(0.975), 1).unwrap(), 0.0009820691172);
    assert_close(null::normal_critical(level(1e-20)), 9.26234009);
    assert_close(null::normal_critical(level(0.975)), -1.959963985);
}

#[test]
fn ks_of_a_large_sample_finds_the_maximum_without_sorting_it() {
    let outcome = run(Ks::default(), &uniforms(1, 200_000)).unwrap();
    assert_close(outcome.statistic, 0.003361695618);
    // SciPy doubles the one-sided tail here. The chance of crossing both bounds must come off.
    let z = 0.003361695618 * 200_000_f64.sqrt() + 1.0 / (6.0 * 200_000_f64.sqrt());
    assert_close(outcome.p_value, 0.02172048927 - 2.0 * (-8.0 * z * z).exp());
    let Some(&Detail::Number(at)) = outcome.detail("at") else { panic!("no place") };
    assert_close(at, 0.4779516956);
    let table = outcome.table.unwrap();
    let elided: usize = table.elisions.iter().map(|elision| elision.rows).sum();
    assert_eq!(table.rows.len() + elided, 200_000);
    assert_eq!(table.rows.last().unwrap()[0], Cell::Integer(200_000));
}

#[test]
fn ks_of_two_samples() {
    let values = uniforms(1, 600);
    let compare =
        |first, second| Ks::default().run_two_samples(first, second, Alpha::default()).unwrap();
    let alike = compare(&values[..50], &values[50..181]);
    assert_close(alike.statistic, 0.2027480916);
    assert_close(alike.p_value, 0.08639271943);
    let shifted: Vec<f64> = values[300..].iter().map(|u| u + 0.6).collect();
    assert_close(compare(&values[..300], &shifted).p_value, 4.348910226e-60);
    assert_eq!(compare(&values, &values).p_value, Some(1.0));
}

#[test]
fn ks_takes_the_true_distance_from_a_discrete_hypothesis() {
    // S is 4/8, 6/8, 7/8, 7/8, 1 at 0 to 4, and F is 1/2, 3/4, 7/8, 15/16, 31/32.
    let outcome =
        run_against(Ks::default(), &[0.0, 1.0, 0.0, 2.0, 0.0, 4.0, 1.0, 0.0], &Tails).unwrap();
    assert_eq!((outcome.statistic, outcome.accuracy), (1.0 / 16.0, Accuracy::Conservative));
}

#[test]
fn ks_allows_for_an_estimated_mean() {
    // Simulating with NumPy gives p = 0.010 and a 5% point of 0.324.
    let values = [1.1, 1.3, 1.6, 1.8, 2.0, 2.2, 2.5, 2.9, 3.4, 4.2];
    let outcome = run_against(Ks::default(), &values, &Exponential::fitted_to(&values)).unwrap();
    assert_close(outcome.statistic, 0.380139526844);
    assert_eq!(outcome.accuracy, Accuracy::Simulated);
    assert!((0.002..0.025).contains(&outcome.p_value.unwrap()));
    assert!((0.30..0.35).contains(&outcome.critical.unwrap()));
}

#[test]
fn anderson_darling_keeps_a_far_outlier() {
    // A² = −5 − (1/5) Σ (2i − 1)(ln(1 − exp(−x(i))) − x(6−i)), by mpmath.
    let values = [0.1, 0.5, 1.0, 2.0, 200.0];
    let outcome = run_against(AndersonDarling::default(), &values, &Exponential::with_mean(1.0));
    assert_close(outcome.unwrap().statistic, 39.772338956);
}

#[test]
fn counts_of_classes_and_hands() {
    let alpha = Alpha::default();
    let probs = [0.1, 0.2, 0.4, 0.2, 0.1];
    let fit =
        ChiSquare::default().run_counts(&[80, 22, 28, 23, 22], Some(&probs), 1, alpha).unwrap();
    assert_eq!(fit.df, Some(3));
    assert_close(fit.p_value, 9.422990825e-56);

    let four = Poker::default().digits(4).run_counts(&[555, 389, 36, 18, 2], alpha).unwrap();
    assert_eq!(counts(&four, "observed"), [555, 389, 36, 20]);
    assert_close(four.statistic, 20.25161769);

    let table = [vec![26, 52, 22, 20], vec![21, 38, 16, 27], vec![19, 54, 36, 54]];
    let association = Independence::default().run_table(&table, &[], &[], alpha).unwrap();
    assert_close(association.statistic, 15.47719204);
    assert_close(association.p_value, 0.01685287875);
}

#[test]
fn every_deal_once_matches_the_chances_of_the_hands() {
    for digits in 3..=5 {
        let deals = 10_u32.pow(digits);
        let values: Vec<f64> = (0..deals).map(|deal| f64::from(deal) / f64::from(deals)).collect();
        let outcome =
            run(Poker::default().digits(digits as usize).min_expected(0.0), &values).unwrap();
        assert_eq!(outcome.df, Some(2 * u64::from(digits) - 4));
        assert!(outcome.statistic < 1e-20, "{digits} digits");
    }
}

#[test]
fn few_runs_get_exact_p_values() {
    // Of the 10! orders, 2, 1020 and 27472 have one to three runs, and 2·50521 have nine.
    let zigzag = [0.1, 0.9, 0.2, 0.8, 0.3, 0.7, 0.4, 0.6, 0.45, 0.55];
    assert_close(run(RunsUpDown::default(), &zigzag).unwrap().p_value, 129_536.0 / 3_628_800.0);
    // Of the 252 orders of five high and five low values, two have two runs and two have ten.
    assert_close(run(RunsMean::default(), &zigzag).unwrap().p_value, 4.0 / 252.0);
}

#[test]
fn gaps_of_one_digit_need_no_hypothesis() {
    let digits = [3.0, 1.0, 4.0, 3.0, 3.0, 9.0, 2.0, 6.0, 5.0, 8.0, 3.0];
    let outcome =
        Gap::default().digit(3).run(&Sample::new(&digits).unwrap(), Alpha::default()).unwrap();
    assert_eq!(counts(&outcome, "gaps"), [2, 0, 5]);
    assert_close(outcome.statistic, 0.9_f64.powi(8));
}

#[test]
fn discrepancy_is_a_measure() {
    let outcome = run(Discrepancy::default().dimensions(3), &uniforms(1, 600)).unwrap();
    assert_close(outcome.statistic, 0.02387700177);
    assert_eq!((outcome.p_value, outcome.reject), (None, None));
}

#[test]
fn autocorrelation_survives_any_offset_and_scale() {
    for (offset, scale) in [(1e15, 1.0), (0.0, 3e307), (0.0, 5e-324)] {
        let values = [1.0, 2.0, 3.0, 4.0, 5.0].map(|x| offset + scale * x);
        assert_close(autocorrelations(&values, 1).unwrap()[0], 0.4);
    }
}
