//! Tables of counts and paired observations.

use super::{input, options};
use crate::Cell;

#[test]
fn counts_with_any_labels_and_margins() {
    for file in [
        "43 57\n45 21",
        "43,57\n45,21",
        "[[43, 57], [45, 21]]",
        "yes,no\n43,57\n45,21",
        "men 43 57\nwomen 45 21",
        ",yes,no,Total\nmen,43,57,100\nwomen,45,21,66\nTotal,88,78,166",
        "   b\na    x  y\n  u 43 57\n  v 45 21",
        "     0  1\n  0 43 57\n  1 45 21",
        "a,0,1\n0,43,57\n1,45,21",
        "a,0,1\nu,43,57\nv,45,21",
        "     [,1] [,2]\n[1,]   43   57\n[2,]   45   21",
    ] {
        let table = input(file.as_bytes()).count_table(&options(""));
        assert_eq!(table.expect(file).data.counts, [[43, 57], [45, 21]], "{file:?}");
    }
}

#[test]
fn counts_keep_their_labels() {
    let table = input(b",yes,no,All\nmen,1,5,6\nwomen,4,2,6").count_table(&options("")).unwrap();
    assert_eq!(table.data.row_labels, ["men", "women"]);
    assert_eq!(table.data.column_labels, ["yes", "no"]);
    assert_eq!(table.notes, ["skipped the totals in column \"All\""]);
}

#[test]
fn what_is_not_a_count_is_refused() {
    for file in ["4 5\n6 -1", "4 5\n6 0.5", "4,5,6\n7,,9", "4 5\n6 7 8\n1 2", "4 5\n6 x"] {
        let error = input(file.as_bytes()).count_table(&options("")).expect_err(file);
        assert!(error.to_string().contains("line 2"), "{error}");
    }
}

#[test]
fn pairs_mix_words_and_numbers() {
    let pair = |word: &str, x| [Cell::Text(word.into()), Cell::Number(x)];
    for columns in [["drug", "dose"], ["1", "2"]] {
        let pairs = input(b"drug,dose\nnone,1\nb,NA\nb,2.5").pairs(&options(""), columns).unwrap();
        assert_eq!(pairs.data.rows, [pair("none", 1.0), pair("b", 2.5)]);
        assert_eq!(pairs.notes, ["skipped 1 row with a missing value"]);
    }
}

#[test]
fn pairs_of_words_with_or_without_a_header() {
    for (file, columns) in [
        ("Survey\nsex,vote\nm,yes\nf,no\nm,no", ["sex", "vote"]),
        ("sex vote\nm yes\nf no\nm no", ["1", "2"]),
        ("m,yes\nf,no\nm,no", ["1", "2"]),
    ] {
        let pairs = input(file.as_bytes()).pairs(&options(""), columns).expect(file).data.rows;
        assert_eq!(pairs.len(), 3, "{file:?}");
        assert_eq!(pairs[0], [Cell::Text("m".into()), Cell::Text("yes".into())]);
    }
}
