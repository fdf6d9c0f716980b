//! A load case's forces, loads on members, settlements, temperatures and misfits.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use truss_fem::Axis;
use truss_io::{Description, Direction, Id, Load, Message, Misfit, Part, Place, Settlement};

use super::validator::{Names, Validator};
use crate::structure::{LineLoad, LoadCase, Point, PointLoad, Support, Temperature};

/// No solid expands by this much for one degree. A table's `12` means 12 × 10⁻⁶.
const GREATEST_EXPANSION: f64 = 1e-3;
/// The thermal strain of steel at a little over 100 °C, from where its stiffness falls.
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
    /// Each load case, without the loads that are faulty.
    pub fn read_all(validator: &'a mut Validator<'d>, targets: &'a Targets<'a>) -> Vec<LoadCase> {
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
        let cases = description.load_cases.iter().map(|entry| {
            let name = &entry.name;
            LoadCase {
                forces: entry.loads.iter().filter_map(|load| actions.force(load, name)).collect(),
                has_self_weight: entry.self_weight == Some(true),
                line_loads: entry.line_loads.iter().filter_map(|load| actions.line_load(load, name)).collect(),
                point_loads: entry.point_loads.iter().filter_map(|load| actions.point_load(load, name)).collect(),
                settlements: entry.settlements.iter().filter_map(|moved| actions.settlement(moved, name)).collect(),
                temperatures: entry.temperatures.iter().map(|change| actions.temperature(change, name)).collect(),
                misfits: entry.misfits.iter().filter_map(|misfit| actions.misfit(misfit, name)).collect(),
            }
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
            self.validator.log.fault(place.field(field), format!("{owner} has a {field} that is not a finite number"));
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
            members.extend(
                self.validator.find(self.targets.members, &id.to_string(), place.field("members"), || owner.into()),
            );
        }
        for name in groups.into_iter().flatten().collect::<BTreeSet<_>>() {
            self.validator.find(self.targets.groups, name, place.field("groups"), || owner.into());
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

    fn force(&mut self, load: &Load, name: &str) -> Option<(usize, Point)> {
        let place = self.next_place(Part::Loads);
        let id = load.node.to_string();
        let node =
            self.validator.find(self.targets.nodes, &id, place.field("node"), || format!("a load in case {name:?}"));
        let owner = || format!("the load at node {id:?} in case {name:?}");
        node.zip(self.validator.vector(place.field("force"), &load.force, owner))
    }

    fn line_load(&mut self, load: &truss_io::LineLoad, name: &str) -> Option<LineLoad> {
        let place = self.next_place(Part::LineLoads);
        let owner = format!("a line load in case {name:?}");
        let force = self.validator.vector(place.field("force"), &load.force, || owner.clone());
        if load.members.is_none() && load.groups.is_none() {
            self.validator.log.fault(place, format!("{owner} needs the members or the groups that it is on"));
            return None;
        }
        let members = self.selected(place, &owner, load.members.as_deref(), load.groups.as_deref());
        self.require_lasting(place, &owner, &members);
        let is_projected = load.projected == Some(true);
        let acts_sideways =
            load.force.iter().enumerate().any(|(axis, &part)| axis != self.targets.up.axis && part != 0.0);
        if is_projected && acts_sideways {
            let cause = format!(
                "{owner} acts sideways, but is projected on plan and not on the height: an upright member gets none of it"
            );
            self.validator.doubt(place, Message::hinted(cause, "give it along the member, with projected: false"));
        }
        Some(LineLoad { members, force: force?, is_projected })
    }

    fn point_load(&mut self, load: &truss_io::PointLoad, name: &str) -> Option<(usize, PointLoad)> {
        let place = self.next_place(Part::PointLoads);
        let (id, at) = (load.member.to_string(), load.at);
        let owner = format!("the point load on member {id:?} in case {name:?}");
        let force = self.validator.vector(place.field("force"), &load.force, || owner.clone());
        if !(0.0..=1.0).contains(&at) {
            let cause = format!("{owner} is at {at}, but that must be from 0 to 1");
            let hint = "give its distance from the member's first node as a share of the length";
            self.validator.log.fault(place.field("at"), Message::hinted(cause, hint));
        }
        let in_case = || format!("a point load in case {name:?}");
        let member = self.validator.find(self.targets.members, &id, place.field("member"), in_case)?;
        self.require_lasting(place, &owner, &[member]);
        Some((member, PointLoad { at, force: force? }))
    }

    fn require_lasting(&mut self, place: Place<'_>, owner: &str, members: &[usize]) {
        let all = &self.description().members;
        if let Some(group) = members.iter().find_map(|&member| self.removable.get(&all[member].group)) {
            let cause = format!("{owner} is on group {group:?}, which is removable, so the load could vanish");
            self.validator.log.fault(place, Message::hinted(cause, "put it on the nodes, or keep the group"));
        }
    }

    fn settlement(&mut self, settlement: &Settlement, name: &str) -> Option<(usize, Point)> {
        let place = self.next_place(Part::Settlements);
        let id = settlement.node.to_string();
        let node = self
            .validator
            .find(self.targets.nodes, &id, place.field("node"), || format!("a settlement in case {name:?}"));
        let owner = format!("the settlement of node {id:?} in case {name:?}");
        let place = place.field("displacement");
        let (node, displacement) =
            node.zip(self.validator.vector(place, &settlement.displacement, || owner.clone()))?;
        let support = &self.targets.supports[node];
        let is_idle = |&axis: &Axis| displacement[axis as usize] != 0.0 && !support.acts_along(axis);
        if let Some(axis) = Axis::ALL.into_iter().find(is_idle) {
            self.validator.log.fault(place, format!("{owner} moves it along {axis}, but no support holds it that way"));
        }
        Some((node, displacement))
    }

    fn temperature(&mut self, temperature: &truss_io::Temperature, name: &str) -> Temperature {
        let place = self.next_place(Part::Temperatures);
        let (owner, change) = (format!("a temperature in case {name:?}"), temperature.change);
        self.require_finite(place, &owner, "change", change);
        let members = self.selected(place, &owner, temperature.members.as_deref(), temperature.groups.as_deref());
        for &member in &members {
            self.warmest[member] = Some(self.warmest[member].map_or(change, |known| known.max(change)));
        }
        Temperature { members, change }
    }

    fn misfit(&mut self, misfit: &Misfit, name: &str) -> Option<(usize, f64)> {
        let place = self.next_place(Part::Misfits);
        let owner = format!("a misfit in case {name:?}");
        self.require_finite(place, &owner, "length", misfit.length);
        let id = misfit.member.to_string();
        Some((self.validator.find(self.targets.members, &id, place.field("member"), || owner.clone())?, misfit.length))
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
