//! Copies of a large sample, made so that a lack of memory is an error and not an abort.

use std::sync::OnceLock;

use crate::Error;

/// An empty vector with room for `len` items.
pub(crate) fn reserve<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    let megabytes = len.saturating_mul(size_of::<T>()).div_ceil(1 << 20);
    items.try_reserve_exact(len).map_err(|_| Error::OutOfMemory { megabytes })?;
    Ok(items)
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut all = reserve(items.len())?;
    all.extend(items);
    Ok(all)
}

/// A copy in ascending order.
pub(crate) fn sorted(values: &[f64]) -> Result<Vec<f64>, Error> {
    let mut copy = collect(values.iter().copied())?;
    copy.sort_unstable_by(f64::total_cmp);
    Ok(copy)
}

/// The contents of `cell`, made on first use.
pub(crate) fn kept(
    cell: &OnceLock<Vec<f64>>,
    make: impl FnOnce() -> Result<Vec<f64>, Error>,
) -> Result<&[f64], Error> {
    if let Some(values) = cell.get() {
        return Ok(values);
    }
    let values = make()?;
    Ok(cell.get_or_init(|| values))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn too_large_a_copy_is_an_error() {
        let endless = std::iter::repeat_n(0.5_f64, usize::MAX / 16);
        assert!(matches!(collect(endless), Err(Error::OutOfMemory { .. })));
    }
}
