//! The command's formats, pictures and joins between crates.

use std::fs;

use xtask::shell;

use crate::{bytes, json, numbers, text};

#[test]
fn every_format_reads_back_as_the_same_numbers() {
    let expected = numbers("rng sample normal -n 20000");
    for (format, flags) in
        [("text", ""), ("csv", ""), ("json", ""), ("npy", ""), ("raw", "--input f64")]
    {
        let line = format!(
            "rng generate -n 20000 --format {format} | rng sample normal --uniforms - {flags}"
        );
        assert!(numbers(&line) == expected, "{format}");
    }
    assert_eq!(
        json("rng generate sobol --dimensions 2 -n 2 --format json"),
        serde_json::json!([[0, 0], [0.5, 0.5]])
    );
    assert_eq!(json("rng generate -n 0 --format json"), serde_json::json!([]));
    assert!(json("rng generate --draw int -n 1 --format json")[0].is_string());
}

#[test]
fn a_failed_run_leaves_the_old_file() {
    let before =
        bytes("rng generate -n 3 -o kept.txt").is_empty().then(|| text("cat kept.txt")).unwrap();
    let stuck =
        "rng sample truncated:of=uniform,min=0.5 --method rejection --gen lcg:a=1,m=9 -o kept.txt";
    assert_eq!(shell::run(stuck).unwrap().status, 2);
    assert_eq!(text("cat kept.txt"), before);
}

#[test]
fn check_turns_a_rejection_into_status_1() {
    let status = |line: &str| shell::run(line).unwrap().status;
    assert_eq!(status("rng test --gen lcg:a=1,c=1,m=1000 -n 1000"), 0);
    assert_eq!(status("rng test --gen lcg:a=1,c=1,m=1000 -n 1000 --check"), 1);
    assert_eq!(status("rng test hundred.txt --check"), 0);
    assert_eq!(status("rng battery --gen randu -n 1e5 --check"), 1);
}

#[test]
fn a_random_seed_is_printed_and_repeats_the_run() {
    for name in ["xoshiro256pp", "r", "midsquare", "lcg:a=5,m=64", "subtractive", "octave"] {
        let ran = shell::run(&format!("rng generate {name} --seed random")).unwrap();
        let errors = String::from_utf8(ran.errors).unwrap();
        let seed = errors.split_once("--seed ").unwrap().1.lines().next().unwrap();
        assert_eq!(ran.output, bytes(&format!("rng generate {name} --seed {seed}")));
    }
}

#[test]
fn parameters_left_out_are_estimated_and_cost_degrees_of_freedom() {
    for (source, hypothesis, df) in [
        ("normal:mean=3,sd=2", "normal", 7),
        ("normal:mean=3,sd=2", "normal:mean=3", 8),
        ("gamma:shape=2,rate=3", "gamma:rate=3", 8),
        ("pareto:shape=2,scale=5", "pareto", 7),
        ("pert:min=1,mode=2,max=6", "pert", 6),
        ("student-t:df=3", "student-t", 8),
    ] {
        let report = json(&format!(
            "rng sample {source} -n 500 | rng test chi-square --bins 10 --dist {hypothesis} --json"
        ));
        assert!(
            report["tests"][0]["df"] == df
                && report["tests"][0]["p_value"].as_f64().unwrap() > 0.01,
            "{report}"
        );
    }
}

#[test]
fn names_in_a_picture_stay_text_and_the_picture_small() {
    fs::write(shell::scratch().unwrap().join("a&b.csv"), "<script>\"x\n0.1\n0.7\n0.4\n0.9\n")
        .unwrap();
    for kind in ["histogram", "ecdf", "qq", "lag", "lag --dimensions 3", "acf"] {
        bytes(&format!("rng plot {kind} 'a&b.csv' -o picture.svg"));
        let picture = text("cat picture.svg");
        assert!(picture.contains("a&amp;b.csv") && !picture.contains("<script"), "{kind}");
        bytes(&format!("rng plot {kind} --gen pcg32 -n 300000 -o picture.svg"));
        assert!(bytes("cat picture.svg").len() < 100_000, "{kind}");
    }
}

#[test]
fn awkward_data_plots_without_a_nan() {
    for data in [
        "5",
        "5 5 5 5",
        "0 0 0 0",
        "1e-320 2e-320 0 0",
        "-1e300 1e300 0 1",
        "1e15 1000000000000001 1e15 1e15",
    ] {
        for kind in [
            "histogram",
            "qq --dist normal:mean=0,sd=1",
            "ecdf",
            "lag",
            "lag --dimensions 3",
            "acf",
        ] {
            let shown = shell::run(&format!("echo {data} | rng plot {kind}")).unwrap().transcript();
            assert!(
                !shown.contains("NaN") && !shown.contains("inf") && shown.ends_with('\n'),
                "{data} {kind}: {shown}"
            );
        }
    }
}

#[test]
fn what_might_mislead_is_remarked_on() {
    for (line, remark) in [
        ("rng generate midsquare --state 0 -n 3", "stuck"),
        ("rng generate numpy --stream 1", "spawn"),
        ("rng generate mt19937 --draw normal", "C++"),
        ("rng sample normal --decimal comma", "--format csv2"),
        ("echo 0.5 | rng sample normal", "--uniforms -"),
    ] {
        let errors = String::from_utf8(shell::run(line).unwrap().errors).unwrap();
        assert!(errors.contains(remark), "`{line}`: {errors}");
    }
}

#[test]
fn a_state_is_taken_as_r_prints_it() {
    let signed = "1001233983,-1352059004,846483112,-494361904,828691341,-1642899374";
    let unsigned = "1001233983,2942908292,846483112,3800605392,828691341,2652067922";
    let from = |name, state| bytes(&format!("rng generate {name} --state {state}"));
    assert_eq!(from("r-lecuyer", signed), from("mrg32k3a", unsigned));
}

#[test]
fn an_alias_means_its_parameter() {
    for (alias, own) in [
        ("exponential:lambda=2", "exponential:rate=2"),
        ("discrete:values=[1,2],probs=[0.2,0.8]", "discrete:values=[1,2],weights=[0.2,0.8]"),
    ] {
        assert_eq!(bytes(&format!("rng sample {alias}")), bytes(&format!("rng sample {own}")));
    }
}

#[test]
fn json_holds_the_work_when_it_is_asked_for() {
    let work = |flags| {
        json(&format!("rng test chi-square hundred.txt --json {flags}"))["tests"][0].clone()
    };
    assert_eq!(work("--explain")["table"]["rows"].as_array().map(Vec::is_empty), Some(false));
    assert!(work("").get("table").is_none());
}

#[test]
fn every_generator_shows_the_step_that_gives_its_output() {
    for (name, draws) in crate::every_generator() {
        if draws.contains(&"int".into()) {
            let first = text(&format!("rng generate {name} --draw int -n 1"));
            let steps = text(&format!("rng generate {name} --draw int -n 1 --explain"));
            assert!(steps.contains(first.trim()) && steps.lines().count() > 2, "{name}: {steps}");
        }
    }
}
