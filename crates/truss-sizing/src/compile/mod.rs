//! Turns a model file into a [`Model`], and finds every fault on the way.

mod geometry;
mod groups;
mod loads;
mod nearby;

use std::path::Path;
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt};
use truss_fem::{Axis, Grouping};

use crate::fault::{Log, Place, suggestion};
use crate::file::ModelFile;
use crate::input::outline::Outline;
use crate::model::{Compiled, Group, Kind, Member, Sizing};
use crate::{Error, Model, Units};

const MOST_NODES: usize = 500_000;
const MOST_MEMBERS: usize = 1_000_000;
const MOST_CASES: usize = 1_000;
/// Members and nodes, times cases and combinations.
const MOST_RESULTS: usize = 50_000_000;
/// Beyond this ratio of axial stiffnesses, the softest member is lost in the rounding of the stiffest.
const WIDEST_STIFFNESS_RANGE: f64 = 1e12;

/// The positions of named things.
struct Names {
    what: &'static str,
    positions: HashMap<String, usize>,
    names: Vec<String>,
}

/// What every step of compiling needs.
struct Compiler<'a> {
    file: &'a ModelFile,
    outline: &'a Outline,
    log: Log,
    dimension: usize,
}

impl<'a> Compiler<'a> {
    fn place(&self, key: &str, index: usize) -> Place<'a> {
        self.outline.entry(key, index)
    }

    fn names(&mut self, what: &'static str, key: &str, names: impl Iterator<Item = String>) -> Names {
        let names: Vec<_> = names.collect();
        let mut positions = HashMap::with_capacity(names.len());
        for (index, name) in names.iter().enumerate() {
            let first = *positions.entry(name.clone()).or_insert(index);
            if first != index {
                let earlier =
                    self.place(key, first).line.map(|line| format!(", first on line {line}")).unwrap_or_default();
                self.log.fault(self.place(key, index), format!("{what} {name:?} is defined twice{earlier}"));
            }
        }
        Names { what, positions, names }
    }

    fn find(&mut self, names: &Names, name: &str, place: Place<'_>, user: impl FnOnce() -> String) -> Option<usize> {
        let found = names.positions.get(name).copied();
        if found.is_none() {
            let hint = if self.log.is_full() {
                String::new()
            } else {
                suggestion(name, names.names.iter().map(String::as_str))
            };
            self.log.fault(place, format!("{} refers to {} {name:?}, which is not defined{hint}", user(), names.what));
        }
        found
    }

    fn positive(&mut self, place: Place<'_>, owner: &str, field: &str, value: f64) {
        if !(value > 0.0 && value.is_finite()) {
            self.log.fault(place, format!("{owner} has {field} {value}, which must be a finite number above 0"));
        }
    }

    /// A vector with one finite number for each axis.
    fn vector(&mut self, place: Place<'_>, values: &[f64], owner: impl FnOnce() -> String) -> Option<[f64; 3]> {
        if values.len() != self.dimension {
            let (found, expected) = (values.len(), self.dimension);
            self.log
                .fault(place, format!("{} has {found} components, but the truss has {expected} dimensions", owner()));
        } else if values.iter().any(|value| !value.is_finite()) {
            self.log.fault(place, format!("{} has a component that is not a finite number", owner()));
        } else {
            return Some(std::array::from_fn(|axis| values.get(axis).copied().unwrap_or(0.0)));
        }
        None
    }

    /// Letters such as `xy`.
    fn axes(&mut self, place: Place<'_>, letters: &str, owner: &str) -> Vec<Axis> {
        let known = &"xyz"[..self.dimension];
        let letters = letters.to_lowercase().replace([' ', ',', ';', '+'], "");
        if letters.is_empty() || letters.chars().any(|letter| !known.contains(letter)) {
            self.log.fault(
                place,
                format!("{owner} has the directions {letters:?}, but needs one or more of the letters {known}"),
            );
        }
        known.chars().zip(Axis::ALL).filter(|(letter, _)| letters.contains(*letter)).map(|(_, axis)| axis).collect()
    }
}

fn check_counts(file: &ModelFile, place: Place<'_>) -> Result<(), Error> {
    let results = (file.members.len() + file.nodes.len()) * (file.load_cases.len() + file.combinations.len());
    let counts = [
        ("nodes", file.nodes.len(), MOST_NODES),
        ("members", file.members.len(), MOST_MEMBERS),
        ("groups", file.groups.len(), MOST_MEMBERS),
        ("load cases", file.load_cases.len(), MOST_CASES),
        ("combinations", file.combinations.len(), MOST_CASES),
        ("results (members and nodes, times cases and combinations)", results, MOST_RESULTS),
    ];
    match counts.iter().find(|(_, count, limit)| count > limit) {
        Some((what, count, limit)) => Err(place.error(format!("has {count} {what}, more than the limit of {limit}"))),
        None if file.members.is_empty() => Err(place.error("has no members")),
        None => Ok(()),
    }
}

/// `folder` is where catalogue files are looked for.
pub(crate) fn compile(mut file: ModelFile, outline: &Outline, folder: Option<&Path>, log: Log) -> Result<Model, Error> {
    check_counts(&file, outline.whole())?;
    let spatial = file.nodes.iter().filter(|node| node.at.len() >= 3).count();
    let mut compiler =
        Compiler { file: &file, outline, log, dimension: if 2 * spatial > file.nodes.len() { 3 } else { 2 } };
    let units = Units::new(&file.units, outline.entry("units", 0), &mut compiler.log);
    let nodes = compiler.names("node", "nodes", file.nodes.iter().map(|node| node.id.to_string()));
    let group_names = compiler.names("group", "groups", file.groups.iter().map(|group| group.name.clone()));
    let frame = compiler.frame(&nodes, &group_names);
    let read = compiler.groups(units.as_ref(), folder);
    let (loading, cases) = compiler.loads(&nodes, units.as_ref());
    let displacement_limits = compiler.displacement_limits(&nodes, &frame.held, &cases);
    let masses = compiler.masses(&nodes);
    let truss = frame.sound.then(|| compiler.truss(&frame, &read, &masses, units.as_ref())).flatten();
    compiler.frequency_limits(truss.as_ref());
    compiler.log.verdict()?;

    let incomplete = || outline.whole().error("is incomplete");
    let (units, truss) = units.zip(truss).ok_or_else(incomplete)?;
    let mut groups: Vec<Group> = read.groups.into_iter().collect::<Option<_>>().ok_or_else(incomplete)?;
    let placed = frame.members.iter().zip(truss.lengths());
    let members = placed.map(|(&(ends, group), length)| Some(Member { ends, group: group?, length }));
    let members: Vec<_> = members.collect::<Option<_>>().ok_or_else(incomplete)?;
    for (index, member) in members.iter().enumerate() {
        let group = &mut groups[member.group];
        group.members.push(index);
        group.unit_mass += read.densities[member.group] * member.length * units.area_scale();
        group.longest = group.longest.max(member.length);
    }
    compiler.check_use(&groups, &members, &cases);
    compiler.log.verdict()?;

    let open: Vec<_> =
        (0..groups.len()).filter(|&group| !matches!(groups[group].sizing, Sizing::List { fixed: true, .. })).collect();
    let grouping = Grouping::new(open.len(), members.iter().map(|member| open.binary_search(&member.group).ok()));
    let (kinds, warnings) = (kinds(&groups, &members), compiler.log.warnings);
    file.catalogs.extend(read.catalog_files);
    let (grouping, held) = (grouping.map_err(|_| incomplete())?, frame.held);
    Ok(Model(Arc::new(Compiled {
        file,
        units,
        warnings,
        truss,
        loading,
        groups,
        members,
        kinds,
        open,
        grouping,
        cases,
        held,
        displacement_limits,
    })))
}

impl Compiler<'_> {
    /// Faults and doubts that show only once the parts are put together.
    fn check_use(&mut self, groups: &[Group], members: &[Member], cases: &[crate::model::Case]) {
        let checked = groups.iter().any(|group| !group.rules.checks.is_empty());
        if checked && !cases.iter().any(|case| case.strength) {
            let place = self.place("combinations", 0);
            match cases {
                [] => self.log.fault(place, "has member checks, but no load case to apply them to"),
                _ => self.log.fault(place, "has member checks, but no combination with purpose \"strength\""),
            }
        }
        for (index, (group, entry)) in groups.iter().zip(&self.file.groups).enumerate() {
            let place = self.place("groups", index);
            if group.members.is_empty() {
                self.log.warn(place, format!("group {:?} has no members", entry.name));
            } else if group.rules.checks.is_empty() && !cases.is_empty() {
                self.log.warn(
                    place,
                    format!(
                        "group {:?} has no stress_limit, euler_coefficient or code, so its strength is not checked",
                        entry.name
                    ),
                );
            }
        }
        let extremes = members.iter().map(|member| {
            let group = &groups[member.group];
            let (least, most) = match &group.sizing {
                Sizing::Range(least, most) => (*least, *most),
                Sizing::List { choices, .. } => (choices[0].area, choices[choices.len() - 1].area),
            };
            [least, most].map(|area| (area * group.rules.modulus / member.length, member.group))
        });
        let softest = extremes.clone().map(|[least, _]| least).min_by(|a, b| a.0.total_cmp(&b.0));
        let stiffest = extremes.map(|[_, most]| most).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(((low, soft), (high, stiff))) =
            softest.zip(stiffest).filter(|(low, high)| high.0 > low.0 * WIDEST_STIFFNESS_RANGE)
        {
            let [soft_name, stiff_name] = [soft, stiff].map(|group| &self.file.groups[group].name);
            let message = format!(
                "group {stiff_name:?} can be {:.0e} times as stiff as group {soft_name:?}, more than the limit of {WIDEST_STIFFNESS_RANGE:e}; narrow the areas",
                high / low
            );
            self.log.fault(self.place("groups", soft), message);
        }
    }
}

fn kinds(groups: &[Group], members: &[Member]) -> Vec<Kind> {
    let mut kinds = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let length = |member: usize| if group.rules.is_constant() { group.longest } else { members[member].length };
        let mut sorted = group.members.clone();
        sorted.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
        let alike = sorted.chunk_by(|&a, &b| length(a) == length(b));
        kinds.extend(alike.map(|alike| Kind {
            group: index,
            length: length(alike[0]),
            members: alike.to_vec(),
            table: OnceLock::new(),
        }));
    }
    kinds
}
