//! A group of members, and the sizes that it may take.

use std::sync::Arc;

use steel_checks::{CrossSection, Lengths, MemberChecks, Section};

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub name: String,
    /// Its index among the description's materials.
    pub material: usize,
    pub sizing: Sizing,
    pub checks: MemberChecks,
    pub is_tension_only: bool,
    pub is_chord: bool,
    pub is_removable: bool,
    pub members: Vec<usize>,
    pub mass_per_area: f64,
    /// The greatest length of a member, and the greatest between lateral restraints.
    pub longest: [f64; 2],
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

/// A group's size in one design.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Size {
    pub area: f64,
    /// Its index in the group's list, if it is there.
    pub choice: Option<usize>,
}

impl Size {
    /// That of a group which a design does without.
    pub const REMOVED: Self = Self { area: 0.0, choice: None };

    pub fn is_removed(self) -> bool {
        self.area == 0.0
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
    /// Empty for a range.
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

    pub fn is_open(&self) -> bool {
        !matches!(self.sizing, Sizing::Fixed(_))
    }

    pub fn has_sections(&self) -> bool {
        self.choices().first().is_some_and(|choice| choice.section.is_some())
    }

    pub fn least_size(&self) -> Size {
        match self.sizing {
            Sizing::Range { least, .. } => Size { area: least, choice: None },
            Sizing::List(_) | Sizing::Fixed(_) => self.listed_size(0),
        }
    }

    pub fn greatest_area(&self) -> f64 {
        match self.sizing {
            Sizing::Range { greatest, .. } => greatest,
            Sizing::List(_) | Sizing::Fixed(_) => self.listed_size(self.choices().len() - 1).area,
        }
    }

    #[inline]
    pub fn listed_size(&self, choice: usize) -> Size {
        Size { area: self.choices()[choice].area, choice: Some(choice) }
    }

    /// The size that a variable's value stands for. A value that names no section gives a NaN area.
    #[inline]
    pub fn size_for(&self, value: f64) -> Size {
        let choices = self.choices();
        match choices.binary_search_by(|choice| choice.value.total_cmp(&value)) {
            Ok(choice) => Size { area: choices[choice].area, choice: Some(choice) },
            Err(_) if self.has_sections() => Size { area: f64::NAN, choice: None },
            Err(_) => Size { area: value, choice: None },
        }
    }

    /// Whether the model offers it this size.
    pub fn allows(&self, size: Size) -> bool {
        match self.sizing {
            _ if size.is_removed() => self.is_removable,
            Sizing::Range { least, greatest } => (least..=greatest).contains(&size.area),
            Sizing::List(_) | Sizing::Fixed(_) => size.choice.is_some(),
        }
    }

    /// Its own size that is the same as one of another group, if the model offers it that.
    pub fn same_size(&self, other: &Self, size: Size) -> Option<Size> {
        let name = other.section_name(size);
        if let Sizing::Range { least, greatest } = self.sizing {
            return (name.is_none() && (least..=greatest).contains(&size.area))
                .then_some(Size { choice: None, ..size });
        }
        let choices = self.choices();
        let first = choices.partition_point(|choice| choice.area < size.area);
        let mut as_large = (first..choices.len()).take_while(|&choice| choices[choice].area == size.area);
        as_large.find(|&choice| choices[choice].section_name() == name).map(|choice| self.listed_size(choice))
    }

    pub fn cross_section(&self, size: Size) -> CrossSection<'_> {
        size.choice.map_or(CrossSection::Area(size.area), |choice| self.choices()[choice].cross_section())
    }

    /// `K L / r` out of the plane for a length of 1, if its radius of gyration is known.
    pub fn lateral_slenderness(&self, cross_section: CrossSection<'_>) -> Option<f64> {
        self.checks.slenderness(cross_section, Lengths::new(f64::MIN_POSITIVE, 1.0)).ok()
    }

    pub fn section(&self, size: Size) -> Option<&Section> {
        self.choices()[size.choice?].section.as_ref()
    }

    pub fn section_name(&self, size: Size) -> Option<&str> {
        self.choices()[size.choice?].section_name()
    }
}

#[cfg(test)]
mod tests {
    use steel_checks::Units;

    use super::*;

    #[test]
    fn equal_areas_are_one_choice_but_sections_of_equal_area_are_told_apart() {
        let areas = Choice::list([2.0, 1.0, 2.0].map(Choice::of_area));
        assert_eq!(areas.iter().map(|choice| choice.value).collect::<Vec<_>>(), [1.0, 2.0]);

        let section = |name| Section::builder(name).with_area(2.0).build(&Units::MILLIMETRES).unwrap();
        let sections = Choice::list(["a", "b", "c"].map(section).map(Choice::of_section));
        assert_eq!(sections.len(), 3);
        assert!(sections.is_sorted_by(|a, b| a.value < b.value));
        assert!(sections.iter().all(|choice| choice.area == 2.0 && choice.value < 2.0 + 1e-14));
    }
}
