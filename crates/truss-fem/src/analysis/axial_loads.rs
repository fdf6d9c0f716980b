//! The loads that act along members, so that their forces differ from end to end.

use crate::element::{Centerline, Element, Vector, padded};
use crate::model::{LineLoad, loaded_length};
use crate::{Error, Loading, Truss};

/// The part of the line loads and the weight that acts along each member, in each load case or combination.
///
/// A [`Response`](crate::Response) has the force at a member's middle. That at its first node is greater by half of
/// this load, and that at its second is less by as much.
#[derive(Clone, Debug)]
pub struct AxialLoads {
    /// Each member's density, and the vector from its first node to its second.
    members: Vec<(f64, Vector)>,
    cases: Vec<Case>,
}

#[derive(Clone, Debug, Default)]
struct Case {
    gravity: Vector,
    /// By member, the derivatives of its line loads along it by its vector. Those loads grow in proportion to the
    /// vector, so their product with it is the loads themselves. Empty if the case has no line loads.
    line_loads: Vec<Vector>,
}

impl AxialLoads {
    /// Works out the axial loads of a loading.
    ///
    /// # Errors
    /// If a line load is on a member that the truss lacks, or a combination names a case that the loading lacks.
    pub fn new(truss: &Truss, loading: &Loading) -> Result<Self, Error> {
        let geometry = truss.geometry();
        for &(case, _) in loading.combinations.iter().flatten() {
            Error::check_index("load case", case, loading.cases.len())?;
        }
        let results = if loading.combinations.is_empty() { loading.cases.len() } else { loading.combinations.len() };
        let mut cases = vec![Case::default(); results];
        for (result, case) in cases.iter_mut().enumerate() {
            for (given, factor) in loading.terms(result) {
                for (sum, part) in case.gravity.iter_mut().zip(given.gravity.iter().flatten()) {
                    *sum += factor * part;
                }
                for load in &given.line_loads {
                    Error::check_length("components in every load", truss.dimension(), load.components.len())?;
                    let loaded_length = loaded_length(geometry, load)?;
                    case.line_loads.resize(geometry.members.len(), Vector::zeros());
                    let line = geometry.members[load.member].centerline();
                    case.line_loads[load.member] += slopes(load, line, loaded_length) * factor;
                }
            }
        }
        let members = geometry.members.iter().map(|member| {
            let line = member.centerline();
            (member.mass() / line.length, line.cosines * line.length)
        });
        Ok(Self { members: members.collect(), cases })
    }

    /// The whole load along a member of this area, towards its second node. It is 0 past the end of either list.
    #[inline]
    pub fn on(&self, case: usize, member: usize, area: f64) -> f64 {
        let Some((_, vector)) = self.members.get(member) else { return 0.0 };
        vector.dot(&Vector::from(self.by_vector(case, member, area)))
    }

    /// The derivatives of [that load](Self::on) by the vector from the member's first node to its second.
    #[inline]
    pub fn by_vector(&self, case: usize, member: usize, area: f64) -> [f64; 3] {
        let (Some(case), Some(&(density, _))) = (self.cases.get(case), self.members.get(member)) else {
            return [0.0; 3];
        };
        (case.line_loads.get(member).copied().unwrap_or_default() + case.gravity * (density * area)).into()
    }
}

/// The derivatives of `(q · vector) × share` by a member's vector, where the load `q` acts on that share of its length.
fn slopes(load: &LineLoad, line: &Centerline, loaded_length: f64) -> Vector {
    let (force, share) = (padded(&load.components), loaded_length / line.length);
    if load.seen_along.is_none() {
        return force;
    }
    if share == 0.0 {
        return Vector::zeros();
    }
    let turning = line.seen_along(load.seen_along) / share - line.cosines * share;
    force * share + turning * force.dot(&line.cosines)
}
