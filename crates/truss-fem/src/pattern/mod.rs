//! The sparse solver's symbolic analysis.

mod assembly;

use std::collections::BTreeMap;
use std::ops::Range;

use faer::Side;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::{SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky};
use nalgebra_sparse::CscMatrix;

use crate::geometry::Geometry;
use crate::multifrontal::{Elimination, Fronts};
use crate::{Error, ordering};

/// Fronts are used from so many multiplications in a factorisation, if there are so many for each entry of the factor.
/// Below that the compiled kernel does most of the work, and faer has the merit of allocating nothing.
const FRONTS_FROM: f64 = 1.5e7;
const FRONTS_FROM_PER_ENTRY: f64 = 15.0;

/// The slot of an entry with a held dof. It is past the end, so that the assembly's bounds check also skips it.
const NO_SLOT: u32 = u32::MAX;

/// All that depends on the connections alone.
#[derive(Debug)]
pub(crate) struct Pattern {
    /// Each equation's dof.
    pub dofs: Vec<usize>,
    /// The upper triangle, all zeros.
    matrix: CscMatrix<f64>,
    /// One triangle of a member's own matrix.
    local_entries: Vec<LocalEntry>,
    /// Member after member, the index among the matrix's values of each local entry.
    slots: Vec<u32>,
    /// The slots of the lower half of the diagonal block of each node with a spring or an incline.
    support_slots: BTreeMap<usize, [[u32; 3]; 3]>,
    pub symbolic: Symbolic,
}

#[derive(Debug)]
pub(crate) enum Symbolic {
    /// faer's, for a structure that is small or slender.
    Columns(Box<SymbolicCholesky<usize>>),
    Fronts(Fronts),
}

impl Pattern {
    /// A large structure may get another order than this.
    pub fn new(geometry: &Geometry, order: &[usize]) -> Result<Self, Error> {
        let elimination = Elimination::new(geometry, order.to_vec()).ok_or(Error::TooLarge)?;
        let dimension = geometry.dimension as f64;
        let (work, entries) = (elimination.work() * dimension.powi(3), elimination.blocks() * dimension.powi(2));
        let is_large = work >= FRONTS_FROM.max(FRONTS_FROM_PER_ENTRY * entries);
        let tree = is_large.then(|| elimination.or_dissected(geometry).into_tree());
        let order = tree.as_ref().map_or(order, |tree| &tree.order);

        let equations = Equations::new(geometry, order);
        let triangle = UpperTriangle::new(&equations, &ordering::neighbours(geometry, order));
        if triangle.rows.len() >= NO_SLOT as usize {
            return Err(Error::TooLarge);
        }
        let local_entries = local_entries(geometry.dimension);
        let slots = triangle.member_slots(geometry, &equations, &local_entries);
        let support_slots = triangle.support_slots(geometry, &equations);

        let size = equations.dofs.len();
        let zeros = vec![0.0; triangle.rows.len()];
        let matrix = CscMatrix::try_from_csc_data(size, size, triangle.offsets, triangle.rows, zeros)
            .map_err(|_| Error::TooLarge)?;
        let symbolic = if let Some(tree) = tree {
            let end_of = |&end: &usize| equations.of_node[..end].last().map_or(0, |last| last.end);
            let ends: Vec<usize> = tree.ends.iter().map(end_of).collect();
            Symbolic::Fronts(Fronts::new(tree, &ends, &matrix)?)
        } else {
            // The equations are already in the order of elimination.
            let ordering = SymmetricOrdering::Identity;
            let symbolic = factorize_symbolic_cholesky(faer_view(&matrix), Side::Upper, ordering, Default::default());
            Symbolic::Columns(Box::new(symbolic.map_err(|_| Error::TooLarge)?))
        };
        Ok(Self { dofs: equations.dofs, matrix, local_entries, slots, support_slots, symbolic })
    }

    /// The number of values in the factor.
    pub fn values(&self) -> usize {
        match &self.symbolic {
            Symbolic::Columns(symbolic) => symbolic.len_val(),
            Symbolic::Fronts(fronts) => fronts.values(),
        }
    }

    /// A matrix to [`assemble`](Self::assemble) into.
    pub fn zero_matrix(&self) -> CscMatrix<f64> {
        self.matrix.clone()
    }
}

/// The positions of a matrix's entries, as faer takes them.
pub(crate) fn faer_view(matrix: &CscMatrix<f64>) -> SymbolicSparseColMatRef<'_, usize> {
    let (offsets, rows, _) = matrix.csc_data();
    SymbolicSparseColMatRef::new_checked(matrix.nrows(), matrix.ncols(), offsets, None, rows)
}

/// One of a member's own dofs.
#[derive(Clone, Copy, Debug)]
struct LocalDof {
    /// 0 or 1.
    end: usize,
    axis: usize,
}

#[derive(Clone, Copy, Debug)]
struct LocalEntry {
    row: LocalDof,
    column: LocalDof,
}

fn local_entries(dimension: usize) -> Vec<LocalEntry> {
    let local_dof = |index: usize| LocalDof { end: index / dimension, axis: index % dimension };
    let mut entries = Vec::new();
    for row in 0..2 * dimension {
        for column in 0..=row {
            entries.push(LocalEntry { row: local_dof(row), column: local_dof(column) });
        }
    }
    entries
}

/// The free dofs, numbered node by node in the order of elimination.
struct Equations {
    dofs: Vec<usize>,
    /// The equations of each node in that order.
    of_node: Vec<Range<usize>>,
    of_dof: Vec<Option<usize>>,
}

impl Equations {
    fn new(geometry: &Geometry, order: &[usize]) -> Self {
        let dimension = geometry.dimension;
        let mut dofs = Vec::new();
        let mut of_node = Vec::with_capacity(order.len());
        for node in order {
            let first = dofs.len();
            dofs.extend((node * dimension..(node + 1) * dimension).filter(|&dof| !geometry.held[dof]));
            of_node.push(first..dofs.len());
        }
        let mut of_dof = vec![None; geometry.field_len()];
        for (equation, &dof) in dofs.iter().enumerate() {
            of_dof[dof] = Some(equation);
        }
        Self { dofs, of_node, of_dof }
    }
}

/// Where the upper triangle of the stiffness matrix has entries, in compressed columns.
struct UpperTriangle {
    offsets: Vec<usize>,
    rows: Vec<usize>,
}

impl UpperTriangle {
    fn new(equations: &Equations, neighbours: &[Vec<usize>]) -> Self {
        let mut offsets = vec![0];
        let mut rows = Vec::new();
        for (node, neighbours) in neighbours.iter().enumerate() {
            let own = &equations.of_node[node];
            for column in own.clone() {
                for &earlier in neighbours.iter().take_while(|&&other| other < node) {
                    rows.extend(equations.of_node[earlier].clone());
                }
                rows.extend(own.start..=column);
                offsets.push(rows.len());
            }
        }
        Self { offsets, rows }
    }

    /// The index of the entry between two equations, given in either order.
    #[inline]
    fn slot(&self, a: usize, b: usize) -> u32 {
        let row = a.min(b);
        let column = a.max(b);
        let start = self.offsets[column];
        let rows = &self.rows[start..self.offsets[column + 1]];
        (start + rows.partition_point(|&other| other < row)) as u32
    }

    fn member_slots(&self, geometry: &Geometry, equations: &Equations, local_entries: &[LocalEntry]) -> Vec<u32> {
        let mut slots = Vec::with_capacity(geometry.bars.len() * local_entries.len());
        for bar in &geometry.bars {
            let equation = |local: LocalDof| equations.of_dof[bar.ends[local.end] * geometry.dimension + local.axis];
            for entry in local_entries {
                slots.push(match (equation(entry.row), equation(entry.column)) {
                    (Some(row), Some(column)) => self.slot(row, column),
                    _ => NO_SLOT,
                });
            }
        }
        slots
    }

    fn support_slots(&self, geometry: &Geometry, equations: &Equations) -> BTreeMap<usize, [[u32; 3]; 3]> {
        let dimension = geometry.dimension;
        let slot = |node: usize, row: usize, column: usize| {
            let equation = |axis: usize| equations.of_dof[node * dimension..][..dimension].get(axis).copied().flatten();
            match (equation(row), equation(column)) {
                (Some(first), Some(second)) if column <= row => self.slot(first, second),
                _ => NO_SLOT,
            }
        };
        let sprung = geometry.springs.iter().map(|spring| spring.dof / dimension);
        let nodes = sprung.chain(geometry.inclines.all().map(|(node, _)| node));
        nodes.map(|node| (node, [0, 1, 2].map(|row| [0, 1, 2].map(|column| slot(node, row, column))))).collect()
    }
}
