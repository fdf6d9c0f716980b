use truss_fem::Inertia;

use crate::structure::{Group, Size, Structure};

/// All that a design decides.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    /// One for each group.
    pub sizes: Vec<Size>,
    /// A value for each shape variable, or none for the geometry as drawn.
    pub shape: Vec<f64>,
    /// Whether it is only a step of a search, to which no cap applies.
    pub is_relaxed: bool,
}

impl Candidate {
    /// Every group at its least size, which for a fixed group is its only one.
    pub fn lightest(structure: &Structure) -> Self {
        Self { sizes: structure.groups.iter().map(Group::least_size).collect(), shape: Vec::new(), is_relaxed: false }
    }

    /// Whether each group is removed.
    pub fn removed(&self) -> Vec<bool> {
        self.sizes.iter().map(|size| size.is_removed()).collect()
    }

    /// The area of a group's members.
    #[inline]
    pub fn area(&self, structure: &Structure, group: usize) -> f64 {
        structure.groups[group].area(self.sizes[group])
    }

    /// Each beam's inertia, as the analysis takes it.
    #[inline]
    pub fn inertias(&self, structure: &Structure) -> impl Iterator<Item = Inertia> {
        let groups = structure.truss.beams().map(|member| structure.members[member].group);
        groups.map(|group| structure.groups[group].inertia(self.sizes[group], structure.scales.area))
    }

    /// Each member's area, as the analysis takes it.
    #[inline]
    pub fn fill_member_areas(&self, structure: &Structure, areas: &mut [f64]) {
        for (group, &size) in structure.groups.iter().zip(&self.sizes) {
            let area = group.area(size) * structure.scales.area;
            group.members.iter().for_each(|&member| areas[member] = area);
        }
    }
}
