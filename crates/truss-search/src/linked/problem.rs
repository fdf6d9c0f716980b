//! Questions about a problem with links, and the variables of its subproblems.

use ga_core::structured::{Links, Role};
use ga_core::{Space, Variable};
use memetic::problem::is_discrete;

use super::subproblem::Column;
use super::tuning;

#[derive(Clone, Copy)]
pub(super) struct LinkedProblem<'a> {
    pub space: &'a Space,
    pub links: &'a Links,
}

impl<'a> LinkedProblem<'a> {
    pub fn variable(self, index: usize) -> &'a Variable {
        &self.space.variables()[index]
    }

    fn with_role(self, is_wanted: impl Fn(Role) -> bool) -> Vec<usize> {
        (0..self.links.roles.len()).filter(|&index| is_wanted(self.links.roles[index])).collect()
    }

    /// The sizes whose parts are there.
    pub fn sizes(self, values: &[f64]) -> Vec<usize> {
        let is_on = |switch: usize| values[switch] > 0.0;
        self.with_role(|role| matches!(role, Role::Size { switch, .. } if switch.is_none_or(is_on)))
    }

    pub fn is_coarse(self, size: usize) -> bool {
        self.variable(size).choices().is_some_and(|count| count <= tuning::COARSE_UP_TO)
    }

    /// How many sizes there are, whether their parts are there or not, if any of them is coarse.
    pub fn sizes_if_coarse(self) -> Option<usize> {
        let sizes = self.with_role(|role| matches!(role, Role::Size { .. }));
        sizes.iter().any(|&size| self.is_coarse(size)).then_some(sizes.len())
    }

    /// The positions that are free to move.
    pub fn positions(self) -> Vec<usize> {
        let mut positions = self.with_role(|role| matches!(role, Role::Position { .. }));
        positions.retain(|&index| self.variable(index).bounds().0 < self.variable(index).bounds().1);
        positions
    }

    pub fn switches(self) -> Vec<usize> {
        self.with_role(|role| role == Role::Switch)
    }

    pub fn switch_of(self, size: usize) -> Option<usize> {
        if let Role::Size { switch, .. } = self.links.roles[size] { switch } else { None }
    }

    pub fn size_of(self, switch: usize) -> Option<usize> {
        (0..self.links.roles.len()).find(|&size| self.switch_of(size) == Some(switch))
    }

    /// The switches of the parts that overlap the part of this one.
    pub fn overlapping(self, switch: usize) -> impl Iterator<Item = usize> {
        let pairs = self.links.overlapping_groups.iter().filter(move |pair| pair.contains(&switch));
        pairs.map(move |&[a, b]| if a == switch { b } else { a })
    }

    /// Whether a size can be analysed between its values, or has no gaps between them.
    pub fn is_relaxable(self, size: usize) -> bool {
        !is_discrete(self.variable(size)) || matches!(self.links.roles[size], Role::Size { is_relaxable: true, .. })
    }

    /// Whether the problem has switches or caps. Otherwise one local search is the whole of an attempt.
    pub fn can_be_relaxed(self) -> bool {
        !self.links.caps.is_empty() || !self.switches().is_empty()
    }

    pub fn size_column(self, size: usize) -> Column {
        Column { members: vec![size], domain: self.variable(size).clone(), origin: 0.0 }
    }

    pub fn position_columns(self) -> impl Iterator<Item = Column> {
        self.positions().into_iter().map(move |index| {
            let (lower, upper) = self.variable(index).bounds();
            Column { members: vec![index], domain: Variable::real(0.0, upper - lower), origin: lower }
        })
    }
}
