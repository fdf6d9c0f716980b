//! Loads that reach no check, and self-weight that is left out, counted twice or sent the wrong way.

use truss_fem::Axis;
use truss_io::{Part, listed};

use super::validator::Validator;
use crate::limits::Limits;
use crate::structure::{Case, LoadCase, Structure};

impl Validator<'_> {
    pub fn warn_of_unchecked_loads(&mut self, structure: &Structure, limits: &Limits) {
        self.warn_of_unchecked_cases(structure, limits);
        let cause = "stresses no member: its loads are 0, or go straight into the supports";
        self.warn_of_load_cases(|case| !structure.load_cases[case].stresses_members(&structure.supports), cause);
        self.warn_of_miscounted_self_weight(structure);
        self.warn_of_misdirected_self_weight(structure);
    }

    fn warn_of_load_cases(&mut self, is_meant: impl Fn(usize) -> bool, cause: &str) -> Option<String> {
        let entries = &self.description.load_cases;
        self.warn_of_each(Part::LoadCases, "load case", entries.iter().map(|entry| &entry.name), is_meant, cause)
    }

    fn warn_of_combinations(&mut self, is_meant: impl Fn(usize) -> bool, cause: &str) {
        let entries = &self.description.combinations;
        self.warn_of_each(Part::Combinations, "combination", entries.iter().map(|entry| &entry.name), is_meant, cause);
    }

    fn warn_of_unchecked_cases(&mut self, structure: &Structure, limits: &Limits) {
        let is_unchecked = structure.unchecked_load_cases();
        let mut is_combined = vec![false; is_unchecked.len()];
        structure.cases.iter().flat_map(Case::load_cases).for_each(|load_case| is_combined[load_case] = true);
        let cause = "is in no combination, so it is not checked; give it a factor in one for strength, or remove it";
        let left_out = self.warn_of_load_cases(|case| is_unchecked[case] && !is_combined[case], cause);
        self.doubts.extend(left_out);
        if structure.groups.iter().any(|group| group.checks.limits_stress()) {
            let cause = "is in no strength combination, so no member is checked under it; give it a factor in one, or \
                         give its own combination purpose: \"both\"";
            let for_service = self.warn_of_load_cases(|case| is_unchecked[case] && is_combined[case], cause);
            self.doubts.extend(for_service);
        }
        let cause = "is for service, but no displacement limit applies in it, so it is not checked";
        self.warn_of_combinations(|case| !structure.cases[case].purpose.is_strength() && !limits.apply_in(case), cause);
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
        let cure = "name the vertical axis in `up`, as in up: \"y\"";
        let forces = || {
            let at_nodes = structure.load_cases.iter().flat_map(|case| &case.forces).map(|&(_, force)| force);
            at_nodes.chain(structure.load_cases.iter().flat_map(LoadCase::on_members).map(|(_, force)| force))
        };
        let is_loaded_along = |axis: usize| forces().any(|force| force[axis] != 0.0);
        if structure.supports.iter().all(|support| support.held.contains(&Axis::ALL[down.axis])) {
            let cause =
                format!("the self-weight stresses no member: it acts along {down}, and every node is held that way");
            match description.up {
                Some(_) => self.log.warn(place, cause),
                None => self.doubt(place, format!("{cause}; {cure}")),
            }
        } else if description.up.is_none() && self.dimension == 3 && is_loaded_along(1) && !is_loaded_along(2) {
            self.doubt(place, format!("the self-weight acts along {down}, but no other load does; {cure}"));
        }
    }
}
