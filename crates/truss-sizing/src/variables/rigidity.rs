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

/// The variables that size beams, each as a group that changes the logarithm of their inertias and nothing else.
pub(crate) struct Rigidities {
    /// In ascending order.
    pub variables: Vec<usize>,
    pub grouping: Grouping,
}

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

    /// `None` if no beam is sized.
    pub fn rigidities(&self, structure: &Structure, candidate: &Candidate) -> Result<Option<Rigidities>, Error> {
        let of_beams = || structure.truss.beams().map(|member| self.of_group(structure.members[member].group));
        let mut variables: Vec<usize> = of_beams().flatten().collect();
        variables.sort_unstable();
        variables.dedup();
        if variables.is_empty() {
            return Ok(None);
        }
        let rates = of_beams().zip(candidate.inertias(structure));
        let rates = rates.map(|(variable, inertia)| Some((variables.binary_search(&variable?).ok()?, inertia)));
        let grouping = Grouping::new(variables.len(), structure.members.iter().map(|_| None))?.with_inertias(rates)?;
        Ok(Some(Rigidities { variables, grouping }))
    }
}
