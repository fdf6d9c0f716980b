//! Builds the truss that `truss-fem` analyses.

use truss_fem::{Axis, Beam, End, Material, Truss};
use truss_io::Direction;

use super::group::Group;
use super::loads::NodalMass;
use super::scales::Scales;
use super::skeleton::{Point, Skeleton};

/// A member whose group is not among `groups` gets a stand-in material, with which a mechanism is still found.
pub(crate) fn build_truss(
    skeleton: Skeleton<'_>,
    groups: &[Group],
    masses: &[NodalMass],
    scales: Scales,
    up: Direction,
) -> Result<Truss, truss_fem::Error> {
    let dimension = skeleton.dimension;
    let mut builder = Truss::builder();
    builder.up(&Point::ith(up.axis, up.sign()).as_slice()[..dimension]);
    for (point, support) in skeleton.points.iter().zip(skeleton.supports) {
        let node = builder.node(&point.as_slice()[..dimension]);
        builder.support(node, &support.held);
        if let Some(normal) = support.normal {
            builder.inclined_support(node, &normal.as_slice()[..dimension]);
        }
        for (axis, stiffness) in Axis::ALL.into_iter().zip(support.springs).filter(|&(_, stiffness)| stiffness > 0.0) {
            builder.spring(node, axis, stiffness);
        }
    }
    for member in skeleton.members {
        let group = groups.get(member.group);
        let material = group.map_or(Material::new(1.0), |Group { material, .. }| {
            Material::new(material.youngs_modulus * scales.stress)
                .with_density(material.density * scales.mass)
                .with_thermal_expansion(material.thermal_expansion)
        });
        let index = builder.member(member.ends[0], member.ends[1], material);
        if member.is_beam() {
            // The braces at the end of a run keep it from twisting, and its own buckling has its code's check.
            let ends = member.runs_on.map(|runs_on| if runs_on { End::Rigid } else { End::Forked });
            builder.beam(index, Beam { ends, bows: false });
        }
        if group.is_some_and(|group| group.is_tension_only) {
            builder.tension_only(index);
        }
    }
    for added in masses {
        builder.mass(added.node, added.mass * scales.mass);
    }
    builder.build()
}
