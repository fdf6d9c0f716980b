//! A cap on the number of different sizes among some groups.
//!
//! It has no variable of its own. A choice of sizes that breaks it is repaired: the groups of one size after another take
//! a larger one that is in use, whichever adds least to the objective.

use crate::objective::Objective;
use crate::structure::{Size, Structure};

#[derive(Clone, Debug)]
pub(crate) struct Cap {
    pub count: usize,
    pub groups: Vec<usize>,
}

impl Cap {
    /// For each size in use, the groups with members that have it, from the smallest size to the largest.
    pub fn classes(&self, structure: &Structure, sizes: &[Size]) -> Vec<Vec<usize>> {
        let is_used = |&group: &usize| !sizes[group].is_removed() && !structure.groups[group].members.is_empty();
        let identity = |&index: &usize| {
            let (group, size) = (&structure.groups[index], sizes[index]);
            (group.area(size).to_bits(), group.section_name(size))
        };
        let mut used: Vec<usize> = self.groups.iter().copied().filter(is_used).collect();
        used.sort_by_key(identity);
        used.chunk_by(|a, b| identity(a) == identity(b)).map(<[usize]>::to_vec).collect()
    }

    /// Merges sizes until the cap holds. It stops short if the groups' lists have too little in common.
    pub(super) fn enforce(&self, structure: &Structure, objective: &Objective, sizes: &mut [Size]) {
        let mut classes = self.classes(structure, sizes);
        while classes.len() > self.count {
            let Some((from, to)) = cheapest_merger(&classes, structure, objective, sizes) else { return };
            let model = classes[to][0];
            let moved = std::mem::take(&mut classes[from]);
            for &group in &moved {
                sizes[group] =
                    structure.groups[group].same_size(&structure.groups[model], sizes[model]).unwrap_or(sizes[group]);
            }
            classes[to].extend(moved);
            classes.remove(from);
        }
    }
}

/// A class and the one whose size it should take. That is a smaller one only if no class can grow.
fn cheapest_merger(
    classes: &[Vec<usize>],
    structure: &Structure,
    objective: &Objective,
    sizes: &[Size],
) -> Option<(usize, usize)> {
    let groups = &structure.groups;
    let can_take = |from: usize, to: usize| {
        let model = classes[to][0];
        classes[from].iter().all(|&group| groups[group].same_size(&groups[model], sizes[model]).is_some())
    };
    let area = |class: usize| groups[classes[class][0]].area(sizes[classes[class][0]]);
    let change = |&(from, to): &(usize, usize)| {
        (area(to) - area(from)).abs() * classes[from].iter().map(|&group| objective.rate(group)).sum::<f64>()
    };
    let is_cheaper = |a: &_, b: &_| change(a).total_cmp(&change(b));
    let all = 0..classes.len();
    let growing =
        all.clone().filter_map(|from| Some((from, (from + 1..classes.len()).find(|&to| can_take(from, to))?)));
    let shrinking = all.filter_map(|from| Some((from, (0..from).rev().find(|&to| can_take(from, to))?)));
    growing.min_by(is_cheaper).or_else(|| shrinking.min_by(is_cheaper))
}
