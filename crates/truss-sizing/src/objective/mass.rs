use super::rates::Objective;
use crate::structure::Structure;

/// The mass of the members, without added masses.
pub(crate) fn mass(structure: &Structure) -> Objective {
    Objective::by_volume(structure, |group| group.material.density)
}
