//! Load cases, combinations and added masses.

use std::collections::BTreeMap;

use truss_fem::{LoadCase, Loading};
use truss_io::Combination;
use truss_io::{Direction, Part, Place, suggestion};

use super::actions::{Actions, Targets};
use super::validator::{Names, Validator};
use crate::scales::Scales;
use crate::structure::{Case, Purpose};

const PURPOSES: [(&str, Purpose); 5] = [
    ("strength", Purpose::Strength),
    ("service", Purpose::Service),
    ("both", Purpose::Both),
    ("ULS", Purpose::Strength),
    ("SLS", Purpose::Service),
];

pub(super) struct Loads {
    /// What is to be solved.
    pub loading: Loading,
    /// What is reported: the combinations or, without any, the load cases.
    pub cases: Vec<Case>,
    pub names: Names,
}

pub(super) struct NodalMass {
    pub node: usize,
    pub mass: f64,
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
            self.log.fault(self.whole(), message);
            default
        })
    }

    pub(super) fn loads(&mut self, targets: &Targets<'_>, scales: Option<Scales>) -> Loads {
        let Targets { nodes, up, .. } = *targets;
        let entries = &self.description.load_cases;
        let names = self.names("load case", Part::LoadCases, entries.iter().map(|case| case.name.clone()));
        let cases = self.load_cases(nodes);

        let mut gravity = vec![0.0; self.dimension];
        gravity[up.axis] = -up.sign() * scales.map_or(0.0, |scales| scales.gravity);
        let forces = cases.iter().zip(entries).map(|(case, entry)| {
            let mut solved = LoadCase::new();
            for (node, force) in &case.loads {
                solved = solved.with_force(*node, &force[..self.dimension]);
            }
            if entry.self_weight == Some(true) { solved.with_gravity(&gravity) } else { solved }
        });
        let forces = forces.collect();
        let loading = Loading::new(Actions::add_all(self, targets, forces));
        if self.description.combinations.is_empty() {
            Loads { loading, cases, names }
        } else {
            self.combine(loading, &cases, &names)
        }
    }

    fn load_cases(&mut self, nodes: &Names) -> Vec<Case> {
        let mut cases = Vec::new();
        let mut loads_before = 0;
        for entry in &self.description.load_cases {
            let mut loads = Vec::new();
            for (index, load) in entry.loads.iter().enumerate() {
                let place = self.place(Part::Loads, loads_before + index);
                let name = load.node.to_string();
                let node = self.find(nodes, &name, place, || format!("a load in case {:?}", entry.name));
                let owner = || format!("the load at node {name:?} in case {:?}", entry.name);
                let force = self.vector(place, &load.force, owner);
                loads.extend(node.zip(force));
            }
            loads_before += entry.loads.len();
            cases.push(Case {
                name: entry.name.clone(),
                purpose: Purpose::Both,
                factors: vec![(cases.len(), 1.0)],
                loads,
            });
        }
        cases
    }

    fn combine(&mut self, mut loading: Loading, load_cases: &[Case], load_case_names: &Names) -> Loads {
        let entries = &self.description.combinations;
        let names = self.names("combination", Part::Combinations, entries.iter().map(|entry| entry.name.clone()));
        let mut cases = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let place = self.place(Part::Combinations, index);
            let owner = format!("combination {:?}", entry.name);
            let factors = self.factors(place, &owner, entry, load_case_names);
            cases.push(Case {
                name: entry.name.clone(),
                purpose: self.purpose(place, &owner, entry),
                factors: factors.clone().into_iter().collect(),
                loads: combined_loads(load_cases, &factors),
            });
            loading = loading.with_combination(factors);
        }
        Loads { loading, cases, names }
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
        let hint = suggestion(given, PURPOSES.map(|(name, _)| name));
        self.log.fault(place, format!("{owner} has the unknown purpose {given:?}{hint}"));
        Purpose::Both
    }

    pub(super) fn masses(&mut self, nodes: &Names) -> Vec<NodalMass> {
        let mut masses = Vec::new();
        for (index, entry) in self.description.masses.iter().enumerate() {
            let place = self.place(Part::Masses, index);
            let name = entry.node.to_string();
            self.require_positive(place, &format!("node {name:?}"), "mass", entry.mass);
            if let Some(node) = self.find(nodes, &name, place, || "a mass".into())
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
fn combined_loads(load_cases: &[Case], factors: &Factors) -> Vec<(usize, [f64; 3])> {
    let mut sums = BTreeMap::<usize, [f64; 3]>::new();
    for (&case, factor) in factors {
        for &(node, force) in &load_cases[case].loads {
            for (sum, part) in sums.entry(node).or_default().iter_mut().zip(force) {
                *sum += factor * part;
            }
        }
    }
    sums.into_iter().collect()
}
