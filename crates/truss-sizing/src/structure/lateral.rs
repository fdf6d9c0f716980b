//! Where a plane truss is held out of its plane, and the parts of it that can move that way.

use truss_fem::Axis;
use truss_fem::out_of_plane::{self, Part, Run, Span};
use truss_io::Direction;

use super::group::Group;
use super::runs::{inner_nodes, runs, steady_nodes};
use super::skeleton::{Member, Point, Skeleton, Support, unit};

/// Points are in line if none is further from it than this share of its length.
const IN_LINE_WITHIN: f64 = 1e-3;
/// The share within which a run is straight. It then has no more than a camber, which is too flat to swing about its ends.
const STRAIGHT_WITHIN: f64 = 0.01;
/// The multiplications that one check of a part may take: about a second.
const MOST_WORK: f64 = 2e9;

/// The nodes that are held out of the plane, besides the supports.
#[derive(Clone, Debug)]
pub(crate) struct Restraints {
    /// Whether the model names each node.
    pub is_named: Vec<bool>,
    /// Whether the model says where it is held at all. One that does not must still open.
    pub are_stated: bool,
}

impl Restraints {
    /// Whether each node is held.
    fn held_nodes(&self, skeleton: Skeleton<'_>, groups: &[Group], up: Direction) -> Vec<bool> {
        // A support that only holds the truss sideways may stand for a plane of symmetry. A lone strut has no plane,
        // so what holds it one way across holds it the other.
        let is_straight = are_in_line(skeleton.points.iter(), IN_LINE_WITHIN);
        let holds = |support: &Support| support.acts_along(Axis::ALL[up.axis]) || is_straight && !support.is_none();
        let named = skeleton.supports.iter().zip(&self.is_named);
        let mut is_held: Vec<bool> = named.map(|(support, &is_named)| is_named || holds(support)).collect();
        for member in skeleton.members {
            if groups[member.group].braced_every.is_some_and(|spacing| member.is_closely_braced(spacing)) {
                member.ends.iter().for_each(|&node| is_held[node] = true);
            }
        }
        is_held
    }
}

/// How a plane truss stands out of its plane, where not every node is held.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lateral {
    /// Whether any node is not held.
    pub has_free_nodes: bool,
    /// The runs of more than one member.
    pub runs: Vec<Run>,
    /// The parts that can move between the restraints, with each run as one straight beam.
    pub parts: Vec<Part>,
    /// The nodes at which a run turns a corner. It can then swing about its ends, against the stiffness of the joints.
    pub corners: Vec<usize>,
    /// The truss as a rigid frame, if it has such corners.
    pub frames: Vec<Part>,
    /// The nodes that neither a restraint nor a run steadies.
    pub unsteadied: Vec<usize>,
    /// Those, and the nodes of parts that are too large to check. They are taken as held, and the pass is withheld.
    pub loose: Vec<usize>,
    /// The nodes that only members of unknown stiffness steady. They are taken as held too, and listed as not checked.
    pub unchecked: Vec<usize>,
    /// Whether the truss could roll about its restraints, since they are all in one line and it is not.
    pub can_roll: bool,
}

impl Lateral {
    /// The members must have their own lengths. The parts of an `earlier` shape are used again if they still hold.
    pub(super) fn new(
        skeleton: Skeleton<'_>,
        groups: &[Group],
        restraints: &Restraints,
        up: Direction,
        earlier: Self,
    ) -> Self {
        let Skeleton { points, members, .. } = skeleton;
        let nodes = 0..points.len();
        let is_held = restraints.held_nodes(skeleton, groups, up);
        let mut runs = runs(skeleton, &is_held, groups);
        let is_steady = steady_nodes(is_held.clone(), &runs);
        let unsteadied: Vec<usize> = nodes.clone().filter(|&node| !is_steady[node]).collect();

        let has_radius = |group: &Group| group.lateral_slenderness(group.cross_section(group.least_size())).is_some();
        let can_bend: Vec<bool> = groups.iter().map(|group| !group.is_tension_only && has_radius(group)).collect();
        let is_stiff = |run: &Run| run.members.iter().all(|&member| can_bend[members[member].group]);
        runs.sort_by_key(|run| !is_stiff(run));
        let stiff_runs = &runs[..runs.partition_point(is_stiff)];
        let mut is_fixed = vec![true; points.len()];
        for &node in stiff_runs.iter().flat_map(inner_nodes) {
            is_fixed[node] = !is_steady[node];
        }
        let unchecked = nodes.clone().filter(|&node| is_fixed[node] && is_steady[node] && !is_held[node]).collect();

        let held = nodes.clone().filter(|&node| is_held[node]).map(|node| &points[node]);
        let can_roll = are_in_line(held.clone(), IN_LINE_WITHIN) && !are_in_line(points.iter(), IN_LINE_WITHIN);
        // The frame's first axis is the line about which the truss could roll.
        let axis = line_through(held.clone()).filter(|_| can_roll).map_or(Point::x(), unit);
        let span = |member: &Member| {
            let along = unit(skeleton.vector(member));
            let direction = [axis.dot(&along), axis.cross(&along).z];
            Span { ends: member.ends, length: member.length, direction, is_stiff: can_bend[member.group] }
        };
        let spans = || Vec::from_iter(members.iter().map(span));
        let mut parts = earlier.parts;
        let has_all_parts = !parts.is_empty() && earlier.loose == earlier.unsteadied;
        if has_all_parts && earlier.runs == runs && earlier.unsteadied == unsteadied {
            parts.iter_mut().for_each(|part| part.set_lengths(|member| members[member].length));
        } else {
            parts = out_of_plane::parts_between_hinges(&spans(), stiff_runs, &is_fixed);
        }

        let corners: Vec<usize> =
            stiff_runs.iter().flat_map(|run| corners(run, points)).filter(|&node| !is_fixed[node]).collect();
        let mut frames = Vec::new();
        if !corners.is_empty() {
            let is_upright = |node: usize| can_roll && is_held[node] && !skeleton.supports[node].is_none();
            let has_one_hold = held.count() == 1;
            let holds = nodes.map(|node| [is_fixed[node], is_upright(node) && has_one_hold, is_upright(node)]);
            frames = out_of_plane::parts_of_frame(&spans(), &holds.collect::<Vec<_>>());
        }
        let mut loose = unsteadied.clone();
        for parts in [&mut parts, &mut frames] {
            for part in parts.extract_if(.., |part| part.work() > MOST_WORK) {
                let ends = part.strips().iter().flat_map(|strip| members[strip.member].ends);
                loose.extend(ends.filter(|&node| !is_fixed[node]));
            }
        }
        loose.sort_unstable();
        loose.dedup();
        Self {
            has_free_nodes: is_held.contains(&false),
            runs,
            parts,
            corners,
            frames,
            unsteadied,
            loose,
            unchecked,
            can_roll,
        }
    }

    /// Gives each member of a run the whole run's length to buckle over.
    pub(super) fn set_lengths(&self, members: &mut [Member]) {
        for run in &self.runs {
            let length = run.members.iter().map(|&member| members[member].length).sum();
            for &member in &run.members {
                members[member].lateral_length = length;
            }
        }
    }
}

/// The nodes at which a run turns, unless it is nearly straight as a whole.
fn corners(run: &Run, points: &[Point]) -> Vec<usize> {
    let are_within = |nodes: &[usize], share| are_in_line(nodes.iter().map(|&node| &points[node]), share);
    let is_straight = are_within(&run.nodes, STRAIGHT_WITHIN);
    run.nodes
        .windows(3)
        .filter(|three| !is_straight && !are_within(three, IN_LINE_WITHIN))
        .map(|three| three[1])
        .collect()
}

/// The vector from the first point to that furthest from it, if there are two.
fn line_through<'a>(mut points: impl Iterator<Item = &'a Point>) -> Option<Point> {
    let &first = points.next()?;
    points.map(|point| point - first).max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()))
}

/// Whether no point is further from one line than this share of its length.
fn are_in_line<'a>(mut points: impl Iterator<Item = &'a Point> + Clone, share: f64) -> bool {
    let (Some(line), Some(&first)) = (line_through(points.clone()), points.next()) else { return true };
    points.all(|point| (point - first).cross(&line).norm() <= share * line.norm_squared())
}
