//! The lowest solutions of `K φ = ω² M φ`: a dense solve for small problems, and subspace iteration for the rest.
//! Iterating on a block finds every copy of a repeated eigenvalue, which a single Lanczos vector does not.

use faer::{Mat, MatRef, Side};
use nalgebra_sparse::CscMatrix;

use crate::Error;
use crate::stability::scatter;

/// Up to this many equations, one dense solve beats iterating.
const DENSE_UP_TO: usize = 120;
/// The subspace has twice the vectors wanted and this many more, since a mode converges by the ratio of its
/// eigenvalue to the first one outside.
const GUARD_VECTORS: usize = 10;
/// The relative change at which eigenvalues count as settled.
const SETTLED: f64 = 1e-13;
/// The relative change accepted once rounding keeps it from falling further.
const STALLED: f64 = 1e-9;
const MOST_ITERATIONS: usize = 300;

pub(crate) struct Eigenpairs {
    /// Each `ω²`, ascending.
    pub values: Vec<f64>,
    /// A column for each value, scaled so that `φᵀMφ = 1`. The further columns span the rest of the subspace.
    pub vectors: Mat<f64>,
}

/// The lowest `count` eigenpairs, or all that have mass if there are fewer. `solve` multiplies by `K⁻¹`.
pub(crate) fn lowest(
    stiffness: &CscMatrix<f64>,
    mass: &CscMatrix<f64>,
    count: usize,
    solve: impl FnMut(&Mat<f64>) -> Mat<f64>,
) -> Result<Eigenpairs, Error> {
    let size = stiffness.nrows();
    let width = count.saturating_mul(2).saturating_add(GUARD_VECTORS);
    if count == 0 || size == 0 {
        Ok(Eigenpairs { values: Vec::new(), vectors: Mat::new() })
    } else if size <= DENSE_UP_TO.max(width) {
        dense_lowest(to_dense(stiffness), to_dense(mass), count)
    } else {
        subspace_iteration(stiffness, mass, count, width, solve)
    }
}

/// Inverse iteration on `width` vectors, with a Rayleigh–Ritz step after each.
fn subspace_iteration(
    stiffness: &CscMatrix<f64>,
    mass: &CscMatrix<f64>,
    count: usize,
    width: usize,
    mut solve: impl FnMut(&Mat<f64>) -> Mat<f64>,
) -> Result<Eigenpairs, Error> {
    let mut vectors = Mat::from_fn(stiffness.nrows(), width, |row, column| scatter(row * width + column));
    let mut last_values = Vec::new();
    let mut last_change = f64::INFINITY;
    for _ in 0..MOST_ITERATIONS {
        let inertia_forces = symmetric_product(mass, vectors.as_ref());
        let basis = solve(&inertia_forces).qr().compute_thin_Q();
        let project = |matrix| basis.transpose() * symmetric_product(matrix, basis.as_ref());
        let ritz = dense_lowest(project(stiffness), project(mass), count)?;
        vectors = &basis * ritz.vectors;
        let change = largest_relative_change(&last_values, &ritz.values);
        let stalled = change <= STALLED && change >= last_change;
        if change <= SETTLED || stalled {
            return Ok(Eigenpairs { values: ritz.values, vectors });
        }
        last_values = ritz.values;
        last_change = change;
    }
    Err(Error::NoConvergence)
}

fn largest_relative_change(old: &[f64], new: &[f64]) -> f64 {
    if old.len() != new.len() {
        return f64::INFINITY;
    }
    old.iter().zip(new).map(|(old, new)| (1.0 - old / new).abs()).fold(0.0, f64::max)
}

/// With `K = L Lᵀ`, the eigenvalues of `L⁻¹ M L⁻ᵀ` are `1/ω²`. Solving for those gives the low modes the best
/// accuracy and allows nodes without mass.
fn dense_lowest(stiffness: Mat<f64>, mass: Mat<f64>, count: usize) -> Result<Eigenpairs, Error> {
    let size = stiffness.nrows();
    let cholesky = stiffness.llt(Side::Lower).map_err(|_| Error::IllConditioned)?;
    let mut reduced = mass;
    cholesky.L().solve_lower_triangular_in_place(reduced.as_mut());
    cholesky.L().solve_lower_triangular_in_place(reduced.as_mut().transpose_mut());
    let eigen = reduced.self_adjoint_eigen(Side::Lower).map_err(|_| Error::NoConvergence)?;

    // They come in ascending order, so the lowest mode is the last.
    let column_of = |mode: usize| size - 1 - mode;
    let reciprocal = |mode: usize| eigen.S()[column_of(mode)];
    let rounding = reciprocal(0) * f64::EPSILON * size as f64;
    let with_mass = (0..count.min(size)).take_while(|&mode| reciprocal(mode) > rounding);
    let values: Vec<f64> = with_mass.map(|mode| 1.0 / reciprocal(mode)).collect();

    let scales: Vec<f64> = (0..size).map(|mode| values.get(mode).map_or(1.0, |value| value.sqrt())).collect();
    let mut vectors = Mat::from_fn(size, size, |row, mode| eigen.U()[(row, column_of(mode))] * scales[mode]);
    cholesky.L().transpose().solve_upper_triangular_in_place(vectors.as_mut());
    Ok(Eigenpairs { values, vectors })
}

fn to_dense(matrix: &CscMatrix<f64>) -> Mat<f64> {
    let mut dense = Mat::zeros(matrix.nrows(), matrix.ncols());
    for (row, column, &value) in matrix.triplet_iter() {
        dense[(row, column)] = value;
    }
    dense
}

/// `matrix` is symmetric, so its columns serve as its rows.
fn symmetric_product(matrix: &CscMatrix<f64>, vectors: MatRef<'_, f64>) -> Mat<f64> {
    let (offsets, rows, values) = matrix.csc_data();
    Mat::from_fn(vectors.nrows(), vectors.ncols(), |row, column| {
        (offsets[row]..offsets[row + 1]).map(|entry| values[entry] * vectors[(rows[entry], column)]).sum()
    })
}
