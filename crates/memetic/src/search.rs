//! The searches: when each is open, and what share of the budget it is due.

use ga_core::Agreement;
use serde::{Deserialize, Serialize};

use crate::profile::Profile;

/// The shares before any credit for gains.
const RESTART_SHARE: f64 = 1.0;
const ANNEALING_SHARE: f64 = 16.0;
const HOP_SHARE: f64 = 0.5;
const EVOLUTION_SHARE: f64 = 0.2;
/// Covariance adaptation is the stronger without constraints, and evolution and the trend with them.
const UNCONSTRAINED: Shares = Shares {
    evolution: Share { plain: EVOLUTION_SHARE, rugged: 1.0 },
    adaptation: Share { plain: 1.5, rugged: 50.0 },
    sweep: Share { plain: 0.05, rugged: 8.0 },
    trend: Share { plain: 0.03, rugged: 1.0 },
};
const CONSTRAINED: Shares = Shares {
    evolution: Share { plain: EVOLUTION_SHARE, rugged: 30.0 },
    adaptation: Share { plain: 0.05, rugged: 1.0 },
    sweep: Share { plain: 0.05, rugged: 0.5 },
    trend: Share { plain: 0.03, rugged: 10.0 },
};
/// Only a hop changes discrete variables and then fits the real ones to them. Its rugged part goes with the
/// square.
const HOP_AMONG_CHOICES: Share = Share { plain: 2.0, rugged: 20.0 };
/// Added to covariance adaptation's share where no restart converges. Its rugged part goes with the square.
const ROUGH_ADAPTATION: Share = Share { plain: 2.0, rugged: 40.0 };
/// Sweeps and trends pay soon or never, so each result without a gain adds this to what their shares are divided by.
const FADING: f64 = 1.5;
/// About one batch.
const ADVANCE: f64 = 50.0;

/// Hops wait until there is a point worth leaving from, and evolution until the ruggedness can be judged.
const STARTS_BEFORE_HOPS: usize = 2;
const STARTS_BEFORE_EVOLUTION: usize = 4;
/// A trend takes hundreds of evaluations before it shows anything, by when a few more restarts have often found the optimum.
const STARTS_BEFORE_TRENDS: usize = 8;

struct Share {
    plain: f64,
    /// Added at a ruggedness of 1. It goes with the fourth power, so a few stray optima add little.
    rugged: f64,
}

struct Shares {
    evolution: Share,
    adaptation: Share,
    sweep: Share,
    trend: Share,
}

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
    /// In order of precedence.
    pub const ALL: [Self; 7] =
        [Self::Restart, Self::Annealing, Self::Hop, Self::Evolution, Self::Adaptation, Self::Sweep, Self::Trend];

    pub fn is_open(self, profile: Profile, agreement: Agreement) -> bool {
        match self {
            Self::Restart => profile.local_search && (profile.is_enumerable || !profile.anneals()),
            Self::Annealing => profile.anneals(),
            Self::Hop => profile.local_search && agreement.starts >= STARTS_BEFORE_HOPS,
            // It is no match for searches with sensitivities, unless they fail to agree.
            Self::Evolution if profile.is_guided() && agreement.is_reached() => false,
            Self::Evolution => profile.global_search && agreement.starts >= STARTS_BEFORE_EVOLUTION,
            Self::Adaptation => {
                let is_wanted = profile.global_search && !profile.is_guided() && profile.has_covariance;
                is_wanted && agreement.starts >= if profile.local_search { STARTS_BEFORE_HOPS } else { 1 }
            }
            Self::Trend => {
                let is_wanted = profile.global_search && profile.local_search && !profile.uses_sensitivities;
                is_wanted && profile.has_covariance && profile.has_reals && agreement.starts >= STARTS_BEFORE_TRENDS
            }
            Self::Sweep => {
                let is_wanted = profile.has_categories || !profile.is_guided();
                profile.local_search && is_wanted && agreement.starts >= STARTS_BEFORE_EVOLUTION
            }
        }
    }

    /// The evaluations that its share must have earned before a turn. These searches pay only after many batches, so
    /// with a small share their first would only delay the restarts.
    pub fn paid_in_advance(self) -> f64 {
        if matches!(self, Self::Adaptation | Self::Sweep | Self::Trend) { ADVANCE } else { 0.0 }
    }

    /// Before any credit for gains. `fruitless` counts its results since its own last gain.
    pub fn share(self, profile: Profile, Landscape { ruggedness, roughness }: Landscape, fruitless: u32) -> f64 {
        let at = |share: Share| share.plain + share.rugged * ruggedness.powi(4);
        let fading = 1.0 + FADING * f64::from(fruitless);
        let shares = if profile.has_constraints { CONSTRAINED } else { UNCONSTRAINED };
        match self {
            // Among categories alone there is nothing to descend, and a restart is one blind guess.
            Self::Restart if profile.has_categories && !profile.has_choices && !profile.has_reals => {
                RESTART_SHARE / profile.free_variables as f64
            }
            Self::Restart => RESTART_SHARE,
            Self::Annealing => ANNEALING_SHARE,
            Self::Hop if profile.has_choices && !profile.uses_sensitivities => {
                HOP_AMONG_CHOICES.plain + HOP_AMONG_CHOICES.rugged * ruggedness * ruggedness
            }
            Self::Hop => HOP_SHARE,
            Self::Evolution => at(shares.evolution),
            // Without descents nothing is known of the problem, and the two global searches share alike.
            Self::Adaptation if !profile.local_search => EVOLUTION_SHARE,
            Self::Adaptation => {
                at(shares.adaptation)
                    + roughness
                        * roughness
                        * (ROUGH_ADAPTATION.plain + ROUGH_ADAPTATION.rugged * ruggedness * ruggedness)
            }
            Self::Sweep => at(shares.sweep) / fading,
            Self::Trend => at(shares.trend) / fading,
        }
    }
}
