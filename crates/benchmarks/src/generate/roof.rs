use truss_sizing::description::{Description, DisplacementLimit, Load, LoadCase, Support};

use super::parts::{Sizes, add_member, add_node, empty_truss, to_ron};

/// The side of a bay, in m.
const BAY: f64 = 3.0;
/// The distance between the layers, in m.
const DEPTH: f64 = 2.0;
/// The bays between lines of inner columns, as nearly as the roof divides.
const BAYS_PER_SPAN: usize = 12;
/// The bays between columns along an edge.
const BAYS_PER_EDGE_COLUMN: usize = 3;
/// The side in bays of a patch whose members share their groups.
const BAYS_PER_PATCH: usize = 2;
/// The span over the deflection allowed.
const SPAN_OVER_DEFLECTION: f64 = 300.0;

/// A square double-layer roof of `bays` × `bays` bays of 3 m, with `8 bays²` members, under an even load, a
/// one-sided load and uplift.
///
/// Columns stand along the edges, and inside about every 12 bays. Each patch of 2 × 2 bays has three groups.
pub fn roof(bays: usize, sizes: Sizes) -> String {
    to_ron(truss(bays), &sizes.group())
}

pub(super) fn truss(bays: usize) -> Description {
    let roof = Roof { bays: bays.max(1) };
    let span = BAY * roof.bays as f64 / roof.spans() as f64;
    let mut truss = empty_truss(format!("Roof of {0} by {0} bays", roof.bays));
    roof.add_nodes(&mut truss);
    roof.add_members(&mut truss);
    let cases = [roof.case("even", -18.0, -18.0), roof.case("one-sided", -20.7, -9.0), roof.case("uplift", 7.2, 7.2)];
    let deflection = DisplacementLimit::new("z", span / SPAN_OVER_DEFLECTION);
    truss.with_supports(roof.supports()).with_load_cases(cases).with_displacement_limits([deflection])
}

/// Each `(i, j)` of a square grid, `i` counting along x and `j` along y.
fn grid(side: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..side).flat_map(move |i| (0..side).map(move |j| (i, j)))
}

/// The top layer has a node at each corner of a bay, and the bottom layer one under each centre.
struct Roof {
    bays: usize,
}

impl Roof {
    fn top(&self, i: usize, j: usize) -> usize {
        i * (self.bays + 1) + j
    }

    fn bottom(&self, i: usize, j: usize) -> usize {
        (self.bays + 1).pow(2) + i * self.bays + j
    }

    fn spans(&self) -> usize {
        ((self.bays + BAYS_PER_SPAN / 2) / BAYS_PER_SPAN).max(1)
    }

    fn is_edge(&self, line: usize) -> bool {
        line == 0 || line == self.bays
    }

    fn add_nodes(&self, truss: &mut Description) {
        let corner = |line: usize| BAY * line as f64;
        let centre = |line: usize| corner(line) + BAY / 2.0;
        let top = grid(self.bays + 1).map(|(i, j)| [corner(i), corner(j), DEPTH]);
        let bottom = grid(self.bays).map(|(i, j)| [centre(i), centre(j), 0.0]);
        top.chain(bottom).for_each(|at| add_node(truss, at));
    }

    fn add_members(&self, truss: &mut Description) {
        let patch = |line: usize| line.min(self.bays - 1) / BAYS_PER_PATCH;
        for (i, j) in grid(self.bays + 1) {
            let mut add =
                |from, to, layer: &str| add_member(truss, from, to, &format!("{layer} {}-{}", patch(i), patch(j)));
            for (next_i, next_j) in [(i + 1, j), (i, j + 1)] {
                if next_i.max(next_j) <= self.bays {
                    add(self.top(i, j), self.top(next_i, next_j), "top");
                }
                if next_i.max(next_j) < self.bays {
                    add(self.bottom(i, j), self.bottom(next_i, next_j), "bottom");
                }
            }
            if i.max(j) < self.bays {
                for (step_i, step_j) in grid(2) {
                    add(self.bottom(i, j), self.top(i + step_i, j + step_j), "web");
                }
            }
        }
    }

    fn has_column(&self, i: usize, j: usize) -> bool {
        let spans = self.spans();
        let ends_a_span = |line: usize| (0..=spans).any(|span| line == span * self.bays / spans);
        let along_an_edge =
            |across: usize, along: usize| self.is_edge(across) && along.is_multiple_of(BAYS_PER_EDGE_COLUMN);
        (ends_a_span(i) && ends_a_span(j)) || along_an_edge(i, j) || along_an_edge(j, i)
    }

    /// Two corners keep the roof from sliding and turning, and leave it free to spread.
    fn supports(&self) -> Vec<Support> {
        let support = |(i, j)| {
            let fix = match (i, j) {
                (0, 0) => "xyz",
                (_, 0) if i == self.bays => "yz",
                _ => "z",
            };
            Support::new(self.top(i, j), fix)
        };
        grid(self.bays + 1).filter(|&(i, j)| self.has_column(i, j)).map(support).collect()
    }

    /// `near` and `far` are the upward forces in kN on one bay of the half nearer the origin, and of the other.
    fn case(&self, name: &str, near: f64, far: f64) -> LoadCase {
        let tributary = |line: usize| if self.is_edge(line) { 0.5 } else { 1.0 };
        let load = |(i, j)| {
            let per_bay = if 2 * i <= self.bays { near } else { far };
            Load::new(self.top(i, j), [0.0, 0.0, tributary(i) * tributary(j) * per_bay])
        };
        LoadCase::new(name).with_loads(grid(self.bays + 1).map(load))
    }
}
