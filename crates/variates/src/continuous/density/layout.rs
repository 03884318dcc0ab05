//! Where a function is first looked at: the ends that follow a power law, and the cuts between.

use libm::{ilogb, log2, scalbn};

use super::piece::{Function, Piece, PowerLaw, height};

/// Quadrature reaches this many octaves toward zero and toward infinity. Farther out, the powers in
/// a formula would start to overflow.
const OCTAVES: i32 = 100;
/// It goes this far if the function is no power yet, as a very wide lognormal is not.
const MORE_OCTAVES: i32 = 300;
/// A finite range starts as this many equal parts.
const EQUAL_PARTS: u32 = 256;
/// The octaves where most densities lie are cut finer, so that a narrow peak is seen.
const COMMON_OCTAVES: std::ops::Range<i32> = -4..14;
const PARTS_OF_AN_OCTAVE: u32 = 16;

/// The end of a stretch, where the function has been found to be a power of the distance.
pub(super) struct End {
    pub(super) piece: Piece,
    /// The point that the end runs to, which may be infinite.
    pub(super) limit: f64,
    /// The height times the distance, which tells whether the end matters.
    pub(super) size: f64,
    /// How far the area may be off. It is infinite if the area is.
    pub(super) error: f64,
}

impl End {
    /// The law from the heights at `origin + reach` and at two more octaves away from `limit`.
    fn measure(f: &Function, limit: f64, origin: f64, reach: f64) -> Self {
        /// Below this power the area gathers too slowly to be told from an infinite one.
        const LEAST_POWER: f64 = 1e-4;
        let (step, sign) = if limit.is_finite() { (2.0, 1.0) } else { (0.5, -1.0) };
        let [near, middle, far] = [1.0, step, step * step].map(|k| height(f, origin + k * reach));
        let [power, next] = [middle / near, far / middle].map(|ratio| 1.0 + sign * log2(ratio));
        let (edge, size) = (origin + reach, near * reach.abs());
        let converges = sign * power > LEAST_POWER && power.is_finite() && next.is_finite();
        let area = if converges { size / power.abs() } else { 0.0 };
        let is_bounded = limit.is_infinite() || power > 1.0 - 1e-9;
        let piece = Piece {
            from: limit.min(edge),
            to: limit.max(edge),
            area,
            top: if is_bounded { near } else { f64::INFINITY },
            law: Some(PowerLaw { origin, reach, power }),
        };
        let error = if converges { area * (next / power - 1.0).abs() } else { f64::INFINITY };
        Self { piece, limit, size, error }
    }

    /// The end at zero or infinity, given its reach after so many octaves.
    fn after_octaves(f: &Function, limit: f64, reach: impl Fn(i32) -> f64) -> Self {
        /// Rounding alone makes less error than this share of the area.
        const EXACT: f64 = 1e-11;
        let [near, far] = [OCTAVES, MORE_OCTAVES].map(|n| Self::measure(f, limit, 0.0, reach(n)));
        if near.error > EXACT * near.piece.area && far.error < near.error { far } else { near }
    }

    /// The end at `limit` of the stretch that runs to `other`, if quadrature cannot serve there.
    fn at(f: &Function, limit: f64, other: f64) -> Option<Self> {
        let (width, inward) = ((other - limit).abs(), (other - limit).signum());
        if limit.is_infinite() {
            let reach = |octaves| -inward * scalbn(other.abs().max(1.0), octaves);
            return Some(Self::after_octaves(f, limit, reach));
        }
        if limit == 0.0 {
            let reach = |octaves: i32| inward * scalbn(width.min(1.0), -octaves);
            return Some(Self::after_octaves(f, 0.0, reach));
        }
        let spacing = f64::EPSILON * limit.abs();
        let [close, farther] =
            [4.0, 1024.0].map(|steps| height(f, limit + inward * steps * spacing));
        let is_pole = width > 1e6 * spacing && farther > 0.0 && close > 1.5 * farther;
        // Nearer than this the doubles are too coarse, and farther the law is no longer exact.
        let reach = scalbn(1.0, ilogb((spacing * width.min(limit.abs())).sqrt()));
        is_pole.then(|| Self::measure(f, limit, limit, inward * reach))
    }
}

/// The ends, and the spans that fill the rest of the range, given its bounds and breaks in order.
pub(super) fn lay_out(f: &Function, points: &[f64]) -> (Vec<End>, Vec<(f64, f64)>) {
    let cuts = cuts(points);
    let (mut ends, mut spans) = (Vec::new(), Vec::new());
    for pair in points.windows(2) {
        let (first, last) = (End::at(f, pair[0], pair[1]), End::at(f, pair[1], pair[0]));
        let mut from = first.as_ref().map_or(pair[0], |end| end.piece.to);
        let stop = last.as_ref().map_or(pair[1], |end| end.piece.from);
        for &to in cuts.iter().filter(|&&cut| cut < stop).chain([&stop]) {
            if to > from {
                spans.push((std::mem::replace(&mut from, to), to));
            }
        }
        ends.extend(first.into_iter().chain(last));
    }
    (ends, spans)
}

/// Octaves out from zero and from the outermost finite points, and equal parts between those.
fn cuts(points: &[f64]) -> Vec<f64> {
    let finite = || points.iter().copied().filter(|point| point.is_finite());
    let (low, high) = (finite().next().unwrap_or(0.0), finite().next_back().unwrap_or(0.0));
    let share = |part: u32, parts: u32| f64::from(part) / f64::from(parts);
    let mut cuts: Vec<f64> =
        (1..EQUAL_PARTS).map(|part| low + share(part, EQUAL_PARTS) * (high - low)).collect();
    for octave in f64::MIN_EXP..f64::MAX_EXP {
        let parts = if COMMON_OCTAVES.contains(&octave) { PARTS_OF_AN_OCTAVE } else { 1 };
        for distance in (0..parts).map(|part| scalbn(1.0 + share(part, parts), octave)) {
            cuts.extend([-distance, distance]);
        }
        // Far from a point, the octaves from zero serve it too.
        let distance = scalbn(1.0, octave);
        cuts.extend((distance < low.abs()).then_some(low - distance));
        cuts.extend((distance < high.abs()).then_some(high + distance));
    }
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.dedup();
    cuts
}
