//! The global stiffness and mass matrices, with both triangles, over the free dofs in their own order.

use nalgebra_sparse::{CooMatrix, CscMatrix};

use crate::geometry::Geometry;
use crate::structure::Structure;
use crate::vector::accumulate;

pub(crate) fn stiffness(structure: &Structure, areas: &[f64]) -> CscMatrix<f64> {
    let Structure { geometry, pattern, .. } = structure;
    let mut triangle = pattern.zero_matrix();
    pattern.assemble(geometry, &|member| areas[member] * geometry.bars[member].stiffness, 0.0, &mut triangle);
    whole(structure, &triangle)
}

pub(crate) fn mass(structure: &Structure, areas: &[f64]) -> CscMatrix<f64> {
    let mut triangle = structure.pattern.zero_matrix();
    structure.pattern.add_mass(&structure.geometry, areas, 1.0, &mut triangle);
    whole(structure, &triangle)
}

fn whole(structure: &Structure, triangle: &CscMatrix<f64>) -> CscMatrix<f64> {
    let free: Vec<usize> = structure.geometry.free_dofs().collect();
    let mut matrix = CooMatrix::new(free.len(), free.len());
    for (row, column, &value) in triangle.triplet_iter().filter(|(_, _, value)| **value != 0.0) {
        let [row, column] = [row, column].map(|own| free.partition_point(|&dof| dof < structure.pattern.dofs[own]));
        matrix.push(row, column, value);
        if row != column {
            matrix.push(column, row, value);
        }
    }
    CscMatrix::from(&matrix)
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
