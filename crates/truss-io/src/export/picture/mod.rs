//! Writes a picture of a truss as SVG. Lengths on the page are in its own pixels.

mod supports;

use maud::{Markup, html};

use crate::direction::Direction;

const WIDTH: f64 = 900.0;
const TALLEST: f64 = 520.0;
const MARGIN: f64 = 70.0;
const LEGEND_HEIGHT: f64 = 20.0;
const LEGEND_SPACING: usize = 130;
/// The largest displacement is drawn about this long, so that it stays inside the margin.
const LARGEST_DISPLACEMENT: f64 = 0.5 * MARGIN;
/// With more nodes than this, labels and long arrows would hide the truss.
const CROWDED: usize = 60;
const MOST_LABELLED_BARS: usize = 150;
/// The square of the picture that a bar's label needs, and how far labels may stand out beside the truss.
const ROOM_PER_LABEL: f64 = 800.0;
const LABEL_OVERHANG: f64 = 40.0;
/// Off the middle, where two diagonals cross.
const BAR_LABEL_AT: f64 = 0.42;
const MOST_LABELLED_ARROWS: usize = 24;
const INK: &str = "#26303b";
const LOAD_INK: &str = "#6b3fa0";

/// On the page, whose second axis points down.
type Point = [f64; 2];

/// What is to be drawn, in the truss's coordinates. A space truss is seen from above and to one side.
#[derive(Debug)]
pub struct Picture<'a> {
    pub title: &'a str,
    pub up: Direction,
    pub joints: Vec<Joint<'a>>,
    pub bars: Vec<Bar>,
    /// One for each joint. The truss is then drawn displaced, over its outline.
    pub displacements: Option<Vec<&'a [f64]>>,
    /// Whether their size means anything. That of a mode's does not.
    pub is_to_scale: bool,
    pub arrows: Vec<Arrow>,
    pub force_unit: &'a str,
    pub legend: Vec<LegendEntry>,
    /// A line at the top.
    pub note: Option<String>,
}

#[derive(Debug)]
pub struct Joint<'a> {
    pub label: String,
    pub at: &'a [f64],
    /// The letters of the axes along which it is held.
    pub fix: &'a str,
    /// Another direction in which it is held.
    pub normal: Option<&'a [f64]>,
    /// The stiffness of its spring along each axis.
    pub springs: Option<&'a [f64]>,
}

#[derive(Debug)]
pub struct Bar {
    pub label: String,
    /// Shown when it is pointed at.
    pub group: String,
    pub ends: [usize; 2],
    pub color: &'static str,
    /// From 0 to 1.
    pub width: f64,
}

#[derive(Debug)]
pub struct Arrow {
    pub joint: usize,
    pub force: [f64; 3],
}

#[derive(Clone, Copy, Debug)]
pub struct LegendEntry {
    pub color: &'static str,
    pub label: &'static str,
}

/// The truss at rest, fitted to the page.
struct Layout {
    points: Vec<Point>,
    scale: f64,
    height: f64,
}

impl Picture<'_> {
    /// A standalone SVG document, which can also stand inside HTML.
    pub fn to_svg(&self) -> String {
        let layout = self.layout();
        let (points, magnification) = match &self.displacements {
            Some(displacements) => {
                let (points, magnification) = layout.displaced(displacements, self.up);
                (points, Some(magnification))
            }
            None => (layout.points.clone(), None),
        };
        let outline = self.bars.iter().map(|bar| path(&bar.ends.map(|end| layout.points[end])));
        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (WIDTH) " " (layout.height.ceil()) } role="img"
                font-family="sans-serif" font-size="13" fill=(INK) stroke-linecap="round"
            {
                title { (printable(self.title)) }
                rect width="100%" height="100%" fill="white" {}
                @if magnification.is_some() { path d=(outline.collect::<String>()) stroke="#d5dae0" fill="none" {} }
                (self.draw_bars(&points))
                (self.label_bars(&points))
                (self.draw_joints(&points))
                (self.draw_arrows(&points))
                @if let Some(note) = &self.note { text x="20" y="13" font-size="12" { (printable(note)) } }
                (self.draw_legend(layout.height, magnification.filter(|_| self.is_to_scale)))
            }
        }
        .into_string()
    }

    fn layout(&self) -> Layout {
        let projected: Vec<Point> = self.joints.iter().map(|joint| project(joint.at, self.up)).collect();
        let [(left, right), (top, bottom)] = extent(&projected);
        let scale = ((WIDTH - 2.0 * MARGIN) / (right - left)).min(TALLEST / (bottom - top));
        let middle = (left + right) / 2.0;
        let points = projected.iter().map(|[x, y]| [WIDTH / 2.0 + (x - middle) * scale, MARGIN + (y - top) * scale]);
        Layout { points: points.collect(), scale, height: (bottom - top) * scale + 2.0 * MARGIN + LEGEND_HEIGHT }
    }

    fn draw_bars(&self, points: &[Point]) -> Markup {
        // More bars are drawn thinner, and the slightest keeps a fifth of the boldest's width.
        let boldest = (120.0 / (self.bars.len() as f64).sqrt()).clamp(1.5, 6.0);
        html! {
            @for bar in &self.bars {
                @let width = format!("{:.1}", boldest * (0.2 + 0.8 * bar.width));
                path d=(path(&bar.ends.map(|end| points[end]))) stroke=(bar.color) stroke-width=(width) {
                    title { (printable(&bar.label)) " (" (printable(&bar.group)) ")" }
                }
            }
        }
    }

    /// In italics, which tells them from the joints' labels.
    fn label_bars(&self, points: &[Point]) -> Markup {
        let [width, height] = extent(points).map(|(least, most)| most - least + LABEL_OVERHANG);
        let has_room = width * height >= ROOM_PER_LABEL * self.bars.len() as f64;
        html! {
            @if self.bars.len() <= MOST_LABELLED_BARS && has_room {
                g font-size="11" font-style="italic" text-anchor="middle"
                    stroke="white" stroke-width="3.5" stroke-linejoin="round" paint-order="stroke"
                {
                    @for bar in &self.bars {
                        @let [from, to] = bar.ends.map(|end| points[end]);
                        @let [x, y] = [0, 1].map(|axis| from[axis] + BAR_LABEL_AT * (to[axis] - from[axis]));
                        text x=(round(x)) y=(round(y + 4.0)) { (printable(&bar.label)) }
                    }
                }
            }
        }
    }

    fn draw_joints(&self, points: &[Point]) -> Markup {
        html! {
            @for (joint, &[x, y]) in self.joints.iter().zip(points) {
                (supports::draw(joint, [x, y], self.up))
                @if self.joints.len() <= CROWDED {
                    circle cx=(round(x)) cy=(round(y)) r="3" fill="white" stroke=(INK) {}
                    text x=(round(x + 6.0)) y=(round(y + 16.0)) font-size="11"
                        stroke="white" stroke-width="3" paint-order="stroke" { (printable(&joint.label)) }
                }
            }
        }
    }

    fn draw_arrows(&self, points: &[Point]) -> Markup {
        let largest = self.arrows.iter().map(Arrow::size).fold(0.0, f64::max);
        let is_crowded = points.len() > CROWDED;
        let is_labelled = !is_crowded && self.arrows.len() <= MOST_LABELLED_ARROWS;
        let longest = if is_crowded { 18.0 } else { 42.0 };
        let towards_bars = self.towards_bars(points);
        html! {
            @for arrow in self.arrows.iter().filter(|arrow| arrow.size() > 0.0) {
                @let size = arrow.size();
                @let dimension = self.joints[arrow.joint].at.len();
                @let direction = project(&arrow.force[..dimension], self.up).map(|part| part / size);
                @let length = (0.4 + 0.6 * size / largest) * longest;
                @let (outline, [x, y]) = arrow_shape(points[arrow.joint], direction, length, towards_bars[arrow.joint]);
                path d=(outline) stroke=(LOAD_INK) stroke-width="1.4" fill="none" {}
                @if is_labelled {
                    text x=(round(x)) y=(round(y + 3.0)) text-anchor="middle" font-size="11" fill=(LOAD_INK)
                        stroke="white" stroke-width="3" paint-order="stroke"
                    { (significant(size, 3)) " " (self.force_unit) }
                }
            }
        }
    }

    /// For each joint, the sum of the bars that leave it.
    fn towards_bars(&self, points: &[Point]) -> Vec<Point> {
        let mut sums = vec![[0.0; 2]; points.len()];
        for &Bar { ends: [a, b], .. } in &self.bars {
            for (from, to) in [(a, b), (b, a)] {
                sums[from][0] += points[to][0] - points[from][0];
                sums[from][1] += points[to][1] - points[from][1];
            }
        }
        sums
    }

    fn draw_legend(&self, height: f64, magnification: Option<f64>) -> Markup {
        let baseline = round(height - 15.0);
        html! {
            @for (index, entry) in self.legend.iter().enumerate() {
                rect x=(20 + LEGEND_SPACING * index) y=(round(height - 22.0)) width="22" height="6" fill=(entry.color) {}
                text x=(48 + LEGEND_SPACING * index) y=(baseline) { (entry.label) }
            }
            @if let Some(factor) = magnification {
                text x=(WIDTH - 20.0) y=(baseline) text-anchor="end" { "displacements × " (factor) }
            }
        }
    }
}

impl Layout {
    /// The points moved by a round multiple of the displacements, and that multiple.
    fn displaced(&self, displacements: &[&[f64]], up: Direction) -> (Vec<Point>, f64) {
        let moves: Vec<Point> =
            displacements.iter().map(|moved| project(moved, up).map(|part| part * self.scale)).collect();
        let largest = moves.iter().map(|[x, y]| x.hypot(*y)).fold(0.0, f64::max);
        let factor = significant(LARGEST_DISPLACEMENT / largest, 1);
        let factor = if factor.is_finite() { factor } else { 1.0 };
        let points = self.points.iter().zip(moves).map(|([x, y], [dx, dy])| [x + factor * dx, y + factor * dy]);
        (points.collect(), factor)
    }
}

impl Arrow {
    fn size(&self) -> f64 {
        self.force.iter().map(|part| part * part).sum::<f64>().sqrt()
    }
}

/// The least and the greatest coordinate along each axis.
fn extent(points: &[Point]) -> [(f64, f64); 2] {
    [0, 1].map(|axis| {
        let values = points.iter().map(|point| point[axis]);
        (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
    })
}

/// An arrow's path and the place of its label. It stands on the side of its joint that is away from the bars.
fn arrow_shape([x, y]: Point, [dx, dy]: Point, length: f64, towards_bars: Point) -> (String, Point) {
    const GAP: f64 = 5.0;
    const HEAD_END: f64 = 12.0;
    const HEAD_HALF_WIDTH: f64 = 3.5;
    let pulls = dx * towards_bars[0] + dy * towards_bars[1] < 0.0;
    let point = |behind: f64, aside: f64| {
        let behind = if pulls { behind - length - 2.0 * GAP } else { behind };
        [x - behind * dx - aside * dy, y - behind * dy + aside * dx]
    };
    let tip = point(GAP, 0.0);
    let shaft = path(&[point(length + GAP, 0.0), tip]);
    let head = path(&[point(HEAD_END, HEAD_HALF_WIDTH), tip, point(HEAD_END, -HEAD_HALF_WIDTH)]);
    let label = point(if pulls { -3.0 } else { length + 12.0 }, 0.0);
    (shaft + &head, label)
}

/// A space truss is turned by 30° about its vertical, and tilted by 25°.
fn project(vector: &[f64], up: Direction) -> Point {
    match up.upright(vector)[..] {
        [x, y] => [x, -y],
        [x, y, z] => [0.866 * x + 0.5 * y, 0.211 * x - 0.366 * y - 0.906 * z],
        _ => [0.0; 2],
    }
}

/// To a tenth of a pixel.
fn round(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

fn path(points: &[Point]) -> String {
    let steps = points.iter().enumerate().map(|(index, [x, y])| {
        let command = if index == 0 { 'M' } else { 'L' };
        format!("{command}{x:.1} {y:.1}")
    });
    steps.collect()
}

/// XML has no way to write most control characters.
fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}
