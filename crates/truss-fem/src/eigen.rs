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

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use faer::linalg::solvers::Solve;
    use nalgebra_sparse::CooMatrix;

    use super::*;
    use crate::fixtures::assert_close;

    /// `copies` separate chains of unit springs, each with `length` nodes between two walls.
    fn chains(copies: usize, length: usize) -> CscMatrix<f64> {
        let mut matrix = CooMatrix::new(copies * length, copies * length);
        for node in 0..copies * length {
            matrix.push(node, node, 2.0);
            if node % length > 0 {
                matrix.push(node, node - 1, -1.0);
                matrix.push(node - 1, node, -1.0);
            }
        }
        CscMatrix::from(&matrix)
    }

    /// `ω²` of a mode of one chain of unit masses, counted from 1.
    fn exact(length: usize, mode: usize) -> f64 {
        (2.0 * (mode as f64 * PI / (2 * length + 2) as f64).sin()).powi(2)
    }

    /// It also checks that the vectors satisfy the equation, and are orthonormal in the mass.
    fn eigenvalues(stiffness: &CscMatrix<f64>, mass: &CscMatrix<f64>, count: usize) -> Vec<f64> {
        let dense_stiffness = to_dense(stiffness);
        let cholesky = dense_stiffness.llt(Side::Lower).unwrap();
        let pairs = lowest(stiffness, mass, count, |forces| cholesky.solve(forces)).unwrap();
        let found = pairs.values.len();
        let vectors = pairs.vectors.subcols(0, found);
        let inertia = to_dense(mass) * vectors;
        assert!((vectors.transpose() * &inertia - Mat::<f64>::identity(found, found)).norm_max() < 1e-10);
        let scaled = Mat::from_fn(inertia.nrows(), found, |row, mode| pairs.values[mode] * inertia[(row, mode)]);
        assert!((dense_stiffness * vectors - scaled).norm_max() < 1e-8);
        pairs.values
    }

    #[test]
    fn both_methods_find_the_modes_of_a_chain() {
        for length in [10, DENSE_UP_TO + 1] {
            let found = eigenvalues(&chains(1, length), &CscMatrix::identity(length), 3);
            assert_close(&found, &[1, 2, 3].map(|mode| exact(length, mode)), 1e-10);
        }
    }

    #[test]
    fn subspace_iteration_finds_every_copy_of_a_repeated_eigenvalue() {
        let length = DENSE_UP_TO / 2;
        let found = eigenvalues(&chains(3, length), &CscMatrix::identity(3 * length), 4);
        assert_close(&found, &[1, 1, 1, 2].map(|mode| exact(length, mode)), 1e-10);
    }

    #[test]
    fn nodes_without_mass_add_no_modes() {
        // The one mass has two springs in series on each side.
        let mut mass = CooMatrix::new(3, 3);
        mass.push(1, 1, 4.0);
        assert_close(&eigenvalues(&chains(1, 3), &CscMatrix::from(&mass), 3), &[0.25], 1e-14);
    }
}
