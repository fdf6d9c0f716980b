//! How far a member moves between its nodes, under the loads that bend it there.

use truss_fem::{Axis, Diagram, Inertia, Quantity, Response};

use crate::limits::demand::{Between, Demand};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::structure::{LoadCase, Point, Size, Structure};

/// A member is measured at so many steps, which finds its peak within about a thousandth of its sag.
const STEPS: u32 = 32;
/// The step of a difference, as a share of a member's length.
const STEP: f64 = 1e-6;

/// The members that have loads between their ends besides their weight, and sections that give their stiffness.
pub(super) fn sagging_members(structure: &Structure) -> Vec<usize> {
    let loaded = structure.load_cases.iter().flat_map(LoadCase::on_members).map(|(member, _)| member);
    let mut members: Vec<usize> =
        loaded.filter(|&member| structure.groups[structure.members[member].group].checks_bending()).collect();
    members.sort_unstable();
    members.dedup();
    members
}

/// One of those members, with the limit on its displacement along an axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct LimitedSpan {
    pub member: usize,
    pub axis: Axis,
    pub limit: f64,
}

/// The place between a member's nodes that moves furthest in one case.
#[derive(Clone, Debug)]
pub(super) struct Peak {
    pub span: LimitedSpan,
    pub displacement: f64,
    share: f64,
    diagram: Diagram,
    /// The slopes of its utilisation by the vector between the member's ends, once it has made a demand.
    pub by_span: Point,
}

impl LimitedSpan {
    pub fn peak(self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Peak {
        let (member, axis) = (&trial.structure.members[self.member], self.axis as usize);
        let dimension = trial.structure.truss.dimension();
        let [first, second] = member.ends.map(|node| response.displacements(case)[node * dimension + axis]);
        let diagram = response.diagram(case, self.member);
        let inertia = self.inertia(trial.structure, trial.candidate.sizes[member.group]);
        let places = (1..STEPS).map(|step| {
            let share = f64::from(step) / f64::from(STEPS);
            (share, first + share * (second - first) + diagram.sag(share, inertia)[axis])
        });
        let furthest = places.max_by(|(_, a), (_, b)| a.abs().total_cmp(&b.abs()));
        let (share, displacement) = furthest.unwrap_or_default();
        Peak { span: self, displacement, share, diagram, by_span: Point::zeros() }
    }

    fn inertia(self, structure: &Structure, size: Size) -> Inertia {
        structure.groups[structure.members[self.member].group].inertia(size, structure.scales.area)
    }
}

impl Peak {
    pub fn utilization(&self) -> f64 {
        forgiving_rounding(self.displacement.abs() / self.span.limit)
    }

    /// The part of the utilisation that is the member's own sag, with these forces and in this size.
    fn own_part(&self, structure: &Structure, diagram: &Diagram, size: Size) -> f64 {
        let sag = diagram.sag(self.share, self.span.inertia(structure, size))[self.span.axis as usize];
        sag * self.displacement.signum() / self.span.limit
    }

    /// Its demand, which follows the member's nodes and the moments at its ends.
    pub fn demand(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize, constraint: usize) -> Demand {
        let (structure, LimitedSpan { member, axis, limit }) = (trial.structure, self.span);
        let drawn = &structure.members[member];
        let size = trial.candidate.sizes[drawn.group];
        if !trial.variables.shape.rates(member).is_empty() {
            for along in 0..structure.truss.dimension() {
                let step = STEP * drawn.length;
                let [above, below] = [step, -step].map(|step| {
                    let moved = response.diagram_if_moved(case, member, Point::ith(along, step).into());
                    self.own_part(structure, &moved, size)
                });
                self.by_span[along] = (above - below) / (2.0 * step);
            }
        }

        let mut unloaded = self.diagram.clone();
        (unloaded.line_load, unloaded.weight, unloaded.point_loads) = ([0.0; 3], [0.0; 3], Vec::new());
        let mut per_moment = [[0.0; 2]; 2];
        for (plane, per_moment) in per_moment.iter_mut().enumerate().take(structure.truss.dimension() - 1) {
            for end in (0..2).filter(|&end| drawn.runs_on[end]) {
                unloaded.end_moments = [[0.0; 2]; 2];
                unloaded.end_moments[plane][end] = 1.0;
                per_moment[end] = self.own_part(structure, &unloaded, size);
            }
        }
        let per_unit = self.displacement.signum() / limit;
        let [first, second] = drawn.ends.map(|node| Quantity::Displacement(node, axis));
        Demand {
            constraint,
            quantity: first,
            case,
            utilization: self.utilization(),
            utilization_per_unit: (1.0 - self.share) * per_unit,
            per_moment: Some(per_moment),
            between: Some(Between { member, far_end: (second, self.share * per_unit) }),
            urgency: f64::INFINITY,
            is_essential: false,
        }
    }

    /// What each size of its group would add to the utilisation, with the same nodes and the same moments at its ends.
    pub fn terms(&self, trial: &Trial<'_>) -> Vec<f64> {
        let (structure, index) = (trial.structure, trial.structure.members[self.span.member].group);
        let present = self.own_part(structure, &self.diagram, trial.candidate.sizes[index]);
        let (group, mut diagram) = (&structure.groups[index], self.diagram.clone());
        let terms = (0..group.choices().len()).map(Size::Listed).map(|size| {
            diagram.area = group.area(size) * structure.scales.area;
            self.own_part(structure, &diagram, size) - present
        });
        terms.collect()
    }
}
