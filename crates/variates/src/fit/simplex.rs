//! Maximum likelihood for any family, by search.

use super::log_likelihood;
use crate::{Distribution, Error};

/// The parameters under which `values` are most likely, for a family that `member` builds from
/// them. Use it to hold some parameters fixed, or for a family of your own.
///
/// This is the simplex search of Nelder and Mead (1965). It finds the maximum nearest to `start`,
/// to about seven digits.
///
/// ```
/// use variates::{Normal, fit::maximize_likelihood};
///
/// let sd = maximize_likelihood(&[-3.0, 3.0, 3.0], &[1.0], |p| Normal::new(0.0, p[0]))?;
/// assert!((sd[0] - 3.0).abs() < 1e-6);
/// # Ok::<(), variates::Error>(())
/// ```
///
/// # Errors
/// If the values are impossible at `start` and all around it.
pub fn maximize_likelihood<D: Distribution, E>(
    values: &[f64],
    start: &[f64],
    member: impl Fn(&[f64]) -> Result<D, E>,
) -> Result<Vec<f64>, Error> {
    let steps: Vec<f64> = start.iter().map(|x| if *x == 0.0 { 0.1 } else { 0.1 * x }).collect();
    let is_near = |(_, best): &Vertex, (_, other): &Vertex| {
        (0..start.len())
            .all(|i| (other[i] - best[i]).abs() <= 1e-8 * best[i].abs().max(1e-3 * steps[i].abs()))
    };
    let height = |point: &[f64]| member(point).map_or(f64::NAN, |d| log_likelihood(&d, values));
    let best = simplex_search(start, &steps, height, is_near);
    best.map(|(_, point)| point)
        .ok_or_else(|| Error::CannotFit("some values are impossible under it".into()))
}

/// A height, and the point that has it.
type Vertex = (f64, Vec<f64>);

/// The highest point found by a simplex that starts with these `steps` from `start`, and ends when
/// every vertex `is_near` the best. A height that is not finite counts as lowest.
#[doc(hidden)]
pub fn simplex_search(
    start: &[f64],
    steps: &[f64],
    height: impl Fn(&[f64]) -> f64,
    is_near: impl Fn(&Vertex, &Vertex) -> bool,
) -> Option<Vertex> {
    let vertex = |point: Vec<f64>| {
        (Some(height(&point)).filter(|h| h.is_finite()).unwrap_or(f64::NEG_INFINITY), point)
    };
    let moved =
        |axis| (0..start.len()).map(|i| start[i] + f64::from(i == axis) * steps[i]).collect();
    let mut simplex: Vec<_> = (0..=start.len()).map(|axis| vertex(moved(axis))).collect();
    let last = start.len();
    for _ in 0..300 * last {
        simplex.sort_by(|a, b| b.0.total_cmp(&a.0));
        if simplex.iter().all(|other| is_near(&simplex[0], other)) {
            break;
        }
        let centre: Vec<f64> =
            (0..last).map(|i| simplex[..last].iter().map(|v| v.1[i] / last as f64).sum()).collect();
        let along = |factor: f64| vertex(between(&centre, &simplex[last].1, factor));
        let reflected = along(-1.0);
        let candidate = match reflected.0 {
            height if height > simplex[0].0 => {
                std::cmp::max_by(along(-2.0), reflected, |a, b| a.0.total_cmp(&b.0))
            }
            height if height > simplex[last - 1].0 => reflected,
            height => along(if height > simplex[last].0 { -0.5 } else { 0.5 }),
        };
        if candidate.0 > simplex[last].0 {
            simplex[last] = candidate;
        } else {
            for i in 1..=last {
                simplex[i] = vertex(between(&simplex[0].1, &simplex[i].1, 0.5));
            }
        }
    }
    simplex.into_iter().filter(|v| v.0.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0))
}

fn between(from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
}
