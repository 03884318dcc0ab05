//! Durations and timestamps.

use super::formats::npy;
use super::{assert_notes, assert_refused, assert_sample, input, options};
use crate::time::calendar::{YEARS, day_number, spell_moment};
use crate::time::{DAY, SECOND};

#[test]
fn durations_in_every_spelling() {
    for spelling in [
        "26:03:04.5",
        "1 days 02:03:04.500000",
        "1 day, 2:03:04.5",
        "P1DT2H3M4.5S",
        "1.02:03:04.5",
        "1d 2h 3m 4.5s",
        "26h3m4.5s",
        "1 day 2 hours 3 mins 4.5 secs",
    ] {
        assert_sample(format!("{spelling}\n{spelling}\n"), "", "93784.5 93784.5");
        assert_sample(format!("n;t\n7;{spelling}\n8;{spelling}\n"), "", "93784.5 93784.5");
    }
    assert_sample("30s\n1m1s\n7s\n", "", "30 61 7");
    assert_sample("Nr;Dauer\n1;0:01:01,5\n2;0:00:02\nSumme;0:01:03,5\n", "", "61.5 2");
    assert_sample("0:01:30\n2:00:00\n", "--unit minutes", "1.5 120");
    assert_sample("5 min\n2.5 min\n", "", "5 2.5");
    assert_refused("0:01:30\n0:61:00\n0:00:05\n", "", "line 2: \"0:61:00\" is not a duration");
    assert_refused("0:01:30\n-1 days +23:59:00\n", "", "line 2");
}

#[test]
fn two_fields_are_in_the_unit_of_the_first_unless_told() {
    let file = "3:30\n0:45\n";
    assert_sample(file, "", "3.5 0.75");
    assert_notes(file, "", "--clock");
    assert_sample(file, "--clock m:s", "210 45");
    assert_sample(file, "--clock h:m --unit minutes", "210 45");
    assert_refused(file, "--unit seconds", "--clock");
    assert_sample("59:00\n1:00:30\n", "", "3540 3630");
}

#[test]
fn timestamps_in_every_spelling() {
    for [first, second] in [
        ["2026-03-14 23:59:00", "2026-03-15 00:01:00"],
        ["2026-03-14T23:59:00.250Z", "2026-03-15T00:01:00.250Z"],
        ["2026-03-29T01:59:00+01:00", "2026-03-29T03:01:00+02:00"],
        ["2026-03-29 01:59:00 CET", "2026-03-29 03:01:00 CEST"],
        ["2024-02-29 23:59", "2024-03-01 00:01"],
        ["14.03.2026 23:59:00", "15.03.2026 00:01:00"],
        ["14.3.2026 23.59.00", "15.3.2026 0.01.00"],
        ["03/14/2026 11:59:00 PM", "03/15/2026 12:01:00 AM"],
        ["3/14/26, 11:59 AM", "3/14/26, 12:01 PM"],
        ["Sat, 14 Mar 2026 23:59:00 +0000", "Sun, 15 Mar 2026 00:01:00 +0000"],
        ["Sat Mar  7 23:59:00 UTC 2026", "Sun Mar  8 00:01:00 UTC 2026"],
        ["[14/Mar/2026:23:59:00 +0100]", "[15/Mar/2026:00:01:00 +0100]"],
        ["20260314T235900Z", "20260315T000100Z"],
        ["11:59 PM", "12:01 AM"],
    ] {
        assert_sample(format!("at\n{first}\n{second}\n"), "", "120");
        assert_sample(format!("id;at\n7;{first}\nNA;NA\n8;{second}\n"), "--unit minutes", "2");
    }
    assert_sample("2026-01-09\n2026-01-01\n2026-01-02\n", "--unit days", "1 7");
    assert_sample("date,time\n2026-03-14,23:59\n2026-03-15,00:01\n", "--column date", "120");
    assert_sample("23:59:00\n00:01:00\n00:01:05\n", "--clock time-of-day", "120 5");
}

#[test]
fn unix_times_are_read_on_request_or_in_a_log() {
    let file = "1773532740\n1773532860\n1773532860.5\n1773532861\n";
    assert_notes(file, "", "--clock unix");
    assert_notes("46095.9\n46096.1\n46096.2\n46096.5\n46097\n", "", "a spreadsheet's dates");
    assert_sample(file, "--clock unix", "120 0.5 0.5");
    assert_sample("1773532740000\n1773532740250\n", "--clock unix", "0.25");
    let log = input(file.as_bytes()).timestamps(&options("")).unwrap();
    assert_eq!(log.data[0].local, 1_773_532_740.0);
    assert!(log.notes.concat().contains("2026-03-14 23:59:00 UTC"), "{:?}", log.notes);
}

#[test]
fn day_and_month_are_settled_by_the_whole_column() {
    let open = "01/02/2026\n02/02/2026\n";
    assert_refused(open, "", "--dates day-first or month-first");
    assert_sample(open, "--dates day-first --unit days", "1");
    assert_sample(open, "--dates month-first --unit days", "31");
    assert_sample(format!("{open}13/02/2026\n"), "--unit days", "1 11");
    assert_sample("01/02/2026 10:00\n01/02/2026 10:01\n", "", "60");
    assert_refused("13/02/2026\n02/14/2026\n", "", "line 2");
    assert_refused("2026-02-28\n2026-02-29\n", "", "line 2: \"2026-02-29\" is not a date");
    assert_refused("2026-02-27 10:00Z\n2026-02-28 10:00\n", "", "line 2");
}

#[test]
fn a_log_keeps_its_wall_clock() {
    let log = "2026-03-29T03:01:00+02:00\n2026-03-29T01:59:00+01:00\n";
    let events = input(log.as_bytes()).timestamps(&options("")).unwrap().data;
    // From `date -d 2026-03-29T01:59:00+01:00 +%s`.
    assert_eq!((events[0].seconds, events[1].seconds), (1_774_745_940.0, 1_774_746_060.0));
    assert_eq!([events[0].local % 86_400.0, events[1].local % 86_400.0], [7140.0, 10_860.0]);
}

#[test]
fn elapsed_times() {
    let file = "id,a,b,done\n1,2026-03-14 23:59:00,2026-03-15 00:01:00,1\n\
                2,2026-03-15 00:00:00,,0\n3,2026-03-15 00:00:00,2026-03-15 00:00:09,0\n";
    assert_sample(file, "--elapsed a,b", "120 9");
    assert_sample(file, "--elapsed a,b --event done", "120 9..");
    assert_refused(file, "--elapsed b,a", "line 2: the end comes before the start");
    assert_refused(file, "", "--elapsed a,b");
    assert_sample("a,b\n23:50,00:10\n9:00,9:05\n", "--elapsed a,b --unit minutes", "20 5");
    assert_sample("a,b\n3.2,5.9\n", "--elapsed a,b", "2.7");
}

#[test]
fn numpy_arrays_of_times() {
    let body = [1500, i64::MIN, 86_400_000].map(i64::to_le_bytes).concat();
    assert_sample(npy("<m8[ms]", "False", "(3,)", &body), "", "1.5 86400");
    assert_sample(npy("<M8[ms]", "False", "(3,)", &body), "", "86398.5");
    assert_refused(npy("<M8[D]", "False", "(3,)", &body), "", "row 3");
}

#[test]
fn the_calendar_counts_every_day_once() {
    assert_eq!(spell_moment(YEARS.start), "0001-01-01 00:00:00");
    assert_eq!(spell_moment(YEARS.end - SECOND), "9999-12-31 23:59:59");
    // The calendar repeats after 400 years of 146,097 days.
    let dates =
        (1800..2200).flat_map(|y| (1..=12).flat_map(move |m| (1..=31).map(move |d| (y, m, d))));
    let days = dates.filter_map(|(y, m, d)| Some((day_number(y, m, d)?, (y, m, d))));
    let days = Vec::from_iter(days);
    assert_eq!(days.len(), 146_097);
    for (&(day, (y, m, d)), expected) in days.iter().zip(-62_091..) {
        assert_eq!(day, expected);
        assert_eq!(spell_moment(i128::from(day) * DAY), format!("{y}-{m:02}-{d:02} 00:00:00"));
    }
}
