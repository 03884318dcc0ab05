//! A figure as SVG. It brings its own white ground, so that it reads on light and dark pages.

use ::svg::node::element::{Path, Rectangle, Text, Title};
use ::svg::{Document, Node};

use super::figure::{Figure, Marks, Point, Role};
use crate::input::printable;
use crate::report::wrap;

const WIDTH: f64 = 640.0;
const LINE_HEIGHT: f64 = 17.0;
const INK: &str = "#1f2328";

/// The plotting area, in pixels.
struct Area {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Area {
    fn at(&self, (x, y): Point) -> Point {
        (tenths(self.left + x * self.width), tenths(self.top + y * self.height))
    }
}

fn tenths(x: f64) -> f64 {
    (x * 10.0).round() / 10.0
}

/// Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
fn colour(role: Role) -> &'static str {
    match role {
        Role::Data => "#0072b2",
        Role::Theory => "#d55e00",
        Role::Emphasis => INK,
        Role::Frame => "#8c959f",
    }
}

/// The crate escapes markup, but some characters are not allowed in XML at all.
fn legal(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

fn text((x, y): Point, anchor: &str, content: &str) -> Text {
    Text::new(legal(content)).set("x", x).set("y", y).set("text-anchor", anchor)
}

fn stroke(data: String, colour: &str, width: f64) -> Path {
    Path::new().set("d", data).set("fill", "none").set("stroke", colour).set("stroke-width", width)
}

impl Figure {
    pub(crate) fn to_svg(&self) -> String {
        let (titles, captions) = (wrap(&self.title, 72), wrap(&self.caption, 88));
        let top = 24.0 + LINE_HEIGHT * titles.len() as f64;
        let area = match self.is_square {
            true => Area { left: 120.0, top, width: 430.0, height: 430.0 },
            false => Area { left: 84.0, top, width: 530.0, height: 300.0 },
        };
        let below = area.top + area.height + if self.x.label.is_empty() { 22.0 } else { 64.0 };
        let height = below + LINE_HEIGHT * captions.len() as f64;
        let mut document = Document::new()
            .set("viewBox", (0, 0, WIDTH, height))
            .set("width", WIDTH)
            .set("height", height)
            .set("role", "img")
            .set("font-family", "sans-serif")
            .set("font-size", 12)
            .set("fill", INK)
            .add(Title::new(legal(&self.title)))
            .add(
                Rectangle::new()
                    .set("width", WIDTH)
                    .set("height", height)
                    .set("rx", 6)
                    .set("fill", "#fff"),
            );
        for (lines, first, size) in [(titles, 26.0, 14), (captions, below, 12)] {
            for (row, line) in lines.iter().enumerate() {
                document.append(
                    text((WIDTH / 2.0, first + LINE_HEIGHT * row as f64), "middle", line)
                        .set("font-size", size),
                );
            }
        }
        self.draw_axes(&mut document, &area);
        self.layers.iter().for_each(|(role, marks)| self.draw(&mut document, &area, *role, marks));
        document.to_string() + "\n"
    }

    fn draw_axes(&self, document: &mut Document, area: &Area) {
        let mut grid = String::new();
        for (share, label) in self.x.ticks() {
            let (x, y) = area.at((share, 1.0));
            grid += &format!("M{x} {}V{y}", area.top);
            document.append(text((x, y + 17.0), "middle", &label));
        }
        for (share, label) in self.y.ticks() {
            let (x, y) = area.at((0.0, 1.0 - share));
            grid += &format!("M{x} {y}h{}", area.width);
            document.append(text((x - 7.0, tenths(y + 4.0)), "end", &label));
        }
        if grid.is_empty() {
            return;
        }
        document.append(stroke(grid, "#e4e8ec", 1.0));
        document.append(stroke(
            format!("M{} {}v{}h{}", area.left, area.top, area.height, area.width),
            colour(Role::Frame),
            1.0,
        ));
        document.append(text(area.at((0.5, 1.0 + 38.0 / area.height)), "middle", &self.x.label));
        let (x, y) = area.at((-62.0 / area.width, 0.5));
        document.append(
            text((x, y), "middle", &self.y.label).set("transform", format!("rotate(-90 {x} {y})")),
        );
    }

    fn draw(&self, document: &mut Document, area: &Area, role: Role, marks: &Marks) {
        let at = |point: Point| area.at(self.place(point));
        match marks {
            Marks::Bars(width, bars) => {
                let bar = |&(x, height): &Point| {
                    let ((left, base), (right, top)) =
                        (at((x - width / 2.0, 0.0)), at((x + width / 2.0, height)));
                    format!("M{left} {base}V{top}H{right}V{base}z")
                };
                let outline = stroke(bars.iter().map(bar).collect(), colour(role), 0.8);
                document.append(outline.set("fill", colour(role)).set("fill-opacity", 0.45));
            }
            Marks::Line(points) => {
                let places: Vec<_> = points
                    .iter()
                    .map(|&point| at(point))
                    .map(|(x, y)| format!("{x} {y}"))
                    .collect();
                let width = match role {
                    Role::Frame => 1.0,
                    Role::Emphasis => 3.0,
                    _ => 1.8,
                };
                document.append(stroke(format!("M{}", places.join(" ")), colour(role), width));
            }
            Marks::Dots(points) => {
                let dots =
                    points.iter().map(|&point| at(point)).map(|(x, y)| format!("M{x} {y}h0"));
                let size = if points.len() > 600 { 2.0 } else { 5.0 };
                document.append(
                    stroke(dots.collect(), colour(role), size).set("stroke-linecap", "round"),
                );
            }
            Marks::Label(point, label) => {
                let (x, y) = at(*point);
                let place = (tenths(x + 6.0), tenths(y + 4.0));
                document.append(text(place, "start", label).set("font-weight", "bold"));
            }
        }
    }
}
