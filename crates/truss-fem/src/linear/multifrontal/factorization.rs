//! The numeric factorisation.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::linalg::triangular_solve::solve_lower_triangular_in_place;
use faer::{Accum, MatMut, Par};

use super::fronts::{Branch, Front, Fronts};
use crate::slices::try_zeros;
use crate::{Error, parallel};

/// What eliminating a front leaves on its border: a square matrix by columns, of which the lower triangle counts.
type Update = Vec<f64>;

impl Fronts {
    /// Writes the factor of the matrix with these entries.
    pub fn factorize(&self, matrix: &[f64], factor: &mut [f64]) -> Result<(), Error> {
        self.factorize_branch(&self.trunk, matrix, factor).map(drop)
    }

    fn factorize_branch(&self, branch: &Branch, matrix: &[f64], factor: &mut [f64]) -> Result<Update, Error> {
        let (parts, panels) = self.split(branch, factor, |front| &front.panel);
        let forks = branch.forks.iter().zip(parts).collect();
        let updates = parallel::map(forks, |(fork, part)| self.factorize_branch(fork, matrix, part));
        let mut updates = updates.into_iter().collect::<Result<Vec<_>, _>>()?;

        let fronts = &self.fronts[branch.fronts.clone()];
        let widest = fronts.iter().map(|front| front.equations.len()).max().unwrap_or(0);
        let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(widest, Par::Seq, Default::default()));
        for front in fronts {
            let panel = &mut panels[front.panel.start - fronts[0].panel.start..][..front.panel.len()];
            panel.fill(0.0);
            for entry in &front.entries {
                panel[entry.in_panel as usize] = matrix[entry.in_matrix as usize];
            }
            let mut update = try_zeros(front.border * front.border)?;
            for (&child, theirs) in front.children.iter().zip(updates.drain(updates.len() - front.children.len()..)) {
                extend_add(&self.fronts[child], &theirs, front, panel, &mut update);
            }
            eliminate(front, panel, &mut update, MemStack::new(&mut scratch))?;
            updates.push(update);
        }
        Ok(updates.pop().unwrap_or_default())
    }
}

/// Adds a child's update to its parent's panel and update.
fn extend_add(child: &Front, theirs: &[f64], parent: &Front, panel: &mut [f64], update: &mut [f64]) {
    let width = parent.equations.len();
    for (index, of_columns) in child.runs.iter().enumerate() {
        for (column, in_parent) in of_columns.in_border.clone().zip(of_columns.in_parent..) {
            let source = &theirs[column * child.border..][..child.border];
            let (target, first_row) = match in_parent.checked_sub(width) {
                Some(in_border) => (&mut update[in_border * parent.border..][..parent.border], width),
                None => (&mut panel[in_parent * parent.rows()..][..parent.rows()], 0),
            };
            for run in &child.runs[index..] {
                let start = run.in_border.start.max(column);
                let sums = &mut target[run.in_parent + (start - run.in_border.start) - first_row..];
                for (sum, value) in sums.iter_mut().zip(&source[start..run.in_border.end]) {
                    *sum += value;
                }
            }
        }
    }
}

fn eliminate(front: &Front, panel: &mut [f64], update: &mut [f64], stack: &mut MemStack) -> Result<(), Error> {
    let width = front.equations.len();
    let (mut pivots, mut below) =
        MatMut::from_column_major_slice_mut(panel, front.rows(), width).split_at_row_mut(width);
    cholesky_in_place(pivots.as_mut(), Default::default(), Par::Seq, stack, Default::default())
        .map_err(|_| Error::IllConditioned)?;
    solve_lower_triangular_in_place(pivots.as_ref(), below.as_mut().transpose_mut(), Par::Seq);
    let update = MatMut::from_column_major_slice_mut(update, front.border, front.border);
    let (below, whole) = (below.as_ref(), BlockStructure::Rectangular);
    matmul(update, BlockStructure::TriangularLower, Accum::Add, below, whole, below.transpose(), whole, -1.0, Par::Seq);
    Ok(())
}
