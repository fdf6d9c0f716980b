use super::beams::Growth;
use crate::model::Geometry;
use crate::{Error, Inertia};

/// Sets of members whose sizes change together.
#[derive(Clone, Debug, PartialEq)]
pub struct Grouping {
    pub(crate) of_member: Vec<Option<usize>>,
    pub(crate) members: Vec<Vec<usize>>,
    /// Empty if no inertia changes.
    of_beam: Vec<Option<(usize, Inertia)>>,
}

impl Grouping {
    /// Takes each member's group, or `None` for a member whose area is fixed.
    ///
    /// # Errors
    /// If a group's number is not below `groups`.
    pub fn new(groups: usize, of_member: impl IntoIterator<Item = Option<usize>>) -> Result<Self, Error> {
        let of_member: Vec<_> = of_member.into_iter().collect();
        let mut members = vec![Vec::new(); groups];
        for (member, group) in of_member.iter().enumerate() {
            if let Some(group) = *group {
                Error::check_index("group", group, groups)?;
                members[group].push(member);
            }
        }
        Ok(Self { of_member, members, of_beam: Vec::new() })
    }

    /// Lets the inertias of the [beams](crate::Truss::beams) change too. It takes each beam's group, and how much its
    /// inertia grows for one unit of that group's variable. A group without members changes inertias alone.
    ///
    /// # Errors
    /// If there is no such group.
    pub fn with_inertias(mut self, of_beam: impl IntoIterator<Item = Option<(usize, Inertia)>>) -> Result<Self, Error> {
        self.of_beam = of_beam.into_iter().collect();
        for &(group, _) in self.of_beam.iter().flatten() {
            Error::check_index("group", group, self.members.len())?;
        }
        Ok(self)
    }

    /// Each way in which a variable changes a beam.
    pub(super) fn growths<'a>(&self, geometry: &'a Geometry) -> Vec<Growth<'a>> {
        let of_areas = geometry.beams.iter().filter_map(|beam| {
            Some(Growth { variable: self.of_member[beam.member]?, beam, area: 1.0, inertia: Inertia::default() })
        });
        let of_inertias = geometry.beams.iter().zip(&self.of_beam);
        let of_inertias = of_inertias
            .filter_map(|(beam, own)| own.map(|(variable, inertia)| Growth { variable, beam, area: 0.0, inertia }));
        of_areas.chain(of_inertias).collect()
    }

    /// The sum of a term over the members of each group.
    pub(crate) fn sums(&self, term: impl Fn(usize) -> f64) -> Vec<f64> {
        self.members.iter().map(|members| members.iter().map(|&member| term(member)).sum()).collect()
    }

    pub(crate) fn check(&self, geometry: &Geometry) -> Result<(), Error> {
        if !self.of_beam.is_empty() {
            Error::check_length("beams in the grouping", geometry.beams.len(), self.of_beam.len())?;
        }
        Error::check_length("members in the grouping", geometry.members.len(), self.of_member.len())
    }
}
