//! Finds a column or a sheet by its name.

use encoding_rs::WINDOWS_1252;

/// The names that match exactly or, failing that, whatever their case and outer spaces.
pub(crate) fn find_name(names: &[String], wanted: &str) -> Vec<usize> {
    let fold =
        |name: &str| name.trim().trim_start_matches('#').replace("\"\"", "\"").to_lowercase();
    let folded = fold(wanted);
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|name| name == wanted, &|name| fold(name) == folded, &|name| {
            other_readings(name).iter().any(|name| fold(name) == folded)
        }];
    let matching = |test: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..names.len()).filter(|&index| test(&names[index])).collect()
    };
    tests.into_iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default()
}

/// What text decoded as Windows-1252 would have been in the other common code pages.
fn other_readings(text: &str) -> Vec<String> {
    use encoding_rs::{
        BIG5, EUC_KR, GBK, MACINTOSH, SHIFT_JIS, UTF_8, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253,
        WINDOWS_1254,
    };
    let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
    if is_lossy || text.is_ascii() {
        return Vec::new();
    }
    let single_byte = [WINDOWS_1250, WINDOWS_1251, WINDOWS_1253, WINDOWS_1254, MACINTOSH];
    let pages = single_byte.into_iter().chain([UTF_8, SHIFT_JIS, GBK, BIG5, EUC_KR]);
    pages.map(|page| page.decode_without_bom_handling(&bytes).0.into_owned()).collect()
}
