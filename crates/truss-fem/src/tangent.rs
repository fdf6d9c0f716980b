//! The stiffness of members that resist being turned as well as being stretched.

use crate::geometry::Geometry;
use crate::vector::{Block, Vector, add_scaled, dot};

/// The force between a member's ends for a unit motion of one against the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemberStiffness {
    /// A unit vector.
    pub direction: Vector,
    /// `E A / L`, or 0 if it is slack.
    pub along: f64,
    /// `N / L`, the geometric stiffness.
    pub across: f64,
}

impl MemberStiffness {
    #[inline]
    pub fn times(&self, motion: Vector) -> Vector {
        let stretch = dot(self.direction, motion);
        add_scaled(motion.map(|part| self.across * part), (self.along - self.across) * stretch, self.direction)
    }

    #[inline]
    pub fn block(&self) -> Block {
        [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|unit| self.times(unit))
    }
}

/// Writes the forces that hold the members at these displacements.
pub(crate) fn member_forces(geometry: &Geometry, members: &[MemberStiffness], displacements: &[f64], out: &mut [f64]) {
    out.fill(0.0);
    for (bar, member) in geometry.bars.iter().zip(members) {
        let force = member.times(bar.relative_motion(geometry.dimension, displacements));
        bar.add_opposite_forces(geometry.dimension, force, out);
    }
}

/// As [`member_forces`], with those that hold the springs.
pub(crate) fn forces_at(geometry: &Geometry, members: &[MemberStiffness], displacements: &[f64], out: &mut [f64]) {
    member_forces(geometry, members, displacements, out);
    geometry.add_spring_forces(displacements, out);
}
