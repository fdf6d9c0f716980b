//! The searches: when each is open, and what share of the budget it is due.

use ga_core::Agreement;
use serde::{Deserialize, Serialize};

use super::profile::Profile;
use super::tuning::{self, Share};

/// What the restarts have shown of a problem, each from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct Landscape {
    /// How often they end where no other did.
    pub ruggedness: f64,
    /// How often they meet kinks, walls or noise.
    pub roughness: f64,
}

/// A way to spend evaluations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Search {
    /// A descent from a random point.
    Restart,
    /// An annealing from a random point, or after a change to a design in the tournament.
    Annealing,
    /// A descent from the best point with a few variables changed.
    Hop,
    /// Differential evolution, and a descent from where it ends.
    Evolution,
    /// Covariance adaptation, and a descent from where it ends.
    Adaptation,
    /// A search of one variable after another from the best point, and a descent from where it ends.
    Sweep,
    /// A descent from the optimum of a response surface.
    Trend,
}

impl Search {
    /// Every search, in order of precedence.
    pub const ALL: [Self; 7] =
        [Self::Restart, Self::Annealing, Self::Hop, Self::Evolution, Self::Adaptation, Self::Sweep, Self::Trend];

    pub fn is_open(self, profile: Profile, agreement: Agreement) -> bool {
        match self {
            Self::Restart => profile.local_search && (profile.is_enumerable || !profile.anneals()),
            Self::Annealing => profile.anneals(),
            Self::Hop => profile.local_search && agreement.starts >= tuning::STARTS_BEFORE_HOPS,
            // Evolution is no match for searches with sensitivities, unless they fail to agree.
            Self::Evolution if profile.is_guided() && agreement.is_reached() => false,
            Self::Evolution => profile.global_search && agreement.starts >= tuning::STARTS_BEFORE_EVOLUTION,
            Self::Adaptation => {
                let is_wanted = profile.global_search && !profile.is_guided() && profile.has_covariance;
                is_wanted && agreement.starts >= if profile.local_search { tuning::STARTS_BEFORE_HOPS } else { 1 }
            }
            Self::Trend => {
                let is_wanted = profile.global_search && profile.local_search && !profile.uses_sensitivities;
                let can_be_fitted = profile.has_covariance && profile.has_reals;
                is_wanted && can_be_fitted && agreement.starts >= tuning::STARTS_BEFORE_TRENDS
            }
            Self::Sweep => {
                let is_wanted = profile.has_categories || !profile.is_guided();
                profile.local_search && is_wanted && agreement.starts >= tuning::STARTS_BEFORE_EVOLUTION
            }
        }
    }

    /// The evaluations that its share must have earned before a turn. These searches pay only after many batches, so
    /// with a small share their first would only delay the restarts.
    pub fn paid_in_advance(self) -> f64 {
        if matches!(self, Self::Adaptation | Self::Sweep | Self::Trend) { tuning::ADVANCE } else { 0.0 }
    }

    /// Its share of the budget before any credit for gains. `fruitless` counts its results since its own last gain.
    pub fn share(self, profile: Profile, Landscape { ruggedness, roughness }: Landscape, fruitless: u32) -> f64 {
        let at = |share: Share| share.plain + share.rugged * ruggedness.powi(4);
        let at_square = |share: Share| share.plain + share.rugged * ruggedness * ruggedness;
        let fading = 1.0 + tuning::FADING * f64::from(fruitless);
        let shares = if profile.has_constraints { tuning::CONSTRAINED } else { tuning::UNCONSTRAINED };
        match self {
            // Among categories alone there is nothing to descend, and a restart is one blind guess.
            Self::Restart if profile.has_categories && !profile.has_choices && !profile.has_reals => {
                tuning::RESTART_SHARE / profile.free_variables as f64
            }
            Self::Restart => tuning::RESTART_SHARE,
            Self::Annealing => tuning::ANNEALING_SHARE,
            Self::Hop if profile.has_choices && !profile.uses_sensitivities => at_square(tuning::HOP_AMONG_CHOICES),
            Self::Hop => tuning::HOP_SHARE,
            Self::Evolution => at(shares.evolution),
            // Without descents nothing is known of the problem, and the two global searches share alike.
            Self::Adaptation if !profile.local_search => tuning::EVOLUTION_SHARE,
            Self::Adaptation => at(shares.adaptation) + roughness * roughness * at_square(tuning::ROUGH_ADAPTATION),
            Self::Sweep => at(shares.sweep) / fading,
            Self::Trend => at(shares.trend) / fading,
        }
    }
}
