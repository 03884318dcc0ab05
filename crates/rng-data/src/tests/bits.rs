//! Bits as text.

use super::{assert_refused, assert_sample, input};

#[test]
fn lines_of_any_length_give_the_same_words() {
    let words = Vec::from_iter((0..5000u32).map(|k| k.wrapping_mul(0x9e37_79b9)));
    let bits = String::from_iter(words.iter().map(|word| format!("{word:032b}"))) + "101";
    for (length, gap) in [(1, "\n"), (8, "\r\n"), (25, "\n   "), (1, ","), (1 << 20, "")] {
        let lines = bits.as_bytes().chunks(length).collect::<Vec<_>>().join(gap.as_bytes());
        let (mut stream, mut found) = (input(&lines).bits().unwrap(), vec![0; 6000]);
        let count = stream.read_words(&mut found).unwrap();
        assert!(found[..count].iter().copied().eq(words.iter().map(|&word| u64::from(word))));
        assert_eq!(stream.notes(), ["skipped 3 bits at the end, short of a word"]);
    }
}

#[test]
fn bits_are_never_read_as_decimals() {
    assert_refused("10110100\n00101101\n".repeat(4), "", "--input bits");
    assert_sample("# coin\n01\n1", "--input bits", "0 0.5 0.5");
    assert_refused("0101\n0121\n", "--input bits", "line 2: \"2\" is not a bit");
    assert_refused("\n", "--input bits", "holds no bits");
}
