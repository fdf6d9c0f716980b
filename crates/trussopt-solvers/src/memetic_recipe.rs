//! The memetic solver's settings and names.

use memetic::{Memetic, Settings};
use serde::{Deserialize, Serialize};

use crate::name_table::look_up;

/// The settings of [`memetic::Memetic`], and of the [`truss_search::TrussSearch`] that takes its place on a truss.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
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

pub(crate) const MEMETIC_FORMS: &[(&str, MemeticRecipe)] = &[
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
        look_up(MEMETIC_FORMS, &name.to_lowercase())
    }

    pub(crate) fn solver(&self) -> Memetic {
        let Self { structure, local_search, global_search, whole_budget } = *self;
        Memetic::new(Settings { use_sensitivities: structure, local_search, global_search, whole_budget })
    }
}
