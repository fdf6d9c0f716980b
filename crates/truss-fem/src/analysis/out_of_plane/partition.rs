//! The degrees of freedom of a truss out of its plane, and the parts that they fall into.

use super::part::Part;
use super::strip::Strip;
use crate::linear::Skyline;

/// Members that run on through their nodes, and so bend as one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The members, from one end to the other.
    pub members: Vec<usize>,
    /// The nodes in the same order, of which there is one more.
    pub nodes: Vec<usize>,
}

/// A member, by its nodes and the vector from the first to the second.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The indices of its nodes.
    pub ends: [usize; 2],
    /// Its length.
    pub length: f64,
    /// The cosine and the sine of its direction.
    pub direction: [f64; 2],
    /// Whether it has any stiffness in bending.
    pub is_stiff: bool,
}

/// The parts of a truss in which each run is one straight beam with hinged ends, and every other member is hinged. Each
/// node that is not held must lie inside a run.
pub fn parts_between_hinges(members: &[Span], runs: &[Run], is_held: &[bool]) -> Vec<Part> {
    // The nodes' displacements are numbered as the nodes are, and the slopes after them.
    let displacement = |node: usize| (is_held.get(node) == Some(&false)).then_some(node);
    let hinged = |(member, span): (usize, &Span)| Strip::hinged(member, span.length, span.ends.map(displacement));
    let mut strips: Vec<Strip> = members.iter().enumerate().map(hinged).collect();
    let mut dofs = is_held.len();
    for run in runs {
        let mut inner_nodes = run.nodes.iter().skip(1).take(run.members.len().saturating_sub(1));
        if inner_nodes.all(|&node| displacement(node).is_none()) {
            continue;
        }
        for (&member, ends) in run.members.iter().zip(run.nodes.windows(2)) {
            if let Some(strip) = strips.get_mut(member) {
                strip.is_beam = true;
                strip.dofs = [displacement(ends[0]), Some(dofs), None, displacement(ends[1]), Some(dofs + 1), None];
            }
            dofs += 1;
        }
        dofs += 1;
    }
    connected(&strips, dofs)
}

/// The parts of a truss whose stiff members are joined rigidly. `is_held` says of each node whether its displacement is
/// held, and its slope along each axis.
pub fn parts_of_frame(members: &[Span], is_held: &[[bool; 3]]) -> Vec<Part> {
    let dof =
        |node: usize, which: usize| is_held.get(node).is_some_and(|held| !held[which]).then_some(3 * node + which);
    let strips = members.iter().enumerate().map(|(member, &Span { ends, length, direction, is_stiff })| {
        if is_stiff {
            let dofs = std::array::from_fn(|own| dof(ends[own / 3], own % 3));
            Strip { member, is_beam: true, length, direction, dofs }
        } else {
            Strip::hinged(member, length, ends.map(|node| dof(node, 0)))
        }
    });
    connected(&strips.collect::<Vec<_>>(), 3 * is_held.len())
}

/// Numbers the degrees of freedom of each part breadth first, which keeps its matrices narrow.
fn connected(strips: &[Strip], dofs: usize) -> Vec<Part> {
    let mut strips_at = vec![Vec::new(); dofs];
    for (index, strip) in strips.iter().enumerate() {
        strip.dofs.iter().flatten().for_each(|&dof| strips_at[dof].push(index));
    }
    let (mut numbers, mut is_taken) = (vec![None; dofs], vec![false; strips.len()]);
    let mut parts = Vec::new();
    for start in (0..dofs).rev().filter(|&dof| !strips_at[dof].is_empty()) {
        if numbers[start].is_some() {
            continue;
        }
        numbers[start] = Some(0);
        let (mut queue, mut first, mut own) = (vec![start], vec![0], Vec::new());
        let mut visited = 0;
        while let Some(&dof) = queue.get(visited) {
            for &index in strips_at[dof].iter().filter(|&&index| !std::mem::replace(&mut is_taken[index], true)) {
                let mut number = |dof: usize| {
                    *numbers[dof].get_or_insert_with(|| {
                        queue.push(dof);
                        // No degree of freedom that was visited before this one is its neighbour.
                        first.push(visited);
                        queue.len() - 1
                    })
                };
                own.push(Strip { dofs: strips[index].dofs.map(|dof| dof.map(&mut number)), ..strips[index] });
            }
            visited += 1;
        }
        parts.push(Part { strips: own, skyline: Skyline::new(first) });
    }
    parts
}
