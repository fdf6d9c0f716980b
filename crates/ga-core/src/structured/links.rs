//! How the variables of a problem depend on each other, beyond what its constraints say.

use serde::{Deserialize, Serialize};

/// A problem with links mends any point that breaks them before it evaluates it, so every solver can search it.
///
/// Its sensitivities are those of its *relaxation*: they take no notice of rivals or caps, a relaxable size may have any
/// positive value, and they come with an [`Analysis`](crate::Sensitivities::analysis).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Links {
    /// One for each variable.
    pub roles: Vec<Role>,
    /// Pairs of switches that may not both be on.
    #[serde(rename = "rivals")]
    pub overlapping_groups: Vec<[usize; 2]>,
    /// Caps on distinct values, the smaller sets first.
    pub caps: Vec<Cap>,
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    /// A positive size.
    Size {
        /// The variable that says whether its part is there at all.
        switch: Option<usize>,
        /// Whether values that it may not take can still be analysed.
        is_relaxable: bool,
    },
    /// A real variable whose zero has no meaning.
    Position {
        /// A sensible value.
        start: f64,
    },
    /// 1 if a part is there, and 0 if not.
    Switch,
}

/// Those of some sizes whose parts are there have no more than so many different values.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cap {
    /// How many.
    pub count: usize,
    /// The sizes.
    pub variables: Vec<usize>,
    /// Different values that are in use anyway, and count.
    pub fixed: Vec<f64>,
}
