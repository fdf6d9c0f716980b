//! The global stiffness and mass matrices, with both triangles, over the free dofs in their own order.

use nalgebra_sparse::{CooMatrix, CscMatrix};

use crate::geometry::{Bar, Geometry};
use crate::vector::accumulate;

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
    let equations = equations(geometry);
    for spring in &geometry.springs {
        if let Some(equation) = equations[spring.dof] {
            matrix.push(equation, equation, spring.stiffness);
        }
    }
    let matrix = CscMatrix::from(&matrix);
    let Some(held) = onto_normals(geometry) else { return matrix };
    let mean_diagonal = matrix.diagonal_as_csc().values().iter().sum::<f64>() / size as f64;
    sliding_part(&matrix, &held) + held * mean_diagonal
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
    let matrix = CscMatrix::from(&matrix);
    match onto_normals(geometry) {
        Some(held) => sliding_part(&matrix, &held),
        None => matrix,
    }
}

/// Adds `factor` times the mass matrix times a field.
pub(crate) fn add_inertia(geometry: &Geometry, areas: &[f64], factor: f64, field: &[f64], out: &mut [f64]) {
    match geometry.dimension {
        2 => add_inertia_in::<2>(geometry, areas, factor, field.as_chunks().0, out.as_chunks_mut().0),
        _ => add_inertia_in::<3>(geometry, areas, factor, field.as_chunks().0, out.as_chunks_mut().0),
    }
}

fn add_inertia_in<const D: usize>(
    geometry: &Geometry,
    areas: &[f64],
    factor: f64,
    field: &[[f64; D]],
    out: &mut [[f64; D]],
) {
    for ((force, motion), mass) in out.iter_mut().zip(field).zip(&geometry.masses) {
        accumulate(force, factor * mass, motion);
    }
    let sixth = factor / 6.0;
    for (bar, area) in geometry.bars.iter().zip(areas) {
        let mass = sixth * bar.mass * area;
        let [from, to] = bar.ends.map(|end| field[end]);
        for axis in 0..D {
            out[bar.ends[0]][axis] += mass * (2.0 * from[axis] + to[axis]);
            out[bar.ends[1]][axis] += mass * (from[axis] + 2.0 * to[axis]);
        }
    }
}

/// Each dof's row and column, unless it is held.
fn equations(geometry: &Geometry) -> Vec<Option<usize>> {
    let mut equations = vec![None; geometry.field_len()];
    for (equation, dof) in geometry.free_dofs().enumerate() {
        equations[dof] = Some(equation);
    }
    equations
}

/// `I − P`: the projection onto the normals of the inclined supports, if there are any.
fn onto_normals(geometry: &Geometry) -> Option<CscMatrix<f64>> {
    if geometry.inclines.is_empty() {
        return None;
    }
    let size = geometry.free_dofs().count();
    let equations = equations(geometry);
    let mut matrix = CooMatrix::new(size, size);
    for (node, normal) in geometry.inclines.all() {
        let of_node = equations[node * geometry.dimension..][..geometry.dimension].iter();
        let free = of_node.zip(normal).filter_map(|(equation, component)| Some(((*equation)?, component)));
        for (row, first) in free.clone() {
            for (column, second) in free.clone() {
                matrix.push(row, column, first * second);
            }
        }
    }
    Some(CscMatrix::from(&matrix))
}

/// `P A P`.
fn sliding_part(matrix: &CscMatrix<f64>, onto_normals: &CscMatrix<f64>) -> CscMatrix<f64> {
    let projection = CscMatrix::identity(matrix.nrows()) - onto_normals;
    &projection * matrix * &projection
}

/// Adds each member's own matrix, of which `entry` gives one entry per unit of area.
fn add_members(
    matrix: &mut CooMatrix<f64>,
    geometry: &Geometry,
    areas: &[f64],
    entry: impl Fn(&Bar, EndDof, EndDof) -> f64,
) {
    let dimension = geometry.dimension;
    let equations = equations(geometry);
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
