//! Text as people save, type and paste it.

use super::{SAMPLE, assert_reads, assert_refused, input, options, read};

fn assert_all_read(files: &[&str]) {
    files.iter().for_each(|file| assert_reads(file, "", &SAMPLE));
}

#[test]
fn any_separator_and_line_ending() {
    assert_all_read(&[
        "0.44\r\n0.81\r0.05\n0.93",
        "0.44, 0.81, 0.05, 0.93",
        "0.44,0.81,\n0.05,0.93,\n,,\n",
        "0.44, 0.81,\n0.05, 0.93\n",
        "0.44\t0.81 0.05\n  0.93\n",
        "0.44;0.81\n\n0.05;0.93",
        "0.44|0.81|0.05|0.93",
        "0.44\u{a0}0.81\u{a0}0.05\u{a0}0.93",
        "\"0.44\",\"0.81\"\n\"0.05\",\"0.93\"",
        "sep=;\nname;u\na;0,44\nb;0,81\nc;0,05\nd;0,93",
        "| u |\n|---|\n| 0.44 |\n| 0.81 |\n| 0.05 |\n| 0.93 |",
    ]);
}

#[test]
fn titles_headers_and_comments() {
    assert_all_read(&[
        "\u{feff}Run 7, second batch\n\nValue\n.44\n.81\n\n5e-2\n.93",
        "Run 7, second batch\n0,44\n0,81\n0,05\n0,93",
        "Table 7\n0.44 0.81\n0.05 0.93",
        "Count:  4\n   1  Response\n\nData: Y\n------\n0.44\n0.81\n0.05\n0.93",
        "# seed 3\n0.44 # first\n0.81\n# more\n0.05\n0.93",
        "u\nNA\n0.44\n0.81\n#N/A\n0.05\nnan\n0.93",
        "seed,5\n\nname,u\na,0.44\n\"b,\nb\",0.81\nc,0.05\nd,0.93\nTotal,2.23",
        "name,u\n,(s)\na,0.44\nb,0.81\nc,0.05\nd,0.93",
        "n = 4\n0.44 0.81 0.05\n0.93 NA NA",
        "1 0.44\n2 0.81\n3 0.05\n4 0.93",
        "1) 0.44\n2) 0.81\n3) 0.05\n4) 0.93",
    ]);
}

#[test]
fn what_r_and_python_write_and_print() {
    assert_all_read(&[
        "\"\",\"x\"\n\"1\",0.44\n\"2\",0.81\n\"3\",0.05\n\"4\",0.93",
        "\"x\"\n\"1\" 0,44\n\"2\" 0,81\n\"3\" 0,05\n\"4\" 0,93",
        "> runif(4)\n[1] 0.44 0.81 0.05\n[4] 0.93",
        "Time Series:\nStart = 1\nEnd = 4\n[1] 0.44 0.81 0.05 0.93",
        "     [,1] [,2]\n[1,] 0.44 0.81\n[2,] 0.05 0.93",
        "[[1]]\n[1] 0.44 0.81\n\n[[2]]\n[1] 0.05 0.93",
        "x <- c(0.44, 0.81,\n0.05, 0.93)",
        ",0\n0,0.44\n1,0.81\n2,0.05\n3,0.93",
        "3    0.44\n9    0.81\n4    0.05\n1    0.93\nName: u, dtype: float64",
        "     g  wait s\n0  a b    0.44\n1    c    0.81\n2    d    0.05\n3    e    0.93",
        "array([[0.44, 0.81],\n       [0.05, 0.93]], dtype=float32)",
        "[[0.44]\n [0.81]\n [0.05]\n [0.93]]",
        "[np.float64(0.44), np.float64(0.81), np.float64(0.05), np.float64(0.93)]",
    ]);
    assert_refused("[0.1 0.2 ... 0.8 0.9]", "", "leaves values out");
    assert_refused("  1   2   3\n0.1 0.2 0.3", "", "names of the values");
}

#[test]
fn a_leading_zero_is_a_header_only_above_full_precision() {
    let x = 0.123_456_789_012_345_67;
    assert_reads(format!("0\n{x}\n{x}\n{x}"), "", &[x; 3]);
    assert_reads(format!("0\n{x}\n{x}\n{x}"), "--header no", &[0.0, x, x, x]);
    assert_reads("0\n0.5\n0.25", "", &[0.0, 0.5, 0.25]);
    assert_reads("0\n0.5\n0.25", "--header yes", &[0.5, 0.25]);
    assert_reads("0,1\n0.5,0.25\n0.1,0.2", "--column 1", &[0.25, 0.2]);
}

#[test]
fn spellings_of_a_number() {
    assert_all_read(&["0,44\n0,81\n0,05\n0,93", "0,44;0,81;0,05;0,93", "0,44 0,81\n0,05 0,93"]);
    assert_reads("−1.5\n1.0D+02\n１２", "", &[-1.5, 100.0, 12.0]);
    assert_reads("1,234.5\n17\n20,000.25", "", &[1234.5, 17.0, 20000.25]);
    assert_reads("x\n1.234,5\n17,5", "", &[1234.5, 17.5]);
    assert_reads("1 234,5\n17,5\n2 000", "", &[1234.5, 17.5, 2000.0]);
    assert_reads("162,671,933", "", &[162.0, 671.0, 933.0]);
    assert_reads("4,1,3\n5,1,7", "", &[4.0, 1.0, 3.0, 5.0, 1.0, 7.0]);
}

#[test]
fn a_file_that_reads_two_ways_asks_for_the_mark() {
    assert_refused("12,5\n13,7", "", "--decimal");
    assert_reads("12,5\n13,7", "--decimal comma", &[12.5, 13.7]);
    assert_reads("12,5\n13,7", "--decimal point", &[12.0, 5.0, 13.0, 7.0]);
    assert_refused("1,234\n5,678", "", "--decimal");
    assert_refused("n;x\na;1,234\nb;5,678", "", "--decimal");
    assert_reads("1,234\n5,678", "--decimal point", &[1234.0, 5678.0]);
    assert_reads("1,234\n5,678", "--decimal comma", &[1.234, 5.678]);
}

#[test]
fn a_stray_is_reported_with_its_line() {
    for (file, expected) in [
        ("0.1\n0.2\n0.3x\n0.4", "data, line 3: \"0.3x\""),
        ("0.1x\n0.2\n0.3", "line 1: \"0.1x\""),
        ("0.1\nabc\n0.2\n0.3\n0.4", "line 2: \"abc\""),
        ("Data: 0.1 0.2\n0.3 0.4\n0.5 0.6", "line 1"),
        ("0.1\n0.2\nend", "line 3: \"end\""),
        ("0.1 0.2 abc 0.4", "line 1: \"abc\""),
        ("0.1,abc,0.3\n0.4,0.5,0.6\n0.7,0.8,0.9", "line 1: \"abc\""),
        ("0.1\n0.2\n0,3\n0.4", "line 3: \"0,3\""),
        ("inf\n0.2", "line 1: \"inf\" is not a finite"),
        ("u\n#DIV/0!\n0.2", "line 2"),
        ("u\nabout 0.1\n0.2\n0.3", "line 2"),
        ("name,u\na,abc\nb,0.2\nc,0.3", "line 2: \"abc\""),
        ("name,u\na,0.1\nb,1,5\nc,0.3", "line 3"),
        ("0.1\n\u{1b}[2J", "\\u{1b}[2J"),
        ("[0.1, 0.2", "cut short"),
        ("", "no numbers"),
    ] {
        assert_refused(file, "", expected);
    }
}

#[test]
fn columns_by_name_or_number() {
    let file = "year, Days \n1851,157\n1851,123";
    assert_refused(file, "", "\"year\", \"Days\"");
    assert_refused(file, "--column month", "its columns are");
    assert_reads(file, "--column 2", &[157.0, 123.0]);
    assert_eq!(read(file, "--column days").unwrap().column.as_deref(), Some("Days"));
    assert_reads(b"a,\xe2\xf0\xe5\xec\xff\n5,7\n6,8", "--column время", &[7.0, 8.0]);
}

#[test]
fn notes_count_what_was_skipped() {
    assert!(read("0.1\n0.2\n\n", "").unwrap().notes.is_empty());
    let notes = read("0.1\nNA\n\n0.2\nNA", "").unwrap().notes;
    assert_eq!(notes, ["skipped 1 blank row", "skipped 2 missing values"]);
}

#[test]
fn wide_encodings_with_and_without_a_mark() {
    for text in ["é\n0.44\n0.81\n0.05\n0.93", "\u{feff}0.44\n0.81\n0.05\n0.93"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_reads(Vec::from_iter(text.encode_utf16().flat_map(to_bytes)), "", &SAMPLE);
        }
        for to_bytes in [u32::to_le_bytes, u32::to_be_bytes] {
            let bytes = text.chars().map(u32::from).flat_map(to_bytes);
            assert_reads(Vec::from_iter(bytes), "", &SAMPLE);
        }
    }
}

#[test]
fn integers_are_exact() {
    for file in ["7\n18446744073709551615", "{\"x\": [7, 18446744073709551615]}"] {
        assert_eq!(input(file.as_bytes()).integers(&options("")).unwrap().data, [7, u64::MAX]);
    }
    for file in ["7\n18446744073709551616", "7\n-1", "7\n0.5", "7\n1.5e18"] {
        let error = input(file.as_bytes()).integers(&options("")).unwrap_err();
        assert!(error.to_string().contains("line 2"), "{error}");
    }
}

#[test]
fn lines_are_counted_past_the_head() {
    for (header, line) in [("", "0.125\r\n"), ("", "0.1 0.2\r"), ("g,u\n", "\"a\",0.125\n")] {
        let file = format!("{header}{}{}", line.repeat(300_000), line.replace('1', "x"));
        assert_refused(file, "", &format!("line {}:", 300_001 + header.lines().count()));
    }
}

#[test]
fn a_whole_sample_on_one_line() {
    for separator in [" ", ",", ", ", ";", "\t"] {
        let values = read(vec!["0.125"; 400_000].join(separator), "").unwrap().data;
        assert!(values == vec![0.125; 400_000], "{separator:?}");
    }
}
