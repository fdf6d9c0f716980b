/// What a user can choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    /// Whether to ask for the sensitivities of a problem that offers them.
    pub use_sensitivities: bool,
    pub local_search: bool,
    pub global_search: bool,
    /// Whether to go on when further restarts have stopped paying.
    pub whole_budget: bool,
}

impl Settings {
    /// Whether the problem offers sensitivities and these allow them.
    pub fn uses_sensitivities(self, space: &ga_core::Space) -> bool {
        space.has_sensitivities() && self.use_sensitivities
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { use_sensitivities: true, local_search: true, global_search: true, whole_budget: false }
    }
}
