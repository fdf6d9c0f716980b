//! The general solver: the global matrix in nalgebra-sparse, factorised by faer's sparse Cholesky.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{LltRef, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use nalgebra_sparse::CscMatrix;

use crate::geometry::{Bar, Geometry};
use crate::{Error, ordering};

/// Fields solved together: enough for matrix products to pay, and few enough to stay in cache.
pub(crate) const FIELDS_AT_ONCE: usize = 48;
const HELD: u32 = u32::MAX;

/// All that depends on the connections alone.
#[derive(Debug)]
pub(crate) struct Pattern {
    /// Each equation's place in a field.
    places: Vec<usize>,
    /// The upper triangle, all zeros.
    matrix: CscMatrix<f64>,
    /// Where each member's [`pairs`] go among the matrix's values.
    slots: Vec<u32>,
    symbolic: SymbolicCholesky<usize>,
}

/// Each unordered pair of a member's own degrees of freedom, as (end, axis).
fn pairs(dimension: usize) -> Vec<[(usize, usize); 2]> {
    let split = |local: usize| (local / dimension, local % dimension);
    (0..2 * dimension).flat_map(|a| (0..=a).map(move |b| [split(a), split(b)])).collect()
}

fn view(matrix: &CscMatrix<f64>) -> SymbolicSparseColMatRef<'_, usize> {
    SymbolicSparseColMatRef::new_checked(
        matrix.nrows(),
        matrix.ncols(),
        matrix.col_offsets(),
        None,
        matrix.row_indices(),
    )
}

impl Pattern {
    pub fn new(geometry: &Geometry, order: &[usize]) -> Result<Self, Error> {
        let dimension = geometry.dimension;
        let (mut places, mut firsts) = (Vec::new(), vec![0]);
        for node in order {
            places.extend((node * dimension..(node + 1) * dimension).filter(|&place| !geometry.held[place]));
            firsts.push(places.len());
        }
        let (mut offsets, mut rows) = (vec![0], Vec::new());
        for (node, neighbours) in ordering::neighbours(geometry, order).iter().enumerate() {
            for column in firsts[node]..firsts[node + 1] {
                let earlier = neighbours.iter().take_while(|&&other| other < node);
                rows.extend(earlier.flat_map(|&other| firsts[other]..firsts[other + 1]).chain(firsts[node]..=column));
                offsets.push(rows.len());
            }
        }
        if rows.len() >= HELD as usize {
            return Err(Error::TooLarge);
        }
        let mut equations = vec![None; geometry.field_len()];
        places.iter().enumerate().for_each(|(equation, &place)| equations[place] = Some(equation));
        let slot = |bar: &Bar, pair: &[(usize, usize); 2]| {
            let [Some(a), Some(b)] = pair.map(|(end, axis)| equations[bar.ends[end] * dimension + axis]) else {
                return HELD;
            };
            let (row, column) = (a.min(b), a.max(b));
            (offsets[column] + rows[offsets[column]..offsets[column + 1]].partition_point(|&other| other < row)) as u32
        };
        let pairs = pairs(dimension);
        let slots = geometry.bars.iter().flat_map(|bar| pairs.iter().map(|pair| slot(bar, pair))).collect();
        let (size, zeros) = (places.len(), vec![0.0; rows.len()]);
        let matrix = CscMatrix::try_from_csc_data(size, size, offsets, rows, zeros).map_err(|_| Error::TooLarge)?;
        let symbolic =
            factorize_symbolic_cholesky(view(&matrix), Side::Upper, SymmetricOrdering::Identity, Default::default())
                .map_err(|_| Error::TooLarge)?;
        Ok(Self { places, matrix, slots, symbolic })
    }
}

/// The numbers of one factorisation, and the memory to work in.
pub(crate) struct SparseFactor {
    pairs: Vec<[(usize, usize); 2]>,
    matrix: CscMatrix<f64>,
    values: Vec<f64>,
    packed: Vec<f64>,
    scratch: MemBuffer,
}

impl std::fmt::Debug for SparseFactor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("SparseFactor").finish_non_exhaustive()
    }
}

impl SparseFactor {
    pub fn new(geometry: &Geometry, pattern: &Pattern) -> Result<Self, Error> {
        let symbolic = &pattern.symbolic;
        let factoring = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let needed = factoring.or(symbolic.solve_in_place_scratch::<f64>(FIELDS_AT_ONCE, Par::Seq));
        let mut values = Vec::new();
        values.try_reserve_exact(symbolic.len_val()).map_err(|_| Error::TooLarge)?;
        values.resize(symbolic.len_val(), 0.0);
        Ok(Self {
            pairs: pairs(geometry.dimension),
            matrix: pattern.matrix.clone(),
            values,
            packed: vec![0.0; pattern.places.len() * FIELDS_AT_ONCE],
            scratch: MemBuffer::try_new(needed).map_err(|_| Error::TooLarge)?,
        })
    }

    /// Factorises the matrix of members with these axial stiffnesses, plus `shift` on its diagonal.
    pub fn factorize(
        &mut self,
        geometry: &Geometry,
        pattern: &Pattern,
        stiffness: &dyn Fn(usize) -> f64,
        shift: f64,
    ) -> Result<(), Error> {
        let (offsets, _, entries) = self.matrix.csc_data_mut();
        entries.fill(0.0);
        offsets[1..].iter().for_each(|&end| entries[end - 1] = shift);
        for (member, (bar, slots)) in geometry.bars.iter().zip(pattern.slots.chunks(self.pairs.len())).enumerate() {
            let stiffness = stiffness(member);
            for (&slot, &[(end, a), (other, b)]) in slots.iter().zip(&self.pairs) {
                if let Some(entry) = entries.get_mut(slot as usize) {
                    *entry += if end == other { stiffness } else { -stiffness } * bar.cosines[a] * bar.cosines[b];
                }
            }
        }
        let matrix = SparseColMatRef::new(view(&self.matrix), self.matrix.values());
        let stack = MemStack::new(&mut self.scratch);
        let (regularization, tuning) = (Default::default(), Default::default());
        match pattern.symbolic.factorize_numeric_llt(
            &mut self.values,
            matrix,
            Side::Upper,
            regularization,
            Par::Seq,
            stack,
            tuning,
        ) {
            Ok(_) => Ok(()),
            Err(_) => Err(Error::IllConditioned),
        }
    }

    /// Turns consecutive fields of forces, each `size` long, into displacements. Held places are left alone.
    pub fn solve(&mut self, pattern: &Pattern, size: usize, fields: &mut [f64]) {
        let equations = pattern.places.len();
        if equations == 0 {
            return;
        }
        for fields in fields.chunks_mut(size * FIELDS_AT_ONCE) {
            let count = fields.len() / size;
            let packed = &mut self.packed[..equations * count];
            for (column, field) in packed.chunks_mut(equations).zip(fields.chunks(size)) {
                column.iter_mut().zip(&pattern.places).for_each(|(value, &place)| *value = field[place]);
            }
            let columns = MatMut::from_column_major_slice_mut(packed, equations, count);
            let stack = MemStack::new(&mut self.scratch);
            LltRef::new(&pattern.symbolic, &self.values).solve_in_place_with_conj(Conj::No, columns, Par::Seq, stack);
            for (column, field) in packed.chunks(equations).zip(fields.chunks_mut(size)) {
                column.iter().zip(&pattern.places).for_each(|(&value, &place)| field[place] = value);
            }
        }
    }
}
