//! Load cases, combinations and added masses.

use std::collections::BTreeMap;

use truss_io::{Combination, Direction, Message, Part, Place};

use super::actions::{Actions, Targets};
use super::validator::{Names, Validator};
use crate::structure::{Case, LoadCase, NodalMass, Point, Purpose};

const PURPOSES: [(&str, Purpose); 5] = [
    ("strength", Purpose::Strength),
    ("service", Purpose::Service),
    ("both", Purpose::Both),
    ("ULS", Purpose::Strength),
    ("SLS", Purpose::Service),
];

pub(super) struct Loads {
    pub load_cases: Vec<LoadCase>,
    /// What is reported: the combinations or, without any, the load cases.
    pub cases: Vec<Case>,
    /// The names of those cases.
    pub names: Names,
}

/// Each load case's factor, by its index.
type Factors = BTreeMap<usize, f64>;

impl Validator<'_> {
    pub(super) fn up(&mut self) -> Direction {
        let default = Direction::last_of(self.dimension);
        let Some(name) = &self.description.up else { return default };
        Direction::named(name).filter(|up| up.axis < self.dimension).unwrap_or_else(|| {
            let letters = &"xyz"[..self.dimension];
            let message = format!("up is {name:?}, but must be one of the letters {letters}, with or without a minus");
            self.log.fault(self.whole().field("up"), message);
            default
        })
    }

    pub(super) fn loads(&mut self, targets: &Targets<'_>) -> Loads {
        let entries = &self.description.load_cases;
        let names = self.names("load case", Part::LoadCases, entries.iter().map(|case| case.name.clone()));
        let load_cases = Actions::read_all(self, targets);
        if !self.description.combinations.is_empty() {
            return self.combine(load_cases, &names);
        }
        let alone = |(index, case): (usize, &LoadCase)| Case {
            name: entries[index].name.clone(),
            purpose: Purpose::Both,
            is_combination: false,
            factors: vec![(index, 1.0)],
            loads: case.forces.clone(),
        };
        let cases = load_cases.iter().enumerate().map(alone).collect();
        Loads { load_cases, cases, names }
    }

    fn combine(&mut self, load_cases: Vec<LoadCase>, load_case_names: &Names) -> Loads {
        let entries = &self.description.combinations;
        let names = self.names("combination", Part::Combinations, entries.iter().map(|entry| entry.name.clone()));
        let mut cases = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let place = self.place(Part::Combinations, index);
            let owner = format!("combination {:?}", entry.name);
            let factors = self.factors(place.field("factors"), &owner, entry, load_case_names);
            cases.push(Case {
                name: entry.name.clone(),
                purpose: self.purpose(place.field("purpose"), &owner, entry),
                is_combination: true,
                factors: factors.clone().into_iter().collect(),
                loads: combined_loads(&load_cases, &factors),
            });
        }
        Loads { load_cases, cases, names }
    }

    fn factors(&mut self, place: Place<'_>, owner: &str, entry: &Combination, cases: &Names) -> Factors {
        let mut factors = Factors::new();
        for (name, factor) in &entry.factors {
            let Some(case) = self.find(cases, name, place, || owner.into()) else { continue };
            if factors.insert(case, *factor).is_some() {
                self.log.fault(place, format!("{owner} lists case {name:?} twice"));
            } else if !factor.is_finite() {
                self.log.fault(place, format!("{owner} needs a finite factor for case {name:?}"));
            }
        }
        if entry.factors.is_empty() {
            self.log.fault(place, format!("{owner} has no factors"));
        }
        factors
    }

    fn purpose(&mut self, place: Place<'_>, owner: &str, entry: &Combination) -> Purpose {
        let Some(given) = entry.purpose.as_deref() else { return Purpose::Both };
        if let Some(&(_, purpose)) = PURPOSES.iter().find(|(name, _)| name.eq_ignore_ascii_case(given)) {
            return purpose;
        }
        let message = Message::new(format!("{owner} has the unknown purpose {given:?}"));
        self.log.fault(place, message.suggesting(given, PURPOSES.map(|(name, _)| name)));
        Purpose::Both
    }

    pub(super) fn masses(&mut self, nodes: &Names) -> Vec<NodalMass> {
        let mut masses = Vec::new();
        for (index, entry) in self.description.masses.iter().enumerate() {
            let place = self.place(Part::Masses, index);
            let name = entry.node.to_string();
            self.require_positive(place, &format!("node {name:?}"), "mass", entry.mass);
            if let Some(node) = self.find(nodes, &name, place.field("node"), || "a mass".into())
                && entry.mass > 0.0
                && entry.mass.is_finite()
            {
                masses.push(NodalMass { node, mass: entry.mass });
            }
        }
        masses
    }
}

/// The sum at each loaded node, in the order of the nodes.
fn combined_loads(load_cases: &[LoadCase], factors: &Factors) -> Vec<(usize, Point)> {
    let mut sums = BTreeMap::<usize, Point>::new();
    for (&case, &factor) in factors {
        for &(node, force) in &load_cases[case].forces {
            *sums.entry(node).or_default() += force * factor;
        }
    }
    sums.into_iter().collect()
}
