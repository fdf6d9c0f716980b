use pulp::Simd;

use super::vector::{Vector, VectorDofs, across};
use crate::{Axis, Error};

/// A member within this sine of the direction that its height should have runs along that direction. So a column that
/// is drawn a little out of plumb is not turned by it.
const ALONG_WEB: f64 = 0.02;

/// The straight line between a member's ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Centerline {
    /// The translations of the node that it runs from, and of the one that it runs to.
    pub ends: [VectorDofs; 2],
    pub cosines: Vector,
    pub length: f64,
}

/// How fast a member's centreline changes as one variable of shape grows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShapeRate {
    pub member: usize,
    /// The rate of the vector from its first end to its second.
    pub span: Vector,
    pub length: f64,
    pub cosines: Vector,
}

impl Centerline {
    /// `coordinates` has those of every node, laid out like translations. `member` is named in errors.
    #[inline]
    pub fn new(member: usize, ends: [VectorDofs; 2], coordinates: &[f64]) -> Result<Self, Error> {
        let span = ends[1].read(coordinates) - ends[0].read(coordinates);
        let length = span.norm();
        Error::check_finite("length of member", member, length)?;
        if length == 0.0 {
            return Err(Error::ZeroLength { member });
        }
        Ok(Self { ends, cosines: span / length, length })
    }

    /// The line between the same dofs, with this added to the vector from its first end to its second.
    pub fn stretched(&self, change: Vector) -> Self {
        let span = self.cosines * self.length + change;
        Self { ends: self.ends, cosines: span.normalize(), length: span.norm() }
    }

    /// The unit vector `wanted` for a section's height or, if the line runs along that, the first axis that is clear of it.
    #[inline]
    pub fn web(&self, wanted: Vector) -> Vector {
        if across(wanted, self.cosines).norm_squared() > ALONG_WEB * ALONG_WEB {
            return wanted;
        }
        if self.cosines.x.abs() < self.cosines.amax() { Vector::x() } else { Vector::y() }
    }

    /// Unit vectors along it, along a height that points as nearly as it can to `web`, and along the width.
    #[inline]
    pub fn axes(&self, web: Vector) -> [Vector; 3] {
        let height = across(web, self.cosines).normalize();
        [self.cosines, height, height.cross(&self.cosines)]
    }

    /// How far the second end moves in a field, as seen from the first.
    #[inline(always)]
    pub fn relative_motion(&self, field: &[f64]) -> Vector {
        self.ends[1].read(field) - self.ends[0].read(field)
    }

    /// The part of the relative motion that stretches the line.
    #[inline(always)]
    pub fn elongation(&self, field: &[f64]) -> f64 {
        self.ends[0].sum(self.cosines.component_mul(&self.relative_motion(field)))
    }

    /// The [elongation](Self::elongation) in `D` dimensions, for one field in each SIMD lane.
    #[inline(always)]
    pub fn elongation_in_lanes<S: Simd, const D: usize>(&self, simd: S, field: &[S::f64s]) -> S::f64s {
        let [from, to] = self.ends;
        let (from, to) = (&field[from.at(0)..from.at(D)], &field[to.at(0)..to.at(D)]);
        let mut elongation = simd.mul_f64s(simd.splat_f64s(self.cosines.x), simd.sub_f64s(to[0], from[0]));
        for axis in 1..D {
            let part = simd.mul_f64s(simd.splat_f64s(self.cosines[axis]), simd.sub_f64s(to[axis], from[axis]));
            elongation = simd.add_f64s(elongation, part);
        }
        elongation
    }

    /// The part of the relative motion that turns the line.
    #[inline(always)]
    pub fn sideways_motion(&self, field: &[f64]) -> Vector {
        across(self.relative_motion(field), self.cosines)
    }

    /// The vector from the first end to the second after displacements of any size.
    #[inline(always)]
    pub fn displaced_span(&self, displacements: &[f64]) -> Vector {
        self.relative_motion(displacements) + self.cosines * self.length
    }

    /// Adds a force at the second end, and the opposite at the first.
    #[inline(always)]
    pub fn add_opposite_forces(&self, force: Vector, field: &mut [f64]) {
        self.ends[0].add(-force, field);
        self.ends[1].add(force, field);
    }

    /// Adds the nodal forces that hold an axial tension.
    #[inline(always)]
    pub fn add_axial_forces(&self, tension: f64, field: &mut [f64]) {
        self.add_opposite_forces(self.cosines * tension, field);
    }

    /// The cosines without their part along the axis that the line is seen along, if there is one.
    pub fn seen_along(&self, axis: Option<Axis>) -> Vector {
        let mut seen = self.cosines;
        if let Some(axis) = axis {
            seen[axis as usize] = 0.0;
        }
        seen
    }

    /// `None` if these rates of the nodes' coordinates leave the line's length and direction alone.
    pub fn rate(&self, member: usize, node_rates: &[f64]) -> Option<ShapeRate> {
        let span = self.relative_motion(node_rates);
        if span == Vector::zeros() {
            return None;
        }
        let cosines = across(span, self.cosines) / self.length;
        Some(ShapeRate { member, span, length: span.dot(&self.cosines), cosines })
    }
}
