//! Adds the matrices of any elements, springs and masses into the upper triangle of a global matrix.

use std::borrow::Cow;

use crate::element::{BarStiffness, Block, Flexure, IDENTITY, Local, Vector, VectorDofs};
use crate::linear::{NO_SLOT, Pattern};
use crate::model::{Geometry, Inclines, Spring};

/// The slot of each entry of a block. A block on the diagonal has slots for its lower half only.
type BlockSlots = [[u32; 3]; 3];

/// Where each block goes among the values of the global matrix.
#[derive(Debug)]
pub(crate) struct Slots {
    /// Member after member, the lower triangle of its blocks, row by row.
    of_members: Vec<BlockSlots>,
    /// The block of each node's translation with itself.
    of_nodes: Vec<BlockSlots>,
    /// Beam after beam, the lower triangle of the matrix over its dofs, row by row.
    of_beams: Vec<u32>,
}

impl Slots {
    pub fn new(geometry: &Geometry, pattern: &Pattern) -> Self {
        let between = |rows: VectorDofs, columns: VectorDofs| {
            let mut slots = [[NO_SLOT; 3]; 3];
            for (slots, row) in slots.iter_mut().zip(rows.range()) {
                for (slot, column) in slots.iter_mut().zip(columns.range()) {
                    if rows != columns || column <= row {
                        *slot = pattern.slot(row, column);
                    }
                }
            }
            slots
        };
        let translations = (0..geometry.dofs.nodes).map(|node| geometry.dofs.translation(node));
        let of_nodes = translations.map(|dofs| between(dofs, dofs)).collect();
        let mut of_members = Vec::new();
        for dofs in geometry.members.iter().map(|member| member.dofs()) {
            for (row, &rows) in dofs.iter().enumerate() {
                of_members.extend(dofs[..=row].iter().map(|&columns| between(rows, columns)));
            }
        }
        let mut of_beams = Vec::new();
        for Flexure { motions, .. } in &geometry.beams {
            for (index, &(row, _)) in motions.iter().enumerate() {
                of_beams.extend(motions[..=index].iter().map(|&(column, _)| pattern.slot(row, column)));
            }
        }
        Self { of_members, of_nodes, of_beams }
    }

    /// Adds a symmetric matrix for each beam. `times` gives its product with a motion, for the beam with an index.
    pub fn add_beams(&self, geometry: &Geometry, times: impl Fn(usize, &Flexure, &Local) -> Local, values: &mut [f64]) {
        let mut slots = self.of_beams.iter();
        for (index, beam) in geometry.beams.iter().enumerate() {
            let motions = sliding_motions(geometry, beam);
            for (row, (_, motion)) in motions.iter().enumerate() {
                let forces = times(index, beam, motion);
                for ((_, other), &slot) in motions[..=row].iter().zip(&mut slots) {
                    if let Some(value) = values.get_mut(slot as usize) {
                        *value += other.dot(&forces);
                    }
                }
            }
        }
    }

    /// Adds the springs, and the bars with these stiffnesses.
    pub fn add_stiffness(
        &self,
        geometry: &Geometry,
        stiffnesses: impl Iterator<Item = BarStiffness>,
        values: &mut [f64],
    ) {
        let mut slots = &self.of_members[..];
        for (member, stiffness) in geometry.members.iter().zip(stiffnesses) {
            // Any stiffness would do along a normal. One like the members' own keeps the matrix well scaled.
            for end in member.centerline().ends {
                self.add_along_normals(geometry, end, stiffness.axial(), values);
            }
            let block = |row, column| stiffness.block(row, column);
            slots = add_matrix(&geometry.inclines, member.dofs(), block, slots, values);
        }
        for &Spring { dof, stiffness } in &geometry.springs {
            let (node, axis) = geometry.dofs.locate(dof);
            let mut block = [Vector::zeros(); 3];
            block[axis as usize][axis as usize] = stiffness;
            let dofs = geometry.dofs.translation(node);
            add_matrix(&geometry.inclines, &[dofs], |_, _| (1.0, block), &self.of_nodes[node..], values);
            self.add_along_normals(geometry, dofs, stiffness, values);
        }
    }

    /// Adds `factor` times the mass matrix of members with these areas, and of the added masses.
    pub fn add_mass(&self, geometry: &Geometry, areas: &[f64], factor: f64, values: &mut [f64]) {
        let mut slots = &self.of_members[..];
        for (member, &area) in geometry.members.iter().zip(areas) {
            let block = |row, column| member.mass_block(area, factor, row, column);
            slots = add_matrix(&geometry.inclines, member.dofs(), block, slots, values);
        }
        self.add_beams(geometry, |_, beam, motion| beam.inertia_forces(motion) * (factor * areas[beam.member]), values);
        for (node, mass) in geometry.masses.iter().enumerate() {
            let dofs = [geometry.dofs.translation(node)];
            add_matrix(&geometry.inclines, &dofs, |_, _| (factor * mass, IDENTITY), &self.of_nodes[node..], values);
        }
    }

    #[inline(always)]
    fn add_along_normals(&self, geometry: &Geometry, dofs: VectorDofs, stiffness: f64, values: &mut [f64]) {
        for normal in geometry.inclines.normals_of(dofs) {
            let (node, _) = geometry.dofs.locate(dofs.at(0));
            add_block(1.0, [0, 1, 2].map(|axis| normal * (stiffness * normal[axis])), &self.of_nodes[node], values);
        }
    }
}

/// A beam's motions for the part of each dof that its inclined rollers allow.
fn sliding_motions<'a>(geometry: &Geometry, beam: &'a Flexure) -> Cow<'a, [(usize, Local)]> {
    let mut motions = Cow::Borrowed(&beam.motions[..]);
    let dimension = geometry.dofs.dimension;
    for (end, dofs) in geometry.members[beam.member].centerline().ends.into_iter().enumerate() {
        for normal in geometry.inclines.normals_of(dofs) {
            let of_end = &mut motions.to_mut()[end * dimension..][..dimension];
            let along_normal: Local = of_end.iter().zip(&normal).map(|((_, motion), &part)| motion * part).sum();
            of_end.iter_mut().zip(&normal).for_each(|((_, motion), &part)| *motion -= along_normal * part);
        }
    }
    motions
}

/// Adds `P A P` for a symmetric matrix `A` over these dofs. It takes its slots from the front, and returns the rest.
#[inline(always)]
fn add_matrix<'a>(
    inclines: &Inclines,
    dofs: &[VectorDofs],
    block: impl Fn(usize, usize) -> (f64, Block),
    mut slots: &'a [BlockSlots],
    values: &mut [f64],
) -> &'a [BlockSlots] {
    let is_inclined = dofs.iter().any(|&dofs| inclines.normals_of(dofs).next().is_some());
    for row in 0..dofs.len() {
        for column in 0..row + 1 {
            if is_inclined {
                // The rows of the mirrored block are this block's columns.
                let (scale, columns) = block(column, row);
                add_block(scale, projected(inclines, columns, dofs[row], dofs[column]), &slots[0], values);
            } else {
                let (scale, rows) = block(row, column);
                add_block(scale, rows, &slots[0], values);
            }
            slots = &slots[1..];
        }
    }
    slots
}

/// The rows of `P B P`, from the columns of a block `B`.
fn projected(inclines: &Inclines, columns: Block, row_dofs: VectorDofs, column_dofs: VectorDofs) -> Block {
    let columns = columns.map(|column| inclines.sliding_part(row_dofs, column));
    [0, 1, 2].map(|row| inclines.sliding_part(column_dofs, columns.map(|column| column[row]).into()))
}

#[inline(always)]
fn add_block(scale: f64, block: Block, slots: &BlockSlots, values: &mut [f64]) {
    for (entries, slots) in block.iter().zip(slots) {
        for (entry, &slot) in entries.as_slice().iter().zip(slots) {
            if let Some(value) = values.get_mut(slot as usize) {
                *value += scale * entry;
            }
        }
    }
}
