//! How the variables of a problem depend on each other, beyond what its constraints say.

use serde::{Deserialize, Serialize};

use crate::error::Error;

/// The roles of a problem's variables, and the rules that bind them beyond its constraints.
///
/// A problem with links moves any point that breaks them to one that does not before it evaluates it, so every solver
/// can search it. Its sensitivities are those of its *relaxation*: they ignore overlapping groups and caps, a relaxable
/// size may have any positive value, and they come with an [analysis](crate::Sensitivities::analysis).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Links {
    /// The role of each variable.
    pub roles: Vec<Role>,
    /// Pairs of switches that may not both be on, since their parts would overlap.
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
        /// The value at which a search should first try it.
        start: f64,
    },
    /// 1 if a part is there, and 0 if not.
    Switch,
}

/// A limit on the number of different values among some sizes. A size whose part is switched off does not count.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cap {
    /// The most different values allowed.
    pub count: usize,
    /// The sizes that it covers.
    pub variables: Vec<usize>,
    /// Different values that are in use whatever the variables are, and count toward the cap.
    pub fixed: Vec<f64>,
}

impl Links {
    pub(super) fn validate(&self, variables: usize) -> Result<(), Error> {
        Error::require_length("roles", variables, self.roles.len())?;
        let switches = self.roles.iter().filter_map(|role| match role {
            Role::Size { switch, .. } => switch.as_ref(),
            _ => None,
        });
        let capped = self.caps.iter().flat_map(|cap| &cap.variables);
        let mut named = switches.chain(capped).chain(self.overlapping_groups.as_flattened());
        named.try_for_each(|&variable| Error::require_index("variables", variables, variable))
    }
}
