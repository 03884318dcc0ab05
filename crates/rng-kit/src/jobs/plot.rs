//! A picture of some data.

pub(super) mod figures;

use anyhow::{Context, Result, ensure};
use rng_plot::{self as plot, Classes, Subject};
use rng_tests::Hypothesis;

use super::data::DataRequest;
use crate::distributions::hypothesis;
use crate::memory::room_to_work;
use crate::named::named;
use crate::{Env, Report, View};

#[derive(Clone, Debug)]
pub struct Request {
    pub kind: Kind,
    pub data: DataRequest,
    pub dist: Option<String>,
    pub bins: Option<usize>,
    pub lag: Option<usize>,
    pub dimensions: Option<usize>,
    pub lags: Option<usize>,
    pub log: bool,
}

named! {
    /// A kind of picture.
    pub enum Kind {
        /// Counts in classes, under the hypothesised density
        Histogram = "histogram",
        /// The empirical CDF; for censored data, the Kaplan–Meier or Turnbull curve
        Ecdf = "ecdf",
        /// The data's quantiles against the hypothesis's
        Qq = "qq",
        /// Each value against the next, in two or three dimensions
        Lag = "lag",
        /// Autocorrelations
        Acf = "acf",
    }
}

#[derive(Debug)]
pub struct Picture {
    terminal: String,
    svg: String,
}

impl Report for Picture {
    fn text(&self, _: View) -> String {
        self.terminal.clone()
    }

    fn json(&self, _: View) -> serde_json::Value {
        serde_json::json!({"svg": self.svg})
    }

    fn picture(&self) -> Option<String> {
        Some(self.svg.clone())
    }
}

pub fn run(request: &Request, env: &Env) -> Result<Picture> {
    let compares = matches!(request.kind, Kind::Histogram | Kind::Ecdf | Kind::Qq);
    for (flag, is_given, applies) in [
        ("dist", request.dist.is_some(), compares),
        ("rounded", request.data.rounded.is_some(), compares),
        ("log", request.log, request.kind != Kind::Acf && request.dimensions != Some(3)),
        ("bins", request.bins.is_some(), request.kind == Kind::Histogram),
        ("lag", request.lag.is_some(), request.kind == Kind::Lag),
        ("dimensions", request.dimensions.is_some(), request.kind == Kind::Lag),
        ("lags", request.lags.is_some(), request.kind == Kind::Acf),
    ] {
        ensure!(
            applies || !is_given,
            "--{flag} does not apply to this kind of plot; see `rng plot --help`"
        );
    }
    let recorded = request.data.load_recorded(None, env)?;
    let (origin, quantity) = (&recorded.origin, &recorded.quantity());
    let values = recorded.values();
    if let Some(values) = values {
        let sorts = f64::from(request.kind != Kind::Histogram && request.kind != Kind::Lag);
        room_to_work(values, if request.dist.is_some() { 5.0 } else { sorts })?;
    }
    let are_uniforms = values.is_some_and(|all| all.iter().all(|x| (0.0..=1.0).contains(x)));
    let name = request.dist.as_deref().or((compares && are_uniforms).then_some("uniform"));
    let (mut subject, hypothesis) = if compares && !recorded.is_as_written() {
        let observations = recorded.observations()?;
        let fit = |name| hypothesis::of_observations(name, &observations, env);
        let hypothesis = name.map(fit).transpose()?;
        let are_counts = hypothesis.as_ref().is_some_and(Hypothesis::is_discrete);
        (figures::subject(&observations, are_counts, origin, quantity)?, hypothesis)
    } else {
        let values = values.with_context(|| {
            format!("{origin} holds censored or counted values, which have no order; plot their histogram, ecdf or qq")
        })?;
        let hypothesis = name.map(|name| hypothesis::of_values(name, values, env)).transpose()?;
        (Subject::new(values, origin, quantity)?, hypothesis)
    };
    if request.log {
        subject = subject.on_log_scale().context("--log")?;
    } else if compares && subject.has_heavy_tail() {
        env.note("most values crowd into the low end of the axis; --log spreads them out");
    }
    let models = Vec::from_iter(hypothesis.as_ref().map(figures::model));
    let figure = match request.kind {
        Kind::Histogram => {
            plot::histogram(&subject, &request.bins.map_or(Classes::Auto, Classes::Count), &models)?
        }
        Kind::Ecdf => plot::ecdf(subject, &models),
        Kind::Qq => plot::qq(
            subject,
            models.first().context("a Q-Q plot needs a distribution; name one with --dist")?,
        ),
        Kind::Lag => {
            plot::lag(&subject, request.lag.unwrap_or(1), request.dimensions.unwrap_or(2))?
        }
        Kind::Acf => {
            let values = values.unwrap_or_default();
            let lags = request.lags.unwrap_or((values.len() / 4).clamp(1, 40));
            plot::acf(&subject, &rng_tests::autocorrelations(values, lags)?)
        }
    };
    Ok(Picture { terminal: figure.to_terminal(), svg: figure.to_svg() })
}
