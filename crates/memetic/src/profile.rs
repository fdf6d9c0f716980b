//! What the sharing of the budget and the stopping rules need to know of a problem and the settings.

use ga_core::Space;

use crate::discrete::LARGE_BEYOND;
use crate::settings::Settings;
use crate::variables::{free_variables, is_discrete};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub free_variables: usize,
    /// Whether the problem offers sensitivities and the settings allow them.
    pub uses_sensitivities: bool,
    /// Whether any free variable is discrete.
    pub has_choices: bool,
    /// Whether a descent can enumerate its model.
    pub is_enumerable: bool,
    /// Whether its sensitivities have shown ties, which only a descent can follow.
    pub has_ties: bool,
    pub local_search: bool,
    pub global_search: bool,
}

impl Profile {
    pub fn new(space: &Space, settings: Settings, has_ties: bool) -> Self {
        Self {
            free_variables: free_variables(space).count(),
            uses_sensitivities: space.has_sensitivities() && settings.use_sensitivities,
            has_choices: free_variables(space).any(|index| is_discrete(&space.variables()[index])),
            is_enumerable: space.variables().len() <= LARGE_BEYOND,
            has_ties,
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
        self.is_guided() && self.has_choices && !self.has_ties
    }
}
