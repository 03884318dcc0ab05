//! A ranking of fits as text and as JSON.

use serde_json::{Map, Value, json};

use super::{Judged, Ranking};
use crate::report::{Grid, by_text, grouped, p_value, paragraph};
use rng_data::printable;

pub(super) fn json(ranking: &Ranking) -> Value {
    let fit = |Judged { fit, test }: &Judged| {
        json!({
            "distribution": fit.family.name(),
            "spec": fit.to_string(),
            "parameters": fit.parameters.iter().map(|&(key, value)| (key.to_owned(), json!(value))).collect::<Map<_, _>>(),
            "log_likelihood": fit.log_likelihood,
            "aic": fit.aic,
            "p_value": test.as_ref().and_then(|test| test.p_value),
            "test": test.as_ref().map(|test| test.test),
        })
    };
    let skipped = ranking
        .skipped
        .iter()
        .map(|(family, reason)| json!({"distribution": family.name(), "reason": reason}));
    json!({
        "n": ranking.n,
        "fits": ranking.fits.iter().map(fit).collect::<Value>(),
        "skipped": skipped.collect::<Value>(),
        "warnings": ranking.warnings,
        "notes": ranking.notes,
    })
}

pub(super) fn text(ranking: &Ranking) -> String {
    let mut grid = Grid::new(["distribution", "AIC", "above best", "p-value", "by", "parameters"]);
    for Judged { fit, test } in &ranking.fits {
        let rough = |x: f64| crate::report::exact(format!("{x:.4e}").parse().unwrap_or(x));
        let parameters: Vec<_> =
            fit.parameters.iter().map(|&(key, value)| format!("{key}={}", rough(value))).collect();
        let p = test
            .as_ref()
            .and_then(|test| test.p_value)
            .map(|p| if p < 1e-3 { p_value(p) } else { format!("{p:.3}") });
        let (aic, behind) =
            (format!("{:.1}", fit.aic), format!("{:.1}", fit.aic - ranking.fits[0].fit.aic));
        let by = test.as_ref().map_or("", |test| test.test);
        grid.row([
            fit.family.name(),
            &aic,
            &behind,
            &p.unwrap_or_default(),
            by,
            &parameters.join(", "),
        ]);
    }
    let guide = "A lower AIC is better, and a difference under 2 means little. A small p-value is evidence against the fit; each allows for the estimated parameters.";
    let skipped =
        by_text(ranking.skipped.iter().map(|(family, reason)| (family.name(), reason)), "Left out");
    let warnings: String = ranking
        .warnings
        .iter()
        .map(|warning| paragraph(&format!("Warning: {}.", printable(warning))))
        .collect();
    let sections = [
        paragraph(&format!(
            "Fits by maximum likelihood to {} values from {}",
            grouped(ranking.n),
            ranking.subject
        )),
        grid.to_string(),
        paragraph(guide) + &skipped,
        warnings,
        format!("To draw from the best fit:\n  rng sample '{}' -n 1000\n", ranking.fits[0].fit),
    ];
    sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
}
