//! How the variables depend on each other, for a solver that can use that.

use ga_core::structured::{Cap, Links, Role};

use super::all::Variables;
use super::candidate::Candidate;
use super::cap;
use super::shape::values_as_drawn;
use crate::structure::Structure;

impl Variables {
    pub fn links(&self, structure: &Structure) -> Links {
        let switch = |group: usize| Some(self.columns() + self.presence.of_group(group)?);
        let sizes = self
            .sizes
            .groups()
            .iter()
            .map(|&group| Role::Size { switch: switch(group), is_relaxable: !structure.groups[group].has_sections() });
        let drawn = values_as_drawn(&self.shape.list, &structure.points).into_iter().zip(&self.shape.list);
        let positions = drawn.map(|((value, _), own)| Role::Position { start: value.max(own.least).min(own.greatest) });
        let overlapping_groups =
            structure.overlapping_groups.iter().filter_map(|&[a, b]| Some([switch(a)?, switch(b).filter(|_| a != b)?]));
        Links {
            roles: sizes.chain(positions).chain(self.presence.groups.iter().map(|_| Role::Switch)).collect(),
            overlapping_groups: overlapping_groups.collect(),
            caps: self.caps.iter().map(|cap| self.linked_cap(cap, structure)).collect(),
        }
    }

    fn linked_cap(&self, cap: &cap::Cap, structure: &Structure) -> Cap {
        let used = cap.groups.iter().copied().filter(|&group| !structure.groups[group].members.is_empty());
        let (open, fixed): (Vec<usize>, Vec<usize>) = used.partition(|&group| structure.groups[group].is_open());
        let lightest = Candidate::lightest(structure);
        let classes = cap::Cap { count: cap.count, groups: fixed }.classes(structure, &lightest.sizes);
        Cap {
            count: cap.count,
            variables: open.into_iter().filter_map(|group| self.of_group(group)).collect(),
            fixed: classes.iter().map(|class| lightest.area(structure, class[0])).collect(),
        }
    }
}
