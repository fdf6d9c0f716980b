use ga_core::Sample;
use ga_core::genetic::{Fitness, Handler, Population};
use serde::{Deserialize, Serialize};

use crate::means::{self, AmongViolators};

/// The augmented Lagrangian proposed in Silva (2011), equations 5.13 to 5.20.
///
/// `nⱼ` is the mean violation of constraint `j` among the members that violate it. It starts with `λⱼ = 0` and
/// `rⱼ = nⱼ`, and each update sets
///
/// ```text
/// a = |(f_mean − f_best) / f_mean| + 1        λⱼ = a (|f_best| + 1) / (nⱼ + 1)        rⱼ = a / (nⱼ + 1)
/// ```
///
/// Where `f_mean` is 0 the quotient is undefined, and `a` is 1.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[must_use]
pub struct Lagrangian {
    /// Added to each violation: 0 in (5.13) and 1 in (5.14).
    shift: f64,
    /// Whether `f_best` is the least `f` in the population. By default it is the `f` of the fittest member.
    pub least_objective: bool,
    /// Each `λⱼ`.
    pub multipliers: Vec<f64>,
    /// Each `rⱼ`.
    pub penalties: Vec<f64>,
    /// Kept only so that an update need not allocate.
    #[serde(skip)]
    means: AmongViolators,
}

impl Lagrangian {
    /// `F = f + Σⱼ (λⱼ vⱼ + rⱼ vⱼ²)` (5.13).
    pub fn new() -> Self {
        Self::default()
    }

    /// `F = f + Σ (λⱼ (1 + vⱼ) + rⱼ (1 + vⱼ)²)` over the violated constraints (5.14).
    pub fn modified() -> Self {
        Self { shift: 1.0, ..Self::default() }
    }

    /// `f_best`, unless no member is finite.
    fn best_objective(&self, population: &Population) -> Option<f64> {
        if self.least_objective {
            population.finite().map(Sample::objective).reduce(f64::min)
        } else {
            population.best().map(Sample::objective)
        }
    }
}

impl Handler for Lagrangian {
    fn start(&mut self, population: &Population) {
        self.multipliers = vec![0.0; population.constraints];
        self.penalties = self.means.of(population).collect();
    }

    fn update(&mut self, population: &Population) {
        let Some(best) = self.best_objective(population) else { return };
        let Some(mean) = means::objective(population) else { return };
        let relative_gap = ((mean - best) / mean).abs();
        let a = if relative_gap.is_finite() { relative_gap + 1.0 } else { 1.0 };
        let coefficients = self.multipliers.iter_mut().zip(&mut self.penalties);
        for ((multiplier, penalty), n) in coefficients.zip(self.means.of(population)) {
            *penalty = a / (n + 1.0);
            *multiplier = *penalty * (best.abs() + 1.0);
        }
    }

    #[inline]
    fn fitness(&self, sample: &Sample) -> Fitness {
        let terms = sample.violations().iter().filter_map(|violation| {
            let multiplier = self.multipliers.get(violation.constraint)?;
            let penalty = self.penalties.get(violation.constraint)?;
            let v = violation.amount + self.shift;
            Some(multiplier * v + penalty * v * v)
        });
        Fitness::new(sample.objective() + terms.sum::<f64>())
    }
}
