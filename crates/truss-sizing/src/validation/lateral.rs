//! Where a plane truss is held out of its plane, and the length over which each member can buckle that way.
//!
//! Members run on through a node that is not held, and so form a *run* that buckles as one. A member that only meets a
//! run there leans on it, and keeps its own length.

use std::f64::consts::PI;

use foldhash::HashSet;
use truss_fem::Axis;
use truss_fem::out_of_plane::{self, Run, Span};
use truss_io::point::{Point, cross, dot, minus, squared_length, unit};
use truss_io::{Description, LateralRestraints};
use truss_io::{Direction, Part, listed};

use super::geometry::{Frame, Spoke};
use super::validator::{Names, Validator};
use crate::group::Group;
use crate::structure::{Lateral, Member, Support};

/// Besides the pair that runs through a node, others do only if they turn by less than this, as crossed bracing does.
const CROSSING_WITHIN: f64 = 5.0 * PI / 180.0;
/// Points are in line if none is further from it than this share of its length.
const IN_LINE_WITHIN: f64 = 1e-3;
/// The same for a run that has no more than a camber, which is too flat to swing about its ends.
const STRAIGHT_WITHIN: f64 = 0.01;
/// The multiplications that one check of a part may take: about a second.
const MOST_WORK: f64 = 2e9;

impl Validator<'_> {
    /// Whether each node is held out of the plane. `None` if all are.
    pub(super) fn lateral_restraints(&mut self, frame: &Frame, nodes: &Names, up: Direction) -> Option<Vec<bool>> {
        let description = self.description;
        if self.dimension != 2 {
            if description.lateral_restraints.is_some() {
                self.log.fault(self.whole(), "has lateral_restraints, which only a plane truss can have");
            }
            return None;
        }
        let named: Vec<String> = match &description.lateral_restraints {
            None if description.groups.iter().any(|group| group.code.is_some()) => Vec::new(),
            None | Some(LateralRestraints::All) => return None,
            Some(LateralRestraints::Loaded) => loaded_nodes(description),
            Some(list) => list.nodes().unwrap_or_default().iter().map(ToString::to_string).collect(),
        };
        // A support that only holds the truss sideways may stand for a plane of symmetry. A lone strut has no plane,
        // so what holds it one way across holds it the other.
        let is_straight = are_in_line(frame.points.iter(), IN_LINE_WITHIN);
        let holds = |support: &Support| support.acts_along(Axis::ALL[up.axis]) || is_straight && !support.is_none();
        let mut is_held: Vec<bool> = frame.supports.iter().map(holds).collect();
        for name in named {
            if let Some(node) = self.find(nodes, &name, self.whole(), || "lateral_restraints".into()) {
                is_held[node] = true;
            }
        }
        Some(is_held)
    }

    /// Sets the members' lateral lengths too.
    pub(super) fn lateral(
        &mut self,
        frame: &Frame,
        is_held: &[bool],
        groups: &[Group],
        members: &mut [Member],
    ) -> Lateral {
        let mut runs = runs(frame, is_held, groups, members);
        for run in &runs {
            let length = run.members.iter().map(|&member| members[member].length).sum();
            for &member in &run.members {
                members[member].lateral_length = length;
            }
        }
        let is_steady = steady_nodes(is_held.to_vec(), &runs);
        let mut loose: Vec<usize> = (0..is_steady.len()).filter(|&node| !is_steady[node]).collect();
        // A model that says nothing must still open, so its verdict names them instead.
        if let (Some(&first), Some(_)) = (loose.first(), &self.description.lateral_restraints) {
            let names = listed(loose.iter().map(|&node| &self.description.nodes[node].id));
            let cause = "neither a restraint nor a member that runs on between restraints; add to lateral_restraints";
            self.log.fault(self.place(Part::Nodes, first), format!("nothing holds {names} out of the plane: {cause}"));
        }

        let has_stiffness = |&member: &usize| {
            let group = &groups[members[member].group];
            group.lateral_slenderness(group.cross_section(group.least_size())).is_some()
        };
        runs.retain(|run| run.members.len() > 1);
        let is_stiff = |run: &Run| run.members.iter().all(has_stiffness);
        runs.sort_by_key(|run| !is_stiff(run));
        let stiff_runs = &runs[..runs.partition_point(is_stiff)];
        let mut is_fixed = vec![true; is_held.len()];
        stiff_runs.iter().flat_map(inner_nodes).for_each(|&node| is_fixed[node] = !is_steady[node]);
        let unchecked =
            (0..is_held.len()).filter(|&node| is_fixed[node] && is_steady[node] && !is_held[node]).collect();

        let held: Vec<&Point> =
            frame.points.iter().zip(is_held).filter(|&(_, &is_held)| is_held).map(|(point, _)| point).collect();
        let can_roll =
            are_in_line(held.iter().copied(), IN_LINE_WITHIN) && !are_in_line(frame.points.iter(), IN_LINE_WITHIN);
        // The frame's first axis is the line about which the truss could roll.
        let axis = line_through(held.iter().copied()).filter(|_| can_roll).map_or([1.0, 0.0, 0.0], unit);
        let span = |(index, member): (usize, &Member)| {
            let along = unit(minus(frame.points[member.ends[1]], frame.points[member.ends[0]]));
            let is_stiff = !groups[member.group].is_tension_only && has_stiffness(&index);
            Span {
                ends: member.ends,
                length: member.length,
                direction: [dot(axis, along), cross(axis, along)[2]],
                is_stiff,
            }
        };
        let spans: Vec<Span> = members.iter().enumerate().map(span).collect();
        let mut parts = out_of_plane::parts_between_hinges(&spans, stiff_runs, &is_fixed);

        let corners: Vec<usize> =
            stiff_runs.iter().flat_map(|run| corners(run, &frame.points)).filter(|&node| !is_fixed[node]).collect();
        let mut frames = Vec::new();
        if !corners.is_empty() {
            let is_upright = |node: usize| can_roll && is_held[node] && !frame.supports[node].is_none();
            let holds =
                (0..is_held.len()).map(|node| [is_fixed[node], is_upright(node) && held.len() == 1, is_upright(node)]);
            frames = out_of_plane::parts_of_frame(&spans, &holds.collect::<Vec<_>>());
        }
        for part in
            [&mut parts, &mut frames].into_iter().flat_map(|parts| parts.extract_if(.., |part| part.work() > MOST_WORK))
        {
            loose.extend(
                part.strips().iter().flat_map(|strip| members[strip.member].ends).filter(|&node| !is_fixed[node]),
            );
        }
        loose.sort_unstable();
        loose.dedup();
        Lateral { has_free_nodes: is_held.contains(&false), runs, parts, corners, frames, loose, unchecked, can_roll }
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

/// Their names. The self-weight is on every member, and says nothing of purlins or a deck.
fn loaded_nodes(description: &Description) -> Vec<String> {
    let is_load = |force: &[f64]| force.iter().any(|&part| part != 0.0);
    let loads = description.load_cases.iter().flat_map(|case| &case.loads).filter(|load| is_load(&load.force));
    let line_loads =
        || description.load_cases.iter().flat_map(|case| &case.line_loads).filter(|load| is_load(&load.force));
    let members: HashSet<String> =
        line_loads().flat_map(|load| load.members.iter().flatten()).map(ToString::to_string).collect();
    let groups: HashSet<&String> = line_loads().flat_map(|load| load.groups.iter().flatten()).collect();
    let carrying =
        description.members.iter().filter(|own| groups.contains(&own.group) || members.contains(&own.id.to_string()));
    let loaded: HashSet<String> = loads
        .map(|load| &load.node)
        .chain(carrying.flat_map(|member| &member.nodes))
        .map(ToString::to_string)
        .collect();
    description.nodes.iter().map(|node| node.id.to_string()).filter(|name| loaded.contains(name)).collect()
}

/// From the first point to that furthest from it, if there are two.
fn line_through<'a>(mut points: impl Iterator<Item = &'a Point>) -> Option<Point> {
    let &first = points.next()?;
    points.map(|&point| minus(point, first)).max_by(|a, b| squared_length(*a).total_cmp(&squared_length(*b)))
}

/// Whether no point is further from one line than this share of its length.
fn are_in_line<'a>(mut points: impl Iterator<Item = &'a Point> + Clone, share: f64) -> bool {
    let (Some(line), Some(&first)) = (line_through(points.clone()), points.next()) else { return true };
    points.all(|&point| squared_length(cross(minus(point, first), line)).sqrt() <= share * squared_length(line))
}

fn inner_nodes(run: &Run) -> &[usize] {
    &run.nodes[1..run.members.len()]
}

/// For each member and each of its ends, the member that it runs on into.
fn continuations(frame: &Frame, is_held: &[bool], groups: &[Group], members: &[Member]) -> Vec<[Option<usize>; 2]> {
    let mut next = vec![[None; 2]; members.len()];
    for (node, spokes) in frame.spokes().into_iter().enumerate().filter(|&(node, _)| !is_held[node]) {
        let group = |spoke: &Spoke| &groups[members[spoke.member].group];
        let direction = |spoke: &Spoke| {
            let [near, far] = [node, spoke.far_end].map(|node| frame.points[node]);
            libm::atan2(far[1] - near[1], far[0] - near[0])
        };
        // A tie has no stiffness in bending to give.
        let stiff: Vec<&Spoke> = spokes.iter().filter(|spoke| !group(spoke).is_tension_only).collect();
        let mut pairs = Vec::new();
        for (index, &a) in stiff.iter().enumerate() {
            for &b in &stiff[index + 1..] {
                let braces = [a, b].into_iter().filter(|spoke| !group(spoke).is_chord).count();
                pairs.push((braces, ((direction(a) - direction(b)).abs() - PI).abs(), [a.member, b.member]));
            }
        }
        pairs.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let end = |member: usize| usize::from(members[member].ends[1] == node);
        for (rank, &(_, turn, [a, b])) in pairs.iter().enumerate() {
            if (rank == 0 || turn < CROSSING_WITHIN) && next[a][end(a)].is_none() && next[b][end(b)].is_none() {
                next[a][end(a)] = Some(b);
                next[b][end(b)] = Some(a);
            }
        }
    }
    next
}

/// Members that close a ring are in none.
fn runs(frame: &Frame, is_held: &[bool], groups: &[Group], members: &[Member]) -> Vec<Run> {
    let next = continuations(frame, is_held, groups, members);
    let mut is_taken = vec![false; members.len()];
    let mut runs = Vec::new();
    for first in 0..members.len() {
        let Some(end) = next[first].iter().position(Option::is_none).filter(|_| !is_taken[first]) else { continue };
        let mut node = members[first].ends[end];
        let mut run = Run { members: Vec::new(), nodes: vec![node] };
        let mut member = Some(first);
        while let Some(present) = member {
            is_taken[present] = true;
            let far = usize::from(members[present].ends[0] == node);
            node = members[present].ends[far];
            run.members.push(present);
            run.nodes.push(node);
            member = next[present][far];
        }
        runs.push(run);
    }
    runs
}

/// Those that are held, or lie within a run whose ends are steady.
fn steady_nodes(mut is_steady: Vec<bool>, runs: &[Run]) -> Vec<bool> {
    let ends = |run: &Run| [run.nodes[0], run.nodes[run.members.len()]];
    let mut ending_at = vec![Vec::new(); is_steady.len()];
    for run in runs {
        ends(run).into_iter().for_each(|node| ending_at[node].push(run));
    }
    let mut newly: Vec<usize> = (0..is_steady.len()).filter(|&node| is_steady[node]).collect();
    while let Some(node) = newly.pop() {
        for run in &ending_at[node] {
            if ends(run).into_iter().all(|end| is_steady[end]) {
                newly.extend(inner_nodes(run).iter().filter(|&&inner| !std::mem::replace(&mut is_steady[inner], true)));
            }
        }
    }
    is_steady
}
