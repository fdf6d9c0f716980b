//! Trusses and checks for the unit tests.

use crate::element::Element;
use crate::model::Geometry;
use crate::{Axis, Material, TrussBuilder};

/// Members of unit modulus between these nodes, without supports.
pub(crate) fn plane(nodes: &[[f64; 2]], members: &[[usize; 2]]) -> TrussBuilder {
    let mut builder = TrussBuilder::default();
    for at in nodes {
        builder.node(at);
    }
    for &[from, to] in members {
        builder.member(from, to, Material::new(1.0));
    }
    builder
}

/// An uneven braced lattice, pinned at one end, whose last node is held along y alone.
pub(crate) fn lattice(dimension: usize) -> TrussBuilder {
    let layers = if dimension == 3 { 2 } else { 1 };
    let points: Vec<[i32; 3]> =
        (0..12 * layers).map(|node| [node / (3 * layers), node % 3, node / 3 % layers]).collect();
    let mut builder = TrussBuilder::default();
    for point in &points {
        let at = point.map(|step| f64::from(step) + 0.1 * f64::from(step + point.iter().sum::<i32>()).sin());
        let node = builder.node(&at[..dimension]);
        if point[0] == 0 {
            builder.support(node, &Axis::ALL[..dimension]);
        }
        for (other, near) in points[..node].iter().enumerate() {
            let squared_distance: i32 = (0..3).map(|axis| (point[axis] - near[axis]).pow(2)).sum();
            if squared_distance <= 2 {
                builder.member(other, node, Material::new(70.0).with_density(0.3));
            }
        }
    }
    builder.support(points.len() - 1, &[Axis::Y]);
    builder
}

pub(crate) fn uneven_areas(geometry: &Geometry) -> Vec<f64> {
    (0..geometry.members.len()).map(|member| 1.5 + (member as f64).sin()).collect()
}

/// `count` different fields of forces, 0 wherever held.
pub(crate) fn uneven_forces(geometry: &Geometry, count: usize) -> Vec<f64> {
    let held = geometry.dofs.is_held.iter().cycle().take(count * geometry.dofs.len());
    held.enumerate().map(|(index, &held)| if held { 0.0 } else { (index as f64).cos() }).collect()
}

/// Checks each field by the method of joints, which needs no matrix.
#[track_caller]
pub(crate) fn assert_equilibrium(geometry: &Geometry, areas: &[f64], forces: &[f64], displacements: &[f64]) {
    let field_len = geometry.dofs.len();
    for (forces, displacements) in forces.chunks(field_len).zip(displacements.chunks(field_len)) {
        let mut resisted = vec![0.0; field_len];
        for (member, area) in geometry.members.iter().zip(areas) {
            member.add_end_forces(area * member.axial_stiffness() * member.deformation(displacements), &mut resisted);
        }
        for dof in geometry.dofs.held() {
            assert_eq!(displacements[dof], 0.0);
            resisted[dof] = 0.0;
        }
        assert_close(&resisted, forces, 1e-11);
    }
}

/// The tolerance is relative to the largest expected value.
#[track_caller]
pub(crate) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let scale = expected.iter().map(|value| value.abs()).fold(0.0, f64::max);
    for (index, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!((found - expected).abs() <= tolerance * scale, "value {index} is {found}, not {expected}");
    }
}
