use crate::section::Section;
use crate::units::Units;

/// A bundled list of sections: `CHS` or `SHS`, hot-finished to EN 10210.
///
/// A list never changes once released, since stored searches choose from it. New sizes get a new list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Catalog {
    name: &'static str,
    /// One on each line.
    section_names: &'static str,
}

impl Catalog {
    /// Every bundled catalogue.
    pub fn all() -> impl Iterator<Item = Self> {
        trussopt_data::CATALOGS.iter().map(|&(name, section_names)| Self { name, section_names })
    }

    /// The one with this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|catalog| catalog.name.eq_ignore_ascii_case(name.trim()))
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Its sections, with their properties computed from their dimensions.
    pub fn sections(self, units: &Units) -> Vec<Section> {
        self.section_names.lines().filter_map(|name| Section::named(name, units).ok()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_name_gives_a_section_of_that_name() {
        for catalog in Catalog::all() {
            let sections = catalog.sections(&Units::INCHES);
            assert!(sections.iter().map(Section::name).eq(catalog.section_names.lines()), "{}", catalog.name);
        }
    }
}
