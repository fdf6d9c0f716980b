use super::definition::Section;
use super::designation;
use super::hollow::Forming;
use super::lists::entries;
use super::shape::Shape;
use crate::units::Units;

/// A bundled list of sections.
///
/// | | Names |
/// | --- | --- |
/// | European | `CHS`, `SHS`, `RHS`, `CHS-cold`, `SHS-cold`, `RHS-cold`, `L`, `2L`, `IPE`, `HEA`, `HEB`, `UPE`, `bar` |
/// | American | `HSS-round`, `HSS-square`, `HSS-rect`, `pipe`, `W`, `WT`, `L-US`, `2L-US` |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Catalog {
    name: &'static str,
    lines: &'static str,
}

impl Catalog {
    /// Every bundled catalogue.
    pub fn all() -> impl Iterator<Item = Self> {
        trussopt_data::CATALOGS.iter().map(|&(name, lines)| Self { name, lines })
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
        entries(self.lines).filter_map(|(name, _)| self.section_of_its_kind(name, units)).collect()
    }

    /// Its section of this name, typed as for [`Section::named`]. A double angle may have another gap than the list's.
    pub fn section(self, name: &str, units: &Units) -> Option<Section> {
        let wanted = self.section_of_its_kind(name, units)?;
        let is_double = matches!(wanted.shape(), Some(Shape::DoubleAngle { .. }));
        let matches =
            |listed: &Section| listed.name() == wanted.name() || is_double && listed.shape() == wanted.shape();
        self.sections(units).iter().any(matches).then_some(wanted)
    }

    fn section_of_its_kind(self, name: &str, units: &Units) -> Option<Section> {
        designation::section(name, if self.name.ends_with("-cold") { Forming::Cold } else { Forming::Hot }, units).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_name_gives_a_section_of_that_name_with_its_product_standard() {
        for catalog in Catalog::all() {
            let sections = catalog.sections(&Units::INCHES);
            assert!(
                sections.iter().map(Section::name).eq(entries(catalog.lines).map(|(name, _)| name)),
                "{}",
                catalog.name
            );
            assert!(sections.iter().all(|section| section.product_standard().is_some()), "{}", catalog.name);
        }
    }

    #[test]
    fn a_catalogue_gives_only_its_own_sections() {
        let find = |catalog, name| Catalog::named(catalog).unwrap().section(name, &Units::MILLIMETRES);
        assert_eq!(find("HEA", "HE 200 A").unwrap().name(), "HEA 200");
        assert!(find("SHS-cold", "shs 100x4").unwrap().is_cold_formed());
        assert_eq!(find("2L-US", "2L4x3-1/2x3/8x3/4llbb").unwrap().name(), "2L4X3-1/2X3/8X3/4LLBB");
        assert_eq!([find("SHS-cold", "SHS 101x4"), find("HEA", "HEB 340"), find("2L", "L 100x8")], [None, None, None]);
    }
}
