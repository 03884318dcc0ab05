//! A distribution as the command holds it: with the methods that can sample it.

use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use variates::Distribution;
use variates::method::{Inversion, Sampler};

use super::Entry;
use crate::Console;
use crate::syntax::{Name, Parameters};

/// A way of sampling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Method {
    Inverse,
    Rejection,
    Composition,
    Convolution,
    Alias,
    BoxMuller,
    Polar,
}

impl Method {
    pub(crate) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

type MakeSampler = Box<dyn Fn() -> Result<Box<dyn Sampler>>>;

#[derive(Default)]
pub(crate) struct Model {
    /// The name with all its parameters.
    pub label: String,
    /// A sum has none, nor has anything that holds one.
    pub distribution: Option<Arc<dyn Distribution>>,
    /// The first is the default.
    methods: Vec<(Method, MakeSampler)>,
}

/// What a catalogue entry builds its model from.
pub(super) struct Setup<'a, 'b, 'c> {
    pub parameters: Parameters<'a>,
    /// Only what reads a file needs one.
    pub console: Option<&'b mut Console<'c>>,
}

impl Model {
    pub(crate) fn build(name: &Name, console: Option<&mut Console>) -> Result<Self> {
        let entry = Entry::find(&name.name)?;
        let parameters = Parameters::new(name, entry.parameters).context(entry.name)?;
        let mut setup = Setup { parameters, console };
        let model = (entry.build)(&mut setup).context(entry.name)?;
        Ok(Self { label: setup.parameters.label(), ..model })
    }

    /// A model that can be inverted.
    pub(super) fn of(distribution: impl Distribution + 'static) -> Self {
        let shared: Arc<dyn Distribution> = Arc::new(distribution);
        let model = Self { distribution: Some(shared.clone()), ..Self::default() };
        model.with(Method::Inverse, move || Ok(Inversion(shared.clone())))
    }

    pub(super) fn with<S: Sampler + 'static>(
        mut self,
        method: Method,
        make: impl Fn() -> Result<S> + 'static,
    ) -> Self {
        self.methods.push((method, Box::new(move || Ok(Box::new(make()?)))));
        self
    }

    pub(crate) fn methods(&self) -> impl Iterator<Item = Method> {
        self.methods.iter().map(|&(method, _)| method)
    }

    pub(crate) fn default_method(&self) -> Method {
        self.methods().next().unwrap_or(Method::Inverse)
    }

    pub(crate) fn sampler(&self, method: Method) -> Result<Box<dyn Sampler>> {
        let Some((_, make)) = self.methods.iter().find(|&&(own, _)| own == method) else {
            let offered: Vec<_> = self.methods().map(Method::name).collect();
            bail!(
                "{} has no method {}; use --method {}",
                self.label,
                method.name(),
                offered.join(" or ")
            );
        };
        make()
    }

    pub(super) fn default_sampler(&self) -> Result<Box<dyn Sampler>> {
        self.sampler(self.default_method())
    }
}
