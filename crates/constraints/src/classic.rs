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
    /// Each `λ`.
    pub multipliers: Vec<f64>,
    /// Each `r`.
    pub penalties: Vec<f64>,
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
        self.multipliers = vec![0.0; population.constraints];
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Minimises `x²` subject to one constraint, scanning the augmented Lagrangian between updates.
    fn converged_multiplier(constraint: impl Fn(f64) -> Constraint) -> f64 {
        let penalty = 4.0;
        let mut multiplier = 5.0;
        for _ in 0..20 {
            let merit = |x: &f64| x * x + constraint(*x).term(multiplier, penalty);
            let grid = (-2000..=2000).map(|step| f64::from(step) / 1000.0);
            let x = grid.min_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap();
            multiplier = constraint(x).next_multiplier(multiplier, penalty);
        }
        multiplier
    }

    #[test]
    fn the_updates_converge_to_the_kkt_multiplier() {
        assert!((converged_multiplier(|x| Constraint::Inequality(1.0 - x)) - 2.0).abs() < 0.01);
        assert!((converged_multiplier(|x| Constraint::Equality(x - 1.0)) + 2.0).abs() < 0.01);
        assert_eq!(converged_multiplier(|x| Constraint::Inequality(x - 1.0)), 0.0);
    }

    #[test]
    fn the_penalty_stops_growing_at_its_limit() {
        let members = crate::fixtures::population(&[(1.0, [3.0])]);
        let mut handler = ClassicLagrangian::new(1e300);
        handler.start(&members);
        handler.update(&members);
        assert_eq!(handler.multipliers, [9.0]);
        assert_eq!(handler.penalties, [LARGEST_PENALTY]);
    }
}
