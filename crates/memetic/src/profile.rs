//! What the sharing of the budget and the stopping rule need to know of a problem and the settings.

use ga_core::Space;

use crate::settings::Settings;
use crate::variables::{free_variables, is_discrete};

/// So many starts miss an optimum that draws 1 in 15 of them less than once in 10,000 runs.
const PATIENCE: f64 = 140.0;
/// Large problems get few starts, since each costs much and they differ little. Beyond so many variables the
/// patience falls in inverse proportion to their number.
const MANY_VARIABLES: f64 = 20.0;
/// Beyond so many it falls with the cube of their number.
const VERY_MANY_VARIABLES: f64 = 40.0;
/// Beyond so many constraints it falls in inverse proportion to their number too.
const MANY_CONSTRAINTS: f64 = 2000.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub free_variables: usize,
    pub constraints: usize,
    /// Whether the problem offers sensitivities and the settings allow them.
    pub uses_sensitivities: bool,
    pub all_discrete: bool,
    pub local_search: bool,
    pub global_search: bool,
}

impl Profile {
    pub fn new(space: &Space, settings: Settings) -> Self {
        Self {
            free_variables: free_variables(space).count(),
            constraints: space.inequalities() + space.equalities(),
            uses_sensitivities: space.has_sensitivities() && settings.use_sensitivities,
            all_discrete: free_variables(space).all(|index| is_discrete(&space.variables()[index])),
            local_search: settings.local_search,
            global_search: settings.global_search,
        }
    }

    /// How many restarts in a row may fail to gain before they are given up.
    pub fn patience(&self) -> u32 {
        let gently = (MANY_VARIABLES / self.free_variables as f64).min(1.0);
        let steeply = (VERY_MANY_VARIABLES / self.free_variables as f64).min(1.0);
        let by_constraints = (MANY_CONSTRAINTS / self.constraints as f64).min(1.0);
        (PATIENCE * gently * steeply * steeply * by_constraints) as u32
    }

    /// On a large problem, evolution cannot compete with descents that have sensitivities.
    pub fn uses_evolution(&self) -> bool {
        let is_large = self.patience() < PATIENCE as u32 / 2;
        self.global_search && !(self.local_search && self.uses_sensitivities && is_large)
    }
}
