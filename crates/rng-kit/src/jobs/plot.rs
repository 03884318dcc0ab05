//! A picture of some data.

pub(super) mod figures;

use anyhow::{Context, Result, ensure};
use rng_fit::Hypothesised;
use rng_plot::{self as plot, Classes, Model, Subject};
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
}

named! {
    /// A kind of picture.
    pub enum Kind {
        /// Counts in classes, under the hypothesised density
        Histogram = "histogram",
        /// The empirical CDF, with the largest distance D marked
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
    let data = request.data.load(None, env)?;
    room_to_work(
        &data.values,
        if request.dist.is_some() { 5.0 } else { f64::from(request.kind == Kind::Acf) },
    )?;
    let are_uniforms = data.values.iter().all(|x| (0.0..=1.0).contains(x));
    let name = request.dist.as_deref().or((compares && are_uniforms).then_some("uniform"));
    let hypothesis = name.map(|name| hypothesis::of_values(name, &data.values, env)).transpose()?;
    let quantity = data.column.unwrap_or_else(|| "value".into());
    let models = Vec::from_iter(hypothesis.as_ref().map(model));
    let subject = Subject::new(&data.values[..], data.origin, quantity)?;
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
            let lags = request.lags.unwrap_or((data.values.len() / 4).clamp(1, 40));
            plot::acf(&subject, &rng_tests::autocorrelations(&data.values, lags)?)
        }
    };
    Ok(Picture { terminal: figure.to_terminal(), svg: figure.to_svg() })
}

fn model(hypothesis: &Hypothesised) -> Model<'_> {
    let (name, cdf, quantile) =
        (hypothesis.name(), |x| hypothesis.cdf(x), |p| hypothesis.quantile(p));
    match hypothesis.is_discrete() {
        true => Model::discrete(name, cdf, |x| hypothesis.cdf_below(x), quantile),
        false => Model::continuous(name, cdf, |x| hypothesis.distribution().density(x), quantile),
    }
}
