//! What a picture holds, apart from how it is drawn.

use super::axis::Axis;

pub(super) type Point = (f64, f64);

pub(crate) struct Figure {
    pub(super) title: String,
    /// What the marks mean.
    pub(super) caption: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) is_square: bool,
    pub(super) layers: Vec<(Role, Marks)>,
}

/// What marks stand for, which sets their colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Data,
    Theory,
    Emphasis,
    Frame,
}

pub(super) enum Marks {
    /// Bars of this width, up from zero, at each centre and height.
    Bars(f64, Vec<Point>),
    Line(Vec<Point>),
    Dots(Vec<Point>),
    Label(Point, String),
}

impl Figure {
    /// A point as shares of the width and the height, from the top left.
    pub(super) fn place(&self, (x, y): Point) -> Point {
        (self.x.share(x), 1.0 - self.y.share(y))
    }
}
