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

/// The value of one constraint at a point.
#[derive(Clone, Copy)]
enum Constraint {
    Inequality(f64),
    Equality(f64),
}

impl Constraint {
    fn all(sample: &Sample) -> impl Iterator<Item = Self> {
        let evaluation = sample.evaluation();
        let inequalities = evaluation.inequalities.iter().map(|&g| Self::Inequality(g));
        inequalities.chain(evaluation.equalities.iter().map(|&h| Self::Equality(h)))
    }

    /// Its share of the augmented Lagrangian, `λ t + r t²/2`.
    fn term(self, multiplier: f64, penalty: f64) -> f64 {
        let t = match self {
            Self::Inequality(g) => g.max(-multiplier / penalty),
            Self::Equality(h) => h,
        };
        multiplier * t + 0.5 * penalty * t * t
    }

    /// The first-order update `λ + r t`.
    fn next_multiplier(self, multiplier: f64, penalty: f64) -> f64 {
        match self {
            Self::Inequality(g) => (multiplier + penalty * g).max(0.0),
            Self::Equality(h) => multiplier + penalty * h,
        }
    }
}

impl Handler for ClassicLagrangian {
    fn validate(&self) -> Result<(), Error> {
        Error::require(self.growth >= 1.0, "the penalty growth", self.growth, "at least 1")
    }

    fn start(&mut self, population: &Population) {
        self.multipliers = vec![0.0; population.constraints()];
        let initial = |mean: f64| if mean > 0.0 { mean.min(LARGEST_PENALTY) } else { 1.0 };
        self.penalties = AmongViolators::default().of(population).map(initial).collect();
    }

    fn update(&mut self, population: &Population) {
        let Some(best) = population.best() else { return };
        let coefficients = self.multipliers.iter_mut().zip(&mut self.penalties);
        for ((multiplier, penalty), constraint) in coefficients.zip(Constraint::all(best)) {
            *multiplier = constraint.next_multiplier(*multiplier, *penalty);
            *penalty = (*penalty * self.growth).min(LARGEST_PENALTY);
        }
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let coefficients = self.multipliers.iter().zip(&self.penalties);
        let terms = coefficients
            .zip(Constraint::all(sample))
            .map(|((&multiplier, &penalty), constraint)| constraint.term(multiplier, penalty));
        Fitness::new(sample.objective() + terms.sum::<f64>())
    }
}
