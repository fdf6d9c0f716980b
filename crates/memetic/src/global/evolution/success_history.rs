//! SHADE's adaptation: each trial's parameters are drawn about values that have recently succeeded.

use std::f64::consts::PI;

use ga_core::Random;
use serde::{Deserialize, Serialize};

use super::tuning;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Parameters {
    /// `F`.
    pub scale_factor: f64,
    /// `CR`.
    pub crossover_rate: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SuccessHistory([Parameters; tuning::MEMORY]);

impl Default for SuccessHistory {
    fn default() -> Self {
        Self([Parameters { scale_factor: 0.5, crossover_rate: 0.5 }; tuning::MEMORY])
    }
}

impl SuccessHistory {
    /// A normal crossover rate and a positive Cauchy scale factor, about one remembered pair.
    pub fn draw(&self, random: &mut Random) -> Parameters {
        let centre = self.0[random.below(tuning::MEMORY)];
        let crossover_rate = (centre.crossover_rate + tuning::SPREAD * random.normal()).clamp(0.0, 1.0);
        loop {
            let scale_factor = centre.scale_factor + tuning::SPREAD * libm::tan(PI * (random.uniform() - 0.5));
            if scale_factor > 0.0 {
                return Parameters { scale_factor: scale_factor.min(1.0), crossover_rate };
            }
        }
    }

    /// Keeps the Lehmer mean of the scale factors and the mean of the rates, if there were successes.
    pub fn remember(&mut self, generation: usize, successes: &Successes) {
        if successes.scale_factors.is_normal() {
            self.0[generation % tuning::MEMORY] = Parameters {
                scale_factor: successes.squared_scale_factors / successes.scale_factors,
                crossover_rate: successes.crossover_rates / successes.gains,
            };
        }
    }
}

/// Sums over one generation's successful trials, each weighted by its gain.
#[derive(Debug, Default)]
pub(super) struct Successes {
    gains: f64,
    scale_factors: f64,
    squared_scale_factors: f64,
    crossover_rates: f64,
}

impl Successes {
    pub fn add(&mut self, Parameters { scale_factor, crossover_rate }: Parameters, gain: f64) {
        self.gains += gain;
        self.scale_factors += gain * scale_factor;
        self.squared_scale_factors += gain * (scale_factor * scale_factor);
        self.crossover_rates += gain * crossover_rate;
    }
}
