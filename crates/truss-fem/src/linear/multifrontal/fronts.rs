//! The symbolic factorisation: where each front is stored, and what is added to it.

use std::ops::Range;

use faer::sparse::SymbolicSparseColMatRef;

use super::tree::Tree;
use crate::Error;

/// A subtree may be a branch of its own from this share of all work, and from so many products of blocks.
const BRANCH_SHARE: f64 = 1.0 / 32.0;
const LEAST_BRANCH: f64 = 5e4;

#[derive(Debug)]
pub(crate) struct Fronts {
    pub(super) fronts: Vec<Front>,
    pub(super) trunk: Branch,
}

/// A front's rows are its own equations, and then the later ones that those are coupled to: its *border*. Its *panel*
/// is its part of the factor, with all its rows and a column for each of its own equations.
#[derive(Debug, Default)]
pub(super) struct Front {
    pub equations: Range<usize>,
    pub border: usize,
    /// Where its panel lies among the values of the factor.
    pub panel: Range<usize>,
    pub children: Vec<usize>,
    pub entries: Vec<Entry>,
    /// Where its border lies among its parent's rows.
    pub runs: Vec<Run>,
}

/// An entry of the matrix.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub in_matrix: u32,
    pub in_panel: u32,
}

/// Rows that follow each other both in a border and in its parent.
#[derive(Debug)]
pub(super) struct Run {
    pub in_border: Range<usize>,
    pub in_parent: usize,
}

/// A subtree: first its forks, which are independent of each other, and then its own fronts in order.
#[derive(Debug)]
pub(super) struct Branch {
    pub forks: Vec<Self>,
    pub fronts: Range<usize>,
}

impl Front {
    pub fn rows(&self) -> usize {
        self.equations.len() + self.border
    }

    /// The row of an equation, given those of its border.
    fn row_of(&self, equation: usize, border: &[usize]) -> usize {
        if equation < self.equations.end {
            equation - self.equations.start
        } else {
            self.equations.len() + border.partition_point(|&other| other < equation)
        }
    }
}

impl Fronts {
    /// `matrix` is the upper triangle in the tree's order, and `starts` gives where each vertex's equations start.
    pub fn new(tree: Tree, starts: &[usize], matrix: SymbolicSparseColMatRef<'_, usize>) -> Result<Self, Error> {
        let ends: Vec<usize> = tree.ends.iter().map(|&end| starts[end]).collect();
        let least_work = LEAST_BRANCH.max(BRANCH_SHARE * tree.work[ends.len() - 1]);
        let trunk = Branch::new(&tree, 0..ends.len(), least_work);
        // The upper triangle's rows are the lower one's columns.
        let mut columns = vec![Vec::new(); matrix.nrows()];
        for column in 0..matrix.ncols() {
            for (in_matrix, row) in matrix.col_range(column).zip(matrix.row_idx_of_col(column)) {
                columns[row].push((column as u32, in_matrix as u32));
            }
        }

        let mut fronts: Vec<Front> = Vec::with_capacity(ends.len());
        let mut borders: Vec<Vec<usize>> = Vec::with_capacity(ends.len());
        let mut listed_in = vec![usize::MAX; matrix.nrows()];
        for (index, (children, &end)) in tree.children.into_iter().zip(&ends).enumerate() {
            let (start, stored) = fronts.last().map_or((0, 0), |last| (last.equations.end, last.panel.end));
            let of_entries = columns[start..end].iter().flatten().map(|&(row, _)| row as usize);
            let coupled = of_entries.chain(children.iter().flat_map(|&child| borders[child].iter().copied()));
            let mut border: Vec<usize> =
                coupled.filter(|&row| row >= end && std::mem::replace(&mut listed_in[row], index) != index).collect();
            border.sort_unstable();

            let mut front = Front { equations: start..end, border: border.len(), ..Front::default() };
            let size = u32::try_from(front.rows() * front.equations.len()).map_err(|_| Error::TooLarge)?;
            front.panel = stored..stored + size as usize;
            for (column, entries) in columns[start..end].iter().enumerate() {
                for &(row, in_matrix) in entries {
                    let in_panel = (column * front.rows() + front.row_of(row as usize, &border)) as u32;
                    front.entries.push(Entry { in_matrix, in_panel });
                }
            }
            for &child in &children {
                let equations = std::mem::take(&mut borders[child]);
                fronts[child].runs = runs(equations.into_iter().map(|equation| front.row_of(equation, &border)));
            }
            fronts.push(Front { children, ..front });
            borders.push(border);
        }
        Ok(Self { fronts, trunk })
    }

    /// The number of values in the factor.
    pub fn values(&self) -> usize {
        self.fronts.last().map_or(0, |last| last.panel.end)
    }

    /// Cuts a branch's part of some list into that of each fork and its own. `range` gives each front's part.
    pub(super) fn split<'a, T>(
        &self,
        branch: &Branch,
        list: &'a mut [T],
        range: impl Fn(&Front) -> &Range<usize>,
    ) -> (Vec<&'a mut [T]>, &'a mut [T]) {
        let end_of = |branch: &Branch| range(&self.fronts[branch.fronts.end - 1]).end;
        let mut rest = list;
        let mut parts = Vec::with_capacity(branch.forks.len());
        for fork in &branch.forks {
            let length = rest.len() - (end_of(branch) - end_of(fork));
            let (part, after) = rest.split_at_mut(length);
            parts.push(part);
            rest = after;
        }
        (parts, rest)
    }
}

fn runs(rows_in_parent: impl Iterator<Item = usize>) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for (row, in_parent) in rows_in_parent.enumerate() {
        match runs.last_mut() {
            Some(last) if last.in_parent + last.in_border.len() == in_parent => last.in_border.end += 1,
            _ => runs.push(Run { in_border: row..row + 1, in_parent }),
        }
    }
    runs
}

impl Branch {
    /// A branch forks at the highest front that has several children with `least_work`. Those come first in the
    /// subtree.
    fn new(tree: &Tree, subtree: Range<usize>, least_work: f64) -> Self {
        let heavy_children = |front: usize| {
            let children = &tree.children[front];
            &children[..children.partition_point(|&child| tree.work[child] >= least_work)]
        };
        let mut heavy = heavy_children(subtree.end - 1);
        while let [only] = heavy {
            heavy = heavy_children(*only);
        }
        let mut start = subtree.start;
        let mut forks = Vec::new();
        for &child in heavy {
            forks.push(Self::new(tree, start..child + 1, least_work));
            start = child + 1;
        }
        Self { forks, fronts: start..subtree.end }
    }
}
