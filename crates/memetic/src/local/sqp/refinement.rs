//! What a search remembers of its rounds of refinement.

use ga_core::Sample;
use serde::{Deserialize, Serialize};

use super::noise::{Noise, NoiseProbe};
use super::tuning;

/// Where a search gets its derivatives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Derivatives {
    /// From a structure, whose limits have kinks, and whose last digits nobody can build. It is never refined.
    #[default]
    Structural,
    /// From any other problem.
    Offered,
    /// From finite differences.
    Differences,
}

/// Why a round has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Halt {
    Converged,
    /// A step did not deliver what the derivatives promised, or they promised nothing.
    Stalled,
    /// It has used its iterations.
    Slow,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Refinement {
    pub derivatives: Derivatives,
    /// Whether the last digits of a leading search are wanted.
    pub is_wanted: bool,
    /// The rounds after the first.
    pub rounds: u32,
    /// The centre when the last of them began.
    pub last_start: Option<Sample>,
    pub noise: Vec<Noise>,
    /// A measurement of the noise that is under way, and gets the results. It comes with the reason for making it.
    pub probe: Option<(NoiseProbe, Halt)>,
    /// Whether a probe has found no noise while the search was not leading, so that another would be wasted.
    pub has_declined: bool,
    /// How often the search has been given its iterations anew.
    pub extensions: u32,
    /// The steps taken to get inside the limits, while the search seeks nothing else.
    pub closing_steps: u32,
    /// Whether the search ends once it is inside the limits.
    pub is_ending: bool,
    pub is_rough: bool,
}

impl Refinement {
    pub fn has_begun(&self) -> bool {
        self.rounds > 0
    }

    fn noise_share(&self) -> f64 {
        self.noise.iter().map(|noise| noise.share).fold(0.0, f64::max)
    }

    pub fn is_noisy(&self) -> bool {
        self.noise_share() > tuning::NOISY
    }

    /// The shortest central difference that the noise allows, in scaled coordinates.
    pub fn least_difference(&self) -> f64 {
        (tuning::DIFFERENCE_PER_ROOT * libm::cbrt(self.noise_share())).min(tuning::LONGEST_DIFFERENCE)
    }
}
