use ga_core::{Error, Space};
use serde::{Deserialize, Serialize};

/// What a user can choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings {
    /// Whether to ask for the sensitivities of a problem that offers them. Default: yes.
    pub use_sensitivities: bool,
    /// Whether to run local searches. Default: yes.
    pub local_search: bool,
    /// Whether to run the global searches, such as differential evolution and covariance adaptation. Default: yes.
    pub global_search: bool,
    /// Whether to go on when further starts have stopped paying. Default: no.
    pub whole_budget: bool,
}

impl Settings {
    /// Whether the problem offers sensitivities and the settings allow them.
    pub fn uses_sensitivities(self, space: &Space) -> bool {
        space.has_sensitivities() && self.use_sensitivities
    }

    /// Checks the settings.
    ///
    /// # Errors
    /// If both the local and the global searches are switched off.
    pub fn validate(self) -> Result<(), Error> {
        Error::require(self.local_search || self.global_search, "the number of searches in use", 0.0, "at least 1")
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { use_sensitivities: true, local_search: true, global_search: true, whole_budget: false }
    }
}
