//! A ranking of fits as JSON. Its keys are a promise to scripts.

use rng_fit::{Estimate, Ranked, Rounding, Skipped, Summary};
use serde_json::{Map, Value, json};

use super::Ranking;

pub(super) fn ranking(ranking: &Ranking) -> Value {
    let skipped = |Skipped { model, reason, .. }: &Skipped| json!({"distribution": model.to_string(), "reason": reason.to_string()});
    let Summary { mean, sd, min, median, max, .. } = ranking.summary;
    json!({
        "n": ranking.observations.count(),
        "censored": ranking.observations.censored(),
        "rounded": ranking.rounding().map(Rounding::step),
        "unit": ranking.unit(),
        "summary": {"mean": mean, "sd": sd, "min": min, "median": median, "max": max},
        "recommended": ranking.recommended,
        "fits": ranking.models.fits.iter().map(fit).collect::<Value>(),
        "skipped": ranking.models.skipped.iter().map(skipped).collect::<Value>(),
        "warnings": ranking.warnings,
        "notes": ranking.notes,
    })
}

fn fit(ranked: &Ranked) -> Value {
    let (fit, test) = (&ranked.fit, ranked.test.as_ref());
    let value = |estimate: &Estimate| (estimate.key(), json!(estimate.value));
    let interval = |estimate: &Estimate| Some((estimate.key(), json!(estimate.interval?)));
    json!({
        "distribution": fit.model.to_string(),
        "spec": fit.to_string(),
        "parameters": fit.estimates.iter().map(value).collect::<Map<_, _>>(),
        "intervals": fit.estimates.iter().filter_map(interval).collect::<Map<_, _>>(),
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "score": ranked.score,
        "p_value": test.and_then(|test| test.p_value),
        "test": test.map(|test| test.test),
        "reject": test.and_then(|test| test.reject),
    })
}
