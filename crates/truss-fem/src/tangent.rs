//! The stiffness of members that resist being turned as well as being stretched.

use crate::geometry::Geometry;
use crate::vector::{Block, IDENTITY, Vector, accumulate, add_scaled, dot, padded};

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
        IDENTITY.map(|unit| self.times(unit))
    }
}

/// Writes the forces that hold the members at these displacements.
pub(crate) fn member_forces(geometry: &Geometry, members: &[MemberStiffness], displacements: &[f64], out: &mut [f64]) {
    out.fill(0.0);
    match geometry.dimension {
        2 => add_member_forces::<2>(geometry, members, displacements.as_chunks().0, out.as_chunks_mut().0),
        _ => add_member_forces::<3>(geometry, members, displacements.as_chunks().0, out.as_chunks_mut().0),
    }
}

fn add_member_forces<const D: usize>(
    geometry: &Geometry,
    members: &[MemberStiffness],
    nodes: &[[f64; D]],
    out: &mut [[f64; D]],
) {
    for (bar, member) in geometry.bars.iter().zip(members) {
        let [from, to] = bar.ends;
        let force = member.times(add_scaled(padded(&nodes[to]), -1.0, padded(&nodes[from])));
        accumulate(&mut out[from], -1.0, &force);
        accumulate(&mut out[to], 1.0, &force);
    }
}

/// As [`member_forces`], with those that hold the springs.
pub(crate) fn forces_at(geometry: &Geometry, members: &[MemberStiffness], displacements: &[f64], out: &mut [f64]) {
    member_forces(geometry, members, displacements, out);
    geometry.add_spring_forces(displacements, out);
}
