//! The strength of each member in each strength case, by its group's checks.
//!
//! In the separable model the force is approximated, and the check stays exact on top of it.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use ga_core::RowBuilder;
use ga_core::implicit::Capacity;
use steel_checks::{BySide, Check, CrossSection, Lengths, Side};
use truss_fem::{Quantity, Response};

use super::coverage::UNCOVERED_SHARE;
use super::demand::{Demand, NEAR_WORST, rank, worst_utilization};
use super::limit::{Limit, Trial, Worst, logarithmic_slope};
use super::rounding::forgiving_rounding;
use crate::group::{Group, Size};
use crate::results::{Analysis, Governing, WorkedStep};
use crate::structure::{Member, Structure};
use crate::validation::{Draft, Validator};

/// A member counts as slender if it takes so many times as much tension as compression.
const SLENDER_FROM: f64 = 2.0;
/// It is near its limit in compression if a change of force by this share of its strength in tension gets it there.
const REVERSAL_MARGIN: f64 = 0.5;
/// The most entries in the tables of all sets, which take 64 MB and a quarter of a second.
const MOST_TABLED: usize = 4_000_000;

/// A member's utilisation for one unit of stress as analysed: the reciprocal of its allowable stress.
type Weights = BySide<f64>;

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

/// Members of one group that have the same allowable stresses, which are worked out once for them all.
#[derive(Debug)]
struct MemberSet {
    group: usize,
    lengths: Lengths,
    members: Vec<usize>,
    /// The weights for each of the group's choices, made when first needed.
    table: OnceLock<Vec<Weights>>,
    /// Whether it keeps that table. Otherwise each entry is worked out when it is needed.
    is_tabled: bool,
}

pub(super) fn read(_: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let structure = draft.structure.as_ref()?;
    if !structure.groups.iter().any(|group| group.checks.limits_stress()) {
        return None;
    }
    let sets = member_sets(structure, draft.shape.is_empty());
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

/// A table pays for itself only if the lengths are `lasting` for more than one design.
fn member_sets(structure: &Structure, is_lasting: bool) -> Vec<MemberSet> {
    let mut sets = Vec::new();
    let mut entries = 0;
    for (index, group) in structure.groups.iter().enumerate() {
        let lengths = |member: usize| {
            let Member { length, lateral_length, .. } = structure.members[member];
            if group.checks.depends_on_size() { [length, lateral_length] } else { group.longest }
        };
        let mut members = group.members.clone();
        // The bits of positive numbers sort as the numbers do.
        members.sort_by_key(|&member| lengths(member).map(f64::to_bits));
        for alike in members.chunk_by(|&a, &b| lengths(a) == lengths(b)) {
            let [in_plane, out_of_plane] = lengths(alike[0]);
            entries += group.choices().len();
            sets.push(MemberSet {
                group: index,
                lengths: Lengths::new(in_plane, out_of_plane),
                members: alike.to_vec(),
                table: OnceLock::new(),
                is_tabled: is_lasting && entries <= MOST_TABLED,
            });
        }
    }
    sets
}

impl MemberSet {
    #[inline]
    fn weights(&self, structure: &Structure, size: Size) -> Weights {
        match size.choice {
            Some(choice) if self.is_tabled => self.table(structure)[choice],
            _ => self.work_out_weights(structure, structure.groups[self.group].cross_section(size)),
        }
    }

    #[inline]
    fn table(&self, structure: &Structure) -> &[Weights] {
        self.table.get_or_init(|| {
            let choices = structure.groups[self.group].choices();
            choices.iter().map(|choice| self.work_out_weights(structure, choice.cross_section())).collect()
        })
    }

    /// The force that a member of this size resists, but for a constant factor.
    #[inline]
    fn capacity(&self, structure: &Structure, size: Size, side: Side) -> f64 {
        size.area / self.weights(structure, size)[side]
    }

    /// The derivative of the capacity's logarithm by an area that is not from a list.
    fn capacity_growth(&self, structure: &Structure, area: f64, side: Side) -> f64 {
        if structure.groups[self.group].checks.depends_on_size() {
            logarithmic_slope(area, |area| self.capacity(structure, Size { area, choice: None }, side))
        } else {
            1.0 / area
        }
    }

    /// The capacity with each of these choices, over that with `size`.
    fn capacity_ratios(
        &self,
        structure: &Structure,
        size: Size,
        side: Side,
        choices: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = f64> {
        let (group, present) = (&structure.groups[self.group], self.capacity(structure, size, side));
        choices.map(move |choice| self.capacity(structure, group.listed_size(choice), side) / present)
    }

    fn work_out_weights(&self, structure: &Structure, cross_section: CrossSection<'_>) -> Weights {
        self.weights_over(self.lengths, structure, cross_section)
    }

    fn weights_over(&self, lengths: Lengths, structure: &Structure, cross_section: CrossSection<'_>) -> Weights {
        let Group { checks, is_tension_only, .. } = &structure.groups[self.group];
        let allowable = |side| checks.allowable_stress(cross_section, lengths, side);
        // A member that the checks do not cover must fail.
        let tension = allowable(Side::Tension).unwrap_or(f64::MIN_POSITIVE);
        let compression = if *is_tension_only {
            f64::INFINITY
        } else {
            allowable(Side::Compression).unwrap_or(UNCOVERED_SHARE * tension)
        };
        let weight = |stress: f64| 1.0 / (stress * structure.scales.stress);
        BySide { tension: weight(tension), compression: weight(compression) }
    }

    #[inline]
    fn spread(&self, weights: Weights, by_member: &mut BySide<Vec<f64>>) {
        for &member in &self.members {
            by_member.tension[member] = weights.tension;
            by_member.compression[member] = weights.compression;
        }
    }
}

fn side_of(signed: f64) -> Side {
    if signed < 0.0 { Side::Compression } else { Side::Tension }
}

impl MemberStrength {
    #[inline]
    fn update_weights(&mut self, trial: &Trial<'_>) {
        for &set in &self.varying_sets {
            let set = &self.sets[set];
            set.spread(set.weights(trial.structure, trial.candidate.sizes[set.group]), &mut self.weights);
        }
    }

    /// Each member's, under these stresses.
    #[inline]
    fn utilizations(&self, stresses: &[f64]) -> impl Iterator<Item = f64> {
        let weights = self.weights.tension.iter().zip(&self.weights.compression);
        stresses.iter().zip(weights).map(|(stress, (tension, compression))| {
            let pulled = stress * tension;
            let pushed = -stress * compression;
            forgiving_rounding(if pulled > pushed { pulled } else { pushed })
        })
    }

    /// Adds the demands on a set's members to the list for their side.
    fn collect_demands(&self, set: &MemberSet, response: &Response<'_>, demands: &mut BySide<Vec<Demand>>) {
        let areas = response.areas();
        for (position, &case) in self.cases.iter().enumerate() {
            let stresses = response.stresses(case);
            for &member in &set.members {
                let stress = stresses[member];
                let side = side_of(stress);
                let weight = self.weights[side][member].copysign(stress);
                if stress * weight > 0.0 {
                    let list = if side == Side::Tension { &mut demands.tension } else { &mut demands.compression };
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
    fn add_reversals(&self, set: &MemberSet, response: &Response<'_>, demands: &mut Vec<Demand>) {
        let areas = response.areas();
        for &member in &set.members {
            let (tension, compression) = (self.weights.tension[member], self.weights.compression[member]);
            if compression < SLENDER_FROM * tension {
                continue;
            }
            for (position, &case) in self.cases.iter().enumerate() {
                let stress = response.stresses(case)[member];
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

impl Limit for MemberStrength {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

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
            for (constraint, utilization) in constraints.iter_mut().zip(self.utilizations(response.stresses(case))) {
                *constraint = utilization - 1.0;
            }
        }
    }

    /// The worst on each side of each set, which keeps any size from falling unchecked, and those near the worst of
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
                self.collect_demands(set, response, &mut of_set);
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
                if trial.candidate.sizes[set.group].choice.is_some() {
                    self.add_reversals(set, response, &mut reversals);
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
        let side = side_of(demand.utilization_per_unit);
        if let (Some(slopes), Quantity::Force(member), true) =
            (&mut slopes, demand.quantity, group.checks.depends_on_size())
        {
            let scale = demand.utilization / self.weights[side][member];
            let utilization =
                |lengths| scale * set.weights_over(lengths, trial.structure, group.cross_section(size))[side];
            trial.variables.add_slopes_through_lengths(trial.structure, member, utilization, slopes);
        }

        let Some(variable) = trial.variables.of_group(set.group) else { return };
        if size.choice.is_some() {
            let ratios = set.capacity_ratios(trial.structure, size, side, 0..group.choices().len());
            row.table(variable, ratios.map(|ratio| 1.0 - ratio));
            return;
        }
        let slope = -demand.utilization * set.capacity_growth(trial.structure, size.area, side);
        match slopes {
            Some(slopes) => slopes[variable] += slope,
            None => {
                row.slopes(variable, [slope]);
            }
        }
    }

    fn capacity(&self, trial: &Trial<'_>, demand: &Demand) -> Option<Capacity> {
        let set = self.set_of(demand);
        let Size { area, choice } = trial.candidate.sizes[set.group];
        let side = side_of(demand.utilization_per_unit);
        let exponent = if choice.is_some() { 1.0 } else { area * set.capacity_growth(trial.structure, area, side) };
        Some(Capacity { variable: trial.variables.of_group(set.group)?, exponent })
    }

    fn capacity_ratios(&self, trial: &Trial<'_>, demand: &Demand, choices: &[usize]) -> Vec<f64> {
        let (set, side) = (self.set_of(demand), side_of(demand.utilization_per_unit));
        set.capacity_ratios(trial.structure, trial.candidate.sizes[set.group], side, choices.iter().copied()).collect()
    }

    fn worst_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        self.update_weights(trial);
        let utilizations = self.applies_in(case).then(|| self.utilizations(response.stresses(case)))?;
        Worst::of(
            utilizations
                .enumerate()
                .map(|(member, utilization)| Worst { quantity: Quantity::Force(member), utilization }),
        )
    }

    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        self.update_weights(trial);
        for &case in &self.cases {
            let results = &mut analysis.cases[case].members;
            for (result, utilization) in results.iter_mut().zip(self.utilizations(response.stresses(case))) {
                // Adding 0 turns −0 into 0.
                result.utilization = utilization + 0.0;
            }
        }
        for (index, group) in trial.structure.groups.iter().enumerate() {
            if let Some(worst) = worst_member(analysis, &group.members) {
                analysis.groups[index].utilization = worst.utilization;
                analysis.groups[index].governing = governing(trial, analysis, worst);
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

fn governing(trial: &Trial<'_>, analysis: &Analysis, worst: WorstMember) -> Option<Governing> {
    let Structure { units, scales, groups, members, .. } = trial.structure;
    let member = members[worst.member];
    let group = &groups[member.group];
    let size = trial.candidate.sizes[member.group];
    let case = &analysis.cases[worst.case];
    let result = &case.members[worst.member];

    let named = |check, working| Governing { check, member: result.id.clone(), case: Some(case.name.clone()), working };
    let resistance = match group.checks.resistance(group.cross_section(size), member.lengths(), side_of(result.force)) {
        Ok(resistance) => resistance?,
        Err(_) => {
            return Some(named(Check::NotCovered, vec![WorkedStep::new("axial force N", result.force, &units.force)]));
        }
    };
    let force_resisted = resistance.allowable_stress * scales.stress * size.area * scales.area;
    let mut working = WorkedStep::of_check(size.area, &resistance.working, trial.structure);
    working.push(WorkedStep::new("resistance = allowable stress · A", force_resisted, &units.force));
    working.push(WorkedStep::new("axial force N", result.force, &units.force));
    working.push(WorkedStep::ratio("utilisation = |N| / resistance", worst.utilization));
    Some(named(resistance.check, working))
}
