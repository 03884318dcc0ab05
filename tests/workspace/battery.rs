//! `rng battery`.

use xtask::shell;

use crate::{json, text};

#[test]
fn the_battery_tests_the_bits_that_a_file_has() {
    for (source, flags, fails) in [
        ("pcg32", "", false),
        ("mrg32k3a --draw int", "", false),
        ("pcg64 --draw range:0:2^31-1", "--bits 31", false),
        ("pcg64 --draw range:-2^31:2^31-1", "", false),
        ("pcg64 --draw range:1:6", "", false),
        ("pcg64 --draw int --format raw", "--input bytes", false),
        ("pcg64 --draw int --format raw", "--input u64", false),
        ("pcg64 --draw range:0:1", "--input bits", false),
        ("r250 --draw range:0:1", "--input bits", true),
        ("randu", "", true),
        ("xorshift32 --draw int --format raw", "--input u32", true),
    ] {
        let report = json(&format!("rng generate {source} -n 200000 | rng battery {flags} --json"));
        assert_eq!(report["reject"], fails, "{source}");
    }
}

#[test]
fn related_seeds_fail_and_true_streams_pass() {
    let rejects =
        |flags: &str| json(&format!("rng battery --gen {flags} --json"))["reject"] == true;
    // So few values of one sequence do not show this generator's lattice.
    assert!(!rejects("java -n 500") && rejects("java -n 500 --across seeds"));
    for flags in ["mrg32k3a --across streams", "xoshiro256pp --across substreams --ways 7"] {
        assert!(!rejects(&format!("{flags} -n 50000")), "{flags}");
    }
}

#[test]
fn across_takes_each_stream_in_turn() {
    let stream = |index| text(&format!("rng generate --stream {index} --draw int -n 200"));
    let streams = [3, 4].map(stream);
    let pairs = streams[0].lines().zip(streams[1].lines());
    let mixed: Vec<&str> = pairs.flat_map(<[&str; 2]>::from).collect();
    let tests = |line: &str| json(&format!("{line} --json"))["tests"].clone();
    assert_eq!(
        tests("rng battery --gen xoshiro256pp --across streams --stream 3 --ways 2 -n 400"),
        tests(&format!("echo {} | rng battery --bits 64", mixed.join(" ")))
    );
}

#[test]
fn a_timed_run_ends_at_a_failure_or_on_time() {
    let report = json("rng battery --gen randu --time 1h --json");
    assert!(report["ending"] == "failure" && report["failed_at"].as_u64() <= Some(4096));
    assert_eq!(json("rng battery --gen pcg32 --time 1s --json")["ending"], "stopped");
}

#[test]
fn flags_that_cannot_go_together_are_refused() {
    for (flags, cause) in [
        ("hundred.txt --across seeds", "--gen"),
        ("--gen pcg32 --ways 5", "--across"),
        ("--gen pcg32 --across seeds --state 1,2", "--state"),
        ("--gen pcg32 --across streams --save-state state.json", "--save-state"),
        ("--gen midsquare --across streams", "no streams"),
        ("--gen os --across seeds", "takes no seed, so"),
        ("--gen pcg32 --time soon", "10m"),
        ("hundred.txt --input bits --bits 8", "--bits"),
    ] {
        let ran = shell::run(&format!("rng battery {flags}")).unwrap();
        assert!(ran.status == 2 && ran.transcript().contains(cause), "{}", ran.transcript());
    }
}
