//! A scene as SVG. Lengths on the page are in its own pixels.

use maud::{Markup, html};

use super::page::{INK, Point, path, printable, project, round, significant};
use super::parts::{Arrow, Member, Scene};
use super::{diagrams, supports};

const WIDTH: f64 = 900.0;
const TALLEST: f64 = 520.0;
const MARGIN: f64 = 70.0;
const LEGEND_HEIGHT: f64 = 20.0;
const LEGEND_SPACING: usize = 130;
/// The largest displacement is drawn about this long, so that it stays inside the margin.
const LARGEST_DISPLACEMENT: f64 = 0.5 * MARGIN;
/// With more nodes than this, labels and long arrows would hide the truss.
const CROWDED: usize = 60;
const MOST_LABELLED_MEMBERS: usize = 150;
/// The area of the picture that a member's label needs.
const ROOM_PER_LABEL: f64 = 800.0;
/// How far labels may stand out beside the truss.
const LABEL_OVERHANG: f64 = 40.0;
/// A member's label stands at this share of its length, clear of the middle, where two diagonals cross.
const MEMBER_LABEL_AT: f64 = 0.42;
const MOST_LABELLED_ARROWS: usize = 24;
const LOAD_INK: &str = "#6b3fa0";

/// The truss at rest, fitted to the page.
struct Layout {
    points: Vec<Point>,
    scale: f64,
    height: f64,
}

impl Scene {
    /// A standalone SVG document, which can also stand inside HTML. A space truss is seen from above and to one side.
    pub fn to_svg(&self) -> String {
        let layout = self.layout();
        let (points, magnification) = match &self.displacements {
            Some(displacements) => {
                let (points, factor) = layout.displaced(&displacements.of_nodes);
                (points, displacements.is_to_scale.then_some(factor))
            }
            None => (layout.points.clone(), None),
        };
        let outline = self.members.iter().map(|member| path(&member.ends.map(|end| layout.points[end])));
        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (WIDTH) " " (layout.height.ceil()) } role="img"
                font-family="sans-serif" font-size="13" fill=(INK) stroke-linecap="round"
            {
                title { (printable(&self.title)) }
                rect width="100%" height="100%" fill="white" {}
                @if self.displacements.is_some() { path d=(outline.collect::<String>()) stroke="#d5dae0" fill="none" {} }
                (self.draw_members(&points))
                @if self.diagrams.is_empty() { (self.label_members(&points)) } @else { (diagrams::draw(self, &points)) }
                (self.draw_nodes(&points))
                (self.draw_arrows(&points))
                @if let Some(note) = &self.note { text x="20" y="13" font-size="12" { (printable(note)) } }
                (self.draw_legend(layout.height, magnification))
            }
        }
        .into_string()
    }

    fn layout(&self) -> Layout {
        let projected: Vec<Point> = self.nodes.iter().map(|node| project(&node.at)).collect();
        let [(left, right), (top, bottom)] = extent(&projected);
        let scale = ((WIDTH - 2.0 * MARGIN) / (right - left)).min(TALLEST / (bottom - top));
        let middle = (left + right) / 2.0;
        let points = projected.iter().map(|[x, y]| [WIDTH / 2.0 + (x - middle) * scale, MARGIN + (y - top) * scale]);
        Layout { points: points.collect(), scale, height: (bottom - top) * scale + 2.0 * MARGIN + LEGEND_HEIGHT }
    }

    fn draw_members(&self, points: &[Point]) -> Markup {
        // More members are drawn thinner, and the slightest keeps a fifth of the boldest's width.
        let boldest = (120.0 / (self.members.len() as f64).sqrt()).clamp(1.5, 6.0);
        html! {
            @for member in &self.members {
                @let width = format!("{:.1}", boldest * (0.2 + 0.8 * member.width));
                path d=(path(&member.ends.map(|end| points[end]))) stroke=(member.color) stroke-width=(width) {
                    title { (printable(&member.label)) " (" (printable(&member.tooltip)) ")" }
                }
            }
        }
    }

    /// The labels are in italics, which tells them from the nodes' labels.
    fn label_members(&self, points: &[Point]) -> Markup {
        let [width, height] = extent(points).map(|(least, most)| most - least + LABEL_OVERHANG);
        let has_room = width * height >= ROOM_PER_LABEL * self.members.len() as f64;
        html! {
            @if self.members.len() <= MOST_LABELLED_MEMBERS && has_room {
                g font-size="11" font-style="italic" text-anchor="middle"
                    stroke="white" stroke-width="3.5" stroke-linejoin="round" paint-order="stroke"
                {
                    @for member in &self.members {
                        @let [from, to] = member.ends.map(|end| points[end]);
                        @let [x, y] = [0, 1].map(|axis| from[axis] + MEMBER_LABEL_AT * (to[axis] - from[axis]));
                        text x=(round(x)) y=(round(y + 4.0)) { (printable(&member.label)) }
                    }
                }
            }
        }
    }

    fn draw_nodes(&self, points: &[Point]) -> Markup {
        html! {
            @for (node, &[x, y]) in self.nodes.iter().zip(points) {
                @for support in &node.supports { (supports::draw(support, [x, y])) }
                @if self.nodes.len() <= CROWDED && self.diagrams.is_empty() {
                    circle cx=(round(x)) cy=(round(y)) r="3" fill="white" stroke=(INK) {}
                    text x=(round(x + 6.0)) y=(round(y + 16.0)) font-size="11"
                        stroke="white" stroke-width="3" paint-order="stroke" { (printable(&node.label)) }
                }
            }
        }
    }

    fn draw_arrows(&self, points: &[Point]) -> Markup {
        let largest = self.arrows.iter().map(Arrow::size).fold(0.0, f64::max);
        let is_crowded = points.len() > CROWDED;
        let is_labelled = !is_crowded && self.arrows.len() <= MOST_LABELLED_ARROWS;
        let longest = if is_crowded { 18.0 } else { 42.0 };
        let towards_members = self.towards_members(points);
        html! {
            @for arrow in self.arrows.iter().filter(|arrow| arrow.size() > 0.0) {
                @let size = arrow.size();
                @let direction = project(&arrow.force).map(|part| part / size);
                @let length = (0.4 + 0.6 * size / largest) * longest;
                @let (outline, [x, y]) = arrow_shape(points[arrow.node], direction, length, towards_members[arrow.node]);
                path d=(outline) stroke=(LOAD_INK) stroke-width="1.4" fill="none" {}
                @if is_labelled {
                    text x=(round(x)) y=(round(y + 3.0)) text-anchor="middle" font-size="11" fill=(LOAD_INK)
                        stroke="white" stroke-width="3" paint-order="stroke"
                    { (significant(size, 3)) " " (printable(&self.force_unit)) }
                }
            }
        }
    }

    /// For each node, the sum of the vectors along the members that leave it.
    fn towards_members(&self, points: &[Point]) -> Vec<Point> {
        let mut sums = vec![[0.0; 2]; points.len()];
        for &Member { ends: [a, b], .. } in &self.members {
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
    fn displaced(&self, displacements: &[Vec<f64>]) -> (Vec<Point>, f64) {
        let moves: Vec<Point> =
            displacements.iter().map(|moved| project(moved).map(|part| part * self.scale)).collect();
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

/// An arrow's path and the place of its label. It stands on the side of its node that is away from the members.
fn arrow_shape([x, y]: Point, [dx, dy]: Point, length: f64, towards_members: Point) -> (String, Point) {
    const GAP: f64 = 5.0;
    const HEAD_END: f64 = 12.0;
    const HEAD_HALF_WIDTH: f64 = 3.5;
    let pulls = dx * towards_members[0] + dy * towards_members[1] < 0.0;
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
