//! Alternates wide runs, whose populations grow, with close looks around the best point.

use ga_core::Random;
use serde::{Deserialize, Serialize};

/// In usual populations. The first run is small, which is quickest where there is one optimum. Only a large one sees
/// through ruggedness, so the next has this size, and each later one twice the last.
const FIRST_POPULATION: f64 = 2.0;
const LARGE_POPULATION: f64 = 8.0;
const CLOSE_POPULATION: f64 = 5.0;
/// The first deviation, as a share of each range. That of a close run is between this and a tenth of it.
const WIDE_DEVIATION: f64 = 0.12;
const CLOSE_DEVIATION: f64 = 0.03;
/// The close runs that a wide one earns. One that found no valley at all shows that there is no trend to follow.
const CLOSE_PER_WIDE: f64 = 0.25;
const CLOSE_PER_LOST: f64 = 4.0;
/// A close run that leads counts as only this much of one.
const LEADING_CLOSE: f64 = 0.5;

/// How a run begins.
pub(super) struct Opening {
    /// Of the usual population.
    pub multiple: f64,
    pub deviation: f64,
    pub is_at_best: bool,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Schedule {
    wide_runs: u32,
    close_runs_due: f64,
}

impl Schedule {
    fn is_close_next(self) -> bool {
        self.close_runs_due >= 1.0
    }

    pub(super) fn next(self, random: &mut Random) -> Opening {
        if self.is_close_next() {
            let deviation = CLOSE_DEVIATION * libm::exp10(-random.uniform());
            return Opening { multiple: CLOSE_POPULATION, deviation, is_at_best: true };
        }
        let multiple = match self.wide_runs {
            0 => FIRST_POPULATION,
            runs => LARGE_POPULATION * libm::exp2(f64::from(runs - 1)),
        };
        Opening { multiple, deviation: WIDE_DEVIATION, is_at_best: random.chance(0.5) }
    }

    pub(super) fn advance(&mut self, leads: bool, has_found_valley: bool) {
        if self.is_close_next() {
            self.close_runs_due -= if leads { LEADING_CLOSE } else { 1.0 };
        } else {
            self.wide_runs += 1;
            self.close_runs_due += if leads || has_found_valley { CLOSE_PER_WIDE } else { CLOSE_PER_LOST };
        }
    }
}
