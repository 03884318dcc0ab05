//! Round trips, and no panic on any bytes.

use proptest::collection::vec;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::formats::{npy, workbook};
use super::{assert_reads, input, options};
use crate::{Observations, Record};

const FLAGS: &[&str] = &[
    "",
    "--column 2",
    "--column a",
    "--decimal comma",
    "--decimal point",
    "--header yes",
    "--header no",
    "--frequency 2",
    "--event 2",
    "--between 1,2",
    "--elapsed 1,2",
    "--elapsed 1,3 --clock m:s",
    "--missing 1 --missing a",
    "--unit days --dates month-first",
    "--clock time-of-day",
    "--clock unix",
    "--input bits",
];

#[rustfmt::skip]
const CELLS: &[&str] = &[
    "0", "1", "7", "2.5", "1,5", "-3", "1e308", "-1e308", "18446744073709551615", "1773532740",
    "NA", "", "a", "id", "count", "time", "Total", "yes", "Inf", "<1", "> 2", "3+", "≤", "1-5",
    "(0,Inf]", "3:32", "24:00", "0:00:01", "999999999999:59:59.9", "-0:00:01", "2 days 1:00:00",
    "PT1.5S", "999999999999 weeks", "5m", "11:59 PM", "2026-03-14", "0001-01-01T00:00+14",
    "9999-12-31 24:00", "01/02/2026", "13/02/26 1:00", "00/00/00", "Mar 14 1:00 2026",
];

/// Tables whose columns each draw on two kinds of cell, so that most get past the layout.
fn tables() -> impl Strategy<Value = String> {
    let columns = vec([select(CELLS), select(CELLS)], 1..4);
    (columns, vec(0..8usize, 1..9), select(&[",", ";", " ", "\t"])).prop_map(
        |(columns, rows, mark)| {
            let cells = |row: usize| columns.iter().zip(0..).map(move |(two, k)| two[row >> k & 1]);
            String::from_iter(
                rows.into_iter().map(|row| Vec::from_iter(cells(row)).join(mark) + "\n"),
            )
        },
    )
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "0", "1", "2", "0.5", "1,5", "234", "-", "−", "e", "a", "é", "NA", "Total", "\n", "\n", "\n",
    "\r", " ", "  ", "\u{a0}", ",", ",", ";", "\t", "|", "\"", "#", "[", "]", "[1] ", "{", "}",
    ":", "c(", ")", "{\"a\":", "NaN", "Infinity", "\\", "...", "sep=", "=", "> ", "dtype: ",
    "//", "\0", "<", "≥", "+", "/", "T", "P", "Z", " PM", "2026-", "03", "59", " days ", "s", "Mar",
];

fn read_every_way(bytes: &[u8], flags: &str) {
    let options = options(flags);
    let errors = [
        input(bytes).numbers(&options).map(|loaded| {
            assert!(!loaded.data.is_empty() && loaded.data.iter().all(|x| x.is_finite()));
            assert!(!loaded.notes.concat().contains(char::is_control));
        }),
        input(bytes).sample(&options).map(|loaded| {
            let Observations::Records(records) = loaded.data.observations else { return };
            for Record { low, high, weight, .. } in records {
                assert!(low <= high && (low.is_finite() || high.is_finite()) && weight > 0);
            }
        }),
        input(bytes).timestamps(&options).map(|loaded| {
            assert!(!loaded.data.is_empty() && loaded.data.is_sorted_by_key(|time| time.seconds));
        }),
        input(bytes).integers(&options).map(drop),
        input(bytes).count_table(&options).map(drop),
        input(bytes).pairs(&options, ["1", "2"]).map(drop),
    ];
    for error in errors.into_iter().filter_map(Result::err) {
        assert!(!format!("{error:#}").contains(char::is_control), "{error:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn grids_round_trip(
        values in vec(POSITIVE | NEGATIVE | NORMAL | SUBNORMAL, 1..40),
        width in 1..6usize,
        separator in select(&[" ", ",", ", ", ";", "\t", "|"]),
        ending in select(&["\n", "\r\n", "\r"]),
    ) {
        let cells: Vec<_> = values.iter().map(|x| format!("{x:?}")).collect();
        let lines: Vec<_> = cells.chunks(width).map(|row| row.join(separator)).collect();
        assert_reads(lines.join(ending), "", &values);
        assert_reads(format!("{values:?}"), "", &values);
    }

    #[test]
    fn a_column_round_trips_beside_any_text(
        rows in vec(("[a-z][a-z ,;\"\n]{0,8}x", 0.0..1.0f64), 2..20),
        (delimiter, mark) in select(&[(",", "."), (";", ","), ("\t", ","), ("\t", ".")]),
    ) {
        let mut file = format!("name{delimiter}u\n");
        for (name, u) in &rows {
            let (name, u) = (name.replace('"', "\"\""), format!("{u:?}").replace('.', mark));
            file += &format!("\"{name}\"{delimiter}{u}\n");
        }
        assert_reads(file, "", &Vec::from_iter(rows.iter().map(|row| row.1)));
    }

    #[test]
    fn no_panic_on_bytes(bytes in vec(any::<u8>(), 0..200), flags in select(FLAGS)) {
        read_every_way(&bytes, flags);
    }

    #[test]
    fn no_panic_on_text(fragments in vec(select(FRAGMENTS), 0..40), flags in select(FLAGS)) {
        read_every_way(fragments.concat().as_bytes(), flags);
    }

    #[test]
    fn no_panic_on_tables(file in tables()) {
        FLAGS.iter().for_each(|flags| read_every_way(file.as_bytes(), flags));
    }

    #[test]
    fn durations_round_trip(
        times in vec(0..400_000u32, 1..12),
        style in 0..4,
        (header, index) in select(&[("", false), ("t\n", false), ("", true), (",t\n", true)]),
    ) {
        let mut file = header.to_owned();
        for (row, time) in times.iter().enumerate() {
            let (d, h, m, s) = (time / 86_400, time / 3600 % 24, time / 60 % 60, time % 60);
            file.extend(index.then(|| format!("{row},")));
            file += &match style {
                0 => format!("{}:{m:02}:{s:02}\n", 24 * d + h),
                1 => format!("{d} days {h:02}:{m:02}:{s:02}\n"),
                2 => format!("P{d}DT{h}H{m}M{s}S\n"),
                _ => format!("{}h{m}m{s}s\n", 24 * d + h),
            };
        }
        prop_assume!(!index || times.len() > 1);
        assert_reads(file, "", &Vec::from_iter(times.into_iter().map(f64::from)));
    }

    #[test]
    fn no_panic_on_damaged_files(changes in vec(any::<(Index, u8)>(), 1..4)) {
        for mut file in [npy("<i2", "True", "(2, 3)", &[1; 12]), npy("<M8[s]", "False", "(2,)", &[0; 16]), workbook(&[&[("A1", "1")]])] {
            changes.iter().for_each(|(at, byte)| *at.get_mut(&mut file) = *byte);
            read_every_way(&file, "");
        }
    }
}
