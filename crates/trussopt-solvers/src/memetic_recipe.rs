//! The memetic solver's settings and names.

use memetic::Memetic;
use serde::{Deserialize, Serialize};

use crate::name_table::{list, look_up, names_in};

/// The settings of [`memetic::Memetic`], and of the [`truss_search::TrussSearch`] that takes its place on a truss.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MemeticRecipe {
    /// Whether it uses sensitivities.
    pub structure: bool,
    /// Whether it runs local searches.
    pub local_search: bool,
    /// Whether it runs the global searches.
    pub global_search: bool,
    /// Whether it spends the whole budget.
    pub whole_budget: bool,
}

const DEFAULT: MemeticRecipe =
    MemeticRecipe { structure: true, local_search: true, global_search: true, whole_budget: false };

const NAMED: &[(&str, MemeticRecipe)] = &[
    ("memetic", DEFAULT),
    ("memetic-blackbox", MemeticRecipe { structure: false, ..DEFAULT }),
    ("memetic-local", MemeticRecipe { global_search: false, ..DEFAULT }),
    ("memetic-global", MemeticRecipe { local_search: false, ..DEFAULT }),
    ("memetic-whole-budget", MemeticRecipe { whole_budget: true, ..DEFAULT }),
];

impl Default for MemeticRecipe {
    fn default() -> Self {
        DEFAULT
    }
}

impl MemeticRecipe {
    /// The form of the memetic solver with this name, in upper or lower case, if there is one.
    pub fn named(name: &str) -> Option<Self> {
        look_up(NAMED, &name.to_lowercase())
    }

    pub(crate) fn names() -> Vec<String> {
        names_in(NAMED)
    }

    pub(crate) fn describe_names() -> Vec<String> {
        vec![list(NAMED)]
    }

    pub(crate) fn solver(&self) -> Memetic {
        Memetic::default()
            .with_local_search(self.local_search)
            .with_global_search(self.global_search)
            .with_structure(self.structure)
            .with_whole_budget(self.whole_budget)
    }
}
