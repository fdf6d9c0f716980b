//! The strength of each member in each strength case, by its group's checks.
//!
//! In the separable model the force is approximated, and the check stays exact on top of it.

use std::collections::BTreeSet;
use std::sync::Arc;

use ga_core::RowBuilder;
use ga_core::structured::Capacity;
use steel_checks::{BySide, Check, MemberForces, Side, Utilization};
use truss_fem::{Quantity, Response};

use super::member_set::{MemberSet, member_sets};
use crate::limits::demand::{Demand, NEAR_WORST, rank, worst_utilization};
use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Spot, Worst};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, Governing, WorkedStep};
use crate::structure::{Point, Size, Structure};
use crate::variant::Variant;

/// A member counts as slender if it takes so many times as much tension as compression.
const SLENDER_FROM: f64 = 2.0;
/// A slender member is near its limit in compression if a change of force by this share of its strength in tension gets it there.
const REVERSAL_MARGIN: f64 = 0.5;

#[derive(Clone, Debug)]
struct MemberStrength {
    cases: Vec<usize>,
    sets: Arc<[MemberSet]>,
    set_of_member: Arc<[usize]>,
    /// The sets whose weights follow their size.
    varying_sets: Vec<usize>,
    /// Each member's weights in the last design. Two plain lists let the loop over them be vectorised.
    weights: BySide<Vec<f64>>,
}

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let structure = &variant.structure;
    if !structure.groups.iter().any(|group| group.checks.limits_stress()) {
        return None;
    }
    let sets = member_sets(structure, variant.variables.shape.list.is_empty());
    let members = structure.members.len();
    let mut set_of_member = vec![0; members];
    let mut varying_sets = Vec::new();
    let mut weights = BySide { tension: vec![0.0; members], compression: vec![0.0; members] };
    for (index, set) in sets.iter().enumerate() {
        for &member in &set.members {
            set_of_member[member] = index;
        }
        let group = &structure.groups[set.group];
        if group.checks.depends_on_size() {
            varying_sets.push(index);
        } else {
            set.spread(set.work_out_weights(structure, group.cross_section(group.least_size())), &mut weights);
        }
    }
    let cases = structure.strength_cases().collect();
    Some(Box::new(MemberStrength {
        cases,
        sets: sets.into(),
        set_of_member: set_of_member.into(),
        varying_sets,
        weights,
    }))
}

/// Half of the load along a member adds to its force at the worse end. That load follows the shape, and the weight in it
/// follows the size.
fn add_slopes_of_axial_load(trial: &Trial<'_>, demand: &Demand, member: usize, slopes: &mut [f64]) {
    let Trial { structure, variables, .. } = *trial;
    let Some(loads) = &structure.axial_loads else { return };
    let group = structure.members[member].group;
    let area = trial.area(group);
    let load = |area: f64| loads.on(demand.case, member, area * structure.scales.area);
    if load(area) == 0.0 {
        return;
    }
    let per_unit = (0.5 * demand.utilization_per_unit).copysign(load(area));
    let by_vector = loads.by_vector(demand.case, member, area * structure.scales.area);
    variables.add_span_slopes(member, Point::from(by_vector) * per_unit, slopes);
    if let Some(variable) = variables.of_group(group) {
        slopes[variable] += per_unit * (load(area) - load(0.0)) / area;
    }
}

impl MemberStrength {
    #[inline]
    fn update_weights(&mut self, trial: &Trial<'_>) {
        for &set in &self.varying_sets {
            let set = &self.sets[set];
            set.spread(set.weights(trial.structure, trial.candidate.sizes[set.group]), &mut self.weights);
        }
    }

    /// Each member's utilisation under these stresses. It is the fast form of `MemberChecks::utilization`.
    #[inline]
    fn utilizations(&self, ranges: impl Iterator<Item = [f64; 2]>) -> impl Iterator<Item = f64> {
        let weights = self.weights.tension.iter().zip(&self.weights.compression);
        ranges.zip(weights).map(|([least, greatest], (tension, compression))| {
            let pulled = greatest * tension;
            let pushed = -least * compression;
            forgiving_rounding(if pulled > pushed { pulled } else { pushed })
        })
    }

    /// Each member's utilisation in one case, at its worse end.
    #[inline]
    fn utilizations_in(
        &self,
        structure: &Structure,
        response: &Response<'_>,
        case: usize,
    ) -> impl Iterator<Item = f64> {
        self.utilizations(
            (0..self.set_of_member.len()).map(move |member| structure.stress_range(response, case, member)),
        )
    }

    /// Adds the demands on a set's members to the list for their side.
    fn collect_demands(
        &self,
        set: &MemberSet,
        structure: &Structure,
        response: &Response<'_>,
        demands: &mut BySide<Vec<Demand>>,
    ) {
        let areas = response.areas();
        for (position, &case) in self.cases.iter().enumerate() {
            for &member in &set.members {
                let [least, greatest] = structure.stress_range(response, case, member);
                let sides = [
                    (greatest, self.weights.tension[member], &mut demands.tension),
                    (least, -self.weights.compression[member], &mut demands.compression),
                ];
                for (stress, weight, list) in sides.into_iter().filter(|(stress, weight, _)| stress * weight > 0.0) {
                    list.push(Demand {
                        constraint: position * areas.len() + member,
                        quantity: Quantity::Force(member),
                        case,
                        utilization: forgiving_rounding(stress * weight),
                        utilization_per_unit: weight / areas[member],
                        urgency: 0.0,
                        is_essential: false,
                    });
                }
            }
        }
    }

    /// A slender member takes little compression, so the steps of a list may bring even one in tension to that limit.
    fn add_reversals(
        &self,
        set: &MemberSet,
        structure: &Structure,
        response: &Response<'_>,
        demands: &mut Vec<Demand>,
    ) {
        let areas = response.areas();
        for &member in &set.members {
            let (tension, compression) = (self.weights.tension[member], self.weights.compression[member]);
            if compression < SLENDER_FROM * tension {
                continue;
            }
            for (position, &case) in self.cases.iter().enumerate() {
                let [stress, _] = structure.stress_range(response, case, member);
                let margin = (1.0 / compression + stress) * tension;
                if margin < REVERSAL_MARGIN {
                    demands.push(Demand {
                        constraint: position * areas.len() + member,
                        quantity: Quantity::Force(member),
                        case,
                        utilization: -stress * compression,
                        utilization_per_unit: -compression / areas[member],
                        urgency: REVERSAL_MARGIN - margin,
                        is_essential: false,
                    });
                }
            }
        }
    }

    fn set_of(&self, demand: &Demand) -> &MemberSet {
        let member = demand.constraint % self.set_of_member.len();
        &self.sets[self.set_of_member[member]]
    }
}

impl Evaluate for MemberStrength {
    fn constraints(&self) -> usize {
        self.cases.len() * self.set_of_member.len()
    }

    fn applies_in(&self, case: usize) -> bool {
        self.cases.contains(&case)
    }

    fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        self.update_weights(trial);
        let members = self.set_of_member.len();
        for (position, &case) in self.cases.iter().enumerate() {
            let constraints = &mut out[position * members..];
            let set = |(constraint, utilization): (&mut f64, f64)| *constraint = utilization - 1.0;
            if trial.structure.axial_loads.is_some() {
                constraints.iter_mut().zip(self.utilizations_in(trial.structure, response, case)).for_each(set);
            } else {
                // The same, in a loop that can be vectorised.
                let ranges = response.stresses(case).iter().map(|&stress| [stress; 2]);
                constraints.iter_mut().zip(self.utilizations(ranges)).for_each(set);
            }
        }
    }

    fn worst_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        self.update_weights(trial);
        let utilizations = self.applies_in(case).then(|| self.utilizations_in(trial.structure, response, case))?;
        Worst::of(
            utilizations.enumerate().map(|(member, utilization)| Worst { spot: Spot::Member(member), utilization }),
        )
    }
}

impl Linearize for MemberStrength {
    /// The worst demand on each side of each set, which keeps any size from falling unchecked, and those near the worst of
    /// their group. Reversals come on top.
    fn demands(&mut self, trial: &Trial<'_>, response: &Response<'_>, _allowance: usize) -> Vec<Demand> {
        self.update_weights(trial);
        let mut demands = Vec::new();
        let mut reversals = Vec::new();
        let mut of_group = Vec::new();
        let mut of_set = BySide::<Vec<Demand>>::default();
        for sets in self.sets.chunk_by(|a, b| a.group == b.group) {
            let mut worst_of_group = 0.0_f64;
            for set in sets {
                self.collect_demands(set, trial.structure, response, &mut of_set);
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
                    self.add_reversals(set, trial.structure, response, &mut reversals);
                }
            }
            for demand in of_group.drain(..) {
                let share = demand.utilization / worst_of_group;
                if demand.is_essential || share >= NEAR_WORST {
                    demands.push(Demand { urgency: share.min(demand.utilization), ..demand });
                }
            }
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
        mut slopes: Option<&mut [f64]>,
    ) {
        let set = self.set_of(demand);
        let group = &trial.structure.groups[set.group];
        let size = trial.candidate.sizes[set.group];
        let side = Side::of(demand.utilization_per_unit);
        if let (Some(slopes), Quantity::Force(member)) = (&mut slopes, demand.quantity) {
            if group.checks.depends_on_size() {
                let scale = demand.utilization / self.weights[side][member];
                let utilization =
                    |lengths| scale * set.weights_over(lengths, trial.structure, group.cross_section(size))[side];
                trial.variables.add_slopes_through_lengths(trial.structure, member, utilization, slopes);
            }
            add_slopes_of_axial_load(trial, demand, member, slopes);
        }

        let Some(variable) = trial.variables.of_group(set.group) else { return };
        if size.choice().is_some() {
            let ratios = set.capacity_ratios(trial.structure, size, side, 0..group.choices().len());
            row.table(variable, ratios.map(|ratio| 1.0 - ratio));
            return;
        }
        let slope = -demand.utilization * set.capacity_growth(trial.structure, group.area(size), side);
        match slopes {
            Some(slopes) => slopes[variable] += slope,
            None => {
                row.slopes(variable, [slope]);
            }
        }
    }

    fn capacity(&self, trial: &Trial<'_>, demand: &Demand) -> Option<Capacity> {
        let set = self.set_of(demand);
        let side = Side::of(demand.utilization_per_unit);
        let exponent = match trial.candidate.sizes[set.group] {
            Size::Area(area) => area * set.capacity_growth(trial.structure, area, side),
            Size::Listed(_) | Size::Removed => 1.0,
        };
        Some(Capacity { variable: trial.variables.of_group(set.group)?, exponent })
    }

    fn capacity_ratios(&self, trial: &Trial<'_>, demand: &Demand, choices: &[usize]) -> Vec<f64> {
        let (set, side) = (self.set_of(demand), Side::of(demand.utilization_per_unit));
        set.capacity_ratios(trial.structure, trial.candidate.sizes[set.group], side, choices.iter().copied()).collect()
    }
}

impl Report for MemberStrength {
    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        self.update_weights(trial);
        for &case in &self.cases {
            let results = &mut analysis.cases[case].members;
            for (result, utilization) in results.iter_mut().zip(self.utilizations_in(trial.structure, response, case)) {
                // Adding 0 turns −0 into 0.
                result.utilization = utilization + 0.0;
                result.is_checked |= utilization > 0.0;
            }
        }
        for (index, group) in trial.structure.groups.iter().enumerate() {
            if let Some(worst) = worst_member(analysis, &group.members) {
                analysis.groups[index].utilization = worst.utilization;
                analysis.groups[index].is_checked = true;
                let [least, greatest] = analysis.cases[worst.case].members[worst.member].force_range();
                let is_pulled =
                    greatest * self.weights.tension[worst.member] > -least * self.weights.compression[worst.member];
                let force = if is_pulled { greatest } else { least };
                analysis.groups[index].governing = governing(trial, analysis, worst, force);
            }
        }
    }
}

#[derive(Clone, Copy)]
struct WorstMember {
    case: usize,
    member: usize,
    utilization: f64,
}

/// The first of the most utilised, unless none is utilised at all.
fn worst_member(analysis: &Analysis, members: &[usize]) -> Option<WorstMember> {
    let mut worst: Option<WorstMember> = None;
    for (case, results) in analysis.cases.iter().enumerate() {
        for &member in members {
            let utilization = results.members[member].utilization;
            if utilization > worst.map_or(0.0, |worst| worst.utilization) {
                worst = Some(WorstMember { case, member, utilization });
            }
        }
    }
    worst
}

/// `force` is that at the member's worse end.
fn governing(trial: &Trial<'_>, analysis: &Analysis, worst: WorstMember, force: f64) -> Option<Governing> {
    let Structure { units, scales, groups, members, .. } = trial.structure;
    let member = members[worst.member];
    let group = &groups[member.group];
    let cross_section = group.cross_section(trial.candidate.sizes[member.group]);
    let case = &analysis.cases[worst.case];
    let result = &case.members[worst.member];

    let formula = if force == result.force { "axial force N" } else { "axial force N, at the worse end" };
    let force_step = WorkedStep::new(formula, force, &units.force);
    let named = |check, working| Governing { check, member: result.id.clone(), case: Some(case.name.clone()), working };
    let forces = MemberForces::axial(force / scales.stress);
    let Ok(utilization) = group.checks.utilization(cross_section, member.lengths(), forces) else {
        return Some(named(Check::NotCovered, vec![force_step]));
    };
    let Utilization { check, value, working, .. } = utilization?;
    let mut working = WorkedStep::of_check(cross_section.area(), &working, trial.structure);
    working.extend([force_step, WorkedStep::ratio("utilisation = |N| / resistance", forgiving_rounding(value))]);
    Some(named(check, working))
}
