//! Fills in the sparse solver's matrix.

use nalgebra_sparse::CscMatrix;

use super::{LocalEntry, Pattern};
use crate::geometry::Geometry;
use crate::supports::{Inclines, Spring};
use crate::tangent::MemberStiffness;
use crate::vector::{Block, IDENTITY, add_scaled};

impl Pattern {
    /// Writes the matrix of members with these axial stiffnesses and of the springs, plus `shift` on its diagonal.
    pub fn assemble(
        &self,
        geometry: &Geometry,
        axial_stiffness: &dyn Fn(usize) -> f64,
        shift: f64,
        matrix: &mut CscMatrix<f64>,
    ) {
        if !geometry.has_plain_supports() {
            let member = |member: usize| MemberStiffness {
                direction: geometry.bars[member].cosines,
                along: axial_stiffness(member),
                across: 0.0,
            };
            return self.assemble_tangent(geometry, &member, shift, matrix);
        }
        let values = shifted_zeros(matrix, shift);
        let member_slots = self.slots.chunks(self.local_entries.len());
        for (member, (bar, slots)) in geometry.bars.iter().zip(member_slots).enumerate() {
            let stiffness = axial_stiffness(member);
            for (&slot, &LocalEntry { row, column }) in slots.iter().zip(&self.local_entries) {
                if let Some(value) = values.get_mut(slot as usize) {
                    let signed = if row.end == column.end { stiffness } else { -stiffness };
                    *value += signed * bar.cosines[row.axis] * bar.cosines[column.axis];
                }
            }
        }
    }

    /// As [`assemble`](Self::assemble), for members of any stiffness.
    pub fn assemble_tangent(
        &self,
        geometry: &Geometry,
        stiffness: &dyn Fn(usize) -> MemberStiffness,
        shift: f64,
        matrix: &mut CscMatrix<f64>,
    ) {
        let inclines = &geometry.inclines;
        let values = shifted_zeros(matrix, shift);
        let member_slots = self.slots.chunks(self.local_entries.len());
        for (member, (bar, slots)) in geometry.bars.iter().zip(member_slots).enumerate() {
            let stiffness = stiffness(member);
            let block = stiffness.block();
            let mut blocks = [[block; 2]; 2];
            if bar.ends.iter().any(|&end| inclines.of_node(end).next().is_some()) {
                blocks = bar.ends.map(|row| bar.ends.map(|column| projected(inclines, block, row, column)));
                // Any stiffness would do along a normal. One like the members' own keeps the matrix well scaled.
                for end in bar.ends {
                    self.add_along_normals(inclines, end, stiffness.along, values);
                }
            }
            for (&slot, &LocalEntry { row, column }) in slots.iter().zip(&self.local_entries) {
                if let Some(value) = values.get_mut(slot as usize) {
                    let entry = blocks[row.end][column.end][row.axis][column.axis];
                    *value += if row.end == column.end { entry } else { -entry };
                }
            }
        }
        for &Spring { dof, stiffness } in &geometry.springs {
            let (node, axis) = (dof / geometry.dimension, dof % geometry.dimension);
            let mut block = [[0.0; 3]; 3];
            block[axis][axis] = stiffness;
            self.add_at_support(node, projected(inclines, block, node, node), values);
            self.add_along_normals(inclines, node, stiffness, values);
        }
    }

    /// Adds `factor` times the mass matrix of members with these areas.
    pub fn add_mass(&self, geometry: &Geometry, areas: &[f64], factor: f64, matrix: &mut CscMatrix<f64>) {
        let Geometry { inclines, dimension, .. } = geometry;
        let (offsets, _, values) = matrix.csc_data_mut();
        let member_slots = self.slots.chunks(self.local_entries.len());
        for ((bar, area), slots) in geometry.bars.iter().zip(areas).zip(member_slots) {
            let blocks = bar.ends.map(|row| bar.ends.map(|column| projected(inclines, IDENTITY, row, column)));
            for (&slot, &LocalEntry { row, column }) in slots.iter().zip(&self.local_entries) {
                if let Some(value) = values.get_mut(slot as usize) {
                    let share = if row.end == column.end { 1.0 / 3.0 } else { 1.0 / 6.0 };
                    *value += factor * share * bar.mass * area * blocks[row.end][column.end][row.axis][column.axis];
                }
            }
        }
        for (equation, dof) in self.dofs.iter().enumerate() {
            let node = dof / dimension;
            let block = projected(inclines, IDENTITY, node, node);
            // A column ends with the equations of its own node.
            let own = self.dofs[..=equation].iter().rev().take_while(|other| *other / dimension == node);
            for (value, other) in values[..offsets[equation + 1]].iter_mut().rev().zip(own) {
                *value += factor * geometry.masses[node] * block[dof % dimension][other % dimension];
            }
        }
    }

    fn add_along_normals(&self, inclines: &Inclines, node: usize, stiffness: f64, values: &mut [f64]) {
        for normal in inclines.of_node(node) {
            self.add_at_support(node, normal.map(|part| add_scaled([0.0; 3], stiffness * part, normal)), values);
        }
    }

    fn add_at_support(&self, node: usize, block: Block, values: &mut [f64]) {
        for (&slot, entry) in self.support_slots[&node].as_flattened().iter().zip(block.as_flattened()) {
            if let Some(value) = values.get_mut(slot as usize) {
                *value += entry;
            }
        }
    }
}

/// Clears a matrix but for `shift` on its diagonal, and gives its values.
fn shifted_zeros(matrix: &mut CscMatrix<f64>, shift: f64) -> &mut [f64] {
    let (offsets, _, values) = matrix.csc_data_mut();
    values.fill(0.0);
    // In an upper triangle each column ends on the diagonal.
    for &end in &offsets[1..] {
        values[end - 1] = shift;
    }
    values
}

/// `P B P` for a symmetric block that couples two nodes.
fn projected(inclines: &Inclines, block: Block, row_node: usize, column_node: usize) -> Block {
    let columns = block.map(|column| inclines.sliding_part(row_node, column));
    std::array::from_fn(|row| inclines.sliding_part(column_node, columns.map(|column| column[row])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Axis;
    use crate::fixtures::{assert_close, plane};

    #[test]
    fn one_bar_gives_the_upper_triangle_of_its_textbook_matrix() {
        let mut builder = plane(&[[0.0, 0.0], [3.0, 4.0]], &[[0, 1]]);
        builder.support(0, &[Axis::Y]);
        let geometry = builder.geometry().unwrap();
        let pattern = Pattern::new(&geometry, &[1, 0]).unwrap();
        let mut matrix = pattern.zero_matrix();
        pattern.assemble(&geometry, &|_| 25.0, 0.5, &mut matrix);
        assert_eq!(pattern.dofs, [2, 3, 0]);
        assert_eq!(matrix.row_indices(), [0, 0, 1, 0, 1, 2]);
        assert_close(matrix.values(), &[9.5, 12.0, 16.5, -9.0, -12.0, 9.5], 1e-15);
    }
}
