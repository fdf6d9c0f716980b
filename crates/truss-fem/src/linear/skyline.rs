//! Symmetric matrices whose rows are stored from their first entry to the diagonal.
//!
//! Most of these have a dozen rows and are factorised thousands of times, where a general sparse solver would spend its
//! time in setting up.

use crate::slices::{accumulate, inner_product};

/// Where the entries of such a matrix stand in a list.
#[derive(Clone, Debug)]
pub(crate) struct Skyline {
    /// Each row's first column.
    first: Vec<usize>,
    /// Where each row starts in the list, and then the list's length.
    starts: Vec<usize>,
}

impl Skyline {
    pub fn new(first: Vec<usize>) -> Self {
        let mut starts = vec![0];
        for (row, column) in first.iter().enumerate() {
            starts.push(starts[row] + row - column + 1);
        }
        Self { first, starts }
    }

    pub fn rows(&self) -> usize {
        self.first.len()
    }

    pub fn entries(&self) -> usize {
        self.starts[self.rows()]
    }

    /// About how many multiplications a factorisation takes.
    pub fn work(&self) -> f64 {
        self.starts.windows(2).map(|row| ((row[1] - row[0]) as f64).powi(2) / 2.0).sum()
    }

    /// The index in the list of an entry on the diagonal or below it.
    pub fn place(&self, row: usize, column: usize) -> usize {
        self.starts[row] + column - self.first[row]
    }

    /// A row's entries before the diagonal, and that on it.
    fn row<'a>(&self, matrix: &'a [f64], row: usize) -> (&'a [f64], f64) {
        let diagonal = self.starts[row + 1] - 1;
        (&matrix[self.starts[row]..diagonal], matrix[diagonal])
    }

    /// Replaces a matrix by its Cholesky factor, and says whether it was positive definite.
    pub fn factorize(&self, matrix: &mut [f64]) -> bool {
        for row in 0..self.rows() {
            for column in self.first[row]..=row {
                let shared = self.first[row].max(self.first[column]);
                let [of_row, of_column] = [row, column].map(|own| self.place(own, shared)..self.place(own, column));
                let (entry, pivot) = (of_row.end, of_column.end);
                let rest = matrix[entry] - inner_product(&matrix[of_row], &matrix[of_column]);
                if column < row {
                    matrix[entry] = rest / matrix[pivot];
                } else if rest > 0.0 {
                    matrix[entry] = rest.sqrt();
                } else {
                    return false;
                }
            }
        }
        true
    }

    /// Replaces `vector` by the solution for it.
    pub fn solve(&self, factor: &[f64], vector: &mut [f64]) {
        for row in 0..self.rows() {
            let (before, diagonal) = self.row(factor, row);
            vector[row] = (vector[row] - inner_product(before, &vector[self.first[row]..row])) / diagonal;
        }
        for row in (0..self.rows()).rev() {
            let (before, diagonal) = self.row(factor, row);
            vector[row] /= diagonal;
            let solved = vector[row];
            accumulate(&mut vector[self.first[row]..row], -solved, before);
        }
    }

    pub fn multiply(&self, matrix: &[f64], vector: &[f64], product: &mut [f64]) {
        for row in 0..self.rows() {
            let (before, diagonal) = self.row(matrix, row);
            let columns = self.first[row]..row;
            product[row] = diagonal * vector[row] + inner_product(before, &vector[columns.clone()]);
            accumulate(&mut product[columns], vector[row], before);
        }
    }
}
