//! The symbols of supports.

use maud::{Markup, html};

use super::{INK, Joint, Point, path, project};
use crate::direction::Direction;
use crate::point::AXES;

const DOWN: Point = [0.0, 1.0];
const LEFT: Point = [-1.0, 0.0];
/// Each point's distance to the side of a spring's axis, and along it.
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

/// A filled triangle for a pin, an open one on a line for a support that lets the node slide, and a coil for a spring.
pub(super) fn draw(joint: &Joint<'_>, at: Point, up: Direction) -> Markup {
    let dimension = joint.at.len();
    let holds_sideways = joint.fix == if up.axis == 0 { "y" } else { "x" };
    let sprung = (0..dimension).filter(|&axis| joint.springs.is_some_and(|springs| springs[axis] > 0.0));
    html! {
        @if !joint.fix.is_empty() {
            @let away = if holds_sideways { LEFT } else { DOWN };
            (triangle(at, away, joint.fix.len() == dimension, joint.fix))
        }
        @if let Some(normal) = joint.normal {
            (triangle(at, away_along(normal, up), false, &format!("{normal:?}")))
        }
        @for axis in sprung {
            @let unit: Vec<f64> = (0..dimension).map(|other| f64::from(other == axis)).collect();
            path d=(path(&COIL.map(placed(at, away_along(&unit, up))))) stroke=(INK) fill="none" { title { "spring along " (AXES[axis]) } }
        }
    }
}

fn triangle(at: Point, away: Point, is_pinned: bool, held_along: &str) -> Markup {
    let point = placed(at, away);
    let mut shape = path(&[[0.0, 0.0], [-8.0, 13.0], [8.0, 13.0]].map(&point)) + "Z";
    if !is_pinned {
        shape += &path(&[[-10.0, 17.0], [10.0, 17.0]].map(&point));
    }
    let fill = if is_pinned { INK } else { "white" };
    html! { path d=(shape) stroke=(INK) fill=(fill) { title { "held along " (held_along) } } }
}

/// The unit vector on the page along a direction: downward or, if it is level, to the left.
fn away_along(direction: &[f64], up: Direction) -> Point {
    let [x, y] = project(direction, up);
    let length = x.hypot(y).copysign(if y == 0.0 { -x } else { y });
    if length.is_normal() { [x / length, y / length] } else { DOWN }
}

/// Puts a symbol's points, given to the side of its axis and along it, on the page.
fn placed([x, y]: Point, [dx, dy]: Point) -> impl Fn(Point) -> Point {
    move |[aside, along]| [x + along * dx + aside * dy, y + along * dy - aside * dx]
}
