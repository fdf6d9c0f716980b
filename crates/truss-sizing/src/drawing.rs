use maud::{Markup, html};

use crate::{Analysis, CaseResult};

const WIDTH: f64 = 900.0;
const TALLEST: f64 = 520.0;
const MARGIN: f64 = 70.0;
/// With more nodes than this, labels and load arrows would hide the truss.
const CROWDED: usize = 60;
const INK: &str = "#26303b";
const IDLE: &str = "#aab2bb";
const UTILIZATION: [(f64, &str, &str); 5] = [
    (0.5, "#8fb8d8", "up to 50%"),
    (0.75, "#2a9d8f", "to 75%"),
    (0.9, "#d9a514", "to 90%"),
    (1.0, "#e8690b", "to 100%"),
    (f64::INFINITY, "#c1121f", "over 100%"),
];
const FORCE: [(&str, &str); 3] = [("#1f66b3", "tension"), ("#c8372d", "compression"), (IDLE, "no force")];

type Point = [f64; 2];

/// What the members' colours show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coloring {
    /// The utilisation, in bands. Widths follow the areas.
    #[default]
    Utilization,
    /// Tension or compression. Widths follow the forces.
    Force,
}

/// A picture of an analysed truss. A space truss is seen from above and to one side.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Drawing<'a> {
    analysis: &'a Analysis,
    case: Option<&'a CaseResult>,
    coloring: Coloring,
    deflected: bool,
}

impl<'a> Drawing<'a> {
    /// The truss and its supports, with each member's worst utilisation in any case.
    pub fn new(analysis: &'a Analysis) -> Self {
        Self { analysis, case: None, coloring: Coloring::default(), deflected: false }
    }

    /// Shows the results and loads of the case at this index.
    pub fn with_case(mut self, case: usize) -> Self {
        self.case = self.analysis.cases.get(case);
        self
    }

    /// Sets what the colours show.
    pub fn with_coloring(mut self, coloring: Coloring) -> Self {
        self.coloring = coloring;
        self
    }

    /// Shows the case's deflected shape, magnified, over the outline of the truss.
    pub fn deflected(mut self) -> Self {
        self.deflected = true;
        self
    }

    /// Each member's colour, in CSS, and its width from 0 to 1.
    pub fn strokes(&self) -> Vec<(&'static str, f64)> {
        let Analysis { members, groups, cases, .. } = self.analysis;
        let cases = self.case.map_or(&cases[..], std::slice::from_ref);
        let results = |member: usize| cases.iter().map(move |case| &case.members[member]);
        let force = |member| {
            results(member).map(|result| result.force).max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
        };
        let largest_force = (0..members.len()).map(|member| force(member).abs()).fold(f64::MIN_POSITIVE, f64::max);
        let largest_area = groups.iter().map(|group| group.area).fold(f64::MIN_POSITIVE, f64::max);
        let stroke = |member: usize| match self.coloring {
            Coloring::Force => {
                let share = force(member) / largest_force;
                (FORCE[if share.abs() < 1e-9 { 2 } else { usize::from(share < 0.0) }].0, share.abs().sqrt())
            }
            Coloring::Utilization => {
                let worst = results(member).map(|result| result.utilization).fold(0.0, f64::max);
                let band = UTILIZATION.iter().find(|band| worst <= band.0).map_or(IDLE, |band| band.1);
                (band, (groups[members[member].group].area / largest_area).sqrt())
            }
        };
        (0..members.len()).map(stroke).collect()
    }

    /// The picture as a standalone SVG document, which can also stand inside HTML.
    pub fn to_svg(&self) -> String {
        let Analysis { nodes, members, groups, name, .. } = self.analysis;
        let flat: Vec<Point> = nodes.iter().map(|node| project(&node.at)).collect();
        let range = |axis: usize| {
            flat.iter().fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point[axis]), high.max(point[axis])))
        };
        let ((left, right), (top, bottom)) = (range(0), range(1));
        let scale = ((WIDTH - 2.0 * MARGIN) / (right - left)).min(TALLEST / (bottom - top));
        let height = (bottom - top) * scale + 2.0 * MARGIN + 20.0;
        let rest: Vec<Point> = flat
            .iter()
            .map(|[x, y]| [WIDTH / 2.0 + (x - (left + right) / 2.0) * scale, MARGIN + (y - top) * scale])
            .collect();
        let (points, magnification) = self.displaced(&rest, scale);
        let boldest = (120.0 / (members.len() as f64).sqrt()).clamp(1.5, 6.0);
        let legend = match self.coloring {
            Coloring::Utilization => UTILIZATION.map(|band| (band.1, band.2)).to_vec(),
            Coloring::Force => FORCE.to_vec(),
        };
        let outline = members.iter().map(|member| path(&member.ends.map(|end| rest[end])));
        html! {
            svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (WIDTH) " " (height.ceil()) } role="img" font-family="sans-serif" font-size="13" fill=(INK) stroke-linecap="round" {
                title { (printable(name)) }
                rect width="100%" height="100%" fill="white" {}
                @if magnification.is_some() { path d=(outline.collect::<String>()) stroke="#d5dae0" fill="none" {} }
                @for (member, (color, width)) in members.iter().zip(self.strokes()) {
                    path d=(path(&member.ends.map(|end| points[end]))) stroke=(color) stroke-width=(format!("{:.1}", boldest * (0.2 + 0.8 * width))) {
                        title { (printable(&format!("{} ({})", member.id, groups[member.group].name))) }
                    }
                }
                @for (node, &[x, y]) in nodes.iter().zip(&points) {
                    @if !node.fix.is_empty() { (support([x, y], node.fix.len() == node.at.len(), &node.fix)) }
                    @if nodes.len() <= CROWDED {
                        circle cx=(round(x)) cy=(round(y)) r="3" fill="white" stroke=(INK) {}
                        text x=(round(x + 6.0)) y=(round(y + 16.0)) font-size="11" stroke="white" stroke-width="3" paint-order="stroke" { (printable(&node.id.to_string())) }
                    }
                }
                @if let (Some(case), false) = (self.case, self.deflected) { (self.loads(case, &points)) }
                @for (index, (color, label)) in legend.iter().enumerate() {
                    rect x=(20 + 130 * index) y=(round(height - 22.0)) width="22" height="6" fill=(color) {}
                    text x=(48 + 130 * index) y=(round(height - 15.0)) { (label) }
                }
                @if let Some(factor) = magnification {
                    text x=(WIDTH - 20.0) y=(round(height - 15.0)) text-anchor="end" { "displacements × " (factor) }
                }
            }
        }
        .into_string()
    }

    /// The points moved by a round multiple of the displacements, and that multiple.
    fn displaced(&self, rest: &[Point], scale: f64) -> (Vec<Point>, Option<f64>) {
        let Some(case) = self.case.filter(|_| self.deflected) else { return (rest.to_vec(), None) };
        let moves: Vec<Point> =
            case.nodes.iter().map(|node| project(&node.displacement).map(|part| part * scale)).collect();
        let largest = moves.iter().map(|[x, y]| x.hypot(*y)).fold(0.0, f64::max);
        let factor = format!("{:.0e}", 0.5 * MARGIN / largest)
            .parse()
            .ok()
            .filter(|factor: &f64| factor.is_finite())
            .unwrap_or(1.0);
        (
            rest.iter().zip(moves).map(|(point, [x, y])| [point[0] + factor * x, point[1] + factor * y]).collect(),
            Some(factor),
        )
    }

    fn loads(&self, case: &CaseResult, points: &[Point]) -> Markup {
        let size = |force: &[f64; 3]| force.iter().map(|part| part * part).sum::<f64>().sqrt();
        let largest = case.loads.iter().map(|(_, force)| size(force)).fold(0.0, f64::max);
        let (dimension, crowded) = (self.analysis.nodes[0].at.len(), points.len() > CROWDED);
        // Where each node's members lie, so that its arrow can stand on the other side.
        let mut inward = vec![[0.0; 2]; points.len()];
        for [from, to] in
            self.analysis.members.iter().flat_map(|member| [member.ends, [member.ends[1], member.ends[0]]])
        {
            (0..2).for_each(|axis| inward[from][axis] += points[to][axis] - points[from][axis]);
        }
        let arrows = case.loads.iter().filter(|(_, force)| size(force) > 0.0).map(|(node, force)| {
            let length = (0.4 + 0.6 * size(force) / largest) * if crowded { 18.0 } else { 42.0 };
            let [dx, dy] = project(&force[..dimension]).map(|part| part / size(force));
            let pulls = dx * inward[*node][0] + dy * inward[*node][1] < 0.0;
            let back = |along: f64, aside: f64| {
                let along = if pulls { along - length - 10.0 } else { along };
                [points[*node][0] - along * dx - aside * dy, points[*node][1] - along * dy + aside * dx]
            };
            let (tip, label) = (back(5.0, 0.0), back(if pulls { -3.0 } else { length + 12.0 }, 0.0));
            (
                path(&[back(length + 5.0, 0.0), tip]) + &path(&[back(12.0, 3.5), tip, back(12.0, -3.5)]),
                label,
                size(force),
            )
        });
        html! {
            @for (arrow, [x, y], size) in arrows {
                path d=(arrow) stroke="#6b3fa0" stroke-width="1.4" fill="none" {}
                @if !crowded && case.loads.len() <= 24 {
                    text x=(round(x)) y=(round(y + 3.0)) text-anchor="middle" font-size="11" fill="#6b3fa0" stroke="white" stroke-width="3" paint-order="stroke" {
                        (format!("{size:.2e}").parse().unwrap_or(size)) " " (self.analysis.units.force)
                    }
                }
            }
        }
    }
}

/// To the page, whose second axis points down.
fn project(vector: &[f64]) -> Point {
    match *vector {
        [x, y] => [x, -y],
        [x, y, z] => [0.866 * x + 0.5 * y, 0.211 * x - 0.366 * y - 0.906 * z],
        _ => [0.0; 2],
    }
}

fn round(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

fn path(points: &[Point]) -> String {
    points
        .iter()
        .enumerate()
        .map(|(index, [x, y])| format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' }))
        .collect()
}

/// XML has no way to write most control characters.
fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

/// A filled triangle for a pin, and an open one on a line for a support that lets the node slide.
fn support([x, y]: Point, pinned: bool, fix: &str) -> Markup {
    let at = |aside: f64, away: f64| if fix == "x" { [x - away, y + aside] } else { [x + aside, y + away] };
    let mut shape = path(&[at(0.0, 0.0), at(-8.0, 13.0), at(8.0, 13.0)]) + "Z";
    if !pinned {
        shape += &path(&[at(-10.0, 17.0), at(10.0, 17.0)]);
    }
    html! { path d=(shape) stroke=(INK) fill=(if pinned { INK } else { "white" }) { title { "held along " (fix) } } }
}
