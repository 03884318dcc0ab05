//! The `rng` command.

fn main() -> std::process::ExitCode {
    rng_cli::main(std::env::args_os()).into()
}
