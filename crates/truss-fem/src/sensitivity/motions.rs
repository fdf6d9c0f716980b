use crate::element::ShapeRate;
use crate::model::Geometry;
use crate::{Axis, Error};

/// Variables of shape. Each moves some coordinates together, at rates of their own.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Motions(Vec<Vec<(usize, Axis, f64)>>);

impl Motions {
    /// No variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a variable. Each of its moves is a node, an axis, and how far that coordinate goes for one unit of it.
    pub fn with_variable(mut self, moves: impl IntoIterator<Item = (usize, Axis, f64)>) -> Self {
        self.0.push(moves.into_iter().collect());
        self
    }

    pub(crate) fn variables(&self) -> usize {
        self.0.len()
    }

    /// For each variable, the members that it changes, in ascending order.
    pub(crate) fn rates(&self, geometry: &Geometry) -> Result<Vec<Vec<ShapeRate>>, Error> {
        let of_variable = |moves: &Vec<(usize, Axis, f64)>| {
            let mut field = vec![0.0; geometry.dofs.len()];
            for &(node, axis, rate) in moves {
                field[geometry.dofs.checked(node, axis)?] += rate;
                Error::check_finite("rate of node", node, rate)?;
            }
            let members = geometry.members.iter().enumerate();
            Ok(members.filter_map(|(index, member)| member.centerline().rate(index, &field)).collect())
        };
        self.0.iter().map(of_variable).collect()
    }
}
