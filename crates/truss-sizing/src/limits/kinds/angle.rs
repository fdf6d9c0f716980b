//! The least angle between members that meet, where the shape changes it.
//!
//! Members closer than half of it overlap, and such a truss is refused. A search cannot see a refusal coming,
//! but it can see this limit.

use steel_checks::Check;
use truss_fem::{Error, Response, Solution};

use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, LimitResult};
use crate::structure::{Point, Spoke, unit};
use crate::variant::Variant;

const LEAST_DEGREES: f64 = 0.4;
/// A pair gets a row from here on.
const ACUTE_DEGREES: f64 = 15.0;
/// The cosine of an angle that is safely wider than that.
const WIDE_COSINE: f64 = 0.9;

/// One constraint for each node.
#[derive(Clone, Debug)]
struct LeastAngle {
    nodes: usize,
}

/// Two members at an acute angle, each with its vector from their node.
struct Wedge {
    sides: [(usize, Point); 2],
    degrees: f64,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let limit = LeastAngle { nodes: variant.structure.points.len() };
    if variant.variables.shape.list.is_empty() { None } else { Some(Box::new(limit)) }
}

/// The utilisation is linear in the angle, so that a step sees the limit from afar.
fn utilization(degrees: f64) -> f64 {
    forgiving_rounding(2.0 - degrees / LEAST_DEGREES)
}

/// The acute pairs at a node that the shape can close, the sharpest first.
fn wedges(trial: &Trial<'_>, node: usize) -> Vec<Wedge> {
    let Trial { structure, variables, .. } = trial;
    let spokes = &structure.spokes[node];
    let side = |spoke: Spoke| (spoke.member, structure.points[spoke.far_end] - structure.points[node]);
    let mut wedges = Vec::new();
    for (place, &first) in spokes.iter().enumerate() {
        for &second in &spokes[..place] {
            let sides @ [(_, a), (_, b)] = [side(first), side(second)];
            let [first, second] = [first, second].map(|spoke| &structure.members[spoke.member]);
            // Most are wide, which shows without an arc tangent.
            if a.dot(&b) < WIDE_COSINE * first.length * second.length {
                continue;
            }
            let degrees = libm::atan2(a.cross(&b).norm(), a.dot(&b)).to_degrees();
            let can_close = sides.iter().any(|&(member, _)| !variables.shape.rates(member).is_empty());
            let groups = [first.group.min(second.group), first.group.max(second.group)];
            if degrees < ACUTE_DEGREES && can_close && structure.overlapping_groups.binary_search(&groups).is_err() {
                wedges.push(Wedge { sides, degrees });
            }
        }
    }
    wedges.sort_by(|a, b| a.degrees.total_cmp(&b.degrees));
    wedges
}

impl Wedge {
    /// The slopes of its utilisation. The angle closes as either side turns towards the other.
    fn slopes(&self, trial: &Trial<'_>, node: usize) -> Vec<f64> {
        let mut slopes = vec![0.0; trial.variables.columns()];
        let [first, second] = self.sides;
        for ((member, own), (_, other)) in [(first, second), (second, first)] {
            let towards = unit(own.cross(&other).cross(&own));
            let member_entry = &trial.structure.members[member];
            let sign = if member_entry.ends[0] == node { 1.0 } else { -1.0 };
            let scale = (sign / member_entry.length).to_degrees() / LEAST_DEGREES;
            trial.variables.add_span_slopes(member, towards * scale, &mut slopes);
        }
        slopes
    }
}

impl Evaluate for LeastAngle {
    fn constraints(&self) -> usize {
        self.nodes
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (node, constraint) in out.iter_mut().enumerate() {
            *constraint = utilization(wedges(trial, node).first().map_or(ACUTE_DEGREES, |wedge| wedge.degrees)) - 1.0;
        }
    }
}

impl Linearize for LeastAngle {
    fn add_rows(&mut self, trial: &Trial<'_>, _: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        for node in 0..self.nodes {
            for wedge in wedges(trial, node) {
                rows.add(node, utilization(wedge.degrees)).slopes(0, wedge.slopes(trial, node));
            }
        }
        Ok(())
    }
}

impl Report for LeastAngle {
    /// Only an angle that is too sharp gets a line.
    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for node in 0..self.nodes {
            if let Some(wedge) = wedges(trial, node).first().filter(|wedge| utilization(wedge.degrees) > 1.0) {
                let place = format!("node {}", analysis.nodes[node].id);
                analysis
                    .limits
                    .push(LimitResult::at_least(Check::MemberAngle, place, wedge.degrees, LEAST_DEGREES).in_unit("°"));
            }
        }
    }
}
