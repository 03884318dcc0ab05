//! The form in which serde stores a generator.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::str::FromStr;

use crate::{Error, State};

const VERSION: u32 = 1;

/// A generator's name, parameters and [`State`] words, which do not depend on its layout in
/// memory. Numbers are decimal strings, since many readers of JSON round those above 2^53.
#[derive(Debug, serde::Serialize, serde::Deserialize)]
pub struct Stored {
    version: u32,
    generator: String,
    parameters: BTreeMap<String, String>,
    state: Vec<String>,
}

impl Stored {
    /// The stored form of `generator`.
    pub fn new(name: &str, parameters: &[(&str, String)], generator: &impl State) -> Self {
        Self {
            version: VERSION,
            generator: name.into(),
            parameters: parameters
                .iter()
                .map(|(key, value)| ((*key).into(), value.clone()))
                .collect(),
            state: generator.state().iter().map(u64::to_string).collect(),
        }
    }

    /// The generator that `blank` makes from the parameters, at the stored state.
    pub fn open<G: State>(
        &self,
        name: &str,
        blank: impl FnOnce(&Self) -> Result<G, Error>,
    ) -> Result<G, Error> {
        if self.version != VERSION {
            return Err(Error::parameter("the version", self.version, VERSION));
        }
        if self.generator != name {
            return Err(Error::parameter("the generator", self.generator.escape_debug(), name));
        }
        let words = self.state.iter().map(|word| number("a state word", word));
        let mut generator = blank(self)?;
        generator.set_state(&words.collect::<Result<Vec<_>, _>>()?)?;
        // A Twister takes its words without their index too, which would hide a lost word.
        match (self.state.len(), generator.state().len()) {
            (found, whole) if found != whole => {
                Err(Error::parameter("the number of state words", found, whole))
            }
            _ => Ok(generator),
        }
    }

    /// A parameter that is one number.
    pub fn one<T: FromStr>(&self, key: &'static str) -> Result<T, Error> {
        number(key, self.text(key))
    }

    /// A parameter that is numbers between commas.
    pub fn list<T: FromStr>(&self, key: &'static str) -> Result<Vec<T>, Error> {
        self.text(key).split(',').map(|item| number(key, item)).collect()
    }

    fn text(&self, key: &str) -> &str {
        self.parameters.get(key).map_or("", String::as_str)
    }
}

fn number<T: FromStr>(name: &'static str, text: &str) -> Result<T, Error> {
    text.parse().map_err(|_| Error::parameter(name, format_args!("{text:?}"), "a whole number"))
}
