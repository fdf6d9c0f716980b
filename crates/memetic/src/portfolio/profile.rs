//! What the sharing of the budget and the stopping rules need to know of a problem and the settings.

use ga_core::Space;

use crate::local::{self, discrete};
use crate::problem::{free_variables, has_ordered_choices, is_discrete};
use crate::settings::Settings;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub free_variables: usize,
    /// Whether the problem offers sensitivities and the settings allow them.
    pub uses_sensitivities: bool,
    /// Whether any free variable is discrete and has an order.
    pub has_choices: bool,
    pub has_constraints: bool,
    pub has_reals: bool,
    /// Whether any free variable is categorical.
    pub has_categories: bool,
    /// Whether there are free variables with an order, and few enough of them for a dense matrix.
    pub has_covariance: bool,
    /// Whether a descent can enumerate its model.
    pub is_enumerable: bool,
    /// Whether the rows of the sensitivities describe the problem, as an annealing needs.
    pub may_anneal: bool,
    pub local_search: bool,
    pub global_search: bool,
}

impl Profile {
    pub fn new(space: &Space, settings: Settings, may_anneal: bool) -> Self {
        let (mut free, mut ordered) = (0, 0);
        for index in free_variables(space) {
            free += 1;
            ordered += usize::from(space.variables()[index].is_ordered());
        }
        Self {
            free_variables: free,
            uses_sensitivities: settings.uses_sensitivities(space),
            has_choices: space.variables().iter().any(has_ordered_choices),
            has_constraints: space.inequalities() + space.equalities() > 0,
            has_reals: free_variables(space).any(|index| !is_discrete(&space.variables()[index])),
            has_categories: ordered < free,
            has_covariance: (1..=local::tuning::DENSE_UP_TO).contains(&ordered),
            is_enumerable: space.variables().len() <= discrete::tuning::ENUMERATED_UP_TO,
            may_anneal,
            local_search: settings.local_search,
            global_search: settings.global_search,
        }
    }

    /// Whether the local searches get their derivatives from the problem.
    pub fn is_guided(&self) -> bool {
        self.local_search && self.uses_sensitivities
    }

    /// An annealing needs dozens of models, which finite differences make too dear.
    pub fn anneals(&self) -> bool {
        self.is_guided() && self.has_choices && self.may_anneal
    }
}
