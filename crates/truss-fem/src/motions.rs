use crate::geometry::{Bar, Geometry};
use crate::vector::{Vector, across, dot};
use crate::{Axis, Error};

/// Variables of shape. Each moves some coordinates together, at rates of their own.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Motions(Vec<Vec<(usize, Axis, f64)>>);

/// How fast a member changes as one variable grows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BarRate {
    pub member: usize,
    /// Of the vector from its first end to its second.
    pub span: Vector,
    pub length: f64,
    pub cosines: Vector,
}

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
    pub(crate) fn rates(&self, geometry: &Geometry) -> Result<Vec<Vec<BarRate>>, Error> {
        let of_variable = |moves: &Vec<(usize, Axis, f64)>| {
            let mut field = vec![0.0; geometry.field_len()];
            for &(node, axis, rate) in moves {
                Error::check_index("node", node, geometry.nodes())?;
                Error::check_index("axis", axis as usize, geometry.dimension)?;
                Error::check_finite("rate of node", node, rate)?;
                field[node * geometry.dimension + axis as usize] += rate;
            }
            let of_bar = |(member, bar): (usize, &Bar)| {
                let span = bar.relative_motion(geometry.dimension, &field);
                let cosines = across(span, bar.cosines).map(|part| part / bar.length);
                (span != [0.0; 3]).then(|| BarRate { member, span, length: dot(span, bar.cosines), cosines })
            };
            Ok(geometry.bars.iter().enumerate().filter_map(of_bar).collect())
        };
        self.0.iter().map(of_variable).collect()
    }
}

impl BarRate {
    /// That of `aᵀ k b`, the member's stiffness for one unit of area between two motions of one end against the other.
    pub fn of_stiffness(&self, bar: &Bar, a: Vector, b: Vector) -> f64 {
        let [along_a, along_b] = [a, b].map(|motion| dot(motion, bar.cosines));
        let by_turning = dot(a, self.cosines) * along_b + along_a * dot(b, self.cosines);
        bar.stiffness * (by_turning - along_a * along_b * self.length / bar.length)
    }
}
