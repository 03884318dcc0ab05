//! What the command writes is what its name says, and nothing that was there is lost.

use std::fs;

use serde_json::{Value, json};
use xtask::shell;

use crate::{bytes, json, text};

fn refusal(line: &str) -> String {
    let ran = shell::run(line).unwrap();
    assert_eq!(ran.status, 2, "`{line}`: {}", ran.transcript());
    ran.transcript()
}

#[test]
fn an_input_is_never_replaced_however_it_is_spelled() {
    let data = text("rng generate -n 50");
    fs::write("data.txt", &data).unwrap();
    let _ = fs::remove_file("twin.txt");
    fs::hard_link("data.txt", "twin.txt").unwrap();
    fs::create_dir_all("folder").unwrap();
    for line in [
        "rng fit data.txt -o data.txt",
        "rng test data.txt -o folder/../data.txt",
        "rng plot ecdf twin.txt -o data.txt",
        "rng sample normal --uniforms data.txt -o ./data.txt",
        "rng sample empirical:file=data.txt --save-state data.txt",
    ] {
        assert!(refusal(line).contains("both read and written"), "{line}");
        assert_eq!(text("cat data.txt"), data);
    }
}

#[test]
fn no_file_is_replaced_unless_both_can_be_written() {
    bytes("echo old > both.txt");
    refusal("rng generate -o both.txt --save-state missing/state");
    assert_eq!(text("cat both.txt"), "old\n");
}

#[test]
fn an_extension_chooses_the_format() {
    bytes("rng sample normal -o values.npy");
    assert_eq!(bytes("cat values.npy"), bytes("rng sample normal --format npy"));
    bytes("rng test hundred.txt -o report.JSON");
    assert_eq!(json("cat report.JSON")["n"], 100);
    bytes("rng generate -o plain.csv");
    assert_eq!(bytes("cat plain.csv"), bytes("rng generate"));
    let european = "rng generate lcg:a=17,c=43,m=100 --seed 27 -n 1 --dimensions 2 --format csv2";
    assert_eq!(text(european), "x1;x2\n0,02;0,77\n");
}

#[test]
fn a_damaged_state_is_refused() {
    bytes("rng generate python --draw normal -n 1 --save-state sound.state");
    let sound = json("cat sound.state");
    for (key, value) in [
        ("spare", json!(u64::MAX.to_string())),
        ("state", json!(["1"])),
        ("dimensions", Value::Null),
    ] {
        let mut damaged = sound.clone();
        damaged[key] = value;
        fs::write("damaged.state", damaged.to_string()).unwrap();
        assert!(refusal("rng generate --load-state damaged.state --draw normal").contains("state"));
    }
}

#[test]
fn a_control_character_in_a_name_never_reaches_the_terminal() {
    let name = "red\x1b[31m.txt";
    if fs::copy(shell::scratch().unwrap().join("thirty.txt"), name).is_err() {
        return; // Windows has no such names.
    }
    for line in [
        format!("rng test hundred.txt --dist 'empirical(file=\"{name}\")'"),
        format!("rng sample 'empirical(file=\"{name}\")' --explain"),
        format!("rng plot ecdf '{name}'"),
        format!("rng fit '{name}.missing'"),
    ] {
        let shown = shell::run(&line).unwrap().transcript();
        assert!(shown.contains("31m.txt") && !shown.contains('\x1b'), "{shown:?}");
    }
}
