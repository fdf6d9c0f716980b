//! How the sizes change the stiffness of the beams.
//!
//! A variable's value is an area, and the sections of one area differ widely in their second moments. So a slope takes
//! the trend of a family of sections, and a table may then put in what each section really has.

use std::borrow::Cow;

use truss_fem::{Error, Grouping};

use super::all::Variables;
use super::candidate::Candidate;
use crate::structure::Structure;

/// A second moment grows about as this power of the area, within a family of sections.
pub(crate) const GROWTH_OF_RIGIDITY: f64 = 2.0;

impl Variables {
    /// The variable of each member and each beam, for the derivatives of a design by its sizes.
    pub fn grouping(&self, structure: &Structure, candidate: &Candidate) -> Result<Cow<'_, Grouping>, Error> {
        if structure.truss.beams().len() == 0 {
            return Ok(Cow::Borrowed(self.sizes.grouping()));
        }
        let rates = structure.truss.beams().zip(candidate.inertias(structure)).map(|(member, inertia)| {
            let group = structure.members[member].group;
            let area = candidate.area(structure, group) * structure.scales.area;
            Some((self.of_group(group)?, inertia.times(GROWTH_OF_RIGIDITY / area)))
        });
        self.sizes.grouping().clone().with_inertias(rates).map(Cow::Owned)
    }

    /// The variables that size beams, in ascending order, and a grouping that keeps their inertias apart. It has a group
    /// for each size's area alone, and then one for the logarithm of the inertias of each of those variables.
    pub fn grouping_with_rigidities(
        &self,
        structure: &Structure,
        candidate: &Candidate,
    ) -> Result<(Vec<usize>, Cow<'_, Grouping>), Error> {
        let variable_of = |member: usize| self.of_group(structure.members[member].group);
        let mut variables: Vec<usize> = structure.truss.beams().filter_map(variable_of).collect();
        variables.sort_unstable();
        variables.dedup();
        if variables.is_empty() {
            return Ok((variables, Cow::Borrowed(self.sizes.grouping())));
        }
        let sizes = self.sizes.groups().len();
        let rates = structure.truss.beams().zip(candidate.inertias(structure));
        let rates = rates
            .map(|(member, inertia)| Some((sizes + variables.binary_search(&variable_of(member)?).ok()?, inertia)));
        let grouping = Grouping::new(sizes + variables.len(), (0..structure.members.len()).map(variable_of))?;
        let grouping = grouping.with_inertias(rates)?;
        Ok((variables, Cow::Owned(grouping)))
    }
}
