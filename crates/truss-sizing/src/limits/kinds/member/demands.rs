//! The members' strength as a search takes it.

use std::collections::BTreeSet;

use ga_core::RowBuilder;
use ga_core::structured::Capacity;
use steel_checks::{BySide, MemberForces, Side};
use truss_fem::{Quantity, Response};

use super::loaded::Judge;
use super::sets::{MemberSet, weights_over};
use super::strength::{Demanded, MemberStrength};
use crate::limits::demand::{Demand, NEAR_WORST, Slopes, rank, worst_utilization};
use crate::limits::limit::{Linearize, logarithmic_slope};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::structure::{Loaded, Point, Size};

/// A member counts as slender if it takes so many times as much tension as compression.
const SLENDER_FROM: f64 = 2.0;
/// A slender member is near its limit in compression if a change of force by this share of its strength in tension gets it there.
const REVERSAL_MARGIN: f64 = 0.5;
/// The step of a difference, as a share of a member's resistance or its length.
const STEP: f64 = 1e-6;
/// In a truss, most of the moment that a stiffer chord attracts follows from the curvature that the truss imposes on
/// it. So it hardly levels off.
const BEND_OF_MOMENTS: f64 = 0.1;
/// A table needs the whole check only of the sections that may be near their limit. The axial resistance alone stands for
/// it where that is used more than the first, or would bring the demand below the second.
const NEAR_LIMIT: [f64; 2] = [1.1, 0.75];
/// It also does for a section with so many times the area that is needed, which no step reaches.
const OUT_OF_REACH: f64 = 2.5;
/// And it does throughout for a demand that is below this share of the worst in its group, and above it axial.
const NEARLY_ALL: f64 = 0.85;

impl MemberStrength {
    /// The strength cases that have any load, each with its place among them all.
    fn acting_cases(&self, response: &Response<'_>) -> impl Iterator<Item = (usize, usize)> {
        self.cases.iter().copied().enumerate().filter(|&(_, case)| response.load_factor(case) > 0.0)
    }

    fn demand(&self, (position, case): (usize, usize), member: usize, utilization: f64, per_unit: f64) -> Demand {
        Demand {
            constraint: position * self.set_of_member.len() + member,
            quantity: Quantity::Force(member),
            case,
            utilization,
            utilization_per_unit: per_unit,
            per_moment: None,
            between: None,
            urgency: 0.0,
            is_essential: false,
        }
    }

    /// Adds the demands on a set's members to the list for their side. Those on loaded members still lack their slopes.
    fn collect_demands(
        &self,
        set: &MemberSet,
        trial: &Trial<'_>,
        response: &Response<'_>,
        demands: &mut BySide<Vec<Demand>>,
    ) {
        let judge = set.is_loaded.then(|| self.judge(trial, set));
        let mut stations = Vec::new();
        for place @ (_, case) in self.acting_cases(response) {
            for &member in &set.members {
                let stress = response.stresses(case)[member];
                let verdict = judge
                    .as_ref()
                    .map(|judge| judge.verdict(&self.loaded(trial.structure, response, case, member), &mut stations));
                let (weight, list) = match verdict.map_or(Side::of(stress), |verdict| verdict.side()) {
                    Side::Tension => (self.weights.tension[member], &mut demands.tension),
                    Side::Compression => (-self.weights.compression[member], &mut demands.compression),
                };
                let utilization = verdict.map_or(forgiving_rounding(stress * weight), |verdict| verdict.utilization);
                if utilization > 0.0 {
                    let demand = self.demand(place, member, utilization, weight / response.areas()[member]);
                    list.push(Demand { per_moment: verdict.map(|_| [[0.0; 2]; 2]), ..demand });
                }
            }
        }
    }

    /// A slender member takes little compression, so the steps of a list may bring even one in tension to that limit.
    fn add_reversals(&self, set: &MemberSet, response: &Response<'_>, demands: &mut Vec<Demand>) {
        for &member in &set.members {
            let (tension, compression) = (self.weights.tension[member], self.weights.compression[member]);
            if compression < SLENDER_FROM * tension {
                continue;
            }
            for place @ (_, case) in self.acting_cases(response) {
                let stress = response.stresses(case)[member];
                let margin = (1.0 / compression + stress) * tension;
                if margin < REVERSAL_MARGIN {
                    let demand =
                        self.demand(place, member, -stress * compression, -compression / response.areas()[member]);
                    demands.push(Demand { urgency: REVERSAL_MARGIN - margin, ..demand });
                }
            }
        }
    }

    /// Gives a demand on a loaded member its slopes by the member's own forces, and keeps those forces for its row.
    fn differentiate(&mut self, trial: &Trial<'_>, response: &Response<'_>, demand: &mut Demand, share_of_worst: f64) {
        let (member, case) = (self.member_of(demand), demand.case);
        let judge = self.judge(trial, self.set_of(demand));
        let (present, drawn) = (self.loaded(trial.structure, response, case, member), &trial.structure.members[member]);
        let mut stations = Vec::new();
        let mut slope = |step: f64, change: &dyn Fn(&mut Loaded, f64)| {
            let [above, below] = [step, -step].map(|step| {
                let mut changed = present.clone();
                change(&mut changed, step);
                judge.verdict(&changed, &mut stations).utilization
            });
            (above - below) / (2.0 * step)
        };

        let side = demand.utilization_per_unit;
        let force_step = STEP / side.abs();
        let by_force = slope(force_step, &|loaded, step| loaded.diagram.mean_force += step);
        // Its sign tells the side, even where bending alone governs.
        demand.utilization_per_unit = if by_force * side > 0.0 { by_force } else { STEP * side };
        let mut per_moment = [[0.0; 2]; 2];
        for (plane, per_moment) in per_moment.iter_mut().enumerate().take(trial.structure.truss.dimension() - 1) {
            for end in (0..2).filter(|&end| drawn.runs_on[end]) {
                let step = force_step * present.diagram.area.sqrt();
                per_moment[end] = slope(step, &|loaded, step| loaded.diagram.end_moments[plane][end] += step);
            }
        }
        demand.per_moment = Some(per_moment);

        let mut by_span = Point::zeros();
        if !trial.variables.shape.rates(member).is_empty() {
            for axis in 0..trial.structure.truss.dimension() {
                by_span[axis] = slope(STEP * drawn.length, &|loaded, step| {
                    loaded.diagram = response.diagram_if_moved(case, member, Point::ith(axis, step).into());
                });
            }
        }
        self.demanded.insert(demand.constraint, Demanded { loaded: present, by_span, share_of_worst });
    }

    fn member_of(&self, demand: &Demand) -> usize {
        demand.constraint % self.set_of_member.len()
    }

    fn set_of(&self, demand: &Demand) -> &MemberSet {
        &self.sets[self.set_of_member[self.member_of(demand)]]
    }

    /// The forces behind a demand, if it is on all those along its member.
    fn forces_of(&self, demand: &Demand) -> Option<&Demanded> {
        demand.per_moment.and(self.demanded.get(&demand.constraint))
    }

    /// The capacity for a demand with each of these choices, over the present one.
    ///
    /// With bending, that is the demand plus the reserve of the other size, in terms of the axial force that it could
    /// still take. The ratio of the utilisations would hide that a thicker wall takes more force, if no more of its own weight.
    fn ratios(
        &self,
        trial: &Trial<'_>,
        demand: &Demand,
        choices: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = f64> {
        let (set, side) = (self.set_of(demand), Side::of(demand.utilization_per_unit));
        let (group, size) = (&trial.structure.groups[set.group], trial.candidate.sizes[set.group]);
        let present = set.capacity(trial, size, side);
        let forces = self.forces_of(demand);
        let force = forces.map_or(0.0, |own| own.loaded.diagram.mean_force / trial.structure.scales.area);
        let axial = if Side::of(force) == side { force.abs() / present } else { 0.0 };
        let matters = |own: &&Demanded| own.share_of_worst >= NEARLY_ALL || axial < NEARLY_ALL * demand.utilization;
        let mut forces = forces.filter(matters).map(|own| (own.loaded.clone(), Vec::new()));
        // The more of the demand is bending, the less the axial resistance says of it.
        let least = NEAR_LIMIT[1] * (axial / demand.utilization).powi(2);
        let largest_area = OUT_OF_REACH * group.area(size) * demand.utilization.max(1.0);
        choices.map(Size::Listed).map(move |other| {
            let ratio = set.capacity(trial, other, side) / present;
            let is_near = axial <= NEAR_LIMIT[0] * ratio && demand.utilization >= least * ratio;
            match &mut forces {
                Some((loaded, stations)) if other != size && is_near && group.area(other) <= largest_area => {
                    demand.utilization + ratio * (1.0 - utilization_in_size(trial, set, other, loaded, stations))
                }
                _ => ratio,
            }
        })
    }
}

/// The utilisation that a member would have in another size, with its own weight and the same forces at its ends.
fn utilization_in_size(
    trial: &Trial<'_>,
    set: &MemberSet,
    size: Size,
    loaded: &mut Loaded,
    stations: &mut Vec<MemberForces>,
) -> f64 {
    let (structure, resistances) = (trial.structure, set.resistances(trial, size));
    loaded.diagram.area = structure.groups[set.group].area(size) * structure.scales.area;
    let judge = Judge::new(structure, resistances, size, resistances.weights(structure, size));
    judge.verdict(loaded, stations).utilization.max(STEP)
}

impl Linearize for MemberStrength {
    /// The worst demand on each side of each set, which keeps any size from falling unchecked, and those near the worst of
    /// their group. Reversals come on top.
    fn demands(&mut self, trial: &Trial<'_>, response: &Response<'_>, _allowance: usize) -> Vec<Demand> {
        self.update_weights(trial);
        let (mut demands, mut shares) = (Vec::new(), Vec::new());
        let mut reversals = Vec::new();
        let mut of_group = Vec::new();
        let mut of_set = BySide::<Vec<Demand>>::default();
        for sets in self.sets.chunk_by(|a, b| a.group == b.group) {
            let mut worst_of_group = 0.0_f64;
            for set in sets {
                self.collect_demands(set, trial, response, &mut of_set);
                for side in [&mut of_set.tension, &mut of_set.compression] {
                    let worst = worst_utilization(side);
                    side.retain(|demand| demand.utilization >= NEAR_WORST * worst);
                    rank(side);
                    if let Some(first) = side.first_mut() {
                        first.is_essential = true;
                    }
                    worst_of_group = worst_of_group.max(worst);
                    of_group.append(side);
                }
                if trial.candidate.sizes[set.group].choice().is_some() {
                    self.add_reversals(set, response, &mut reversals);
                }
            }
            for demand in of_group.drain(..) {
                let share = demand.utilization / worst_of_group;
                if demand.is_essential || share >= NEAR_WORST {
                    demands.push(Demand { urgency: share.min(demand.utilization), ..demand });
                    shares.push(share);
                }
            }
        }
        self.demanded.clear();
        for (demand, share) in demands.iter_mut().zip(shares).filter(|(demand, _)| demand.per_moment.is_some()) {
            self.differentiate(trial, response, demand, share);
        }
        let identity = |demand: &Demand| (demand.constraint, demand.utilization_per_unit < 0.0);
        let listed: BTreeSet<_> = demands.iter().map(identity).collect();
        demands.extend(reversals.into_iter().filter(|reversal| !listed.contains(&identity(reversal))));
        demands
    }

    fn add_capacity_terms(
        &self,
        trial: &Trial<'_>,
        demand: &Demand,
        row: &mut RowBuilder<'_>,
        mut slopes: Option<&mut Slopes<'_>>,
    ) {
        let Trial { structure, variables, candidate } = *trial;
        let (set, member, side) = (self.set_of(demand), self.member_of(demand), Side::of(demand.utilization_per_unit));
        let (group, size) = (&structure.groups[set.group], candidate.sizes[set.group]);
        let (resistances, forces) = (set.resistances(trial, size), self.forces_of(demand));
        if let Some(Slopes { by_variable, .. }) = &mut slopes {
            let scale = demand.utilization / self.weights[side][member];
            let over = |factors| {
                let lengths = resistances.member.lengths_times(factors);
                match forces {
                    Some(Demanded { loaded, .. }) => {
                        Judge::over(lengths, structure, resistances, size).verdict(loaded, &mut Vec::new()).utilization
                    }
                    None => scale * weights_over(lengths, structure, group, group.cross_section(size))[side],
                }
            };
            if group.checks.depends_on_size() {
                variables.add_slopes_through_lengths(structure, member, over, by_variable);
            }
            if let Some(&Demanded { by_span, .. }) = forces {
                variables.add_span_slopes(member, by_span, by_variable);
            }
        }

        let Some(variable) = variables.of_group(set.group) else { return };
        if size.choice().is_some() {
            let terms = self.ratios(trial, demand, 0..group.choices().len()).map(|ratio| 1.0 - ratio);
            match slopes.and_then(|slopes| slopes.tabulate_rigidity(trial, variable, BEND_OF_MOMENTS)) {
                Some(of_rigidity) => row.table(variable, terms.zip(of_rigidity).map(|(term, own)| term + own)),
                None => row.table(variable, terms),
            };
            return;
        }
        let growth = match forces {
            Some(Demanded { loaded, .. }) => -logarithmic_slope(group.area(size), |area| {
                utilization_in_size(trial, set, Size::Area(area), &mut loaded.clone(), &mut Vec::new())
            }),
            None => set.capacity_growth(trial, group.area(size), side),
        };
        let slope = -demand.utilization * growth;
        match slopes {
            Some(slopes) => slopes.by_variable[variable] += slope,
            None => {
                row.slopes(variable, [slope]);
            }
        }
    }

    fn capacity(&self, trial: &Trial<'_>, demand: &Demand) -> Option<Capacity> {
        let set = self.set_of(demand);
        let side = Side::of(demand.utilization_per_unit);
        let exponent = match trial.candidate.sizes[set.group] {
            Size::Area(area) => area * set.capacity_growth(trial, area, side),
            Size::Listed(_) | Size::Removed => 1.0,
        };
        Some(Capacity { variable: trial.variables.of_group(set.group)?, exponent })
    }

    fn capacity_ratios(&self, trial: &Trial<'_>, demand: &Demand, choices: &[usize]) -> Vec<f64> {
        self.ratios(trial, demand, choices.iter().copied()).collect()
    }
}
