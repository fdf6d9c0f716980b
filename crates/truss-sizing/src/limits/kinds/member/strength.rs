//! The limit itself, and its value for each member.

use std::sync::Arc;

use foldhash::HashMap;
use steel_checks::{BySide, MemberForces};
use truss_fem::Response;

use super::loaded::{Judge, Verdict};
use super::sets::{MemberSet, Weights, member_sets};
use crate::limits::limit::{Evaluate, Limit, Spot, Worst};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::structure::{Loaded, Member, Point, Structure};
use crate::variant::Variant;

#[derive(Clone, Debug)]
pub(super) struct MemberStrength {
    pub cases: Vec<usize>,
    pub sets: Arc<[MemberSet]>,
    pub set_of_member: Arc<[usize]>,
    /// The sets whose weights follow their size, and those that are loaded.
    varying_sets: Vec<usize>,
    loaded_sets: Vec<usize>,
    /// Whether the lengths stay for more than one design.
    is_lasting: bool,
    /// Whether a member in a bay of several is judged by that whole bay.
    judges_bays: bool,
    /// Each member's weights in the last design. Two plain lists let the loop over them be vectorised.
    pub weights: BySide<Vec<f64>>,
    /// By their constraints, the forces behind the last demands on loaded members.
    pub demanded: HashMap<usize, Demanded>,
    /// Memory to work in.
    stations: Vec<MemberForces>,
}

#[derive(Clone, Debug)]
pub(super) struct Demanded {
    pub loaded: Loaded,
    /// The slopes of its utilisation by the vector from the member's first end to its second.
    pub by_span: Point,
    /// Its utilisation over the worst in its group.
    pub share_of_worst: f64,
}

pub(in crate::limits) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let structure = &variant.structure;
    if !structure.groups.iter().any(|group| group.checks.limits_stress()) {
        return None;
    }
    Some(Box::new(MemberStrength::new(structure, variant.variables.shape.list.is_empty(), true)))
}

impl MemberStrength {
    fn new(structure: &Structure, is_lasting: bool, judges_bays: bool) -> Self {
        let alone = |member: Member| Member { bay_length: member.length, ..member };
        let sets = member_sets(structure, is_lasting, if judges_bays { |member| member } else { alone });
        let members = structure.members.len();
        let mut set_of_member = vec![0; members];
        let mut varying_sets = Vec::new();
        let mut weights = BySide { tension: vec![0.0; members], compression: vec![0.0; members] };
        for (index, set) in sets.iter().enumerate() {
            for &member in &set.members {
                set_of_member[member] = index;
            }
            if structure.groups[set.group].checks.depends_on_size() {
                varying_sets.push(index);
            } else {
                set.spread(set.constant_weights(structure), &mut weights);
            }
        }
        Self {
            cases: structure.strength_cases().collect(),
            loaded_sets: (0..sets.len()).filter(|&set| sets[set].is_loaded).collect(),
            sets: sets.into(),
            set_of_member: set_of_member.into(),
            varying_sets,
            is_lasting,
            judges_bays,
            weights,
            demanded: HashMap::default(),
            stations: Vec::new(),
        }
    }

    #[inline]
    pub fn update_weights(&mut self, trial: &Trial<'_>) {
        for &set in &self.varying_sets {
            let set = &self.sets[set];
            set.spread(set.weights(trial, trial.candidate.sizes[set.group]), &mut self.weights);
        }
    }

    /// The checks of a set in the design whose weights were last updated.
    #[inline]
    pub fn judge<'a>(&self, trial: &Trial<'_>, set: &'a MemberSet) -> Judge<'a> {
        let (size, member) = (trial.candidate.sizes[set.group], set.members[0]);
        let weights = Weights { tension: self.weights.tension[member], compression: self.weights.compression[member] };
        Judge::new(trial.structure, set.resistances(trial, size), size, weights)
    }

    #[inline]
    pub fn loaded(&self, structure: &Structure, response: &Response<'_>, case: usize, member: usize) -> Loaded {
        Loaded::new(structure, response, case, member, structure.bay_of(member).filter(|_| self.judges_bays))
    }

    /// Each member's utilisation under its stress alone. It is the fast form of `MemberChecks::utilization`.
    #[inline]
    fn by_stress(&self, response: &Response<'_>, case: usize) -> impl Iterator<Item = f64> {
        let weights = self.weights.tension.iter().zip(&self.weights.compression);
        response.stresses(case).iter().zip(weights).map(|(stress, (tension, compression))| {
            let pulled = stress * tension;
            let pushed = -stress * compression;
            forgiving_rounding(if pulled > pushed { pulled } else { pushed })
        })
    }

    /// Gives `take` the place of a case among `cases`, a loaded member, and its verdict there.
    #[inline]
    fn judge_loaded(
        &mut self,
        trial: &Trial<'_>,
        response: &Response<'_>,
        only: Option<usize>,
        mut take: impl FnMut(usize, usize, Verdict),
    ) {
        let mut stations = std::mem::take(&mut self.stations);
        for set in self.loaded_sets.iter().map(|&set| &self.sets[set]) {
            let judge = self.judge(trial, set);
            for (position, &case) in
                self.cases.iter().enumerate().filter(|&(_, &own)| only.is_none_or(|case| case == own))
            {
                for &member in &set.members {
                    take(
                        position,
                        member,
                        judge.verdict(&self.loaded(trial.structure, response, case, member), &mut stations),
                    );
                }
            }
        }
        self.stations = stations;
    }

    /// Each member's utilisation in one case.
    pub fn utilizations_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Vec<f64> {
        self.update_weights(trial);
        let mut utilizations: Vec<f64> = self.by_stress(response, case).collect();
        self.judge_loaded(trial, response, Some(case), |_, member, verdict| utilizations[member] = verdict.utilization);
        utilizations
    }
}

impl Evaluate for MemberStrength {
    fn constraints(&self) -> usize {
        self.cases.len() * self.set_of_member.len()
    }

    fn applies_in(&self, case: usize) -> bool {
        self.cases.contains(&case)
    }

    fn is_on_strength(&self) -> bool {
        true
    }

    /// That analysis has the buckling of a bay about its nodes in itself, so each member keeps only its own.
    fn to_second_order(&self, structure: &Structure) -> Option<Box<dyn Limit>> {
        let has_bays = !structure.bays.0.is_empty();
        has_bays.then(|| Box::new(Self::new(structure, self.is_lasting, false)) as Box<dyn Limit>)
    }

    fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        self.update_weights(trial);
        let members = self.set_of_member.len();
        for (position, &case) in self.cases.iter().enumerate() {
            for (constraint, utilization) in out[position * members..].iter_mut().zip(self.by_stress(response, case)) {
                *constraint = utilization - 1.0;
            }
        }
        if !self.loaded_sets.is_empty() {
            let set = |position: usize, member, own: Verdict| out[position * members + member] = own.utilization - 1.0;
            self.judge_loaded(trial, response, None, set);
        }
    }

    fn worst_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        let utilizations = self.applies_in(case).then(|| self.utilizations_in(trial, response, case))?.into_iter();
        Worst::of(
            utilizations.enumerate().map(|(member, utilization)| Worst { spot: Spot::Member(member), utilization }),
        )
    }
}
