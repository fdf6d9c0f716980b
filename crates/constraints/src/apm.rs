use ga_core::Sample;
use ga_core::genetic::{Fitness, Handler, Population};
use serde::{Deserialize, Serialize};

use crate::means;

/// The adaptive penalty method of Barbosa and Lemonge, as in Silva (2011), equations 4.9 to 4.14.
///
/// ```text
/// kⱼ = |h| ⟨vⱼ⟩ / Σₗ ⟨vₗ⟩²        F = f if feasible, else max(f, h) + Σⱼ kⱼ vⱼ
/// ```
///
/// `⟨·⟩` is the population's mean. The formulas leave three cases open, settled here so that an infeasible point
/// never ties with the best feasible one:
/// - When `h` is 0, the mean of `|f|` takes the place of `|h|`, or 1 if that is 0 too.
/// - A violated constraint whose `kⱼ` is still 0 is charged the largest `k`, or `|h|` while all are 0.
/// - A penalty lost in rounding still puts `F` one step above `h`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Apm {
    /// Whether `h` is the mean objective.
    mean_reference: bool,
    /// Whether an update may only raise a `kⱼ`.
    pub monotonic: bool,
    /// Whether an infeasible point starts from `max(f, h)`, the default, and not from `h` alone.
    pub keeps_objective: bool,
    /// `h`.
    pub reference: f64,
    /// Each `kⱼ`.
    pub coefficients: Vec<f64>,
    /// What stands in for a `kⱼ` of 0.
    fallback: f64,
    /// Each `⟨vⱼ⟩`, kept only so that an update need not allocate.
    #[serde(skip)]
    mean_violations: Vec<f64>,
}

impl Apm {
    /// `h` is the best feasible member's `f` or, if none is feasible, the largest `f`. No `kⱼ` ever falls.
    pub fn steady_state() -> Self {
        Self {
            mean_reference: false,
            monotonic: true,
            keeps_objective: true,
            reference: 0.0,
            coefficients: Vec::new(),
            fallback: 1.0,
            mean_violations: Vec::new(),
        }
    }

    /// `h` is `⟨f⟩`, and each update computes every `kⱼ` afresh.
    pub fn generational() -> Self {
        Self { mean_reference: true, monotonic: false, ..Self::steady_state() }
    }

    /// `h` for this population, unless no member is finite.
    fn reference_of(&self, population: &Population) -> Option<f64> {
        if self.mean_reference {
            return means::objective(population);
        }
        let feasible = population.finite().filter(|member| member.is_feasible()).map(Sample::objective);
        let best_feasible = feasible.reduce(|best, objective| if objective < best { objective } else { best });
        best_feasible.or_else(|| population.finite().map(Sample::objective).reduce(f64::max))
    }

    /// `|h|`, or what stands in for it when `h` is 0.
    fn scale(&self, population: &Population) -> f64 {
        if self.reference != 0.0 {
            return self.reference.abs();
        }
        let mean = means::objective_size(population);
        if mean > 0.0 { mean } else { 1.0 }
    }

    fn update_coefficients(&mut self, population: &Population, scale: f64) {
        means::violations(population, &mut self.mean_violations);
        let sum_of_squares: f64 = self.mean_violations.iter().map(|mean| mean * mean).sum();
        let factor = scale / sum_of_squares;
        // A population without violations says nothing about the coefficients.
        if !factor.is_finite() {
            return;
        }
        for (coefficient, mean) in self.coefficients.iter_mut().zip(&self.mean_violations) {
            let fresh = factor * mean;
            *coefficient = if self.monotonic && *coefficient > fresh { *coefficient } else { fresh };
        }
    }

    /// The coefficient charged for violating a constraint.
    #[inline]
    fn charge(&self, constraint: usize) -> f64 {
        match self.coefficients.get(constraint) {
            Some(&coefficient) if coefficient > 0.0 => coefficient,
            _ => self.fallback,
        }
    }
}

impl Handler for Apm {
    fn start(&mut self, population: &Population) {
        self.coefficients = vec![0.0; population.constraints];
        self.update(population);
    }

    fn update(&mut self, population: &Population) {
        let Some(reference) = self.reference_of(population) else { return };
        self.reference = reference;
        let scale = self.scale(population);
        self.update_coefficients(population, scale);
        let largest = self.coefficients.iter().fold(0.0, |largest, &k| if k > largest { k } else { largest });
        self.fallback = if largest > 0.0 { largest } else { scale };
    }

    #[inline]
    fn fitness(&self, sample: &Sample) -> Fitness {
        if sample.is_feasible() {
            return Fitness::new(sample.objective());
        }
        let terms = sample.violations().iter().map(|violation| self.charge(violation.constraint) * violation.amount);
        let penalty: f64 = terms.sum();
        let base = if self.keeps_objective { sample.objective().max(self.reference) } else { self.reference };
        let penalised = base + penalty;
        Fitness::new(if penalised > self.reference { penalised } else { self.reference.next_up() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::population;

    fn started<const N: usize>(members: &[(f64, [f64; N])]) -> Apm {
        let mut apm = Apm::steady_state();
        apm.start(&population(members));
        apm
    }

    #[test]
    fn the_mean_violations_cost_the_size_of_the_reference() {
        // The means are 3 and 4, so Σ kⱼ ⟨vⱼ⟩ = 18 + 32 = |h|.
        let apm = started(&[(-50.0, [0.0, -1.0]), (-70.0, [6.0, 8.0])]);
        assert_eq!(apm.coefficients, [6.0, 8.0]);
    }

    #[test]
    fn a_constraint_never_violated_is_charged_the_largest_coefficient() {
        let apm = started(&[(50.0, [0.0; 3]), (7.0, [6.0, -1.0, 8.0])]);
        assert_eq!([0, 1, 2].map(|constraint| apm.charge(constraint)), [6.0, 8.0, 8.0]);
        assert_eq!(started(&[(-5.0, [0.0])]).charge(0), 5.0);
    }

    #[test]
    fn a_reference_of_zero_gives_way_to_the_mean_size_and_then_to_one() {
        assert_eq!(started(&[(0.0, [0.0]), (-6.0, [2.0])]).coefficients, [3.0]);
        assert_eq!(started(&[(0.0, [0.0]), (0.0, [2.0])]).coefficients, [1.0]);
    }
}
