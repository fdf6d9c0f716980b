//! Forward and back substitution. Reading the factor takes longer than the arithmetic, so each pass serves several
//! right-hand sides.

use pulp::Arch;

use super::fronts::{Branch, Front, Fronts};
use super::panel::{Direction, Substitution};
use crate::parallel;

/// The most right-hand sides in a pass.
pub(crate) const LANES: usize = 4;
/// One equation's value in each right-hand side.
type Lanes = [f64; LANES];

impl Fronts {
    /// Turns the right-hand sides in the first `count` lanes into solutions.
    pub fn solve(&self, factor: &[f64], sides: &mut [Lanes], count: usize) {
        let pass = Pass { fronts: self, factor, count, arch: Arch::new() };
        pass.forward(&self.trunk, sides);
        pass.backward(&self.trunk, sides, Vec::new());
    }
}

/// The values on a front's rows or on its border are kept one right-hand side after another. Borders wait on a stack.
struct Pass<'a> {
    fronts: &'a Fronts,
    factor: &'a [f64],
    count: usize,
    arch: Arch,
}

impl Pass<'_> {
    /// Solves `L y = f` in one branch, and returns what that adds to its border.
    fn forward(&self, branch: &Branch, sides: &mut [Lanes]) -> Vec<f64> {
        let (parts, sides) = self.fronts.split(branch, sides, |front| &front.equations);
        let forks = branch.forks.iter().zip(parts).collect();
        let mut stack = parallel::map(forks, |(fork, part)| self.forward(fork, part)).concat();
        let fronts = &self.fronts.fronts[branch.fronts.clone()];
        let mut rows = Vec::new();
        for front in fronts.iter().filter(|front| front.rows() > 0) {
            let own = &mut sides[front.equations.start - fronts[0].equations.start..][..front.equations.len()];
            self.load(front, own, &mut rows);
            for child in front.children.iter().rev().map(|&child| &self.fronts.fronts[child]) {
                let top = stack.len() - self.count * child.border;
                for (side, border) in rows.chunks_mut(front.rows()).zip(stack[top..].chunks(child.border.max(1))) {
                    for run in &child.runs {
                        for (sum, value) in side[run.in_parent..].iter_mut().zip(&border[run.in_border.clone()]) {
                            *sum += value;
                        }
                    }
                }
                stack.truncate(top);
            }
            self.substitute(Direction::Forward, front, &mut rows, own);
            for side in rows.chunks(front.rows()) {
                stack.extend_from_slice(&side[own.len()..]);
            }
        }
        stack
    }

    /// Solves `Lᵀ u = y` in one branch, given the solution on its border.
    fn backward(&self, branch: &Branch, sides: &mut [Lanes], mut stack: Vec<f64>) {
        let (parts, sides) = self.fronts.split(branch, sides, |front| &front.equations);
        let fronts = &self.fronts.fronts[branch.fronts.clone()];
        let mut rows = Vec::new();
        for front in fronts.iter().rev().filter(|front| front.rows() > 0) {
            let own = &mut sides[front.equations.start - fronts[0].equations.start..][..front.equations.len()];
            self.load(front, own, &mut rows);
            let top = stack.len() - self.count * front.border;
            for (side, border) in rows.chunks_mut(front.rows()).zip(stack[top..].chunks(front.border.max(1))) {
                side[own.len()..].copy_from_slice(border);
            }
            stack.truncate(top);
            self.substitute(Direction::Backward, front, &mut rows, own);
            for &child in &front.children {
                for side in rows.chunks(front.rows()) {
                    for run in &self.fronts.fronts[child].runs {
                        stack.extend_from_slice(&side[run.in_parent..][..run.in_border.len()]);
                    }
                }
            }
        }
        let length = |fork: &Branch| self.count * self.fronts.fronts[fork.fronts.end - 1].border;
        let forks =
            branch.forks.iter().zip(parts).map(|(fork, part)| (fork, part, stack.drain(..length(fork)).collect()));
        parallel::map(forks.collect(), |(fork, part, border)| self.backward(fork, part, border));
    }

    /// Gives a front's rows the values of its own equations, and zeros on its border.
    fn load(&self, front: &Front, own: &[Lanes], rows: &mut Vec<f64>) {
        rows.clear();
        rows.resize(self.count * front.rows(), 0.0);
        for (lane, side) in rows.chunks_mut(front.rows()).enumerate() {
            for (value, lanes) in side.iter_mut().zip(own) {
                *value = lanes[lane];
            }
        }
    }

    fn substitute(&self, direction: Direction, front: &Front, rows: &mut [f64], own: &mut [Lanes]) {
        let panel = &self.factor[front.panel.clone()];
        self.arch.dispatch(Substitution { direction, panel, height: front.rows(), sides: rows });
        for (lane, side) in rows.chunks(front.rows()).enumerate() {
            for (value, lanes) in side.iter().zip(&mut *own) {
                lanes[lane] = *value;
            }
        }
    }
}
