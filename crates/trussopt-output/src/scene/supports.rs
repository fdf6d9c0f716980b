//! The symbols of supports.

use maud::{Markup, html};

use super::page::{INK, Point, path, printable, project};
use super::parts::{Support, SupportKind};

const DOWN: Point = [0.0, 1.0];
// A symbol's points are given by their distance to the side of its axis, and along it.
const TRIANGLE: [Point; 3] = [[0.0, 0.0], [-8.0, 13.0], [8.0, 13.0]];
const GROUND: [Point; 2] = [[-10.0, 17.0], [10.0, 17.0]];
const COIL: [Point; 10] = [
    [0.0, 0.0],
    [0.0, 6.0],
    [5.0, 8.0],
    [-5.0, 12.0],
    [5.0, 16.0],
    [-5.0, 20.0],
    [0.0, 22.0],
    [0.0, 27.0],
    [7.0, 27.0],
    [-7.0, 27.0],
];

/// A filled triangle for a pin, an open one on a line for a roller, and a coil for a spring.
pub(super) fn draw(support: &Support, [x, y]: Point) -> Markup {
    let [dx, dy] = away_along(&support.along);
    let place = |[aside, along]: Point| [x + along * dx + aside * dy, y + along * dy - aside * dx];
    let triangle = path(&TRIANGLE.map(place)) + "Z";
    let (shape, fill) = match support.kind {
        SupportKind::Pin => (triangle, INK),
        SupportKind::Roller => (triangle + &path(&GROUND.map(place)), "white"),
        SupportKind::Spring => (path(&COIL.map(place)), "none"),
    };
    html! { path d=(shape) stroke=(INK) fill=(fill) { title { (printable(&support.tooltip)) } } }
}

/// The unit vector on the page along a direction: downward or, if it is level, to the left.
fn away_along(direction: &[f64]) -> Point {
    let [x, y] = project(direction);
    let length = x.hypot(y).copysign(if y == 0.0 { -x } else { y });
    if length.is_normal() { [x / length, y / length] } else { DOWN }
}
