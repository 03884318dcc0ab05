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

/// Each script runs in an empty folder, and must succeed.
#[test]
#[cfg(target_os = "linux")]
fn files_survive_streams_links_and_signals() {
    for script in [
        "echo a > log; rng generate -n 2 -o /dev/stdout >> log; [ $(wc -l < log) = 3 ]",
        "ln -s target link; rng generate -n 2 -o link; [ -L link ] && [ $(wc -l < target) = 2 ]",
        "rng generate -n 40 > d; ! rng fit -o d < d && [ $(wc -l < d) = 40 ]",
        // The draft has its target's permissions, and a signal removes it.
        "echo old > out; chmod 600 out; rng generate -n 1e10 -o out &
         until [ -s .rng-* ]; do sleep 0.01; done; mode=$(stat -c %a .rng-*); kill $!; wait
         [ $mode = 600 ] && [ \"$(ls -A)\" = out ] && grep -q old out",
        // A lack of memory is an error, and no abort.
        "(ulimit -v 400000; rng test ks --gen pcg32 -n 2e8 2> errors); [ $? = 2 ] && grep -q memory errors",
        // A closed pipe hides neither a rejection nor a state that was not saved.
        "mkfifo gone; { read < gone; rng test --gen randu --dist normal:mean=0,sd=1 --check; echo $? > status; } |
         { exec <&-; echo > gone; }; [ $(cat status) = 1 ]",
        "rng generate --save-state s -n 1e7 2> errors | head -1; grep -q 'not saved' errors && [ ! -e s ]",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_rng")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("bash");
        let output = shell.args(["-c", script]).env("PATH", path).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{script}\n{output:?}");
    }
}
