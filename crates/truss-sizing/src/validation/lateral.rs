//! The length over which each member of a plane truss can buckle out of its plane.
//!
//! Members run on through a node that is not held, and so form a *run* that buckles as one. A member that only meets a
//! run there leans on it, and keeps its own length.

use std::f64::consts::PI;

use truss_fem::Axis;
use truss_io::internal::{Direction, Part, listed};

use super::geometry::{Frame, Spoke};
use super::validator::{Names, Validator};
use crate::group::Group;
use crate::structure::{Member, Run};

/// Besides the pair that runs through a node, others do only if they turn by less than this, as crossed bracing does.
const CROSSING_WITHIN: f64 = 5.0 * PI / 180.0;
/// The sine of the angle up to which restraints are in line.
const IN_LINE_WITHIN: f64 = 1e-3;

impl Validator<'_> {
    /// Whether each node is held out of the plane. `None` if all are. A bearing is, but not a support that only
    /// holds the truss sideways in its plane.
    pub(super) fn lateral_restraints(&mut self, frame: &Frame, nodes: &Names, up: Direction) -> Option<Vec<bool>> {
        let restraints = self.description.lateral_restraints.as_ref()?;
        if self.dimension != 2 {
            self.log.fault(self.whole(), "has lateral_restraints, which only a plane truss can have");
            return None;
        }
        let mut is_held: Vec<bool> =
            frame.supports.iter().map(|support| support.acts_along(Axis::ALL[up.axis])).collect();
        for id in restraints {
            if let Some(node) = self.find(nodes, &id.to_string(), self.whole(), || "lateral_restraints".into()) {
                is_held[node] = true;
            }
        }
        let held: Vec<_> =
            frame.points.iter().zip(&is_held).filter(|&(_, &is_held)| is_held).map(|(point, _)| point).collect();
        let direction = |point: &&[f64; 3]| libm::atan2(point[1] - held[0][1], point[0] - held[0][0]);
        let is_in_line = |point| libm::sin(direction(point) - direction(&held[1])).abs() < IN_LINE_WITHIN;
        if frame.is_placed && held.iter().skip(2).all(is_in_line) {
            let cause = "has all its lateral restraints in one line, about which it would roll over; the results hold only if \
                         its bearings keep it upright";
            self.log.warn(self.whole(), cause);
        }
        Some(is_held)
    }

    /// Sets the members' lateral lengths, and returns the runs of more than one member.
    pub(super) fn lateral_runs(
        &mut self,
        frame: &Frame,
        is_held: Vec<bool>,
        groups: &[Group],
        members: &mut [Member],
    ) -> Vec<Run> {
        let mut runs = runs(frame, &is_held, groups, members);
        for run in &runs {
            let length = run.members.iter().map(|&member| members[member].length).sum();
            for &member in &run.members {
                members[member].lateral_length = length;
            }
        }
        let is_steady = steady_nodes(is_held, &runs);
        let loose: Vec<usize> = (0..is_steady.len()).filter(|&node| !is_steady[node]).collect();
        if let Some(&first) = loose.first() {
            let names = listed(loose.iter().map(|&node| &self.description.nodes[node].id));
            let cause = "neither a restraint nor a member that runs on between restraints; add to lateral_restraints";
            self.log.fault(self.place(Part::Nodes, first), format!("nothing holds {names} out of the plane: {cause}"));
        }
        let mut ending_at = vec![Vec::new(); is_steady.len()];
        for run in &runs {
            ending_at[run.ends[0]].push(run.members[0]);
            ending_at[run.ends[1]].extend(run.members.last());
        }
        runs.retain(|run| run.members.len() > 1);
        for (node, leaning) in runs.iter_mut().flat_map(|run| &mut run.inner_nodes) {
            leaning.clone_from(&ending_at[*node]);
        }
        runs
    }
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
        let start = members[first].ends[end];
        let mut run = Run { members: Vec::new(), inner_nodes: Vec::new(), ends: [start; 2] };
        let mut member = Some(first);
        while let Some(present) = member {
            is_taken[present] = true;
            run.members.push(present);
            let far = usize::from(members[present].ends[0] == run.ends[1]);
            run.ends[1] = members[present].ends[far];
            member = next[present][far];
            run.inner_nodes.extend(member.map(|_| (run.ends[1], Vec::new())));
        }
        runs.push(run);
    }
    runs
}

/// Those that are held, or lie within a run whose ends are steady.
fn steady_nodes(mut is_steady: Vec<bool>, runs: &[Run]) -> Vec<bool> {
    let mut ending_at = vec![Vec::new(); is_steady.len()];
    for run in runs {
        run.ends.iter().for_each(|&node| ending_at[node].push(run));
    }
    let mut newly: Vec<usize> = (0..is_steady.len()).filter(|&node| is_steady[node]).collect();
    while let Some(node) = newly.pop() {
        for run in &ending_at[node] {
            if run.ends.iter().all(|&end| is_steady[end]) {
                newly.extend(
                    run.inner_nodes
                        .iter()
                        .map(|&(inner, _)| inner)
                        .filter(|&inner| !std::mem::replace(&mut is_steady[inner], true)),
                );
            }
        }
    }
    is_steady
}
