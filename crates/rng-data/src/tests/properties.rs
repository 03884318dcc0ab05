//! Round trips, and no panic on any bytes.

use proptest::collection::vec;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::formats::{npy, workbook};
use super::{assert_reads, input, options};

const FLAGS: &[&str] = &[
    "",
    "--column 2",
    "--column a",
    "--decimal comma",
    "--decimal point",
    "--header yes",
    "--header no",
];

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "0", "1", "2", "0.5", "1,5", "234", "-", "−", "e", "a", "é", "NA", "Total", "\n", "\n", "\n",
    "\r", " ", "  ", "\u{a0}", ",", ",", ";", "\t", "|", "\"", "#", "[", "]", "[1] ", "{", "}",
    ":", "c(", ")", "{\"a\":", "NaN", "Infinity", "\\", "...", "sep=", "=", "> ", "dtype: ",
    "//", "\0",
];

fn read_every_way(bytes: &[u8], flags: &str) {
    let options = options(flags);
    let errors = [
        input(bytes).numbers(&options).map(|loaded| {
            assert!(!loaded.data.is_empty() && loaded.data.iter().all(|x| x.is_finite()));
            assert!(!loaded.notes.concat().contains(char::is_control));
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
    fn no_panic_on_damaged_files(changes in vec(any::<(Index, u8)>(), 1..4)) {
        for mut file in [npy("<i2", "True", "(2, 3)", &[1; 12]), workbook(&[&[("A1", "1")]])] {
            changes.iter().for_each(|(at, byte)| *at.get_mut(&mut file) = *byte);
            read_every_way(&file, "");
        }
    }
}
