//! One variable for each group whose size is not fixed. Its value is the area, which stands for a size of the group.

use ga_core::Variable;
use steel_checks::Section;
use truss_fem::Grouping;
use truss_io::suggestion;

use super::candidate::Candidate;
use crate::structure::{Group, Size, Sizing, Structure};

/// A typed area names the section whose area it is within this share of. Failing that, it may be rounded as
/// section tables round.
const AREA_TOLERANCES: [f64; 2] = [1e-9, 0.005];

#[derive(Clone, Debug)]
pub(crate) struct SizeVariables {
    /// The group of each variable, in ascending order.
    groups: Vec<usize>,
    /// The variable of each member.
    grouping: Grouping,
}

impl SizeVariables {
    pub(super) fn new(structure: &Structure) -> Result<Self, truss_fem::Error> {
        let is_open = |&group: &usize| structure.groups[group].is_open();
        let groups: Vec<usize> = (0..structure.groups.len()).filter(is_open).collect();
        let variable_of_member = structure.members.iter().map(|member| groups.binary_search(&member.group).ok());
        let grouping = Grouping::new(groups.len(), variable_of_member)?;
        Ok(Self { groups, grouping })
    }

    /// The open groups, in the order of their variables.
    pub fn groups(&self) -> &[usize] {
        &self.groups
    }

    pub(super) fn grouping(&self) -> &Grouping {
        &self.grouping
    }

    pub(super) fn of_group(&self, group: usize) -> Option<usize> {
        self.groups.binary_search(&group).ok()
    }

    pub(super) fn domains(&self, structure: &Structure) -> impl Iterator<Item = Variable> {
        self.groups.iter().map(|&group| {
            let group = &structure.groups[group];
            match group.sizing {
                Sizing::Range { least, greatest } => Variable::real(least, greatest),
                _ => Variable::catalog(group.choices().iter().map(|choice| choice.value)),
            }
        })
    }

    /// A missing value gives a design that cannot be analysed.
    #[inline]
    pub(super) fn apply(&self, values: &[f64], structure: &Structure, candidate: &mut Candidate) {
        for (variable, &group) in self.groups.iter().enumerate() {
            let value = values.get(variable).copied().unwrap_or(f64::NAN);
            candidate.sizes[group] = structure.groups[group].size_for(value);
        }
    }
}

/// The size that a person means by an area or a section's name. The error continues a sentence about the group.
pub(crate) fn parse_size(group: &Group, text: &str) -> Result<Size, String> {
    if group.is_removable && (text.eq_ignore_ascii_case("removed") || text.parse() == Ok(0.0)) {
        return Ok(Size::Removed);
    }
    let area = text.parse::<f64>().ok().filter(|area| *area > 0.0 && area.is_finite());
    if !group.has_sections() {
        return area.map(|area| group.size_for(area)).ok_or_else(|| format!("needs an area above 0, not {text:?}"));
    }
    let sections: Vec<&Section> = group.choices().iter().filter_map(|choice| choice.section.as_ref()).collect();
    let plain = |name: &str| name.to_lowercase().replace(' ', "");
    let wanted = plain(text);
    let choice = match (sections.iter().position(|section| plain(section.name()) == wanted), area) {
        (Some(choice), _) => choice,
        (None, Some(area)) => section_with_area(&sections, area)?,
        (None, None) => {
            let hint = suggestion(text, sections.iter().map(|section| section.name()));
            return Err(format!("has no section {text:?}{hint}"));
        }
    };
    Ok(Size::Listed(choice))
}

fn section_with_area(sections: &[&Section], area: f64) -> Result<usize, String> {
    for tolerance in AREA_TOLERANCES {
        let mut near = (0..sections.len()).filter(|&index| (sections[index].area() / area - 1.0).abs() <= tolerance);
        match (near.next(), near.next()) {
            (None, _) => {}
            (Some(only), None) => return Ok(only),
            (Some(first), Some(second)) => {
                let [first, second] = [first, second].map(|index| sections[index].name());
                return Err(format!(
                    "has both {first:?} and {second:?} with an area near {area}; give the section's name"
                ));
            }
        }
    }
    Err(format!("has no section with an area of {area}; give a section's name, such as {:?}", sections[0].name()))
}
