//! The `rng` command.

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let (mut input, mut output, mut errors) =
        (io::stdin().lock(), unbuffered_stdout(), io::stderr());
    let console = rng_cli::Console::new(&mut input, &mut output, &mut errors).detect_terminals();
    rng_cli::run(std::env::args_os(), console).into()
}

/// The standard handle would search every block for line ends, and split it there.
fn unbuffered_stdout() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}
