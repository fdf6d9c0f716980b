//! A force or a displacement beside its limit, as the separable model takes it: linear in `1/area`.
//!
//! Only demands near the worst of their kind get derivatives, so the model stays small for any truss.

use ga_core::Sensitivities;
use truss_fem::Quantity;

use super::trial::Trial;
use crate::structure::Size;
use crate::variables::GROWTH_OF_RIGIDITY;

/// A demand is worth derivatives from this share of the worst utilisation among those that it competes with.
pub(super) const NEAR_WORST: f64 = 0.5;
/// Utilisations this close belong to mirror images, which would repeat a row.
const MIRRORED: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Demand {
    /// Its index among the constraints of its own kind of limit.
    pub constraint: usize,
    pub quantity: Quantity,
    pub case: usize,
    pub utilization: f64,
    /// The utilisation for one unit of the quantity, which has the quantity's sign.
    pub utilization_per_unit: f64,
    /// If it is of all the forces along a member, the utilisation for one unit of each moment at the member's ends.
    pub per_moment: Option<[[f64; 2]; 2]>,
    pub between: Option<Between>,
    /// If not all demands can have derivatives, the most urgent get them.
    pub urgency: f64,
    /// Whether it gets a row even without derivatives. The quantity is then taken as constant.
    pub is_essential: bool,
}

/// What a displacement between a member's nodes depends on, besides that of its first node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Between {
    pub member: usize,
    /// The displacement of its second node, with the utilisation for one unit of it.
    pub far_end: (Quantity, f64),
}

impl Demand {
    /// The other quantities that it depends on, each with the utilisation for one unit of it.
    pub fn other_quantities(&self) -> impl Iterator<Item = (Quantity, f64)> + use<> {
        let member = match self.quantity {
            Quantity::Force(member) => Some(member),
            _ => self.between.map(|between| between.member),
        };
        let per_moment = self.per_moment;
        let moments = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter_map(move |(plane, end)| {
            let (member, per_unit) = (member?, per_moment?[plane][end]);
            (per_unit != 0.0).then_some((Quantity::Moment { member, plane, end }, per_unit))
        });
        moments.chain(self.between.map(|between| between.far_end))
    }
}

/// The derivatives of one demand's utilisation, at a fixed capacity.
pub(super) struct Slopes<'a> {
    pub by_variable: &'a mut [f64],
    /// The variables that size beams, and its slope by the logarithm of their inertias alone.
    pub of_beams: &'a [usize],
    pub by_rigidity: &'a [f64],
}

impl Slopes<'_> {
    /// Takes the trend of the inertia out of a variable's slope, and gives what each of its choices adds in its place.
    /// That levels off with the inertia by a [bend](set_bends). `None` unless the variable sizes beams.
    pub fn tabulate_rigidity(&mut self, trial: &Trial<'_>, variable: usize, bend: f64) -> Option<Vec<f64>> {
        let slope = self.by_rigidity[self.of_beams.binary_search(&variable).ok()?];
        let index = trial.variables.sizes.groups()[variable];
        let group = &trial.structure.groups[index];
        self.by_variable[variable] -= GROWTH_OF_RIGIDITY * slope / trial.area(index);
        let rigidity = |size| group.inertia(size, trial.structure.scales.area).bending[0];
        let present = rigidity(trial.candidate.sizes[index]);
        let growths = (0..group.choices().len()).map(|choice| rigidity(Size::Listed(choice)) / present - 1.0);
        Some(growths.map(|growth| slope * growth / (1.0 + bend * growth)).collect())
    }
}

/// Sorts the worst first, and drops mirror images in favour of the one with the lowest constraint.
pub(super) fn rank(demands: &mut Vec<Demand>) {
    demands.sort_unstable_by(|a, b| b.utilization.total_cmp(&a.utilization));
    demands.dedup_by(|later, kept| {
        let is_mirrored = kept.utilization - later.utilization <= MIRRORED * kept.utilization;
        if is_mirrored && later.constraint < kept.constraint {
            *kept = *later;
        }
        is_mirrored
    });
}

pub(super) fn worst_utilization(demands: &[Demand]) -> f64 {
    demands.iter().map(|demand| demand.utilization).fold(0.0, f64::max)
}

/// Drops the least urgent demands on members, once their rows' tables would have more than so many terms. The worst
/// on each side of each group stays.
pub(super) fn thin_out_tables(trial: &Trial<'_>, most_terms: usize, by_urgency: &mut Vec<(usize, Demand)>) {
    let groups = &trial.structure.groups;
    let mut has_row = vec![[false; 2]; groups.len()];
    let mut terms = 0;
    by_urgency.retain(|(_, demand)| {
        let Quantity::Force(member) = demand.quantity else { return true };
        let group = trial.structure.members[member].group;
        terms += groups[group].choices().len();
        let is_first = !std::mem::replace(&mut has_row[group][usize::from(demand.utilization_per_unit < 0.0)], true);
        is_first || terms <= most_terms || groups[group].choices().len() <= 1
    });
}

/// Says how each variable's effect levels off as it grows, from the gradient of its most utilised member's force.
///
/// With `dN/dA = (1 − r) N/A`, a change `Δ` in that member's area changes every force and displacement in exact
/// proportion to `Δ / (1 + r Δ/A)`. A member that statics alone decides has `r = 1`, and one that follows its
/// neighbours has `r = 0`.
pub(super) fn set_bends<'a>(
    trial: &Trial<'_>,
    gradients: impl Iterator<Item = (&'a Demand, &'a [f64])>,
    out: &mut Sensitivities,
) {
    let mut worst = vec![0.0; trial.variables.columns()];
    for (demand, slopes) in gradients {
        let Quantity::Force(member) = demand.quantity else { continue };
        let group = trial.structure.members[member].group;
        if let Some(variable) = trial.variables.of_group(group)
            && demand.utilization > worst[variable]
        {
            worst[variable] = demand.utilization;
            out.set_bend(variable, 1.0 - slopes[variable] * trial.area(group) / demand.utilization);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_mirror_images_the_first_constraint_is_kept_whichever_rounds_higher() {
        let demand = |(constraint, utilization)| Demand {
            constraint,
            quantity: Quantity::Force(constraint),
            case: 0,
            utilization,
            utilization_per_unit: 1.0,
            per_moment: None,
            between: None,
            urgency: 0.0,
            is_essential: false,
        };
        let mut demands = [0.6, 0.9, 0.9 + 1e-15, 0.6 - 1e-15, 0.7].into_iter().enumerate().map(demand).collect();
        rank(&mut demands);
        assert_eq!(demands.iter().map(|demand| demand.constraint).collect::<Vec<_>>(), [1, 4, 0]);
    }
}
