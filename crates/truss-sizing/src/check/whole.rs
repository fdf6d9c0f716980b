//! Faults and warnings that show only once the parts are put together.

use truss_fem::Analyzer;
use truss_io::Part;

use super::slack::slack_mechanism;
use super::validator::Validator;
use crate::structure::{Group, LoadCase, Structure};

/// Beyond this ratio of axial stiffnesses, the softest member is lost in the rounding of the stiffest.
const WIDEST_STIFFNESS_RANGE: f64 = 1e12;

/// A member's `E A / L`.
struct Stiffness {
    value: f64,
    group: usize,
}

impl Validator<'_> {
    pub fn check_whole(&mut self, structure: &Structure) {
        self.require_a_strength_case(structure);
        self.warn_of_idle_groups(structure);
        self.warn_of_materials_under_codes(structure);
        self.check_details_fit(structure);
        self.warn_of_unused_welded_lengths(structure);
        self.doubt_unchecked_bending(structure);
        self.doubt_bending_at_holes(structure);
        self.check_stiffness_range(structure);
        self.check_slack_mechanisms(structure);
    }

    fn require_a_strength_case(&mut self, structure: &Structure) {
        let has_checks = structure.groups.iter().any(|group| group.checks.limits_stress());
        if has_checks && !structure.cases.iter().any(|case| case.purpose.is_strength()) {
            let lacking = if structure.cases.is_empty() {
                "load case to apply them to"
            } else {
                "combination with purpose \"strength\""
            };
            self.log.fault(self.place(Part::Combinations, 0), format!("has member checks, but no {lacking}"));
        }
    }

    fn warn_of_idle_groups(&mut self, structure: &Structure) {
        let groups = &structure.groups;
        let names = || groups.iter().map(|group| &group.name);
        self.warn_of_each(Part::Groups, "group", names(), |group| groups[group].members.is_empty(), "has no members");
        let is_unchecked = |group: usize| {
            !groups[group].members.is_empty() && !groups[group].checks.limits_stress() && !structure.cases.is_empty()
        };
        let cause = "has no stress_limit, euler_coefficient or code, so its strength is not checked";
        self.warn_of_each(Part::Groups, "group", names(), is_unchecked, cause);
    }

    /// A member's own weight adds little to one that passes, so that alone is only listed as not checked.
    fn doubt_unchecked_bending(&mut self, structure: &Structure) {
        let groups = &structure.groups;
        let mut is_unchecked = vec![false; groups.len()];
        for (member, _) in structure.load_cases.iter().flat_map(LoadCase::on_members) {
            let group = structure.members[member].group;
            is_unchecked[group] = groups[group].checks.code().is_some() && !groups[group].checks_bending();
        }
        let without_shape = "has loads between its nodes, but no shape by which its code could check their bending; give \
                             its sections their dimensions, or put the loads on the nodes";
        let of_tie = "takes tension only and has loads between its nodes, which it carries by sagging, with a tension that \
                      is not checked; put the loads on the nodes, and check that yourself";
        for (is_tie, cause) in [(false, without_shape), (true, of_tie)] {
            let applies = |group: usize| is_unchecked[group] && groups[group].is_tension_only == is_tie;
            let doubt = self.warn_of_each(Part::Groups, "group", groups.iter().map(|own| &own.name), applies, cause);
            self.doubts.extend(doubt);
        }
    }

    /// Of all that sizes change, only the weight can decide this. So a case that fails with the lightest members and
    /// with the heaviest is refused before any search.
    fn check_slack_mechanisms(&mut self, structure: &Structure) {
        if !structure.groups.iter().any(|group| group.is_tension_only) {
            return;
        }
        let Ok(mut analyzer) = Analyzer::new(&structure.truss, &structure.loading) else { return };
        let mut mechanism_with = |area: fn(&Group) -> f64| {
            let areas =
                structure.members.iter().map(|member| area(&structure.groups[member.group]) * structure.scales.area);
            let least_inertia = |member: usize| {
                let group = &structure.groups[structure.members[member].group];
                group.inertia(group.least_size(), structure.scales.area)
            };
            let inertias = Vec::from_iter(structure.truss.beams().map(least_inertia));
            let error = analyzer.solve_with_beams(&areas.collect::<Vec<_>>(), &inertias).err()?;
            slack_mechanism(self.description, structure, &error)
        };
        if let Some((case, message)) = mechanism_with(Group::least_area)
            && mechanism_with(Group::greatest_area).is_some_and(|(other, _)| other == case)
        {
            let part = if self.description.combinations.is_empty() { Part::LoadCases } else { Part::Combinations };
            self.log.fault(self.place(part, case), message);
        }
    }

    fn check_stiffness_range(&mut self, structure: &Structure) {
        let stiffnesses = |area: fn(&Group) -> f64| {
            structure.members.iter().map(move |member| {
                let group = &structure.groups[member.group];
                let value = area(group) * group.material.youngs_modulus / member.length;
                Stiffness { value, group: member.group }
            })
        };
        let softest = stiffnesses(Group::least_area).min_by(|a, b| a.value.total_cmp(&b.value));
        let stiffest = stiffnesses(Group::greatest_area).max_by(|a, b| a.value.total_cmp(&b.value));
        if let (Some(softest), Some(stiffest)) = (softest, stiffest)
            && stiffest.value > softest.value * WIDEST_STIFFNESS_RANGE
        {
            let message = format!(
                "group {:?} can be {:.0e} times as stiff as group {:?}, \
                 more than the limit of {WIDEST_STIFFNESS_RANGE:e}; narrow the areas",
                structure.groups[stiffest.group].name,
                stiffest.value / softest.value,
                structure.groups[softest.group].name,
            );
            self.log.fault(self.place(Part::Groups, softest.group), message);
        }
    }
}
