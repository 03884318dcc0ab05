//! The shapes by which a table of frequencies is told from a sample.

/// A longer table is not taken for one of frequencies by its shape alone.
pub(crate) const MOST_CLASSES: usize = 100;

/// Whether the numbers go up and then down, but for a little noise, as frequencies do.
pub(crate) fn has_one_hump(numbers: &[f64]) -> bool {
    let [first, _, .., last] = numbers else { return false };
    let peak = numbers.iter().copied().fold(0.0, f64::max);
    let travel: f64 = numbers.windows(2).map(|two| (two[1] - two[0]).abs()).sum();
    let allowance = if numbers.len() < 8 { 1.0 } else { 1.3 };
    travel <= allowance * (2.0 * peak - first - last) && !numbers.is_sorted()
}

/// Whether these look more like values and their counts than like a series and its index.
pub(crate) fn is_tally(values: &[f64], counts: &[f64]) -> bool {
    let are_counts = counts.iter().all(|&n| n >= 0.0 && n.fract() == 0.0);
    let is_index = values.is_sorted() && values.iter().all(|x| x.fract() == 0.0);
    are_counts && (4..=MOST_CLASSES).contains(&counts.len()) && (!is_index || has_one_hump(counts))
}
