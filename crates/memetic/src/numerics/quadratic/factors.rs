//! The factors that Goldfarb and Idnani's method updates as limits become active and inactive.
//!
//! With `H = L Lᵀ` and `L⁻¹ N = Q R` for the active normals `N`, they are `R` and `J = L⁻ᵀ Q`. The first columns of
//! `J` belong to the active normals. The rest, `J₂`, span the steps that those leave free.

use crate::numerics::vector::{add_scaled, cholesky, diagonal_matrix, dot};

/// A normal depends on the active ones if its free part has less than this share of its squared length.
const DEPENDENT: f64 = 1e-24;

/// The matrix `H` of a programme.
#[derive(Clone, Copy)]
pub(crate) enum Curvature<'a> {
    /// Row after row.
    Matrix(&'a [f64]),
    Diagonal(&'a [f64]),
    /// Any `J` with `J Jᵀ = H⁻¹`, column after column.
    InverseFactor(&'a [f64]),
}

pub(super) struct Factors {
    size: usize,
    /// The number of active normals.
    active: usize,
    /// `J`, column after column.
    basis: Vec<f64>,
    /// `R`, column after column. Entries below the diagonal mean nothing.
    triangle: Vec<f64>,
}

/// What a unit rise in the multiplier of a new normal `n` does.
pub(super) struct Directions {
    /// `Jᵀ n`.
    projected: Vec<f64>,
    /// The fall of the step: `J₂ J₂ᵀ n`.
    pub primal: Vec<f64>,
    /// The fall of each active multiplier: `R⁻¹ J₁ᵀ n`.
    pub dual: Vec<f64>,
    /// The fall of `n · step`. `None` if `n` depends on the active normals, so that the step cannot move.
    pub approach_rate: Option<f64>,
}

impl Directions {
    pub fn new(size: usize) -> Self {
        Self { projected: vec![0.0; size], primal: vec![0.0; size], dual: vec![0.0; size], approach_rate: None }
    }
}

impl Factors {
    /// `None` unless `hessian` is positive definite.
    pub fn new(hessian: Curvature<'_>, size: usize) -> Option<Self> {
        let basis = match hessian {
            Curvature::Matrix(matrix) => inverse_of_lower(&cholesky(matrix, size)?, size),
            Curvature::Diagonal(values) => {
                diagonal_matrix(&values.iter().map(|value| 1.0 / value.sqrt()).collect::<Vec<_>>())
            }
            Curvature::InverseFactor(basis) => basis.to_vec(),
        };
        Some(Self { size, active: 0, basis, triangle: vec![0.0; size * size] })
    }

    /// `−H⁻¹ g`.
    pub fn newton_step(&self, gradient: &[f64]) -> Vec<f64> {
        let mut step = vec![0.0; self.size];
        for column in self.basis.chunks(self.size) {
            add_scaled(&mut step, -dot(column, gradient), column);
        }
        step
    }

    /// `along_normal` gives the product of the new normal with a vector.
    pub fn find_directions(&self, along_normal: impl Fn(&[f64]) -> f64, directions: &mut Directions) {
        let Self { size, active, .. } = *self;
        let Directions { projected, primal, dual, approach_rate } = directions;
        for (component, column) in projected.iter_mut().zip(self.basis.chunks(size)) {
            *component = along_normal(column);
        }

        let free_part = &projected[active..];
        primal.fill(0.0);
        for (column, &component) in self.basis[active * size..].chunks(size).zip(free_part) {
            add_scaled(primal, component, column);
        }

        // Back substitution.
        dual[..active].copy_from_slice(&projected[..active]);
        for row in (0..active).rev() {
            let column = &self.triangle[row * size..];
            let solved = dual[row] / column[row];
            dual[row] = solved;
            add_scaled(&mut dual[..row], -solved, column);
        }

        let rate = dot(free_part, free_part);
        *approach_rate = (rate > DEPENDENT * dot(projected, projected)).then_some(rate);
    }

    /// Makes active the normal whose `directions` were found last, and spoils those.
    ///
    /// One Householder reflection of `J₂` turns all of the normal's free part into the next column.
    pub fn add(&mut self, directions: &mut Directions) {
        let Self { size, active, .. } = *self;
        let Directions { projected, primal, .. } = directions;
        let free_columns = &mut self.basis[active * size..];
        let reflector = &mut projected[active..];

        let length = dot(reflector, reflector).sqrt().copysign(reflector[0]);
        reflector[0] += length;
        // This makes `primal` the product of `J₂` and the reflector.
        add_scaled(primal, length, free_columns);
        let scale = -1.0 / (length * reflector[0]);
        for (column, component) in free_columns.chunks_mut(size).zip(&*reflector) {
            add_scaled(column, scale * component, primal);
        }

        projected[active] = -length;
        self.triangle[active * size..][..=active].copy_from_slice(&projected[..=active]);
        self.active += 1;
    }

    /// Drops the active normal at `position`. Givens rotations make `R` triangular again.
    pub fn remove(&mut self, position: usize) {
        let size = self.size;
        self.triangle.copy_within((position + 1) * size..self.active * size, position * size);
        self.active -= 1;
        for row in position..self.active {
            let (diagonal, below) = (self.triangle[row * size + row], self.triangle[row * size + row + 1]);
            let length = (diagonal * diagonal + below * below).sqrt();
            let (cosine, sine) = (diagonal / length, below / length);
            let rotate = |a: f64, b: f64| (cosine * a + sine * b, cosine * b - sine * a);
            for column in self.triangle[row * size..self.active * size].chunks_mut(size) {
                (column[row], column[row + 1]) = rotate(column[row], column[row + 1]);
            }
            let (first, second) = self.basis[row * size..][..2 * size].split_at_mut(size);
            for (a, b) in first.iter_mut().zip(second) {
                (*a, *b) = rotate(*a, *b);
            }
        }
    }
}

/// The inverse of a lower triangle. Both are stored row after row.
fn inverse_of_lower(lower: &[f64], size: usize) -> Vec<f64> {
    let mut inverse = vec![0.0; size * size];
    for row in 0..size {
        let pivot = lower[row * size + row];
        let (earlier, own) = inverse.split_at_mut(row * size);
        for column in 0..row {
            add_scaled(&mut own[..=column], -lower[row * size + column] / pivot, &earlier[column * size..]);
        }
        own[row] = 1.0 / pivot;
    }
    inverse
}
