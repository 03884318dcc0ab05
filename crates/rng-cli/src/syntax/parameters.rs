//! Reading a name's arguments as numbers, lists, paths and other names.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigInt;

use super::{Name, Value, did_you_mean, integer, narrow};
use crate::input::quote;

/// The arguments of a [`Name`], whose keys have been checked.
pub(crate) struct Parameters<'a> {
    name: &'a Name,
    /// The keys as shown to users, such as `shape, scale|rate`.
    signature: &'a str,
    /// What has been read, in one spelling whatever was typed.
    read: Vec<String>,
}

impl<'a> Parameters<'a> {
    pub(crate) fn new(name: &'a Name, signature: &'a str) -> Result<Self> {
        let words = signature.split([',', '|', ' ']).filter_map(|word| word.split('=').next());
        let keys: Vec<&str> = words.filter(|key| !key.is_empty()).collect();
        for (index, (key, value)) in name.arguments.iter().enumerate() {
            ensure!(!keys.is_empty(), "it takes no parameters");
            if key.is_empty() {
                let typed = if let Value::Text(text) = value { text } else { "…" };
                let choices: Vec<_> = keys.iter().map(|key| format!("{key}={typed}")).collect();
                bail!("parameters need their names: write {}", choices.join(" or "));
            }
            let hint = did_you_mean(key, keys.iter().copied());
            ensure!(
                keys.contains(&key.as_str()),
                "it has no parameter {}, only {signature}{hint}",
                quote(key)
            );
            ensure!(
                name.arguments[..index].iter().all(|(earlier, _)| earlier != key),
                "{key} is given twice"
            );
        }
        Ok(Self { name, signature, read: Vec::new() })
    }

    /// The name with all that has been read.
    pub(crate) fn label(&self) -> String {
        match self.read.join(",") {
            read if read.is_empty() => self.name.name.clone(),
            read => format!("{}({read})", self.name.name),
        }
    }

    pub(crate) fn record(&mut self, key: &str, shown: impl std::fmt::Display) {
        self.read.push(format!("{key}={shown}"));
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.name.has(key)
    }

    /// Whether `first` was given, where exactly one of two keys must be.
    pub(crate) fn either(&self, first: &str, second: &str) -> Result<bool> {
        ensure!(self.has(first) || self.has(second), "give {first}=… or {second}=…");
        ensure!(self.has(first) != self.has(second), "give {first} or {second}, but not both");
        Ok(self.has(first))
    }

    pub(crate) fn value(&self, key: &str) -> Result<&'a Value> {
        let found = self.name.arguments.iter().find(|(own, _)| own == key).map(|(_, value)| value);
        found.with_context(|| format!("{key} is missing; the parameters are {}", self.signature))
    }

    /// A list's items, or a lone value as a list of one.
    pub(crate) fn items(&self, key: &str) -> Result<&'a [Value]> {
        Ok(match self.value(key)? {
            Value::List(items) => items,
            other => std::slice::from_ref(other),
        })
    }

    pub(crate) fn text(&mut self, key: &str) -> Result<&'a str> {
        let text = text(key, self.value(key)?)?;
        let is_plain = !text.contains([',', '(', ')', '[', ']']) && text == text.trim();
        self.record(key, if is_plain { text.into() } else { format!("\"{text}\"") });
        Ok(text)
    }

    pub(crate) fn real(&mut self, key: &str) -> Result<f64> {
        let value = real(key, self.value(key)?)?;
        self.record(key, crate::report::exact(value));
        Ok(value)
    }

    pub(crate) fn real_or(&mut self, key: &str, default: f64) -> Result<f64> {
        if self.has(key) {
            return self.real(key);
        }
        self.record(key, default);
        Ok(default)
    }

    pub(crate) fn reals(&mut self, key: &str) -> Result<Vec<f64>> {
        self.list(key, |item| real(key, item))
    }

    pub(crate) fn integer(&mut self, key: &str) -> Result<BigInt> {
        let value = integer(text(key, self.value(key)?)?).context(key.to_owned())?;
        self.record(key, &value);
        Ok(value)
    }

    pub(crate) fn count(&mut self, key: &str) -> Result<u64> {
        narrow(key, &self.integer(key)?, 0, u64::MAX)
    }

    pub(crate) fn count_or(&mut self, key: &str, default: u64) -> Result<u64> {
        if self.has(key) {
            return self.count(key);
        }
        self.record(key, default);
        Ok(default)
    }

    pub(crate) fn counts(&mut self, key: &str) -> Result<Vec<u64>> {
        self.list(key, |item| {
            narrow(key, &integer(text(key, item)?).context(key.to_owned())?, 0, u64::MAX)
        })
    }

    fn list<T: ToString>(
        &mut self,
        key: &str,
        read: impl Fn(&Value) -> Result<T>,
    ) -> Result<Vec<T>> {
        let values = self.items(key)?.iter().map(read).collect::<Result<Vec<T>>>()?;
        let shown: Vec<String> = values.iter().map(T::to_string).collect();
        self.record(key, format_args!("[{}]", shown.join(",")));
        Ok(values)
    }
}

fn text<'a>(key: &str, value: &'a Value) -> Result<&'a str> {
    match value {
        Value::Text(text) => Ok(text),
        Value::List(_) => bail!("{key} takes one value here, and not a list"),
        Value::Name(_) => {
            bail!("{key} takes a plain value; put quotes around one that has brackets")
        }
    }
}

fn real(key: &str, value: &Value) -> Result<f64> {
    let text = text(key, value)?;
    super::real(text).with_context(|| format!("{key} must be a number, not {}", quote(text)))
}
