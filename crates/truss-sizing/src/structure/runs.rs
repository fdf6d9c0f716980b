//! Members run on through a node that is not held out of the plane, and so form a *run* that buckles as one. A member that
//! only meets a run there leans on it, and keeps its own length.

use std::f64::consts::PI;

use truss_fem::out_of_plane::Run;

use super::group::Group;
use super::skeleton::{Skeleton, Spoke};

/// Besides the pair that runs through a node, others do only if they turn by less than this, as crossed bracing does.
const CROSSING_WITHIN: f64 = 5.0 * PI / 180.0;

pub(super) fn inner_nodes(run: &Run) -> &[usize] {
    &run.nodes[1..run.members.len()]
}

/// For each member and each of its ends, the member that it runs on into.
fn continuations(skeleton: Skeleton<'_>, is_held: &[bool], groups: &[Group]) -> Vec<[Option<usize>; 2]> {
    let members = skeleton.members;
    let mut next = vec![[None; 2]; members.len()];
    let (mut stiff, mut pairs) = (Vec::new(), Vec::new());
    for (node, spokes) in skeleton.spokes.iter().enumerate().filter(|&(node, _)| !is_held[node]) {
        let group = |spoke: Spoke| &groups[members[spoke.member].group];
        // A tie has no stiffness in bending to give.
        let without_ties = spokes.iter().filter(|&&spoke| !group(spoke).is_tension_only);
        stiff.clear();
        stiff.extend(without_ties.map(|&spoke| (spoke, skeleton.direction(node, spoke))));
        pairs.clear();
        for (index, &(a, a_direction)) in stiff.iter().enumerate() {
            for &(b, b_direction) in &stiff[index + 1..] {
                let braces = [a, b].into_iter().filter(|&spoke| !group(spoke).is_chord).count();
                pairs.push((braces, ((a_direction - b_direction).abs() - PI).abs(), [a.member, b.member]));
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

/// The runs of more than one member. Members that close a ring are in none.
pub(super) fn runs(skeleton: Skeleton<'_>, is_held: &[bool], groups: &[Group]) -> Vec<Run> {
    let (members, next) = (skeleton.members, continuations(skeleton, is_held, groups));
    let mut is_taken = vec![false; members.len()];
    let mut runs = Vec::new();
    for first in 0..members.len() {
        let end = match next[first] {
            [None, Some(_)] if !is_taken[first] => 0,
            [Some(_), None] if !is_taken[first] => 1,
            _ => continue,
        };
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

/// Whether each node is steady: it is held, or lies within a run whose ends are steady.
pub(super) fn steady_nodes(mut is_steady: Vec<bool>, runs: &[Run]) -> Vec<bool> {
    let ends = |run: &Run| [run.nodes[0], run.nodes[run.members.len()]];
    let mut ending_at = vec![Vec::new(); is_steady.len()];
    for run in runs {
        for node in ends(run) {
            ending_at[node].push(run);
        }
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
