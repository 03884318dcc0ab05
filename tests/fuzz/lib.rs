//! What the fuzz targets share.

/// Runs the command, and checks that it either gives its result or says why not.
pub fn run(args: &[&str], mut input: &[u8]) -> String {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let console = rng_cli::Console::new(&mut input, &mut output, &mut errors);
    let status = rng_cli::run(["rng", "--threads", "1"].iter().chain(args), console);
    assert!(status == 0 || (status == 2 && !errors.is_empty()), "status {status}");
    String::from_utf8(output).expect("text")
}

/// The same for a command that prints only finite numbers.
pub fn run_for_numbers(args: &[&str]) {
    let output = run(args, b"");
    assert!(output.lines().all(|line| line.parse().is_ok_and(f64::is_finite)), "{output}");
}
