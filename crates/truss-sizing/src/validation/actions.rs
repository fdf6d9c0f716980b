//! A load case's line loads, settlements, temperatures and misfits.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use truss_fem::{Axis, LoadCase};
use truss_io::{Description, Id, LineLoad, Misfit, Settlement, Temperature};
use truss_io::{Direction, Part, Place};

use super::validator::{Names, Validator};
use crate::structure::Support;

/// No solid expands by this much for one degree. A table's `12` means 12 × 10⁻⁶.
const GREATEST_EXPANSION: f64 = 1e-3;
/// That of steel at a little over 100 °C, from where its stiffness falls.
const HOT_STRAIN: f64 = 1.25e-3;
/// Members times the line loads and temperatures that are on them.
const MOST_MEMBER_LOADS: usize = 10_000_000;

/// What loads may refer to.
pub(super) struct Targets<'a> {
    pub nodes: &'a Names,
    pub members: &'a Names,
    pub groups: &'a Names,
    pub supports: &'a [Support],
    pub up: Direction,
}

/// Reads the cases in turn.
pub(super) struct Actions<'a, 'd> {
    validator: &'a mut Validator<'d>,
    targets: &'a Targets<'a>,
    /// Made when first needed.
    members_by_group: Option<HashMap<&'d str, Vec<usize>>>,
    /// How many entries of each part have been read.
    counts: BTreeMap<Part, usize>,
    member_loads: usize,
    /// The greatest change of temperature in each member that has any.
    warmest: Vec<Option<f64>>,
    /// The names of the removable groups.
    removable: HashSet<&'d String>,
}

impl<'a, 'd> Actions<'a, 'd> {
    /// Adds each description's entries to its case, and logs their faults.
    pub fn add_all(validator: &'a mut Validator<'d>, targets: &'a Targets<'a>, cases: Vec<LoadCase>) -> Vec<LoadCase> {
        let description = validator.description;
        let warmest = vec![None; description.members.len()];
        let removable =
            description.groups.iter().filter(|group| group.removable == Some(true)).map(|group| &group.name).collect();
        let mut actions = Self {
            validator,
            targets,
            members_by_group: None,
            counts: BTreeMap::new(),
            member_loads: 0,
            warmest,
            removable,
        };
        let cases = cases.into_iter().zip(&description.load_cases).map(|(case, entry)| {
            let name = &entry.name;
            let case = entry.line_loads.iter().fold(case, |case, load| actions.line_load(case, load, name));
            let case = entry.settlements.iter().fold(case, |case, moved| actions.settlement(case, moved, name));
            let case = entry.temperatures.iter().fold(case, |case, change| actions.temperature(case, change, name));
            entry.misfits.iter().fold(case, |case, misfit| actions.misfit(case, misfit, name))
        });
        let cases = cases.collect();
        actions.require_expansions();
        actions.doubt_heat();
        cases
    }

    fn description(&self) -> &'d Description {
        self.validator.description
    }

    fn next_place(&mut self, part: Part) -> Place<'d> {
        let count = self.counts.entry(part).or_default();
        *count += 1;
        self.validator.place(part, *count - 1)
    }

    fn require_finite(&mut self, place: Place<'_>, owner: &str, field: &str, value: f64) {
        if !value.is_finite() {
            self.validator.log.fault(place, format!("{owner} has a {field} that is not a finite number"));
        }
    }

    /// The members that are listed or are in a listed group, each once. Without either list, every member.
    fn selected(&mut self, place: Place<'_>, owner: &str, ids: Option<&[Id]>, groups: Option<&[String]>) -> Vec<usize> {
        let all = &self.description().members;
        if self.member_loads > MOST_MEMBER_LOADS {
            return Vec::new();
        }
        if ids.is_some_and(<[Id]>::is_empty) || groups.is_some_and(<[String]>::is_empty) {
            self.validator.log.fault(place, format!("{owner} has an empty list of members or groups"));
        }
        let mut members: Vec<usize> =
            if ids.is_none() && groups.is_none() { (0..all.len()).collect() } else { Vec::new() };
        for id in ids.into_iter().flatten() {
            members.extend(self.validator.find(self.targets.members, &id.to_string(), place, || owner.into()));
        }
        for name in groups.into_iter().flatten().collect::<BTreeSet<_>>() {
            self.validator.find(self.targets.groups, name, place, || owner.into());
            let by_group = self.members_by_group.get_or_insert_with(|| {
                let mut by_group = HashMap::<&str, Vec<usize>>::default();
                all.iter()
                    .enumerate()
                    .for_each(|(index, member)| by_group.entry(&member.group).or_default().push(index));
                by_group
            });
            members.extend(by_group.get(name.as_str()).into_iter().flatten());
        }
        members.sort_unstable();
        members.dedup();
        self.member_loads += members.len();
        if self.member_loads > MOST_MEMBER_LOADS {
            let message =
                format!("the members have more line loads and temperatures than the limit of {MOST_MEMBER_LOADS}");
            self.validator.log.fault(place, message);
        }
        members
    }

    fn line_load(&mut self, case: LoadCase, load: &LineLoad, name: &str) -> LoadCase {
        let place = self.next_place(Part::LineLoads);
        let owner = format!("a line load in case {name:?}");
        self.validator.vector(place, &load.force, || owner.clone());
        if load.members.is_none() && load.groups.is_none() {
            self.validator.log.fault(place, format!("{owner} needs the members or the groups that it is on"));
            return case;
        }
        let members = self.selected(place, &owner, load.members.as_deref(), load.groups.as_deref());
        let all = &self.description().members;
        if let Some(group) = members.iter().find_map(|&member| self.removable.get(&all[member].group)) {
            let cause = "which is removable, so the load could vanish; put it on the nodes, or keep the group";
            self.validator.log.fault(place, format!("{owner} is on group {group:?}, {cause}"));
        }
        let up = self.targets.up.axis;
        if load.projected == Some(true) && load.force.iter().enumerate().any(|(axis, &part)| axis != up && part != 0.0)
        {
            let cause =
                "acts sideways, but is projected on plan and not on the height: an upright member gets none of it";
            self.validator.doubt(place, format!("{owner} {cause}; give it along the member, with projected: false"));
        }
        members.into_iter().fold(case, |case, member| match load.projected {
            Some(true) => case.with_projected_line_load(member, &load.force, Axis::ALL[up]),
            Some(false) | None => case.with_line_load(member, &load.force),
        })
    }

    fn settlement(&mut self, case: LoadCase, settlement: &Settlement, name: &str) -> LoadCase {
        let place = self.next_place(Part::Settlements);
        let id = settlement.node.to_string();
        let node = self.validator.find(self.targets.nodes, &id, place, || format!("a settlement in case {name:?}"));
        let owner = format!("the settlement of node {id:?} in case {name:?}");
        let displacement = self.validator.vector(place, &settlement.displacement, || owner.clone());
        let (Some(node), Some(displacement)) = (node, displacement) else { return case };
        let support = &self.targets.supports[node];
        let is_idle = |&axis: &Axis| displacement[axis as usize] != 0.0 && !support.acts_along(axis);
        if let Some(axis) = Axis::ALL.into_iter().find(is_idle) {
            self.validator.log.fault(place, format!("{owner} moves it along {axis}, but no support holds it that way"));
        }
        case.with_settlement(node, &settlement.displacement)
    }

    fn temperature(&mut self, case: LoadCase, temperature: &Temperature, name: &str) -> LoadCase {
        let place = self.next_place(Part::Temperatures);
        let owner = format!("a temperature in case {name:?}");
        self.require_finite(place, &owner, "change", temperature.change);
        let members = self.selected(place, &owner, temperature.members.as_deref(), temperature.groups.as_deref());
        members.into_iter().fold(case, |case, member| {
            self.warmest[member] =
                Some(self.warmest[member].map_or(temperature.change, |known| known.max(temperature.change)));
            case.with_temperature(member, temperature.change)
        })
    }

    fn misfit(&mut self, case: LoadCase, misfit: &Misfit, name: &str) -> LoadCase {
        let place = self.next_place(Part::Misfits);
        let owner = format!("a misfit in case {name:?}");
        self.require_finite(place, &owner, "length", misfit.length);
        match self.validator.find(self.targets.members, &misfit.member.to_string(), place, || owner.clone()) {
            Some(member) => case.with_misfit(member, misfit.length),
            None => case,
        }
    }

    /// The strain tells how hot a member is, whatever the degrees are.
    fn doubt_heat(&mut self) {
        let Description { members, groups, materials, .. } = self.description();
        if self.warmest.iter().all(Option::is_none) {
            return;
        }
        let expansions: HashMap<&String, f64> =
            materials.iter().filter_map(|material| Some((&material.name, material.thermal_expansion?))).collect();
        let with_code = groups.iter().filter(|group| group.code.is_some());
        let of_groups: HashMap<&String, f64> =
            with_code.filter_map(|group| Some((&group.name, *expansions.get(&group.material)?))).collect();
        let is_hot = |(member, change): &(&truss_io::Member, &Option<f64>)| {
            change.zip(of_groups.get(&member.group)).is_some_and(|(change, expansion)| change * expansion > HOT_STRAIN)
        };
        if let Some((member, _)) = members.iter().zip(&self.warmest).find(is_hot) {
            let message = format!(
                "member {:?} is warmed by over 100 °C, and its code is not for steel that heat has weakened; give it a \
                 stress_limit in place of the code or, if only its strain is meant, a misfit",
                member.id.to_string()
            );
            self.validator.doubt(self.validator.place(Part::Temperatures, 0), message);
        }
    }

    fn require_expansions(&mut self) {
        let Description { members, groups, materials, .. } = self.description();
        let warmed = members.iter().zip(&self.warmest).filter(|(_, change)| change.is_some());
        let warmed: HashSet<&String> = warmed.map(|(member, _)| &member.group).collect();
        let used: HashSet<&String> =
            groups.iter().filter(|group| warmed.contains(&group.name)).map(|group| &group.material).collect();
        for (index, material) in materials.iter().enumerate().filter(|(_, material)| used.contains(&material.name)) {
            let cause = match material.thermal_expansion {
                None => "has no thermal_expansion, but its temperature changes".into(),
                Some(strain) if strain.abs() > GREATEST_EXPANSION => format!("has a thermal_expansion of {strain}"),
                Some(_) => continue,
            };
            let message = format!(
                "material {:?} {cause}; give its strain for one degree, \
                 which for steel is 1.2e-5 in °C and 6.5e-6 in °F",
                material.name
            );
            self.validator.log.fault(self.validator.place(Part::Materials, index), message);
        }
    }
}
