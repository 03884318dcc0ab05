//! Adaptive quadrature that cuts a function into pieces, each accurate beside the tail it lies in.

use std::cell::Cell;

use super::layout::{End, lay_out};
use super::piece::{Function, Piece, usable, value_near};
use crate::Error;
use crate::math::quadrature::lobatto;

/// The error that a panel may have, relative to the smaller tail that holds it.
const TOLERANCE: f64 = 2e-14;
/// An error below this share of the whole area shows only far out in a tail. It may be the
/// formula's own rounding, so it is given only [`EXTRA_SPLITS`].
const SLIGHT: f64 = 1e-15;
const EXTRA_SPLITS: u32 = 6;
/// A negative area below this share of the whole is put down to rounding.
const ROUNDING: f64 = 1e-13;
const MAX_PANELS: usize = 20_000;

pub(super) const NOT_FINITE: &str = "has no finite value at";
pub(super) const TOO_ROUGH: &str = "is too rough or too steep to integrate near";
const NEGATIVE: &str = "is negative at";
const NO_AREA: &str = "has no finite area, as its integral keeps growing toward";

/// The pieces in order, and what is left in doubt.
pub(super) struct Survey {
    pub(super) pieces: Vec<Piece>,
    /// The estimated error of the area, and where its largest part is.
    pub(super) error: f64,
    pub(super) roughest: f64,
    /// Places where the function was infinite or not a number, and was counted as 0.
    pub(super) undefined: Vec<f64>,
}

struct Panel {
    piece: Piece,
    error: f64,
    /// The least value that was seen, and where.
    lowest: (f64, f64),
    undefined: Option<f64>,
    extra_splits: u32,
}

impl Panel {
    fn new(f: &Function, from: f64, to: f64, extra_splits: u32) -> Self {
        /// An even split would agree with the whole for any odd function.
        const SPLIT: f64 = 0.4;
        let (top, lowest) = (Cell::new(0.0_f64), Cell::new((f64::INFINITY, from)));
        let undefined = Cell::new(None);
        let watched = |x: f64| {
            let value = value_near(f, x);
            top.set(top.get().max(usable(value)));
            if value < lowest.get().0 {
                lowest.set((value, x));
            }
            if !value.is_finite() {
                undefined.set(Some(x));
            }
            usable(value)
        };
        let (area, cut) = (lobatto(from, to, watched), from + SPLIT * (to - from));
        let error = (lobatto(from, cut, watched) + lobatto(cut, to, watched) - area).abs();
        let piece = Piece { from, to, area, top: top.get(), law: None };
        Self { piece, error, lowest: lowest.get(), undefined: undefined.get(), extra_splits }
    }

    fn middle(&self) -> f64 {
        self.piece.from.midpoint(self.piece.to)
    }

    fn needs_splitting(&self, tail: f64, total: f64) -> bool {
        let Piece { from, to, top, .. } = self.piece;
        let spacing = f64::EPSILON * from.abs().max(to.abs());
        // Rounding the nodes to doubles makes this much error, however short the panel.
        let noise = 2.0 * spacing * (top - usable(self.lowest.0));
        self.error > (TOLERANCE * tail).max(noise)
            && to - from > 8.0 * spacing
            && (self.error > SLIGHT * total || self.extra_splits < EXTRA_SPLITS)
    }
}

/// Of several places, the one that is easiest to check by hand.
pub(super) fn plainest(places: impl Iterator<Item = f64>) -> Option<f64> {
    places.min_by(|a, b| (a.abs() - 1.0).abs().total_cmp(&(b.abs() - 1.0).abs()))
}

/// Integrates `f` between the first and the last of these points, which are in order.
pub(super) fn survey(f: &Function, points: &[f64]) -> Result<Survey, Error> {
    let (ends, spans) = lay_out(f, points);
    let mut panels: Vec<_> =
        spans.into_iter().map(|(from, to)| Panel::new(f, from, to, 0)).collect();
    loop {
        let (count, total) = (panels.len(), panels.iter().map(|panel| panel.piece.area).sum());
        check(&panels, &ends, total)?;
        panels = refine(f, panels, total);
        if panels.len() == count {
            break;
        }
    }
    let sound_ends = ends.iter().filter(|end| end.piece.area > 0.0);
    let errors = (panels.iter().map(|panel| (panel.error, panel.middle())))
        .chain(sound_ends.clone().map(|end| (end.error, end.limit)));
    let mut pieces: Vec<Piece> =
        panels.iter().map(|panel| panel.piece).chain(sound_ends.map(|end| end.piece)).collect();
    pieces.sort_by(|a, b| a.from.total_cmp(&b.from));
    Ok(Survey {
        pieces,
        error: errors.clone().map(|(error, _)| error).sum(),
        roughest: place_of_largest(errors),
        undefined: panels.iter().filter_map(|panel| panel.undefined).collect(),
    })
}

fn place_of_largest(sizes_and_places: impl Iterator<Item = (f64, f64)>) -> f64 {
    sizes_and_places.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, place)| place)
}

fn check(panels: &[Panel], ends: &[End], total: f64) -> Result<(), Error> {
    let largest = |size: fn(&Panel) -> f64| {
        place_of_largest(panels.iter().map(|panel| (size(panel), panel.middle())))
    };
    let negative = panels.iter().filter(|Panel { piece, lowest, .. }| {
        -lowest.0 * (piece.to - piece.from) > ROUNDING * total.min(f64::MAX)
    });
    if let Some(x) = plainest(negative.map(|panel| panel.lowest.1)) {
        return Err(Error::BadDensity { fault: NEGATIVE, x });
    }
    if let Some(end) = ends.iter().find(|end| end.error.is_infinite() && end.size > SLIGHT * total)
    {
        return Err(Error::BadDensity { fault: NO_AREA, x: end.limit });
    }
    if !total.is_finite() {
        return Err(Error::BadDensity { fault: NO_AREA, x: largest(|panel| panel.piece.area) });
    }
    if panels.len() > MAX_PANELS {
        return Err(Error::BadDensity { fault: TOO_ROUGH, x: largest(|panel| panel.error) });
    }
    Ok(())
}

/// Halves each panel that needs it.
fn refine(f: &Function, panels: Vec<Panel>, total: f64) -> Vec<Panel> {
    let running = |sum: &mut f64, panel: &Panel| {
        *sum += panel.piece.area;
        Some(*sum)
    };
    let through: Vec<f64> = panels.iter().scan(0.0, running).collect();
    let onward: Vec<f64> = panels.iter().rev().scan(0.0, running).collect();
    let tails = through.iter().zip(onward.iter().rev()).map(|(below, above)| below.min(*above));
    let mut finer = Vec::with_capacity(panels.len());
    for (panel, tail) in panels.into_iter().zip(tails) {
        if panel.needs_splitting(tail, total) {
            let extra_splits = panel.extra_splits + u32::from(panel.error <= SLIGHT * total);
            let halves = [(panel.piece.from, panel.middle()), (panel.middle(), panel.piece.to)];
            finer.extend(halves.map(|(from, to)| Panel::new(f, from, to, extra_splits)));
        } else {
            finer.push(panel);
        }
    }
    finer
}
