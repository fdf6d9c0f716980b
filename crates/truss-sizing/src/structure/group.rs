//! A group of members, and the sizes that it may take.

use std::sync::Arc;

use steel_checks::{CrossSection, Lengths, MemberChecks, Section};
use truss_fem::Inertia;
use truss_io::rounded;

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub name: String,
    pub material: Material,
    pub sizing: Sizing,
    pub checks: MemberChecks,
    pub is_tension_only: bool,
    pub is_chord: bool,
    pub ends: Ends,
    /// Whether any of its sizes has a shape, and so a known stiffness and strength in bending.
    pub has_shapes: bool,
    /// The distance between the restraints along its members, such as purlins.
    pub braced_every: Option<f64>,
    /// Whether it may take the shorter buckling lengths of welded tubes.
    pub has_welded_lengths: bool,
    pub is_removable: bool,
    /// Whether its ends take nothing from its section: they have no connection, or are welded all round.
    pub has_whole_ends: bool,
    /// The length that a member needs for the connections at its ends, or between two of its packs.
    pub length_of_details: f64,
    /// `K` for buckling out of the plane.
    pub lateral_length_factor: f64,
    pub members: Vec<usize>,
    /// The greatest length of a member, and the greatest between lateral restraints.
    pub longest: [f64; 2],
}

/// How a group's members meet at their nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ends {
    Pinned,
    Continuous,
    /// Continuous if it has loads between its nodes.
    Unstated,
}

/// A group's material, in the model's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Material {
    /// Its index among the description's materials.
    pub index: usize,
    pub youngs_modulus: f64,
    pub density: f64,
    pub thermal_expansion: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Sizing {
    /// Any area between two bounds.
    Range { least: f64, greatest: f64 },
    /// One of a list, which is in ascending order and never empty. Groups with the same list share it.
    List(Arc<[Choice]>),
    /// Nothing to choose.
    Fixed(Box<[Choice; 1]>),
}

/// An entry in a group's list of sizes.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    /// The variable's value: the area, raised by rounding steps where that tells equal areas apart.
    pub value: f64,
    pub area: f64,
    pub section: Option<Section>,
}

/// A group's size in one design. Its properties come from [`Group::cross_section`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    /// The index of an entry in the group's list.
    Listed(usize),
    /// An area that is in no list, and has no other properties.
    Area(f64),
    /// The design does without the group.
    Removed,
}

impl Size {
    /// Its index in the group's list, if it is there.
    #[inline]
    pub fn choice(self) -> Option<usize> {
        if let Self::Listed(choice) = self { Some(choice) } else { None }
    }

    pub fn is_removed(self) -> bool {
        self == Self::Removed
    }
}

impl Choice {
    pub fn of_area(area: f64) -> Self {
        Self { value: area, area, section: None }
    }

    pub fn of_section(section: Section) -> Self {
        Self { value: section.area(), area: section.area(), section: Some(section) }
    }

    /// Sorts the choices, drops repeated areas, and gives each section a value of its own.
    pub fn list(choices: impl IntoIterator<Item = Self>) -> Arc<[Self]> {
        let mut choices: Vec<Self> = choices.into_iter().collect();
        choices.sort_by(|a, b| a.area.total_cmp(&b.area));
        choices.dedup_by(|a, b| a.area == b.area && a.section.is_none());
        for index in 1..choices.len() {
            choices[index].value = choices[index].value.max(choices[index - 1].value.next_up());
        }
        choices.into()
    }

    pub fn cross_section(&self) -> CrossSection<'_> {
        self.section.as_ref().map_or(CrossSection::Area(self.area), CrossSection::Section)
    }

    pub fn section_name(&self) -> Option<&str> {
        self.section.as_ref().map(Section::name)
    }
}

impl Group {
    /// The sizes that it may take, unless it has a range.
    #[inline]
    pub fn choices(&self) -> &[Choice] {
        match &self.sizing {
            Sizing::Range { .. } => &[],
            Sizing::List(choices) => choices,
            Sizing::Fixed(only) => &**only,
        }
    }

    #[inline]
    pub fn longest_lengths(&self) -> Lengths {
        Lengths::new(self.longest[0], self.longest[1])
    }

    pub fn has_room_for_details(&self) -> bool {
        let share = self.length_of_details / self.longest[0];
        self.members.is_empty() || share <= 1.0 || rounded(share) <= 1.0
    }

    /// Whether its size is to be chosen.
    pub fn is_open(&self) -> bool {
        !matches!(self.sizing, Sizing::Fixed(_))
    }

    /// Whether a member of it gets a check of any bending. A tie sags like a string, and does not bend.
    pub fn checks_bending(&self) -> bool {
        self.has_shapes && !self.is_tension_only && self.checks.checks_bending()
    }

    /// What one of its sizes gives a beam. A size without a shape fails its check, so any stiffness will do for that.
    pub fn inertia(&self, size: Size, area_scale: f64) -> Inertia {
        let section = self.section(size);
        let of_square = (self.area(size) * area_scale).powi(2) / 12.0;
        Inertia {
            bending: section.and_then(|section| self.checks.second_moments(section)).unwrap_or([of_square; 2]),
            torsion: section.and_then(Section::torsion_constant).unwrap_or(of_square),
        }
    }

    pub fn has_sections(&self) -> bool {
        self.choices().first().is_some_and(|choice| choice.section.is_some())
    }

    pub fn least_size(&self) -> Size {
        match self.sizing {
            Sizing::Range { least, .. } => Size::Area(least),
            Sizing::List(_) | Sizing::Fixed(_) => Size::Listed(0),
        }
    }

    pub fn least_area(&self) -> f64 {
        self.area(self.least_size())
    }

    pub fn greatest_area(&self) -> f64 {
        match self.sizing {
            Sizing::Range { greatest, .. } => greatest,
            Sizing::List(_) | Sizing::Fixed(_) => self.area(Size::Listed(self.choices().len() - 1)),
        }
    }

    /// The size that a variable's value stands for. A value that names no section gives a NaN area.
    #[inline]
    pub fn size_for(&self, value: f64) -> Size {
        match self.choices().binary_search_by(|choice| choice.value.total_cmp(&value)) {
            Ok(choice) => Size::Listed(choice),
            Err(_) if self.has_sections() => Size::Area(f64::NAN),
            Err(_) => Size::Area(value),
        }
    }

    /// Whether the model offers it this size.
    pub fn allows(&self, size: Size) -> bool {
        match (size, &self.sizing) {
            (Size::Listed(_), _) => true,
            (Size::Area(area), &Sizing::Range { least, greatest }) => (least..=greatest).contains(&area),
            (Size::Area(_), _) => false,
            (Size::Removed, _) => self.is_removable,
        }
    }

    /// Its own size that is the same as one of another group, if the model offers it that.
    pub fn same_size(&self, other: &Self, size: Size) -> Option<Size> {
        let (name, area) = (other.section_name(size), other.area(size));
        if let Sizing::Range { least, greatest } = self.sizing {
            return (name.is_none() && (least..=greatest).contains(&area)).then_some(Size::Area(area));
        }
        let choices = self.choices();
        let first = choices.partition_point(|choice| choice.area < area);
        let mut as_large = (first..choices.len()).take_while(|&choice| choices[choice].area == area);
        as_large.find(|&choice| choices[choice].section_name() == name).map(Size::Listed)
    }

    /// The area of one of its sizes, which is 0 for a group that is removed.
    #[inline]
    pub fn area(&self, size: Size) -> f64 {
        match size {
            Size::Listed(choice) => self.choices()[choice].area,
            Size::Area(area) => area,
            Size::Removed => 0.0,
        }
    }

    /// All that is known of one of its sizes.
    #[inline]
    pub fn cross_section(&self, size: Size) -> CrossSection<'_> {
        match size {
            Size::Listed(choice) => self.choices()[choice].cross_section(),
            Size::Area(_) | Size::Removed => CrossSection::Area(self.area(size)),
        }
    }

    /// `K L / r` out of the plane for a length of 1, if its radius of gyration is known.
    pub fn lateral_slenderness(&self, cross_section: CrossSection<'_>) -> Option<f64> {
        self.checks.slenderness(cross_section, Lengths::new(f64::MIN_POSITIVE, 1.0)).ok()
    }

    pub fn section(&self, size: Size) -> Option<&Section> {
        self.choices()[size.choice()?].section.as_ref()
    }

    pub fn section_name(&self, size: Size) -> Option<&str> {
        self.choices()[size.choice()?].section_name()
    }
}

#[cfg(test)]
mod tests {
    use steel_checks::{SectionBuilder, Units};

    use super::*;

    #[test]
    fn equal_areas_are_one_choice_but_sections_of_equal_area_are_told_apart() {
        let areas = Choice::list([2.0, 1.0, 2.0].map(Choice::of_area));
        assert_eq!(areas.iter().map(|choice| choice.value).collect::<Vec<_>>(), [1.0, 2.0]);

        let builder = |name: &str| SectionBuilder { name: name.into(), area: Some(2.0), ..SectionBuilder::default() };
        let section = |name| builder(name).build(&Units::MILLIMETRES).unwrap();
        let sections = Choice::list(["a", "b", "c"].map(section).map(Choice::of_section));
        assert_eq!(sections.len(), 3);
        assert!(sections.is_sorted_by(|a, b| a.value < b.value));
        assert!(sections.iter().all(|choice| choice.area == 2.0 && choice.value < 2.0 + 1e-14));
    }
}
