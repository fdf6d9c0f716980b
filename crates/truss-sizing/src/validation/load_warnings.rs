//! Loads that reach no check, and self-weight that is left out, counted twice or sent the wrong way.

use truss_fem::Axis;
use truss_io::internal::{Part, listed};

use super::validator::Validator;
use crate::limits::Limits;
use crate::structure::{Case, Structure};

impl Validator<'_> {
    pub fn warn_of_unchecked_loads(&mut self, structure: &Structure, limits: &Limits) {
        self.warn_of_unchecked_cases(structure, limits);
        self.warn_of_idle_cases(structure);
        self.warn_of_miscounted_self_weight(structure);
        self.warn_of_misdirected_self_weight(structure);
    }

    fn warn_of_load_cases(&mut self, is_meant: impl Fn(usize) -> bool, cause: &str) {
        let entries = &self.description.load_cases;
        self.warn_of_each(Part::LoadCases, "load case", entries.iter().map(|entry| &entry.name), is_meant, cause);
    }

    fn warn_of_combinations(&mut self, is_meant: impl Fn(usize) -> bool, cause: &str) {
        let entries = &self.description.combinations;
        self.warn_of_each(Part::Combinations, "combination", entries.iter().map(|entry| &entry.name), is_meant, cause);
    }

    fn warn_of_unchecked_cases(&mut self, structure: &Structure, limits: &Limits) {
        let load_cases = self.description.load_cases.len();
        let mut is_combined = vec![false; load_cases];
        let mut is_checked_for_strength = vec![false; load_cases];
        for case in &structure.cases {
            for load_case in case.load_cases() {
                is_combined[load_case] = true;
                is_checked_for_strength[load_case] |= case.purpose.is_strength();
            }
        }
        self.warn_of_load_cases(|case| !is_combined[case], "is in no combination, so it is not checked");
        if structure.groups.iter().any(|group| group.checks.limits_stress()) {
            let cause = "is in no strength combination, so no member is checked under it";
            self.warn_of_load_cases(|case| is_combined[case] && !is_checked_for_strength[case], cause);
        }
        let cause = "is for service, but no displacement limit applies in it, so it is not checked";
        self.warn_of_combinations(|case| !structure.cases[case].purpose.is_strength() && !limits.apply_in(case), cause);
    }

    /// Some loads of a case may well stand on the supports, but not all.
    fn warn_of_idle_cases(&mut self, structure: &Structure) {
        let description = self.description;
        let supported = description.nodes.iter().zip(&structure.supports).filter(|(_, support)| !support.is_none());
        let held: foldhash::HashMap<String, &Vec<Axis>> =
            supported.map(|(node, support)| (node.id.to_string(), &support.held)).collect();
        let is_idle = |case: usize| {
            let entry = &description.load_cases[case];
            let has_other_actions = !(entry.line_loads.is_empty()
                && entry.settlements.is_empty()
                && entry.temperatures.is_empty()
                && entry.misfits.is_empty());
            entry.self_weight != Some(true)
                && !has_other_actions
                && entry.loads.iter().all(|load| {
                    let held = held.get(&load.node.to_string());
                    let is_held = |axis| held.is_some_and(|held| held.contains(&axis));
                    load.force.iter().zip(Axis::ALL).all(|(&force, axis)| force == 0.0 || is_held(axis))
                })
        };
        self.warn_of_load_cases(is_idle, "stresses no member: its loads are 0, or go straight into the supports");
    }

    fn warn_of_miscounted_self_weight(&mut self, structure: &Structure) {
        let entries = &self.description.load_cases;
        if entries.iter().all(|entry| entry.self_weight != Some(true)) {
            return;
        }
        let times_counted =
            |case: &Case| case.load_cases().filter(|&index| entries[index].self_weight == Some(true)).count();
        let cases = &structure.cases;
        let leaves_it_out = |case: usize| cases[case].purpose.is_strength() && times_counted(&cases[case]) == 0;
        self.warn_of_combinations(leaves_it_out, "leaves out the self-weight");
        let weighed = listed(entries.iter().filter(|entry| entry.self_weight == Some(true)).map(|entry| &entry.name));
        let cause = format!("counts the self-weight twice or more, since {weighed} each include it");
        self.warn_of_combinations(|case| times_counted(&cases[case]) > 1, &cause);
    }

    fn warn_of_misdirected_self_weight(&mut self, structure: &Structure) {
        let description = self.description;
        let Some(index) = description.load_cases.iter().position(|entry| entry.self_weight == Some(true)) else {
            return;
        };
        let place = self.place(Part::LoadCases, index);
        let down = structure.up.opposite();
        let cure = "if another axis is vertical, name it in `up`";
        let forces = || description.load_cases.iter().flat_map(truss_io::LoadCase::forces);
        let is_loaded_along = |axis: usize| forces().any(|force| force[axis] != 0.0);
        if structure.supports.iter().all(|support| support.held.contains(&Axis::ALL[down.axis])) {
            let cause =
                format!("the self-weight stresses no member: it acts along {down}, and every node is held that way");
            self.log.warn(place, format!("{cause}; {cure}"));
        } else if description.up.is_none() && self.dimension == 3 && is_loaded_along(1) && !is_loaded_along(2) {
            self.log.warn(place, format!("the self-weight acts along {down}, but no other load does; {cure}"));
        }
    }
}
