//! Alternates wide runs, whose populations grow, with close looks around the best point.

use ga_core::Random;
use serde::{Deserialize, Serialize};

use super::tuning;

/// How a run begins.
pub(super) struct Opening {
    /// Its population, as a multiple of the usual one.
    pub multiple: f64,
    pub deviation: f64,
    pub is_at_best: bool,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Restarts {
    wide_runs: u32,
    close_runs_due: f64,
}

impl Restarts {
    fn is_close_next(self) -> bool {
        self.close_runs_due >= 1.0
    }

    pub(super) fn next(self, random: &mut Random) -> Opening {
        if self.is_close_next() {
            let deviation = tuning::CLOSE_DEVIATION * libm::exp10(-random.uniform());
            return Opening { multiple: tuning::CLOSE_POPULATION, deviation, is_at_best: true };
        }
        let multiple = match self.wide_runs {
            0 => tuning::FIRST_POPULATION,
            runs => tuning::LARGE_POPULATION * libm::exp2(f64::from(runs - 1)),
        };
        Opening { multiple, deviation: tuning::WIDE_DEVIATION, is_at_best: random.chance(0.5) }
    }

    pub(super) fn advance(&mut self, leads: bool, has_found_valley: bool) {
        if self.is_close_next() {
            self.close_runs_due -= if leads { tuning::LEADING_CLOSE } else { 1.0 };
        } else {
            self.wide_runs += 1;
            self.close_runs_due +=
                if leads || has_found_valley { tuning::CLOSE_PER_WIDE } else { tuning::CLOSE_PER_LOST };
        }
    }
}
