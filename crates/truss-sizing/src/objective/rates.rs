use crate::structure::{Group, Size, Structure};

/// A sum over the groups, in which each has a rate of its own. It holds for one shape and layout.
#[derive(Clone, Debug)]
pub(crate) struct Objective {
    /// What each group adds for each unit of its area.
    rates: Vec<f64>,
}

impl Objective {
    /// `rate` is what a group adds for each unit of volume, which is the cube of the unit of length.
    pub(super) fn by_volume(structure: &Structure, rate: impl Fn(&Group) -> f64) -> Self {
        let of_group = |group: &Group| {
            let lengths = group.members.iter().map(|&member| structure.members[member].length);
            lengths.fold(0.0, |sum, length| sum + rate(group) * length * structure.scales.area)
        };
        Self { rates: structure.groups.iter().map(of_group).collect() }
    }

    /// What a group adds for each unit of its area.
    pub fn rate(&self, group: usize) -> f64 {
        self.rates[group]
    }

    /// What a group adds in one of its sizes.
    #[inline]
    pub fn of_group(&self, structure: &Structure, group: usize, size: Size) -> f64 {
        self.rates[group] * structure.groups[group].area(size)
    }

    /// Its value with one size for each group.
    #[inline]
    pub fn value(&self, structure: &Structure, sizes: &[Size]) -> f64 {
        sizes.iter().enumerate().map(|(group, &size)| self.of_group(structure, group, size)).sum()
    }
}
