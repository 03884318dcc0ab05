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
            (
                "decimal",
                read.decimal
                    .map(|mark| word(if mark == Decimal::Comma { "comma" } else { "point" })),
            ),
            (
                "header",
                read.header.map(|header| word(if header == Header::Yes { "yes" } else { "no" })),
            ),
            ("input", read.input.map(input).map(word)),
            ("frequency", read.frequency.clone()),
            ("event", read.event.clone()),
            ("between", read.between.as_ref().map(|columns| columns.join(","))),
            ("elapsed", read.elapsed.as_ref().map(|columns| columns.join(","))),
            ("unit", read.unit.map(|unit| word(unit.name()))),
            ("clock", read.clock.map(clock).map(word)),
            (
                "dates",
                read.dates.map(|order| {
                    word(if order == DateOrder::DayFirst { "day-first" } else { "month-first" })
                }),
            ),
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

fn input(binary: Binary) -> &'static str {
    match binary {
        Binary::U32 => "u32",
        Binary::U64 => "u64",
        Binary::F64 => "f64",
        Binary::Bits => "bits",
        _ => "bytes",
    }
}

fn clock(clock: Clock) -> &'static str {
    match clock {
        Clock::HoursMinutes => "h:m",
        Clock::MinutesSeconds => "m:s",
        _ => "time-of-day",
    }
}
