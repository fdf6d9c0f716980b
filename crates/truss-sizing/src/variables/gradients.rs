//! Derivatives with a column for each size, and then for each variable of shape.

use truss_fem::{Buckling, Grouping, Modes, Quantity, Solution};

use super::all::Variables;
use super::candidate::Candidate;
use crate::objective::Objective;
use crate::structure::{Member, Point, Structure};

/// The relative step that differentiates a capacity by a length.
const LENGTH_STEP: f64 = 1e-6;

impl Variables {
    pub fn objective_gradient(&self, structure: &Structure, objective: &Objective, candidate: &Candidate) -> Vec<f64> {
        let mut slopes: Vec<f64> = self.sizes.groups().iter().map(|&group| objective.rate(group)).collect();
        if self.shape.list.is_empty() {
            return slopes;
        }
        slopes.resize(self.columns(), 0.0);
        for (index, group) in structure.groups.iter().enumerate() {
            let length: f64 = group.members.iter().map(|&member| structure.members[member].length).sum();
            let by_length = objective.of_group(structure, index, candidate.sizes[index]) / length;
            for &member in &group.members {
                self.add_length_slopes(member, [by_length, 0.0], &mut slopes);
            }
        }
        slopes
    }

    /// Adds to a gradient the slopes by a member's length and by its length between lateral restraints.
    pub fn add_length_slopes(&self, member: usize, by_lengths: [f64; 2], slopes: &mut [f64]) {
        for rate in self.shape.rates(member) {
            slopes[self.sizes.groups().len() + rate.variable] +=
                by_lengths[0] * rate.lengths[0] + by_lengths[1] * rate.lengths[1];
        }
    }

    /// Adds to a gradient the slopes by the vector from a member's first end to its second.
    pub fn add_span_slopes(&self, member: usize, by_span: Point, slopes: &mut [f64]) {
        for rate in self.shape.rates(member) {
            slopes[self.sizes.groups().len() + rate.variable] += by_span.dot(&rate.span);
        }
    }

    /// Adds to a gradient that of a function of the factors on one member's lengths, in the plane and out of it.
    pub fn add_slopes_through_lengths(
        &self,
        structure: &Structure,
        member: usize,
        function: impl Fn([f64; 2]) -> f64,
        slopes: &mut [f64],
    ) {
        if self.shape.rates(member).is_empty() {
            return;
        }
        let Member { length: own, lateral_length: lateral, .. } = &structure.members[member];
        let slope = |[along, aside]: [f64; 2]| {
            let at = |step: f64| function([1.0 + step * along, 1.0 + step * aside]);
            (at(LENGTH_STEP) - at(-LENGTH_STEP)) / (2.0 * LENGTH_STEP)
        };
        // Where the two are one length, a tube is as slender either way, and each alone would have a kink.
        let by_lengths = if own == lateral {
            [slope([1.0; 2]) / own, 0.0]
        } else {
            [slope([1.0, 0.0]) / own, slope([0.0, 1.0]) / lateral]
        };
        self.add_length_slopes(member, by_lengths, slopes);
    }

    /// Joins the gradients by the sizes of some quantities to those by the shape, to be [scaled](Self::scale_gradient).
    /// Without a `solution` the shape's slopes are left 0.
    pub fn response_gradients(
        &self,
        by_size: Vec<f64>,
        solution: Option<&mut Solution<'_>>,
        wanted: &[(Quantity, usize)],
    ) -> Result<Vec<f64>, truss_fem::Error> {
        self.with_shape(by_size, wanted.len(), || match solution {
            Some(solution) => solution.shape_gradients(&self.shape.motions, wanted),
            None => Ok(vec![0.0; wanted.len() * self.shape.list.len()]),
        })
    }

    /// As [`Modes::gradient`], to be [scaled](Self::scale_gradient).
    pub fn modal_gradient(
        &self,
        modes: &Modes,
        grouping: &Grouping,
        [a, b]: [usize; 2],
    ) -> Result<Vec<f64>, truss_fem::Error> {
        self.with_shape(modes.gradient(grouping, a, b)?, 1, || modes.shape_gradient(&self.shape.motions, a, b))
    }

    /// As [`Solution::buckling_gradient`], to be [scaled](Self::scale_gradient).
    pub fn buckling_gradient(
        &self,
        solution: &mut Solution<'_>,
        buckling: &Buckling,
        grouping: &Grouping,
        [a, b]: [usize; 2],
    ) -> Result<Vec<f64>, truss_fem::Error> {
        let by_size = solution.buckling_gradient(buckling, grouping, a, b)?;
        self.with_shape(by_size, 1, || solution.buckling_shape_gradient(buckling, &self.shape.motions, a, b))
    }

    /// Puts each of so many gradients by the shape after the one by the sizes.
    fn with_shape(
        &self,
        by_size: Vec<f64>,
        count: usize,
        by_shape: impl FnOnce() -> Result<Vec<f64>, truss_fem::Error>,
    ) -> Result<Vec<f64>, truss_fem::Error> {
        let (sizes, shapes) = (self.sizes.groups().len(), self.shape.list.len());
        if shapes == 0 {
            return Ok(by_size);
        }
        let by_shape = by_shape()?;
        let mut joined = Vec::with_capacity(count * self.columns());
        for row in 0..count {
            joined.extend_from_slice(&by_size[row * sizes..][..sizes]);
            joined.extend_from_slice(&by_shape[row * shapes..][..shapes]);
        }
        Ok(joined)
    }

    /// Multiplies a gradient by `factor`, and turns it from the units of the analysis into those of the variables.
    #[inline]
    pub fn scale_gradient(&self, gradient: &mut [f64], factor: f64, structure: &Structure) {
        let (by_size, by_shape) = gradient.split_at_mut(self.sizes.groups().len());
        let of_sizes = factor * structure.scales.area;
        by_size.iter_mut().for_each(|slope| *slope *= of_sizes);
        by_shape.iter_mut().for_each(|slope| *slope *= factor);
    }
}
