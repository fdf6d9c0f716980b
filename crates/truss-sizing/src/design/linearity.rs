//! Whether a design moves so far that a linear analysis says nothing of it.

use steel_checks::Check;

use crate::results::{Analysis, LimitResult};
use crate::structure::Structure;

/// Beyond this share of the truss's size, a displacement is no longer small.
const SMALL_DISPLACEMENT: f64 = 0.05;
/// Nor is one end's motion across a member, beyond this share of its length: a turn of about 6°.
const SMALL_TURN: f64 = 0.1;

/// The greatest displacement that is small for a truss with nodes at these places.
pub(crate) fn small_displacement<'a>(points: impl Iterator<Item = &'a Vec<f64>> + Clone) -> f64 {
    let side = |axis: usize| {
        let values = points.clone().filter_map(|point| point.get(axis).copied());
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    SMALL_DISPLACEMENT * (0..3).map(side).fold(0.0, f64::max)
}

enum Part {
    Node(usize),
    Member(usize),
}

struct Motion {
    case: usize,
    part: Part,
    distance: f64,
    small: f64,
}

/// Returns a warning if the design moves too far. Where a design code is used, it then also fails a limit.
pub(crate) fn check(structure: &Structure, analysis: &mut Analysis) -> Option<String> {
    let Motion { case, part, distance, small } = furthest_node(analysis).or_else(|| most_turned_member(analysis))?;
    let (place, verb) = match part {
        Part::Node(node) => (format!("node {:?}", analysis.nodes[node].id.to_string()), "moves"),
        Part::Member(member) => (format!("member {:?}", analysis.members[member].id.to_string()), "swings"),
    };
    let case = analysis.cases[case].name.clone();
    let unit = analysis.units.length.clone();
    let warning = format!(
        "{place} {verb} {distance:.3e} {unit} in {case:?}, too far for linear analysis; \
         the truss is nearly a mechanism, a unit is wrong, or it needs a displacement limit"
    );
    if structure.has_design_code() {
        let line = LimitResult::at_most(Check::LinearAnalysis, place, distance, small).in_case(&case).in_unit(&unit);
        analysis.limits.push(LimitResult { limit_prefix: "±", ..line });
    }
    Some(warning)
}

fn worst(motions: impl Iterator<Item = Motion>) -> Option<Motion> {
    let large = motions.filter(|motion| motion.distance > motion.small);
    large.max_by(|a, b| (a.distance / a.small).total_cmp(&(b.distance / b.small)))
}

fn furthest_node(analysis: &Analysis) -> Option<Motion> {
    let small = small_displacement(analysis.nodes.iter().map(|node| &node.at));
    worst(analysis.cases.iter().enumerate().flat_map(|(case, results)| {
        results.nodes.iter().enumerate().map(move |(node, result)| {
            let distance = result.displacement.iter().map(|part| part.abs()).fold(0.0, f64::max);
            Motion { case, part: Part::Node(node), distance, small }
        })
    }))
}

fn most_turned_member(analysis: &Analysis) -> Option<Motion> {
    worst(analysis.cases.iter().enumerate().flat_map(|(case, results)| {
        analysis.members.iter().enumerate().map(move |(index, member)| {
            let [from, to] = member.ends;
            let mut squared = 0.0;
            let mut along = 0.0;
            for (axis, (start, end)) in analysis.nodes[from].at.iter().zip(&analysis.nodes[to].at).enumerate() {
                let moved = results.nodes[to].displacement[axis] - results.nodes[from].displacement[axis];
                squared += moved * moved;
                along += moved * (end - start) / member.length;
            }
            let distance = (squared - along * along).max(0.0).sqrt();
            Motion { case, part: Part::Member(index), distance, small: SMALL_TURN * member.length }
        })
    }))
}
