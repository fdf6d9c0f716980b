//! Builds the truss that `truss-fem` analyses.

use truss_fem::{Axis, Material, Truss};

use super::group::Group;
use super::loads::NodalMass;
use super::scales::Scales;
use super::skeleton::Skeleton;

/// A member whose group is not among `groups` gets a stand-in material, with which a mechanism is still found.
pub(crate) fn build_truss(
    skeleton: Skeleton<'_>,
    groups: &[Group],
    masses: &[NodalMass],
    scales: Scales,
) -> Result<Truss, truss_fem::Error> {
    let dimension = skeleton.dimension;
    let mut builder = Truss::builder();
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
        if group.is_some_and(|group| group.is_tension_only) {
            builder.tension_only(index);
        }
    }
    for added in masses {
        builder.mass(added.node, added.mass * scales.mass);
    }
    builder.build()
}
