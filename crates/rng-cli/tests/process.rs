//! What only a real process shows: pipes, devices and the environment.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

fn rng(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rng"));
    command.args(arguments.split(' ')).stdin(Stdio::null());
    command
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child =
        rng("generate -n 1e15").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        first.starts_with("0.") && output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    for output in [rng("generate -o /dev/full").output(), rng("table ks").stdout(full).output()] {
        let output = output.unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(
            String::from_utf8_lossy(&output.stderr).starts_with("error: cannot write"),
            "{output:?}"
        );
    }
}

#[test]
fn the_environment_caps_the_vector_level() {
    let version = rng("--version").env("RNG_SIMD", "scalar").output().unwrap();
    assert!(String::from_utf8_lossy(&version.stdout).contains("scalar"));
    assert_eq!(rng("generate").env("RNG_SIMD", "fast").output().unwrap().status.code(), Some(2));
}

#[test]
fn completions_offer_the_catalogues_names() {
    let script = String::from_utf8(rng("completions bash").output().unwrap().stdout).unwrap();
    assert!(
        ["well19937c", "negative-binomial", "ljung-box"].iter().all(|name| script.contains(name))
    );
}
