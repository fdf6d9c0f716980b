//! The loads that act along members, so that their forces differ from end to end.

use crate::loads::loaded_length;
use crate::vector::{dot, padded};
use crate::{Error, Loading, Truss};

/// The part of the line loads and the weight that acts along each member, in each load case or combination.
///
/// A [`Response`](crate::Response) has the force at a member's middle. That at its first node is greater by half of this
/// load, and that at its second is less by as much.
#[derive(Clone, Debug)]
pub struct AxialLoads {
    /// Each member's mass for one unit of area, times its direction.
    masses: Vec<[f64; 3]>,
    cases: Vec<Case>,
}

#[derive(Clone, Debug, Default)]
struct Case {
    gravity: [f64; 3],
    /// By member. Empty if the case has no line loads.
    line_loads: Vec<f64>,
}

impl AxialLoads {
    /// Those of this loading.
    ///
    /// # Errors
    /// If a line load is on a member that the truss lacks, or a combination names a case that the loading lacks.
    pub fn new(truss: &Truss, loading: &Loading) -> Result<Self, Error> {
        let geometry = truss.geometry();
        for term in loading.combinations.iter().flatten() {
            Error::check_index("load case", term.case, loading.cases.len())?;
        }
        let results = if loading.combinations.is_empty() { loading.cases.len() } else { loading.combinations.len() };
        let mut cases = vec![Case::default(); results];
        for (result, case) in cases.iter_mut().enumerate() {
            for (given, factor) in loading.terms(result) {
                for (sum, part) in case.gravity.iter_mut().zip(given.gravity.iter().flatten()) {
                    *sum += factor * part;
                }
                for load in &given.line_loads {
                    Error::check_length("components in every load", geometry.dimension, load.components.len())?;
                    let length = loaded_length(geometry, load)?;
                    let along = dot(padded(&load.components), geometry.bars[load.member].cosines);
                    case.line_loads.resize(geometry.bars.len(), 0.0);
                    case.line_loads[load.member] += factor * length * along;
                }
            }
        }
        let masses = geometry.bars.iter().map(|bar| bar.cosines.map(|cosine| bar.mass * cosine)).collect();
        Ok(Self { masses, cases })
    }

    /// The whole load along a member of this area, towards its second node. It is 0 past the end of either list.
    #[inline]
    pub fn on(&self, case: usize, member: usize, area: f64) -> f64 {
        let (Some(case), Some(&mass)) = (self.cases.get(case), self.masses.get(member)) else { return 0.0 };
        area * dot(mass, case.gravity) + case.line_loads.get(member).copied().unwrap_or(0.0)
    }
}
