//! The command's three streams, and what differs when they are terminals.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::cli::Status;
use crate::destination;
use crate::input::{Input, Loaded, ReadOptions, printable};

/// Where the command reads, writes its result, and writes its notes.
pub struct Console<'a> {
    input: Option<&'a mut dyn Read>,
    output: &'a mut (dyn Write + Send),
    messages: Messages<'a>,
    output_file: Option<PathBuf>,
    input_is_terminal: bool,
    has_colour: bool,
    threads: usize,
}

/// Standard error.
pub(crate) struct Messages<'a> {
    stream: &'a mut (dyn Write + Send),
    /// When progress may next be shown, if it ever may.
    next_progress: Option<Instant>,
    shows_progress: bool,
}

impl<'a> Console<'a> {
    /// A console on plain streams.
    pub fn new(
        input: &'a mut dyn Read,
        output: &'a mut (dyn Write + Send),
        errors: &'a mut (dyn Write + Send),
    ) -> Self {
        let messages = Messages { stream: errors, next_progress: None, shows_progress: false };
        let input = Some(input);
        Self {
            input,
            output,
            messages,
            output_file: None,
            input_is_terminal: false,
            has_colour: false,
            threads: 1,
        }
    }

    /// Turns on colour and progress where the process's own streams are terminals.
    #[must_use]
    pub fn detect_terminals(mut self) -> Self {
        let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let allows_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        self.has_colour = io::stdout().is_terminal() && allows_colour && !is_dumb;
        self.input_is_terminal = io::stdin().is_terminal();
        self.messages.next_progress = (io::stderr().is_terminal() && !is_dumb)
            .then(|| Instant::now() + Duration::from_millis(500));
        self
    }

    pub(crate) fn configure(&mut self, output_file: Option<PathBuf>, threads: usize) {
        self.output_file = output_file.filter(|path| path != Path::new("-"));
        self.has_colour &= self.output_file.is_none();
        self.threads = threads;
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    pub(crate) fn output_file(&self) -> Option<&Path> {
        self.output_file.as_deref()
    }

    /// A file, or standard input for `-` or none, with the name to call it by.
    pub(crate) fn reader(&mut self, path: Option<&Path>) -> Result<(String, Box<dyn Read + 'a>)> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            if self.input_is_terminal {
                self.note("reading numbers from the keyboard; end with Ctrl-D, or name a file");
            }
            let input =
                self.input.take().context("standard input can be read only once; name a file")?;
            return Ok(("standard input".into(), Box::new(input)));
        };
        let name = path.display().to_string();
        ensure!(!path.is_dir(), "{name} is a folder; name a file in it");
        let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
        Ok((name, Box::new(file)))
    }

    pub(crate) fn open(&mut self, path: Option<&Path>) -> Result<Input<'a>> {
        self.reader(path).map(|(name, reader)| Input::new(name, reader))
    }

    /// All the numbers of a file, having passed on the reader's notes.
    pub(crate) fn read_numbers(
        &mut self,
        path: Option<&Path>,
        options: &ReadOptions,
    ) -> Result<Loaded<Vec<f64>>> {
        self.messages.progress("reading");
        let loaded = self.open(path)?.numbers(options)?;
        loaded.notes.iter().for_each(|note| self.note(note));
        Ok(loaded)
    }

    /// Lets `write` produce the result, on standard output or in the file named by `-o`.
    pub(crate) fn write(
        &mut self,
        write: impl FnOnce(&mut (dyn Write + Send), &mut Messages) -> Result<()>,
    ) -> Result<()> {
        self.messages.clear_progress();
        let result = match &self.output_file {
            Some(path) => destination::replace(path, |file| write(file, &mut self.messages)),
            None => {
                // Progress would be mixed into a result on the same screen.
                self.messages.next_progress =
                    self.messages.next_progress.filter(|_| !io::stdout().is_terminal());
                let written = write(self.output, &mut self.messages)
                    .and_then(|()| Ok(self.output.flush()?));
                destination::blame(written, "standard output")
            }
        };
        self.messages.clear_progress();
        result
    }

    pub(crate) fn print(&mut self, text: &str) -> Result<()> {
        self.write(|out, _| Ok(out.write_all(text.as_bytes())?))
    }

    pub(crate) fn print_json(&mut self, document: &serde_json::Value) -> Result<()> {
        self.print(&format!("{document:#}\n"))
    }

    pub(crate) fn show_usage(&mut self, message: &clap::Error) -> Result<Status> {
        let text = message.render();
        if message.use_stderr() {
            let _ = write!(self.messages.stream, "{text}");
            return Ok(Status::Refused);
        }
        self.print(&if self.has_colour { text.ansi().to_string() } else { text.to_string() })?;
        Ok(Status::Ran)
    }

    /// A verdict's words, in red if it is bad and green if not.
    pub(crate) fn paint(&self, text: &str, is_bad: bool) -> String {
        if self.has_colour {
            format!("\x1b[1;{}m{text}\x1b[0m", if is_bad { 31 } else { 32 })
        } else {
            text.into()
        }
    }

    pub(crate) fn note(&mut self, text: impl Display) {
        self.messages.line("note", text);
    }

    pub(crate) fn warn(&mut self, text: impl Display) {
        self.messages.line("warning", text);
    }

    pub(crate) fn error(&mut self, text: impl Display) {
        self.messages.line("error", text);
    }

    pub(crate) fn progress(&mut self, text: impl Display) {
        self.messages.progress(text);
    }
}

// A message that cannot be written has nowhere else to go, so failures are ignored here.
impl Messages<'_> {
    fn line(&mut self, kind: &str, text: impl Display) {
        self.clear_progress();
        let _ = writeln!(self.stream, "{kind}: {}", printable(&text.to_string()));
    }

    pub(crate) fn progress(&mut self, text: impl Display) {
        if self.next_progress.is_some_and(|time| Instant::now() >= time) {
            let _ = write!(self.stream, "\r{text}…\x1b[K");
            self.next_progress = Some(Instant::now() + Duration::from_millis(100));
            self.shows_progress = true;
        }
    }

    fn clear_progress(&mut self) {
        if std::mem::take(&mut self.shows_progress) {
            let _ = write!(self.stream, "\r\x1b[K");
        }
    }
}

impl fmt::Debug for Console<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Console").field("output_file", &self.output_file).finish_non_exhaustive()
    }
}
