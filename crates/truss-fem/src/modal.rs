//! The lowest natural modes: a dense solve for small trusses, and subspace iteration for the rest.
//! Iterating on a block finds every copy of a repeated eigenvalue, which a single Lanczos vector does not.

use faer::{Mat, MatRef, Side};

use crate::geometry::Geometry;
use crate::stability::scatter;
use crate::{Analyzer, Error, Grouping, Solution, Truss};

/// Up to this many degrees of freedom, one dense solve beats iterating.
const DENSE_UP_TO: usize = 120;
/// The relative change at which eigenvalues count as settled, and the one accepted where rounding allows no better.
const SETTLED: (f64, f64) = (1e-13, 1e-9);
const MOST_ITERATIONS: usize = 300;

/// The lowest natural modes of one design, with the consistent mass matrix, in ascending order.
#[derive(Clone, Debug)]
pub struct Modes {
    truss: Truss,
    eigenvalues: Vec<f64>,
    shapes: Vec<Vec<f64>>,
}

impl Modes {
    /// Each `ω²`.
    pub fn eigenvalues(&self) -> &[f64] {
        &self.eigenvalues
    }

    /// Each frequency in cycles per unit of time.
    pub fn frequencies(&self) -> impl ExactSizeIterator<Item = f64> {
        self.eigenvalues.iter().map(|eigenvalue| eigenvalue.sqrt() / std::f64::consts::TAU)
    }

    /// A mode's shape, laid out like displacements and scaled so that `φᵀMφ = 1`.
    pub fn shape(&self, mode: usize) -> Option<&[f64]> {
        self.shapes.get(mode).map(Vec::as_slice)
    }

    /// `φₐᵀ (dK/dA − ω² dM/dA) φ_b` for each group's area, with the mean `ω²` of the two modes.
    ///
    /// For `a = b` this is the derivative of a simple eigenvalue. A repeated eigenvalue has none: along any change
    /// of areas it splits at the rates given by the eigenvalues of the matrix of these terms over its modes.
    ///
    /// # Errors
    /// If a mode was not computed, or the grouping is not for this truss.
    pub fn gradient(&self, grouping: &Grouping, a: usize, b: usize) -> Result<Vec<f64>, Error> {
        Error::check_index("mode", a.max(b), self.shapes.len())?;
        grouping.check_members(self.truss.members())?;
        let Geometry { dimension, ref bars, .. } = *self.truss.geometry();
        let eigenvalue = 0.5 * (self.eigenvalues[a] + self.eigenvalues[b]);
        let (a, b) = (&self.shapes[a], &self.shapes[b]);
        let term = |&member: &usize| {
            let bar = &bars[member];
            let inertia = (0..dimension).map(|axis| {
                let [from, to] = bar.ends.map(|end| end * dimension + axis);
                a[from] * (2.0 * b[from] + b[to]) + a[to] * (b[from] + 2.0 * b[to])
            });
            bar.stiffness * bar.elongation(dimension, a) * bar.elongation(dimension, b)
                - eigenvalue * bar.mass / 6.0 * inertia.sum::<f64>()
        };
        Ok(grouping.members.iter().map(|members| members.iter().map(term).sum()).collect())
    }
}

impl Solution<'_> {
    /// The lowest `count` modes, or all that have mass if there are fewer.
    ///
    /// # Errors
    /// [`Error::NoConvergence`] or [`Error::IllConditioned`].
    pub fn modes(&mut self, count: usize) -> Result<Modes, Error> {
        let Analyzer { truss, loads, factor, results, .. } = &mut *self.0;
        let geometry = truss.geometry();
        let areas = results.response(geometry, loads).areas;
        let (stiffness, mass) = (truss.stiffness_matrix(areas)?, truss.mass_matrix(areas)?);
        let free: Vec<usize> = geometry.free_dofs().collect();
        let size = geometry.field_len();
        let as_field = |vectors: &Mat<f64>, column: usize| {
            let mut field = vec![0.0; size];
            free.iter().zip(vectors.col_as_slice(column)).for_each(|(&place, &value)| field[place] = value);
            field
        };
        let modes = |eigenvalues: Vec<f64>, vectors: &Mat<f64>| {
            let shapes = (0..eigenvalues.len()).map(|mode| as_field(vectors, mode)).collect();
            Ok(Modes { truss: truss.clone(), eigenvalues, shapes })
        };
        let width = count.saturating_mul(2).saturating_add(10);
        if count == 0 || free.is_empty() {
            return modes(Vec::new(), &Mat::new());
        }
        if free.len() <= DENSE_UP_TO.max(width) {
            let (eigenvalues, vectors) = lowest(dense(&stiffness), dense(&mass), count)?;
            return modes(eigenvalues, &vectors);
        }
        let mut vectors = Mat::from_fn(free.len(), width, |row, column| scatter(row * width + column));
        let (mut previous, mut last_change) = (Vec::new(), f64::INFINITY);
        for _ in 0..MOST_ITERATIONS {
            let inertia = product(&mass, vectors.as_ref());
            let mut fields: Vec<f64> = (0..width).flat_map(|column| as_field(&inertia, column)).collect();
            factor.solve_many(truss.structure(), &mut fields);
            let basis =
                Mat::from_fn(free.len(), width, |row, column| fields[column * size + free[row]]).qr().compute_thin_Q();
            let project = |matrix| basis.transpose() * product(matrix, basis.as_ref());
            let (eigenvalues, mixing) = lowest(project(&stiffness), project(&mass), count)?;
            vectors = &basis * mixing;
            let change = if eigenvalues.len() == previous.len() {
                eigenvalues
                    .iter()
                    .zip(&previous)
                    .map(|(new, old): (&f64, &f64)| (1.0 - old / new).abs())
                    .fold(0.0, f64::max)
            } else {
                f64::INFINITY
            };
            if change <= SETTLED.0 || (change <= SETTLED.1 && change >= last_change) {
                return modes(eigenvalues, &vectors);
            }
            (previous, last_change) = (eigenvalues, change);
        }
        Err(Error::NoConvergence)
    }
}

fn dense(matrix: &nalgebra_sparse::CscMatrix<f64>) -> Mat<f64> {
    let mut dense = Mat::zeros(matrix.nrows(), matrix.ncols());
    matrix.triplet_iter().for_each(|(row, column, &value)| dense[(row, column)] = value);
    dense
}

fn product(matrix: &nalgebra_sparse::CscMatrix<f64>, vectors: MatRef<'_, f64>) -> Mat<f64> {
    let (offsets, rows, values) = matrix.csc_data();
    // The matrix is symmetric, so its columns serve as its rows.
    Mat::from_fn(vectors.nrows(), vectors.ncols(), |row, column| {
        (offsets[row]..offsets[row + 1]).map(|entry| values[entry] * vectors[(rows[entry], column)]).sum()
    })
}

/// The lowest `count` finite eigenvalues of `K φ = ω² M φ`, and all the vectors in the same order.
///
/// It solves for `1/ω²`, which gives the low modes the best accuracy and allows nodes without mass.
fn lowest(stiffness: Mat<f64>, mut mass: Mat<f64>, count: usize) -> Result<(Vec<f64>, Mat<f64>), Error> {
    let size = stiffness.nrows();
    let cholesky = stiffness.llt(Side::Lower).map_err(|_| Error::IllConditioned)?;
    cholesky.L().solve_lower_triangular_in_place(mass.as_mut());
    cholesky.L().solve_lower_triangular_in_place(mass.as_mut().transpose_mut());
    let eigen = mass.self_adjoint_eigen(Side::Lower).map_err(|_| Error::NoConvergence)?;
    let inverse = |mode: usize| eigen.S()[size - 1 - mode];
    let has_mass = |&mode: &usize| inverse(mode) > inverse(0) * f64::EPSILON * size as f64;
    let eigenvalues: Vec<f64> = (0..count.min(size)).take_while(has_mass).map(|mode| 1.0 / inverse(mode)).collect();
    let scales: Vec<f64> = (0..size).map(|mode| eigenvalues.get(mode).map_or(1.0, |value| value.sqrt())).collect();
    let mut vectors = Mat::from_fn(size, size, |row, mode| eigen.U()[(row, size - 1 - mode)] * scales[mode]);
    cholesky.L().transpose().solve_upper_triangular_in_place(vectors.as_mut());
    Ok((eigenvalues, vectors))
}
