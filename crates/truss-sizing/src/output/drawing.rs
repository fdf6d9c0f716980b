//! Chooses what a picture of the results shows, as a [`Scene`].

use truss_fem::Forces;
use truss_io::{Direction, listed};
use trussopt_output::scene::{Arrow, Diagram, Displacements, LegendEntry, Member, Node, Scene, Support, SupportKind};

use crate::design::geometry;
use crate::model::Model;
use crate::results::{Analysis, CaseResult, GroupResult, MemberResult, NodeGeometry};

const AXES: [char; 3] = ['x', 'y', 'z'];
const TENSION: LegendEntry = LegendEntry { color: "#1f66b3", label: "tension" };
const COMPRESSION: LegendEntry = LegendEntry { color: "#c8372d", label: "compression" };
const NO_FORCE: LegendEntry = LegendEntry { color: "#aab2bb", label: "no force" };
const NO_CHECK: LegendEntry = LegendEntry { color: "#6b6b6b", label: "no check" };
const STAYS: LegendEntry = LegendEntry { color: "#44505c", label: "stays" };
const REMOVABLE: LegendEntry = LegendEntry { color: "#8fb8d8", label: "removable" };
/// The width of a member that has no size yet.
const PLAIN_WIDTH: f64 = 0.25;
/// A diagram is drawn in so many straight pieces, besides those that end at a load or a peak.
const DIAGRAM_STEPS: u32 = 12;
/// A force below this share of the largest is rounding noise.
const NEGLIGIBLE_FORCE: f64 = 1e-9;

/// Each band's highest utilisation, and its colour.
const UTILIZATION_BANDS: [(f64, LegendEntry); 5] = [
    (0.5, LegendEntry { color: "#8fb8d8", label: "up to 50%" }),
    (0.75, LegendEntry { color: "#2a9d8f", label: "to 75%" }),
    (0.9, LegendEntry { color: "#d9a514", label: "to 90%" }),
    (1.0, LegendEntry { color: "#e8690b", label: "to 100%" }),
    (f64::INFINITY, LegendEntry { color: "#c1121f", label: "over 100%" }),
];

/// What the members' colours show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
    shape: Shape,
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    AtRest,
    Deflected,
    Buckled,
    Moments,
    Shears,
}

impl<'a> Drawing<'a> {
    /// The truss and its supports, with each member's worst utilisation in any case.
    pub fn new(analysis: &'a Analysis) -> Self {
        Self { analysis, case: None, coloring: Coloring::default(), shape: Shape::AtRest }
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
        self.shape = Shape::Deflected;
        self
    }

    /// Shows the case's lowest buckling mode over the outline of the truss, if it has one.
    pub fn buckled(mut self) -> Self {
        self.shape = Shape::Buckled;
        self
    }

    /// Shows the case's bending moments, each on the side of its member that it stretches.
    pub fn with_moments(mut self) -> Self {
        self.shape = Shape::Moments;
        self
    }

    /// Shows the case's shear forces.
    pub fn with_shears(mut self) -> Self {
        self.shape = Shape::Shears;
        self
    }

    /// Whether the case has moments that are worth a diagram: any but those of pinned members under their own weight.
    pub fn has_diagrams(&self) -> bool {
        let mut diagrams = self.case.iter().flat_map(|case| &case.diagrams);
        diagrams.any(|(.., own)| {
            own.end_moments != [[0.0; 2]; 2] || own.line_load != [0.0; 3] || !own.point_loads.is_empty()
        })
    }

    /// Each member's colour, in CSS, and its width from 0 to 1.
    pub fn strokes(&self) -> Vec<(&'static str, f64)> {
        match self.coloring {
            Coloring::Utilization => self.strokes_by_utilization(),
            Coloring::Force => self.strokes_by_force(),
        }
    }

    /// The picture as a standalone SVG document, which can also stand inside HTML.
    pub fn to_svg(&self) -> String {
        self.to_scene().to_svg()
    }

    /// The picture as plain data.
    pub fn to_scene(&self) -> Scene {
        let Analysis { name, units, nodes, members, groups, .. } = self.analysis;
        let up = self.analysis.up;
        let members = members.iter().zip(self.strokes()).map(|(member, (color, width))| {
            let group = &groups[member.group];
            let section = group.section_with_finish().map(|section| format!(", {section}")).unwrap_or_default();
            let tooltip = format!("{}{section}", group.name);
            Member { label: member.id.to_string(), tooltip, ends: member.ends, color, width }
        });
        let members: Vec<Member> = members.collect();
        let unchecked = members.iter().any(|member| member.color == NO_CHECK.color).then_some(NO_CHECK);
        let mut scene = Scene {
            title: name.clone(),
            note: finishes(groups),
            nodes: nodes.iter().map(|node| scene_node(node, up)).collect(),
            members,
            force_unit: units.force.clone(),
            legend: match self.coloring {
                Coloring::Utilization => UTILIZATION_BANDS.iter().map(|&(_, entry)| entry).chain(unchecked).collect(),
                Coloring::Force => vec![TENSION, COMPRESSION, NO_FORCE],
            },
            ..Scene::default()
        };
        let Some(case) = self.case else { return scene };
        let dimension = nodes[0].at.len();
        match self.shape {
            Shape::Deflected => {
                let of_nodes = case.nodes.iter().map(|node| up.upright(&node.displacement)).collect();
                scene.displacements = Some(Displacements { of_nodes, is_to_scale: true });
            }
            Shape::Buckled if !case.buckling_mode.is_empty() => {
                let of_nodes = case.buckling_mode.chunks(dimension).map(|moved| up.upright(moved)).collect();
                scene.displacements = Some(Displacements { of_nodes, is_to_scale: false });
            }
            Shape::Moments | Shape::Shears => {
                let is_moment = matches!(self.shape, Shape::Moments);
                scene.diagrams = diagrams(case, up, dimension, is_moment);
                scene.note =
                    Some(format!("Values are in {}.", if is_moment { units.moment() } else { units.force.clone() }));
                for member in &mut scene.members {
                    (member.color, member.width) = (STAYS.color, PLAIN_WIDTH);
                }
                scene.legend.clear();
            }
            _ => {
                let arrows =
                    case.loads.iter().map(|&(node, force)| Arrow { node, force: up.upright(&force[..dimension]) });
                scene.arrows = arrows.collect();
            }
        }
        scene
    }

    /// A member's results in the cases shown.
    fn results(&self, member: usize) -> impl Iterator<Item = &MemberResult> {
        let cases = self.case.map_or(&self.analysis.cases[..], std::slice::from_ref);
        cases.iter().map(move |case| &case.members[member])
    }

    fn strokes_by_utilization(&self) -> Vec<(&'static str, f64)> {
        let Analysis { members, groups, .. } = self.analysis;
        let largest_area = groups.iter().map(|group| group.area).fold(f64::MIN_POSITIVE, f64::max);
        let strokes = members.iter().enumerate().map(|(index, member)| {
            let worst = self.results(index).filter_map(MemberResult::checked_utilization).reduce(f64::max);
            let band = worst.and_then(|worst| UTILIZATION_BANDS.iter().find(|&&(highest, _)| worst <= highest));
            let color = band.map_or(NO_CHECK.color, |(_, entry)| entry.color);
            (color, (groups[member.group].area / largest_area).sqrt())
        });
        strokes.collect()
    }

    fn strokes_by_force(&self) -> Vec<(&'static str, f64)> {
        let worst_force = |member| {
            let forces = self.results(member).map(|result| result.force);
            forces.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
        };
        let forces: Vec<f64> = (0..self.analysis.members.len()).map(worst_force).collect();
        let largest = forces.iter().map(|force| force.abs()).fold(f64::MIN_POSITIVE, f64::max);
        let strokes = forces.iter().map(|force| {
            let share = force / largest;
            let entry = if share.abs() < NEGLIGIBLE_FORCE {
                NO_FORCE
            } else if share < 0.0 {
                COMPRESSION
            } else {
                TENSION
            };
            (entry.color, share.abs().sqrt())
        });
        strokes.collect()
    }
}

/// The moments or the shears along each member that has any.
fn diagrams(case: &CaseResult, up: Direction, dimension: usize, is_moment: bool) -> Vec<Diagram> {
    let each = case.diagrams.iter().map(|(member, [_, height, width], diagram)| {
        let mut places = Vec::new();
        diagram.for_each_station(|share, forces| places.push((share, forces)));
        let between = (1..DIAGRAM_STEPS).map(|step| f64::from(step) / f64::from(DIAGRAM_STEPS));
        let between = Vec::from_iter(between.filter(|&share| places.iter().all(|&(own, _)| own != share)));
        places.extend(between.into_iter().map(|share| (share, diagram.at(share))));
        // The sort is stable, so the two sides of a point load keep their order.
        places.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let ordinate = |Forces { shears, moments, .. }| {
            let [a, b] = if is_moment { moments.map(|moment| -moment) } else { shears };
            up.upright(&[0, 1, 2].map(|axis| a * height[axis] + b * width[axis])[..dimension])
        };
        Diagram { member: *member, ordinates: places.into_iter().map(|(share, own)| (share, ordinate(own))).collect() }
    });
    each.collect()
}

/// How the tubes are made, if there are any.
fn finishes(groups: &[GroupResult]) -> Option<String> {
    let first = groups.iter().find_map(|group| group.finish)?;
    let others = groups.iter().filter(|group| group.finish.is_some_and(|finish| finish != first));
    Some(match others.clone().find_map(|group| group.finish) {
        None => format!("Tubes are {first}."),
        Some(other) => {
            format!("Tubes are {other} in {}, and otherwise {first}.", listed(others.map(|group| &group.name)))
        }
    })
}

fn scene_node(node: &NodeGeometry, up: Direction) -> Node {
    let dimension = node.at.len();
    let along_axis = |axis: usize| up.upright(&[0, 1, 2].map(|other| f64::from(other == axis))[..dimension]);
    let mut supports = Vec::new();
    if !node.fix.is_empty() {
        let kind = if node.fix.len() == dimension { SupportKind::Pin } else { SupportKind::Roller };
        let only_axis = AXES.iter().position(|&axis| node.fix.chars().eq([axis]));
        let along = along_axis(only_axis.unwrap_or(up.axis));
        supports.push(Support { kind, along, tooltip: format!("held along {}", node.fix) });
    }
    if let Some(normal) = &node.normal {
        let tooltip = format!("held along {normal:?}");
        supports.push(Support { kind: SupportKind::Roller, along: up.upright(normal), tooltip });
    }
    for (axis, _) in node.springs.iter().flatten().enumerate().filter(|&(_, &stiffness)| stiffness > 0.0) {
        let tooltip = format!("spring along {}", AXES[axis]);
        supports.push(Support { kind: SupportKind::Spring, along: along_axis(axis), tooltip });
    }
    Node { label: node.id.to_string(), at: up.upright(&node.at), supports }
}

impl Model {
    /// The truss as drawn, before any search. `None` if every design has its geometry and all its members.
    pub fn start_scene(&self) -> Option<Scene> {
        let (structure, variables) = (self.0.structure(), self.0.variables());
        if variables.count() == self.open_groups().len() {
            return None;
        }
        let (nodes, members) = geometry(&self.0);
        let members = members.iter().map(|member| {
            let group = &structure.groups[member.group];
            let color = if group.is_removable { REMOVABLE.color } else { STAYS.color };
            let (label, tooltip) = (member.id.to_string(), group.name.clone());
            Member { label, tooltip, ends: member.ends, color, width: PLAIN_WIDTH }
        });
        Some(Scene {
            title: self.name().into(),
            nodes: nodes.iter().map(|node| scene_node(node, structure.up)).collect(),
            members: members.collect(),
            legend: if variables.presence.groups.is_empty() { Vec::new() } else { vec![STAYS, REMOVABLE] },
            ..Scene::default()
        })
    }
}
