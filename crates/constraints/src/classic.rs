use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Error, Sample};
use serde::{Deserialize, Serialize};

use crate::means::AmongViolators;

/// Updates come by the thousand, so unbounded growth would overflow.
const LARGEST_PENALTY: f64 = 1e12;

/// The augmented Lagrangian of Powell, Hestenes and Rockafellar: "version 1" in Silva (2011), 5.8 to 5.12.
///
/// ```text
/// F = f + Σ (λ t + r t²/2)        t = max(g, −λ/r) for an inequality, t = h for an equality
/// ```
///
/// It starts with `λ = 0` and `r` the mean violation among violators, or 1 if there are none. Each update sets
/// `λ ← λ + r t` at the fittest member, then `r ← β r` up to 10¹².
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct ClassicLagrangian {
    growth: f64,
    multipliers: Vec<f64>,
    penalties: Vec<f64>,
}

impl Default for ClassicLagrangian {
    /// `β` = 2.
    fn default() -> Self {
        Self::new(2.0)
    }
}

impl ClassicLagrangian {
    /// `growth` is `β`, at least 1.
    pub fn new(growth: f64) -> Self {
        Self { growth, multipliers: Vec::new(), penalties: Vec::new() }
    }

    /// Each `λ`.
    pub fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }

    /// Each `r`.
    pub fn penalties(&self) -> &[f64] {
        &self.penalties
    }
}

/// Each constraint's value, and whether it is an inequality.
fn values(sample: &Sample) -> impl Iterator<Item = (f64, bool)> {
    let evaluation = sample.evaluation();
    evaluation.inequalities.iter().map(|&g| (g, true)).chain(evaluation.equalities.iter().map(|&h| (h, false)))
}

impl Handler for ClassicLagrangian {
    fn validate(&self) -> Result<(), Error> {
        Error::require(self.growth >= 1.0, "the penalty growth", self.growth, "at least 1")
    }

    fn start(&mut self, population: &Population) {
        self.multipliers = vec![0.0; population.constraints()];
        let initial = |n: f64| if n > 0.0 { n.min(LARGEST_PENALTY) } else { 1.0 };
        self.penalties = AmongViolators::default().of(population).map(initial).collect();
    }

    fn update(&mut self, population: &Population) {
        let Some(best) = population.best() else { return };
        for ((multiplier, penalty), (value, inequality)) in
            self.multipliers.iter_mut().zip(&mut self.penalties).zip(values(best))
        {
            let moved = *multiplier + *penalty * value;
            *multiplier = if inequality { moved.max(0.0) } else { moved };
            *penalty = (*penalty * self.growth).min(LARGEST_PENALTY);
        }
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let terms = self.multipliers.iter().zip(&self.penalties).zip(values(sample));
        let total = terms.map(|((multiplier, penalty), (value, inequality))| {
            let t = if inequality { value.max(-multiplier / penalty) } else { value };
            multiplier * t + 0.5 * penalty * t * t
        });
        Fitness::new(sample.objective() + total.sum::<f64>())
    }
}
