//! The subcommands that give a report.

use std::ffi::OsString;
use std::sync::atomic::Ordering;

use clap::error::{ContextKind, ErrorKind};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use rng_kit::View;

use crate::host::{SECOND_SAMPLE, Session, without_panic};

/// One run of a subcommand, which another thread may stop.
#[pyclass(frozen, module = "rngkit._native")]
pub(crate) struct Job(Session);

#[pymethods]
impl Job {
    #[classattr]
    const SECOND_SAMPLE: &str = SECOND_SAMPLE;

    #[new]
    fn new(data: Option<Py<PyAny>>, second: Option<Py<PyAny>>, state: Option<String>) -> Self {
        Self(Session { data, second, state, ..Session::default() })
    }

    fn run(&self, py: Python<'_>, words: Vec<OsString>) -> PyResult<Report> {
        let request = rng_cli::Request::parse(words).map_err(misuse)?;
        let (report, view) = self.0.detached(py, |host| request.report(host))?;
        Ok(Report { report, view })
    }

    fn stop(&self) {
        self.0.is_stopped.store(true, Ordering::Relaxed);
    }

    fn notes(&self) -> Vec<String> {
        self.0.take_notes()
    }
}

fn misuse(error: clap::Error) -> PyErr {
    let keyword = |kind| {
        let flag = error.get(kind)?.to_string();
        Some(flag.trim_start_matches('-').split('=').next()?.replace('-', "_"))
    };
    if let (ErrorKind::UnknownArgument, Some(name)) =
        (error.kind(), keyword(ContextKind::InvalidArg))
    {
        let hint = keyword(ContextKind::SuggestedArg).map(|own| format!("; did you mean {own}?"));
        return PyTypeError::new_err(format!(
            "there is no keyword {name}{}",
            hint.unwrap_or_default()
        ));
    }
    // What follows the first paragraph is about the shell.
    let text = error.render().to_string();
    let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    PyValueError::new_err(Vec::from_iter(cause.split_whitespace()).join(" "))
}

#[pyclass(frozen, module = "rngkit._native")]
pub(crate) struct Report {
    report: Box<dyn rng_kit::Report>,
    view: View,
}

#[pymethods]
impl Report {
    /// The report as `text`, `json`, `svg`, `html` or `fragment`, if it has that form.
    fn render(&self, py: Python<'_>, form: &str) -> PyResult<Option<String>> {
        let Self { report, view } = self;
        let render = || match form {
            "text" => Some(report.text(*view)),
            "json" => Some(format!("{:#}\n", report.json(*view))),
            "svg" => report.picture(),
            "html" => report.page(*view).map(|page| page.document()),
            "fragment" => report.page(*view).map(|page| page.fragment()),
            _ => None,
        };
        without_panic(|| Ok(py.detach(render)))
    }
}
