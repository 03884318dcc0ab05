//! Which model is recommended, on seeded samples whose parent is known.

use variates::{Distribution, Gamma, LogNormal, Normal, Poisson};

use super::{assert_near, sample};
use crate::{Family, Fitter, Model, Observation, Observations, Parameter, Ranking, Rounding};

fn rank(values: &[f64]) -> Ranking {
    let observations = Observations::exact(values).unwrap().with_found_rounding();
    Fitter::default().replicates(59).rank(&observations).unwrap()
}

fn offer(values: &[f64]) -> String {
    rank(values).recommended().map_or("nothing".into(), |ranked| ranked.fit.model.to_string())
}

fn whole(distribution: &dyn Distribution, n: usize) -> Vec<f64> {
    sample(distribution, n, 1).into_iter().map(f64::round).collect()
}

#[test]
fn whole_numbers_may_be_measurements_or_counts() {
    assert_eq!(offer(&whole(&Normal::new(170.0, 9.0).unwrap(), 20_000)), "normal");
    assert_eq!(offer(&whole(&LogNormal::new(1.5, 0.7).unwrap(), 2000)), "lognormal");
    assert_eq!(offer(&whole(&Poisson::new(3.0).unwrap(), 500)), "poisson");
}

#[test]
fn a_zero_that_is_only_rounding_excludes_no_family() {
    let times = whole(&Gamma::new(1.6, 2.0).unwrap(), 5000);
    assert!(times.contains(&0.0));
    assert_eq!(offer(&times), "gamma");
}

#[test]
fn the_step_of_rounding_is_found_where_it_matters() {
    let values = sample(&Normal::new(50.0, 8.0).unwrap(), 300, 1);
    let found = |step: f64| {
        let rounded: Vec<f64> = values.iter().map(|x| (x / step).round() * step).collect();
        Observations::exact(&rounded).unwrap().with_found_rounding().rounding().map(Rounding::step)
    };
    assert_eq!([5.0, 1.0, 0.25, 1e-6].map(found), [Some(5.0), Some(1.0), Some(0.25), None]);
}

#[test]
fn a_richer_model_wins_when_the_data_call_for_it() {
    let gamma = sample(&Gamma::new(1.3, 2.0).unwrap(), 500, 1);
    assert!(["gamma", "weibull"].contains(&&*offer(&gamma)));
    let delayed: Vec<f64> = gamma.iter().map(|x| x + 10.0).collect();
    assert!(offer(&delayed).starts_with("shifted-"));

    let part = |mean, n| sample(&Normal::new(mean, 1.0).unwrap(), n, n as u64);
    let ranking = rank(&[part(-2.0, 150), part(3.0, 350)].concat());
    let fit = &ranking.recommended().unwrap().fit;
    assert_eq!(fit.model.to_string(), "normal-mixture");
    assert_near(fit.estimate(Parameter::Weight).unwrap().value, 0.3, 0.05);
}

#[test]
fn nothing_is_recommended_for_three_clusters() {
    let part = |mean: f64| sample(&Normal::new(mean, 1.0).unwrap(), 200, mean as u64);
    assert_eq!(offer(&[10.0, 30.0, 50.0].map(part).concat()), "nothing");
}

#[test]
fn a_truncated_exponential_forgets_its_bound() {
    let model = Model::from(Family::Exponential).truncated(8.0, f64::INFINITY);
    let fit = Fitter::default().fit(&model, &Observations::exact(&[9.0, 10.5, 14.5]).unwrap());
    assert_near(fit.unwrap().estimates[0].value, 10.0 / 3.0, 1e-6);
}

#[test]
fn an_estimate_has_no_digits_that_the_search_made_up() {
    // The total time, 357, over the 3 that were seen in full.
    let seen = [31.0, 74.0, 52.0].map(Observation::exact);
    let lives = Observations::new(seen.into_iter().chain([Observation::above(100.0).times(2)]));
    let fit = Fitter::default().fit(&Family::Exponential.into(), &lives.unwrap()).unwrap();
    assert_eq!(fit.to_string(), "exponential(mean=119.0)");
}

#[test]
fn a_long_sample_keeps_its_likelihood() {
    let values = sample(&Normal::new(5.0, 2.0).unwrap(), 120_000, 1);
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    let variance = values.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / n;
    let fit = &rank(&values).fits[0].fit;
    assert_near(fit.estimate(Parameter::Mean).unwrap().value, mean, 1e-6);
    assert_near(
        fit.log_likelihood,
        -n / 2.0 * ((std::f64::consts::TAU * variance).ln() + 1.0),
        1e-9,
    );
}

#[test]
fn a_table_is_the_same_as_its_values_on_any_number_of_threads() {
    let rows = [(2.0, 9), (3.0, 21), (4.0, 17), (5.0, 8), (7.0, 3), (12.0, 1)];
    let values = rows.iter().flat_map(|&(x, n)| vec![Observation::exact(x); n as usize]);
    let lines = |observations: Observations, threads| -> Vec<_> {
        let fitter = Fitter::default().replicates(59).threads(threads);
        let fits = fitter.rank(&observations.with_found_rounding()).unwrap().fits;
        fits.into_iter().map(|r| (r.fit.to_string(), r.test.map(|test| test.p_value))).collect()
    };
    let table = Observations::new(rows.map(|(x, n)| Observation::exact(x).times(n))).unwrap();
    assert_eq!(lines(table, 1), lines(Observations::new(values).unwrap(), 3));
}

#[test]
fn every_solver_of_variates_serves_the_family_of_its_name() {
    for &solver in variates::fit::Family::ALL {
        let family = Family::ALL.iter().find(|family| family.facts().solver == Some(solver));
        assert_eq!(family.map(|family| family.name()), Some(solver.name()));
    }
}

#[test]
fn gaps_on_a_coarse_clock_give_the_true_exponential() {
    let mut now = 0.0;
    let arrive = |gap: f64| {
        now += gap;
        60.0 * (now / 60.0).floor()
    };
    let gaps = sample(&Gamma::new(1.0, 20.0).unwrap(), 2000, 1);
    let readings: Vec<f64> = gaps.into_iter().map(arrive).collect();
    let gaps: Vec<f64> = readings.windows(2).map(|two| two[1] - two[0]).collect();
    let observations = Observations::exact(&gaps).unwrap().between_readings().with_found_rounding();
    let ranking = Fitter::default().rank_alone(&Family::Exponential.into(), &observations).unwrap();
    assert_near(ranking.recommended().unwrap().fit.distribution.mean().unwrap(), 20.0, 0.05);
}

#[test]
fn a_heap_on_one_rounded_value_is_no_part_of_a_mixture() {
    let values = sample(&Gamma::new(8.0, 1.2).unwrap(), 150, 1);
    let rounded = values.iter().map(|x| (x * 10.0).round() / 10.0);
    let ranking = rank(&rounded.chain([11.5; 15]).collect::<Vec<_>>());
    let spike = |fit: &crate::Fit| fit.distribution.cdf(11.55) - fit.distribution.cdf(11.45);
    assert!(ranking.fits.iter().all(|ranked| spike(&ranked.fit) < 0.05));
}

#[test]
fn a_shift_with_no_best_value_says_so() {
    let model = Model::from(Family::Gamma).shifted();
    let is_pinned = |shape| {
        let values = sample(&Gamma::new(shape, 2.0).unwrap(), 100, 1);
        let observations = Observations::exact(&values).unwrap();
        Fitter::default().replicates(1).rank_alone(&model, &observations).unwrap().fits[0].is_pinned
    };
    assert_eq!([0.6, 4.0].map(is_pinned), [true, false]);
}
