//! The global stiffness and mass matrices, with both triangles, over the free dofs in their own order.

use nalgebra_sparse::{CooMatrix, CscMatrix};

use crate::geometry::{Bar, Geometry};

/// A free dof at one end of a member.
#[derive(Clone, Copy)]
struct EndDof {
    node: usize,
    axis: usize,
    /// Its row and column in the global matrix.
    equation: usize,
}

pub(crate) fn stiffness(geometry: &Geometry, areas: &[f64]) -> CscMatrix<f64> {
    let size = geometry.free_dofs().count();
    let mut matrix = CooMatrix::new(size, size);
    add_members(&mut matrix, geometry, areas, |bar, row, column| {
        let sign = if row.node == column.node { 1.0 } else { -1.0 };
        sign * bar.stiffness * bar.cosines[row.axis] * bar.cosines[column.axis]
    });
    CscMatrix::from(&matrix)
}

/// The consistent mass matrix, `m/6 [2 1; 1 2]` along each axis of a member, with the added masses.
pub(crate) fn mass(geometry: &Geometry, areas: &[f64]) -> CscMatrix<f64> {
    let size = geometry.free_dofs().count();
    let mut matrix = CooMatrix::new(size, size);
    for (equation, dof) in geometry.free_dofs().enumerate() {
        matrix.push(equation, equation, geometry.masses[dof / geometry.dimension]);
    }
    add_members(&mut matrix, geometry, areas, |bar, row, column| {
        if row.axis != column.axis {
            0.0
        } else if row.node == column.node {
            bar.mass / 3.0
        } else {
            bar.mass / 6.0
        }
    });
    CscMatrix::from(&matrix)
}

/// Adds each member's own matrix, of which `entry` gives one entry per unit of area.
fn add_members(
    matrix: &mut CooMatrix<f64>,
    geometry: &Geometry,
    areas: &[f64],
    entry: impl Fn(&Bar, EndDof, EndDof) -> f64,
) {
    let dimension = geometry.dimension;
    let mut equations = vec![None; geometry.field_len()];
    for (equation, dof) in geometry.free_dofs().enumerate() {
        equations[dof] = Some(equation);
    }
    let mut free = Vec::with_capacity(2 * dimension);
    for (bar, area) in geometry.bars.iter().zip(areas) {
        free.clear();
        for node in bar.ends {
            for axis in 0..dimension {
                if let Some(equation) = equations[node * dimension + axis] {
                    free.push(EndDof { node, axis, equation });
                }
            }
        }
        for &row in &free {
            for &column in &free {
                let value = area * entry(bar, row, column);
                if value != 0.0 {
                    matrix.push(row.equation, column.equation, value);
                }
            }
        }
    }
}
