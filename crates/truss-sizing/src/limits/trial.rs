use std::borrow::Cow;

use truss_fem::{Error, Grouping};

use crate::structure::Structure;
use crate::variables::{Candidate, Variables};
use crate::variant::Variant;

/// The design being tried, and what it is a design of.
pub(crate) struct Trial<'a> {
    pub structure: &'a Structure,
    pub variables: &'a Variables,
    pub candidate: &'a Candidate,
}

impl<'a> Trial<'a> {
    #[inline]
    pub fn new(variant: &'a Variant, candidate: &'a Candidate) -> Self {
        Self { structure: &variant.structure, variables: &variant.variables, candidate }
    }

    /// For the derivatives by its sizes.
    pub fn grouping(&self) -> Result<Cow<'a, Grouping>, Error> {
        self.variables.grouping(self.structure, self.candidate)
    }

    /// The area of a group's members.
    #[inline]
    pub fn area(&self, group: usize) -> f64 {
        self.candidate.area(self.structure, group)
    }
}
