//! A cap on the number of different sizes among some groups.
//!
//! It has no variable of its own. A choice of sizes that breaks it is mended: the groups of one size after another take
//! a larger one that is in use, whichever adds the least mass.

use crate::group::Size;
use crate::structure::Structure;

#[derive(Clone, Debug)]
pub(crate) struct Cap {
    pub count: usize,
    pub groups: Vec<usize>,
}

impl Cap {
    /// The groups that have members and each size in use, from the smallest size to the largest.
    pub fn classes(&self, structure: &Structure, sizes: &[Size]) -> Vec<Vec<usize>> {
        let is_used = |&group: &usize| !sizes[group].is_removed() && !structure.groups[group].members.is_empty();
        let identity =
            |&group: &usize| (sizes[group].area.to_bits(), structure.groups[group].section_name(sizes[group]));
        let mut used: Vec<usize> = self.groups.iter().copied().filter(is_used).collect();
        used.sort_by_key(identity);
        used.chunk_by(|a, b| identity(a) == identity(b)).map(<[usize]>::to_vec).collect()
    }

    /// It stops short if the groups' lists have too little in common.
    pub(super) fn enforce(&self, structure: &Structure, sizes: &mut [Size]) {
        let mut classes = self.classes(structure, sizes);
        while classes.len() > self.count {
            let Some((from, to)) = cheapest_merger(&classes, structure, sizes) else { return };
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
fn cheapest_merger(classes: &[Vec<usize>], structure: &Structure, sizes: &[Size]) -> Option<(usize, usize)> {
    let groups = &structure.groups;
    let can_take = |from: usize, to: usize| {
        let model = classes[to][0];
        classes[from].iter().all(|&group| groups[group].same_size(&groups[model], sizes[model]).is_some())
    };
    let change_of_mass = |&(from, to): &(usize, usize)| {
        let step = (sizes[classes[to][0]].area - sizes[classes[from][0]].area).abs();
        step * classes[from].iter().map(|&group| groups[group].mass_per_area).sum::<f64>()
    };
    let is_cheaper = |a: &_, b: &_| change_of_mass(a).total_cmp(&change_of_mass(b));
    let all = 0..classes.len();
    let growing =
        all.clone().filter_map(|from| Some((from, (from + 1..classes.len()).find(|&to| can_take(from, to))?)));
    let shrinking = all.filter_map(|from| Some((from, (0..from).rev().find(|&to| can_take(from, to))?)));
    growing.min_by(is_cheaper).or_else(|| shrinking.min_by(is_cheaper))
}
