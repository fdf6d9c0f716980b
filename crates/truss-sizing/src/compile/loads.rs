//! Load cases, combinations, added masses, and the limits on displacements and frequencies.

use std::collections::BTreeMap;

use truss_fem::{Axis, LoadCase, Loading, Truss};

use super::{Compiler, Names};
use crate::Units;
use crate::fault::suggestion;
use crate::model::{Case, DisplacementLimit};

const HIGHEST_MODE: usize = 100;

impl Compiler<'_> {
    pub(super) fn loads(&mut self, nodes: &Names, units: Option<&Units>) -> (Loading, Vec<Case>) {
        let file = self.file;
        let names = self.names("load case", "load_cases", file.load_cases.iter().map(|case| case.name.clone()));
        let (mut solved, mut cases, mut count) = (Vec::new(), Vec::new(), 0);
        for entry in &file.load_cases {
            let (mut case, mut loads) = (LoadCase::new(), Vec::new());
            for load in &entry.loads {
                let (place, name) = (self.place("loads", count), load.node.to_string());
                let node = self.find(nodes, &name, place, || format!("a load in case {:?}", entry.name));
                let force =
                    self.vector(place, &load.force, || format!("the load at node {name:?} in case {:?}", entry.name));
                if let Some((node, force)) = node.zip(force) {
                    case = case.with_force(node, &load.force);
                    loads.push((node, force));
                }
                count += 1;
            }
            if entry.self_weight == Some(true) {
                case = case.with_gravity(&[0.0, 0.0, -units.map_or(0.0, Units::gravity)][3 - self.dimension..]);
            }
            solved.push(case);
            cases.push(Case { name: entry.name.clone(), strength: true, service: true, loads });
        }
        let loading = Loading::new(solved);
        if file.combinations.is_empty() { (loading, cases) } else { self.combine(loading, &cases, &names) }
    }

    fn combine(&mut self, mut loading: Loading, cases: &[Case], names: &Names) -> (Loading, Vec<Case>) {
        let file = self.file;
        self.names("combination", "combinations", file.combinations.iter().map(|entry| entry.name.clone()));
        let weighs: Vec<bool> = file.load_cases.iter().map(|case| case.self_weight == Some(true)).collect();
        let (mut combined, mut used) = (Vec::new(), vec![false; cases.len()]);
        for (index, entry) in file.combinations.iter().enumerate() {
            let (place, owner) = (self.place("combinations", index), format!("combination {:?}", entry.name));
            let mut factors = BTreeMap::new();
            for (name, factor) in &entry.factors.0 {
                let Some(case) = self.find(names, name, place, || owner.clone()) else { continue };
                if factors.insert(case, *factor).is_some() {
                    self.log.fault(place, format!("{owner} lists case {name:?} twice"));
                } else if !factor.is_finite() {
                    self.log.fault(place, format!("{owner} needs a finite factor for case {name:?}"));
                }
                used[case] = true;
            }
            if entry.factors.0.is_empty() {
                self.log.fault(place, format!("{owner} has no factors"));
            }
            let (strength, service) = match entry.purpose.as_deref().map(str::to_lowercase).as_deref() {
                None | Some("both") => (true, true),
                Some("strength") => (true, false),
                Some("service") => (false, true),
                Some(other) => {
                    let hint = suggestion(other, ["strength", "service", "both"]);
                    self.log.fault(place, format!("{owner} has the unknown purpose {other:?}{hint}"));
                    (true, true)
                }
            };
            if strength && weighs.contains(&true) && !factors.keys().any(|&case| weighs[case]) {
                self.log.warn(place, format!("{owner} leaves out the self-weight"));
            }
            let mut loads = BTreeMap::<usize, [f64; 3]>::new();
            for (&case, factor) in &factors {
                for (node, force) in &cases[case].loads {
                    loads.entry(*node).or_default().iter_mut().zip(force).for_each(|(sum, part)| *sum += factor * part);
                }
            }
            combined.push(Case { name: entry.name.clone(), strength, service, loads: loads.into_iter().collect() });
            loading = loading.with_combination(factors);
        }
        for (index, case) in cases.iter().enumerate().filter(|&(index, _)| !used[index]) {
            self.log.warn(
                self.place("load_cases", index),
                format!("load case {:?} is in no combination, so it is not checked", case.name),
            );
        }
        (loading, combined)
    }

    /// The tightest limit on each axis that is free to move.
    pub(super) fn displacement_limits(
        &mut self,
        nodes: &Names,
        held: &[Vec<Axis>],
        cases: &[Case],
    ) -> Vec<DisplacementLimit> {
        let (mut everywhere, mut tightest) = ([f64::INFINITY; 3], vec![[f64::INFINITY; 3]; held.len()]);
        for (index, entry) in self.file.displacement_limits.iter().enumerate() {
            let (place, owner) = (self.place("displacement_limits", index), "a displacement limit");
            self.positive(place, owner, "limit", entry.limit);
            let axes = self.axes(place, &entry.directions, owner);
            let tighten = |limits: &mut [f64; 3]| {
                axes.iter().for_each(|&axis| limits[axis as usize] = limits[axis as usize].min(entry.limit))
            };
            match entry.nodes.as_deref() {
                None => tighten(&mut everywhere),
                Some([]) => self
                    .log
                    .fault(place, format!("{owner} has an empty list of nodes; leave it out to limit all nodes")),
                Some(listed) => {
                    let found =
                        listed.iter().filter_map(|id| self.find(nodes, &id.to_string(), place, || owner.into()));
                    let found: Vec<_> = found.collect();
                    found.iter().for_each(|&node| tighten(&mut tightest[node]));
                    if found.iter().all(|&node| axes.iter().all(|axis| held[node].contains(axis))) {
                        self.log.warn(place, format!("{owner} names only what a support holds, so it limits nothing"));
                    }
                }
            }
            if !cases.iter().any(|case| case.service) {
                let wanted = if cases.is_empty() { "load case" } else { "combination with purpose \"service\"" };
                self.log.fault(place, format!("{owner} applies to nothing, since there is no {wanted}"));
            }
        }
        let all = (0..held.len()).flat_map(|node| Axis::ALL.map(|axis| (node, axis)));
        let free = all.filter(|(node, axis)| !held[*node].contains(axis));
        let limits = free.map(|(node, axis)| DisplacementLimit {
            node,
            axis,
            limit: tightest[node][axis as usize].min(everywhere[axis as usize]),
        });
        limits.filter(|entry| entry.limit.is_finite()).collect()
    }

    pub(super) fn masses(&mut self, nodes: &Names) -> Vec<(usize, f64)> {
        let mut masses = Vec::new();
        for (index, entry) in self.file.masses.iter().enumerate() {
            let (place, name, faults) = (self.place("masses", index), entry.node.to_string(), self.log.count());
            self.positive(place, &format!("node {name:?}"), "mass", entry.mass);
            let node = self.find(nodes, &name, place, || "a mass".into());
            masses.extend(node.filter(|_| self.log.count() == faults).map(|node| (node, entry.mass)));
        }
        masses
    }

    pub(super) fn frequency_limits(&mut self, truss: Option<&Truss>) {
        let highest = truss.map_or(HIGHEST_MODE, |truss| truss.degrees_of_freedom().count().min(HIGHEST_MODE));
        for (index, entry) in self.file.frequency_limits.iter().enumerate() {
            let place = self.place("frequency_limits", index);
            self.positive(place, "a frequency limit", "min", entry.min);
            if !(1..=highest).contains(&entry.mode) {
                self.log.fault(
                    place,
                    format!("a frequency limit names mode {}, but the modes run from 1 to {highest}", entry.mode),
                );
            }
        }
    }
}
