//! No input makes a test panic, or puts NaN or an infinity in its outcome.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rng_tests::*;

use crate::hypotheses::{Between, Exponential, Tails};

fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(300)
    }
}

fn extreme() -> impl Strategy<Value = f64> + Clone {
    prop::sample::select(vec![0.0, -0.0, 0.5, 1.0, 5e-324, 1e-300, 1e300, f64::MAX, f64::MIN])
}

fn values() -> impl Strategy<Value = Vec<f64>> {
    use prop::collection::vec;
    prop_oneof![1..4_usize, 1..130_usize].prop_flat_map(|n| {
        prop_oneof![
            vec(0.0..=1.0, n),
            vec(extreme(), n),
            vec(prop::num::f64::NORMAL, n),
            vec((0..4).prop_map(f64::from), n),
            (extreme(), extreme()).prop_map(move |(a, b)| (0..n).map(|i| [a, b][i % 2]).collect()),
        ]
    })
}

fn setting() -> impl Strategy<Value = usize> {
    prop_oneof![4 => 0..7_usize, 1 => 0..200_usize, 1 => Just(usize::MAX)]
}

fn level() -> impl Strategy<Value = Alpha> {
    prop::sample::select(vec![5e-324, 1e-9, 0.05, 1.0 - f64::EPSILON])
        .prop_map(|a| Alpha::new(a).unwrap())
}

fn assert_sound(result: Result<Outcome, Error>) {
    let Ok(outcome) = result else { return };
    let numbers = format!("{:?}", (outcome.statistic, outcome.critical, &outcome.details));
    assert!(!numbers.contains("NaN") && !numbers.contains("inf"), "{outcome:?}");
    assert!(outcome.p_value.is_none_or(|p| (0.0..=1.0).contains(&p)), "{outcome:?}");
    if let Some(table) = &outcome.table {
        assert!(
            table.rows.len() <= 40 && table.rows.iter().all(|row| row.len() == table.headers.len())
        );
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_sample_against_any_hypothesis(
        values in values(), kind in 0..6_usize, ends in (extreme(), extreme()), alpha in level(),
        first in setting(), second in setting(), least in extreme(),
    ) {
        let hypotheses: [&dyn Hypothesis; 5] = [
            &StandardUniform,
            &Tails,
            &Between(ends.0, ends.1),
            &Exponential::with_mean(ends.0),
            &Exponential::fitted_to(&values),
        ];
        let mut sample = Sample::new(&values).unwrap();
        if let Some(&hypothesis) = hypotheses.get(kind) {
            sample = sample.against(hypothesis);
        }
        for outcome in run_all(&sample, alpha).into_iter().flat_map(|report| report.outcomes) {
            assert_sound(Ok(outcome));
        }
        let customised: [&dyn Test; 6] = [
            &ChiSquare::default().bins(first).min_expected(least),
            &Autocorrelation::default().start(first).lag(second),
            &LjungBox::default().lags(first),
            &Gap::default().digit(first as u8).width(second),
            &Poker::default().digits(first).min_expected(least),
            &Discrepancy::default().dimensions(first),
        ];
        for test in customised {
            assert_sound(test.run(&sample, alpha));
        }
    }

    #[test]
    fn any_two_samples(first in values(), second in values(), alpha in level()) {
        assert_sound(Ks::default().run_two_samples(&first, &second, alpha));
        let n = first.len().min(second.len());
        assert_sound(Independence::default().run_pairs(&first[..n], &second[..n], alpha));
    }

    #[test]
    fn any_counts(
        counts in prop::collection::vec(prop_oneof![9 => 0..9_u64, 1 => Just(1 << 51), 1 => Just(u64::MAX)], 0..8),
        p in extreme(), least in extreme(), estimated in setting(), alpha in level(),
    ) {
        let probs: Vec<f64> = [p, 1.0 - p].into_iter().chain([0.0; 6]).take(counts.len()).collect();
        let test = ChiSquare::default().min_expected(least);
        assert_sound(test.run_counts(&counts, Some(&probs), 0, alpha));
        assert_sound(test.run_counts(&counts, None, estimated, alpha));
        assert_sound(Poker::default().run_counts(&counts, alpha));
        let table: Vec<Vec<u64>> = counts.chunks(2).map(Vec::from).collect();
        assert_sound(Independence::default().run_table(&table, &[], &[], alpha));
    }

    #[test]
    fn any_table_entry(x in prop_oneof![extreme(), 0.0..1.0], n in setting(), alpha in level()) {
        for p in [null::ks_p_value(x, n), null::chi_square_sf(x, n as u64)].into_iter().flatten() {
            prop_assert!((0.0..=1.0).contains(&p));
        }
        for critical in [null::ks_critical(alpha, n), null::chi_square_critical(alpha, n as u64)].into_iter().flatten() {
            prop_assert!(critical.is_finite());
        }
    }
}
