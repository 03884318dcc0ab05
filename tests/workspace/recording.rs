//! The flags that say how data was recorded, from the command line to a result.

use std::fs;

use xtask::shell;

use crate::{bytes, json, text};

fn write(name: &str, contents: &str) {
    fs::write(shell::scratch().unwrap().join(name), contents).unwrap();
}

#[test]
fn every_way_of_recording_gives_the_same_exponential() {
    // The mean's estimate is the total time, 600 seconds, over the 3 that were seen in full.
    for (file, flags) in [
        ("60\n60\n>300\n180\n", ""),
        (
            "t,seen\n0:01:00,1\n0:01:00,1\n0:05:00,0\n0:03:00,1\n-99,1\n",
            "--event seen --missing -99",
        ),
        ("low,high,n\n60,60,2\n300,NA,1\n180,180,1\n", "--between low,high --frequency n"),
        ("a,b,e\n9:00,9:01,1\n9:05,9:06,1\n9:10,9:15,0\n9:20,9:23,1\n", "--elapsed a,b --event e"),
        (
            "01/02/2026 23:59\n02/02/2026 0:00\n02/02/2026 0:03\n02/02/2026 0:09\n",
            "--dates day-first",
        ),
    ] {
        write("recorded.csv", file);
        let fit =
            json(&format!("rng fit recorded.csv --dist exponential --rounded no --json {flags}"));
        let mean = fit["fits"][0]["parameters"]["mean"].as_f64().unwrap();
        assert!((mean - 200.0).abs() < 1e-3, "{flags}: {mean}");
    }
}

#[test]
fn plots_draw_the_data_as_it_was_recorded() {
    for (file, flags, titled) in [
        ("3\n>4\n5\n9\n>12\n", "", "Kaplan–Meier CDF of 5 values"),
        ("l,r\n1,3\n2,5\n4,4\nNA,2\n6,NA\n", "--between l,r", "Turnbull CDF of 5 values"),
        ("x,n\n0-2,5\n2-5,9\n5-9,3\n", "--frequency n", "Empirical CDF of 17 values"),
        ("0\n1\n1\n2\n4\n", "--rounded 1", "known only to an interval"),
        ("0:30:00\n1:30:00\n0:45:00\n", "--unit hours", "value (hours)"),
    ] {
        write("drawn.csv", file);
        bytes(&format!("rng plot ecdf drawn.csv {flags} -o drawn.svg"));
        assert!(text("cat drawn.svg").contains(titled), "{titled}");
        for kind in ["histogram", "histogram --log", "ecdf --log", "qq", "qq --log"] {
            let shown = text(&format!("rng plot {kind} drawn.csv --dist exponential {flags}"));
            assert!(shown.contains("exponential(mean=") && !shown.contains("NaN"), "{shown}");
        }
    }
}

#[test]
fn flags_that_cannot_apply_are_refused() {
    write("censored.txt", "3\n>4\n5\n");
    for (line, cause) in [
        ("rng plot lag censored.txt", "have no order"),
        ("rng plot scatter calls.csv", "name two columns of numbers"),
        ("rng plot scatter --gen pcg32", "rng plot lag"),
        ("rng plot acf thirty.txt --rounded 0.01", "--rounded does not apply"),
        ("rng plot ecdf thirty.txt --rounded -1", "a step above 0"),
        ("rng plot ecdf thirty.txt --between 1", "two columns"),
        ("rng plot ecdf --gen pcg32 --event 2", "no columns"),
        ("echo -1 2 3 | rng plot ecdf --log", "positive values"),
        ("rng test ks thirty.txt --against hundred.txt --rounded 0.01", "leave out --rounded"),
    ] {
        let ran = shell::run(line).unwrap();
        assert!(ran.status == 2 && ran.transcript().contains(cause), "{}", ran.transcript());
    }
}
