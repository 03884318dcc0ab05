//! Which distribution fits some data.

mod render;

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use prng_core::support::parallel;
use rng_tests::{Alpha, ChiSquare, Ks, LjungBox, Outcome, Sample, Test};
use variates::fit::{Family, Fit};

use super::data::origin;
use crate::distributions::Hypothesised;
use crate::memory::room_to_work;
use crate::report::{p_value, short};
use crate::syntax::{Name, did_you_mean};
use crate::{Env, Report, View};
use rng_data::{ReadOptions, quote};

/// Below this mean, a density on whole numbers is no guide to their probabilities.
const SMALL_COUNTS: f64 = 10.0;

#[derive(Clone, Debug)]
pub struct Request {
    pub file: Option<PathBuf>,
    pub read: ReadOptions,
    /// The one family to fit.
    pub dist: Option<String>,
    pub alpha: f64,
}

/// A fit, with its test of goodness if one applies.
#[derive(Debug)]
struct Judged {
    fit: Fit,
    test: Option<Outcome>,
}

#[derive(Debug)]
pub struct Ranking {
    n: usize,
    subject: String,
    /// Best first, and never empty.
    fits: Vec<Judged>,
    skipped: Vec<(Family, String)>,
    warnings: Vec<String>,
    notes: Vec<String>,
}

pub fn run(request: &Request, env: &Env) -> Result<Ranking> {
    let alpha = Alpha::new(request.alpha)?;
    let only = request.dist.as_deref().map(family).transpose()?;
    let loaded = env.read_numbers(request.file.as_deref(), &request.read)?;
    let values = &loaded.data;
    ensure!(values.len() >= 2, "a fit needs at least 2 values, and there is only 1");
    ensure!(
        values.iter().any(|&x| x != values[0]),
        "all the values are the same, {}, so there is no distribution to fit",
        short(values[0])
    );
    room_to_work(values, 6.0)?;
    env.progress("fitting")?;
    let (fits, skipped) = fit_all(values, only, alpha, env.threads());
    if let ([], [(family, reason), ..]) = (&fits[..], &skipped[..]) {
        bail!("cannot fit {}: {reason}", family.name());
    }
    let column = loaded.column.as_deref();
    let subject = origin(request.file.as_deref())
        + &column.map(|name| format!(", column {}", quote(name))).unwrap_or_default();

    let mut ranking = Ranking {
        n: values.len(),
        subject,
        fits,
        skipped,
        warnings: Vec::new(),
        notes: loaded.notes,
    };
    ranking.warn(values, &empirical(request), alpha)?;
    Ok(ranking)
}

impl Report for Ranking {
    fn text(&self, _: View) -> String {
        render::text(self)
    }

    fn json(&self, _: View) -> serde_json::Value {
        render::json(self)
    }
}

fn family(text: &str) -> Result<Family> {
    let name = Name::parse(text)?;
    let names = || Family::ALL.iter().map(|family| family.name());
    ensure!(
        name.arguments.is_empty(),
        "--dist takes a family's name alone here; `rng test --dist` holds parameters fixed"
    );
    Family::ALL.iter().copied().find(|family| family.name() == name.name).with_context(|| {
        format!(
            "{} cannot be fitted; the families are {}{}",
            quote(text),
            names().collect::<Vec<_>>().join(", "),
            did_you_mean(&name.name, names())
        )
    })
}

type Fits = (Vec<Judged>, Vec<(Family, String)>);

fn fit_all(values: &[f64], only: Option<Family>, alpha: Alpha, threads: usize) -> Fits {
    let are_counts = values.iter().all(|&x| x >= 0.0 && x.fract() == 0.0);
    let are_small = are_counts && values.iter().sum::<f64>() < SMALL_COUNTS * values.len() as f64;
    let attempt = |&family: &Family| {
        match family.fit(values) {
        Ok(_) if are_small && only.is_none() && !family.is_discrete() => {
            Err((family, "the values are small counts, where a density cannot be ranked beside a probability; --dist fits it anyway".into()))
        }
        Ok(fit) => Ok(Judged { test: goodness(&fit, values, alpha), fit }),
        Err(reason) => Err((family, reason.to_string())),
    }
    };
    let families = only.as_ref().map_or(Family::ALL, std::slice::from_ref);
    // Each fit holds copies of the data, so a large sample takes them one at a time.
    let threads = if values.len() > 1_000_000 { 1 } else { threads };
    let attempts = parallel::map(threads, families, attempt);
    let (mut fits, mut skipped) = (Vec::new(), Vec::new());
    for attempt in attempts {
        attempt.map_or_else(|reason| skipped.push(reason), |fit| fits.push(fit));
    }
    fits.sort_by(|a, b| a.fit.aic.total_cmp(&b.fit.aic));
    (fits, skipped)
}

fn goodness(fit: &Fit, values: &[f64], alpha: Alpha) -> Option<Outcome> {
    let hypothesis = Hypothesised::from_fit(fit);
    let sample = Sample::new(values).ok()?.against(&hypothesis);
    let by_classes =
        fit.family.is_discrete().then(|| ChiSquare::default().run(&sample, alpha).ok()).flatten();
    by_classes.or_else(|| Ks::default().run(&sample, alpha).ok())
}

fn empirical(request: &Request) -> String {
    let file = request
        .file
        .as_ref()
        .filter(|path| path.as_os_str() != "-")
        .map_or("FILE".into(), |path| path.display().to_string());
    let plain = |text: &str| {
        if text.contains([',', '(', ')', '[', ']']) { format!("\"{text}\"") } else { text.into() }
    };
    let column = request
        .read
        .column
        .as_deref()
        .map(|column| format!(",column={}", plain(column)))
        .unwrap_or_default();
    format!("empirical(file={}{column})", plain(&file))
}

impl Ranking {
    fn warn(&mut self, values: &[f64], empirical: &str, alpha: Alpha) -> Result<()> {
        let verdict = |judged: &Judged| judged.test.as_ref().and_then(|test| test.reject);
        if verdict(&self.fits[0]) == Some(true) {
            let best = self.fits[0].fit.family.name();
            let passing = self.fits.iter().find(|judged| verdict(judged) == Some(false));
            let other = passing
                .map(|judged| format!("{}, which is not rejected, or ", judged.fit.family.name()))
                .unwrap_or_default();
            self.warnings.push(format!("even the best fit, {best}, is rejected at α = {}. Consider {other}the data itself: {empirical}", alpha.get()));
        }
        if let Ok(Outcome { reject: Some(true), p_value: Some(p), .. }) =
            LjungBox::default().run(&Sample::new(values)?, alpha)
        {
            self.warnings.push(format!(
                "the values are autocorrelated (Ljung–Box p = {}), or drift over time. Independent draws will not reproduce that, and the p-values above assume it away. Look at `rng plot acf`, and consider fitting periods apart",
                p_value(p)
            ));
        }
        let zeros = values.iter().filter(|&&x| x == 0.0).count();
        if zeros > 0
            && 20 * zeros <= self.n
            && values.iter().all(|&x| x >= 0.0)
            && self.fits.len() > 3
        {
            self.warnings.push(format!(
                "{zeros} value(s) of 0 rule out the gamma, Weibull and lognormal. If they are small values that were rounded, put half the unit of measure in their place and fit again"
            ));
        }
        if self.n < 30 {
            self.warnings
                .push(format!("{} values can hardly tell one family from another", self.n));
        }
        Ok(())
    }
}
