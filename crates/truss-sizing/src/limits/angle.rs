//! The least angle between members that meet, where the shape changes it.
//!
//! Members closer than half of it overlap, and such a truss is refused. A search cannot see that coming, but can this.

use steel_checks::Check;
use truss_fem::{Response, Solution};
use truss_io::point::{Point, cross, dot, minus, squared_length, unit};

use super::limit::{Limit, Rows, Trial};
use super::rounding::forgiving_rounding;
use crate::results::{Analysis, LimitResult};
use crate::validation::{Draft, Validator};

const LEAST_DEGREES: f64 = 0.4;
/// A pair gets a row from here on.
const ACUTE_DEGREES: f64 = 15.0;

/// One constraint for each node.
#[derive(Clone, Debug)]
struct LeastAngle {
    /// The members at each node.
    spokes: Vec<Vec<usize>>,
}

/// Two members at an acute angle, each with its vector from their node.
struct Wedge {
    sides: [(usize, Point); 2],
    degrees: f64,
}

pub(super) fn read(_: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let structure = draft.structure.as_ref().filter(|_| !draft.shape.is_empty())?;
    let mut spokes = vec![Vec::new(); structure.points.len()];
    for (index, member) in structure.members.iter().enumerate() {
        member.ends.iter().for_each(|&node| spokes[node].push(index));
    }
    Some(Box::new(LeastAngle { spokes }))
}

/// It is linear in the angle, so that a step sees the limit from afar.
fn utilization(degrees: f64) -> f64 {
    forgiving_rounding(2.0 - degrees / LEAST_DEGREES)
}

impl LeastAngle {
    /// The sharpest first.
    fn wedges(&self, trial: &Trial<'_>, node: usize) -> Vec<Wedge> {
        let Trial { structure, variables, .. } = trial;
        let side = |member: usize| {
            let [from, to] = structure.members[member].ends;
            (member, minus(structure.points[if from == node { to } else { from }], structure.points[node]))
        };
        let mut wedges = Vec::new();
        for (place, &first) in self.spokes[node].iter().enumerate() {
            for pair in self.spokes[node][..place].iter().map(|&second| [first, second]) {
                let sides @ [(_, a), (_, b)] = pair.map(side);
                // Most are wide, which shows without an arc tangent.
                if dot(a, b) < 0.9 * structure.members[pair[0]].length * structure.members[pair[1]].length {
                    continue;
                }
                let [a_group, b_group] = pair.map(|member| structure.members[member].group);
                let may_overlap = || {
                    structure.overlapping_groups.binary_search(&[a_group.min(b_group), a_group.max(b_group)]).is_ok()
                };
                let degrees = libm::atan2(squared_length(cross(a, b)).sqrt(), dot(a, b)).to_degrees();
                if degrees < ACUTE_DEGREES
                    && !pair.iter().all(|&member| variables.shape.rates(member).is_empty())
                    && !may_overlap()
                {
                    wedges.push(Wedge { sides, degrees });
                }
            }
        }
        wedges.sort_by(|a, b| a.degrees.total_cmp(&b.degrees));
        wedges
    }
}

impl Wedge {
    /// Of its utilisation. The angle closes as either side turns towards the other.
    fn slopes(&self, trial: &Trial<'_>, node: usize) -> Vec<f64> {
        let mut slopes = vec![0.0; trial.variables.columns()];
        let [first, second] = self.sides;
        for ((member, own), (_, other)) in [(first, second), (second, first)] {
            let towards = unit(cross(cross(own, other), own));
            let member_entry = &trial.structure.members[member];
            let sign = if member_entry.ends[0] == node { 1.0 } else { -1.0 };
            let scale = (sign / member_entry.length).to_degrees() / LEAST_DEGREES;
            trial.variables.add_span_slopes(member, towards.map(|part| scale * part), &mut slopes);
        }
        slopes
    }
}

impl Limit for LeastAngle {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.spokes.len()
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        for (node, constraint) in out.iter_mut().enumerate() {
            *constraint =
                utilization(self.wedges(trial, node).first().map_or(ACUTE_DEGREES, |wedge| wedge.degrees)) - 1.0;
        }
    }

    fn add_rows(
        &mut self,
        trial: &Trial<'_>,
        _: &mut Solution<'_>,
        rows: &mut Rows<'_>,
    ) -> Result<(), truss_fem::Error> {
        for node in 0..self.spokes.len() {
            for wedge in self.wedges(trial, node) {
                rows.add(node, utilization(wedge.degrees)).slopes(0, wedge.slopes(trial, node));
            }
        }
        Ok(())
    }

    /// Only an angle that is too sharp gets a line.
    fn report(&mut self, trial: &Trial<'_>, _: &Response<'_>, analysis: &mut Analysis) {
        for node in 0..self.spokes.len() {
            let Some(degrees) = self.wedges(trial, node).first().map(|wedge| wedge.degrees) else { continue };
            analysis.limits.extend((utilization(degrees) > 1.0).then(|| LimitResult {
                check: Check::MemberAngle,
                place: format!("node {}", analysis.nodes[node].id),
                case: None,
                value: degrees,
                limit: LEAST_DEGREES,
                utilization: LEAST_DEGREES / degrees,
                unit: "°".into(),
                limit_prefix: "≥ ",
            }));
        }
    }
}
