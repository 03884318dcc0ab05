//! Observations and models that cannot be fitted get a reason.

use crate::{Error, Family, Fitter, Model, Observation, Observations, Rounding};

fn reason(model: impl Into<Model>, rows: &[Observation]) -> String {
    let observations = Observations::new(rows.iter().copied());
    let fit = observations.and_then(|seen| Fitter::default().fit(&model.into(), &seen));
    fit.unwrap_err().to_string()
}

#[test]
fn each_refusal_names_its_cause() {
    let [x, above] = [Observation::exact, Observation::above];
    let truncated = Model::from(Family::Gamma).truncated(2.0, f64::INFINITY);
    for (reason, cause) in [
        (reason(Family::Normal, &[]), "no observations"),
        (reason(Family::Normal, &[x(1.0), x(f64::NAN)]), "observation 2 is not a finite"),
        (reason(Family::Normal, &[Observation::between(2.0, 1.0)]), "lower bound above"),
        (reason(Family::Normal, &[x(1.0).times(u64::MAX)]), "more than 10^12"),
        (reason(Family::Weibull, &[above(1.0), above(2.0)]), "every value is censored"),
        (reason(Family::Normal, &[x(4.0).times(9)]), "all the values are the same"),
        (reason(Family::LogNormal, &[x(0.0), x(1.5)]), "needs positive values"),
        (reason(Family::Poisson, &[x(1.0), x(1.5)]), "needs whole numbers"),
        (reason(Family::Binomial, &[x(1.0), x(2.0)]), "n cannot be estimated"),
        (reason(truncated, &[x(1.0), x(3.0)]), "values of at least 2"),
    ] {
        assert!(reason.contains(cause), "{reason}");
    }
}

#[test]
fn values_must_lie_on_their_grid() {
    let rounded = Observations::exact(&[1.0, 2.5]).unwrap().rounded(Rounding::up(1.0).unwrap());
    assert!(matches!(rounded, Err(Error::OffGrid { values: [1.0, 2.5], .. })));
}

#[test]
fn a_caller_can_stop_a_ranking() {
    let observations = Observations::exact(&[1.5, 2.5, 4.5]).unwrap();
    let stopped = Fitter::default().stop_when(&|| true).rank(&observations);
    assert_eq!(stopped.unwrap_err(), Error::Stopped);
}
