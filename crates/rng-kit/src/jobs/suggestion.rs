//! Commands that read the same data again, for a message to suggest.

use rng_data::{Binary, Clock, DateOrder, Decimal, Header};

use super::DataRequest;
use crate::syntax::shell_word;

impl DataRequest {
    /// The file's name, unless it is a pipe that has been used up or cannot be printed.
    pub(super) fn lasting_file(&self) -> Option<&str> {
        let path = self
            .file
            .as_deref()
            .filter(|path| !path.starts_with("/dev") && !path.starts_with("/proc"))?;
        path.to_str().filter(|name| !name.starts_with('-') && !name.contains(char::is_control))
    }

    /// The command line that runs `job` on the same file, read in the same way.
    pub(super) fn command(&self, job: &str) -> Option<String> {
        let read = &self.read;
        let word = |word: &str| word.to_owned();
        let flags = [
            ("column", read.column.clone()),
            ("sheet", read.sheet.clone()),
            ("decimal", read.decimal.map(Decimal::name).map(word)),
            ("header", read.header.map(Header::name).map(word)),
            ("input", read.input.map(Binary::name).map(word)),
            ("frequency", read.frequency.clone()),
            ("event", read.event.clone()),
            ("between", read.between.as_ref().map(|columns| columns.join(","))),
            ("elapsed", read.elapsed.as_ref().map(|columns| columns.join(","))),
            ("unit", read.unit.map(|unit| word(unit.name()))),
            ("clock", read.clock.map(Clock::name).map(word)),
            ("dates", read.dates.map(DateOrder::name).map(word)),
        ];
        let given = flags.into_iter().filter_map(|(flag, value)| Some((flag, value?)));
        let missing = read.missing.iter().map(|code| ("missing", code.clone()));
        let flags = given.chain(missing).map(|(flag, value)| {
            format!(
                " --{flag}{}{}",
                if value.starts_with('-') { '=' } else { ' ' },
                shell_word(&value)
            )
        });
        Some(format!("rng {job} {}{}", shell_word(self.lasting_file()?), flags.collect::<String>()))
    }
}
