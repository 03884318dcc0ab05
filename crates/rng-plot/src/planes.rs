//! Finds parallel planes on which triples lie.
//!
//! Points of the unit cube lie on the planes h·u = c + k, for whole k, exactly when the mean of
//! exp(2πi h·u) has modulus 1. This is the spectral test of Coveyou and MacPherson (1967), with the
//! mean taken over data.

use std::f64::consts::TAU;

/// Planes with a larger coefficient are too close together to see.
const REACH: i32 = 30;
/// With fewer points, some normal among so many could fit by chance.
const FEWEST_POINTS: usize = 50;
const MOST_POINTS: usize = 128;
/// How far the modulus must exceed what independent coordinates of the same distributions give.
const CLEAR_EXCESS: f64 = 0.8;

type Complex = (f64, f64);

fn times(a: Complex, b: Complex) -> Complex {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

fn modulus_of_mean(terms: impl ExactSizeIterator<Item = Complex>) -> f64 {
    let count = terms.len() as f64;
    let sum = terms.fold((0.0, 0.0), |sum, term| (sum.0 + term.0, sum.1 + term.1));
    (sum.0 * sum.0 + sum.1 * sum.1).sqrt() / count
}

/// exp(2πi h u) for one coordinate u of each point.
struct Wave {
    h: i32,
    terms: Vec<Complex>,
    modulus: f64,
}

/// The normal of the most widely spaced planes that hold the points, if any clearly do.
pub(crate) fn find_normal(points: &[[f64; 3]]) -> Option<[i32; 3]> {
    if points.len() < FEWEST_POINTS {
        return None;
    }
    let sample =
        points.iter().step_by(points.len().div_ceil(MOST_POINTS).min(points.len() / FEWEST_POINTS));
    let [xs, ys, zs] = [0, 1, 2].map(|axis| {
        let wave = |h: i32| {
            let angles = sample.clone().map(|point| TAU * f64::from(h) * point[axis]);
            let terms: Vec<_> = angles.map(|angle| (angle.cos(), angle.sin())).collect();
            Wave { h, modulus: modulus_of_mean(terms.iter().copied()), terms }
        };
        Vec::from_iter((-REACH..=REACH).map(wave))
    });
    let mut normals = Vec::new();
    for (x, y) in xs.iter().filter(|x| x.h >= 0).flat_map(|x| ys.iter().map(move |y| (x, y))) {
        let both: Vec<_> = x.terms.iter().zip(&y.terms).map(|(&a, &b)| times(a, b)).collect();
        // A normal and its negative give the same planes.
        for z in zs.iter().filter(|z| [x.h, y.h, z.h] > [0; 3]) {
            let joint = modulus_of_mean(both.iter().zip(&z.terms).map(|(&a, &b)| times(a, b)));
            if joint - x.modulus * y.modulus * z.modulus > CLEAR_EXCESS {
                normals.push([x.h, y.h, z.h]);
            }
        }
    }
    normals.into_iter().min_by_key(|normal| normal.iter().map(|h| h * h).sum::<i32>())
}

/// A normal as a formula, such as "9x − 6y + z".
pub(crate) fn formula(normal: [i32; 3]) -> String {
    let mut text = String::new();
    for (h, name) in normal.into_iter().zip(['x', 'y', 'z']).filter(|&(h, _)| h != 0) {
        text.extend((!text.is_empty()).then_some(if h < 0 { " − " } else { " + " }));
        text.extend((h.abs() > 1).then(|| h.abs().to_string()));
        text.push(name);
    }
    text
}
