//! Means and extremes over the finite members of a population. Each term is divided first, so that no sum overflows.

use ga_core::Sample;
use ga_core::genetic::Population;

/// The mean objective, unless no member is finite.
pub(crate) fn objective(population: &Population) -> Option<f64> {
    let count = population.finite().count();
    let share = 1.0 / count as f64;
    (count > 0).then(|| population.finite().map(|member| member.objective() * share).sum())
}

/// The mean of `|f|`.
pub(crate) fn objective_size(population: &Population) -> f64 {
    let count = population.finite().count() as f64;
    population.finite().map(|member| member.objective().abs() / count).sum()
}

/// Each constraint's mean violation over all members.
pub(crate) fn violations(population: &Population, means: &mut Vec<f64>) {
    means.clear();
    means.resize(population.constraints, 0.0);
    let share = 1.0 / population.finite().count() as f64;
    for member in population.finite() {
        for violation in member.violations() {
            means[violation.constraint] += violation.amount * share;
        }
    }
}

/// Each constraint's largest violation.
pub(crate) fn largest_violations(population: &Population) -> Vec<f64> {
    let mut largest = vec![0.0_f64; population.constraints];
    for violation in population.finite().flat_map(Sample::violations) {
        largest[violation.constraint] = largest[violation.constraint].max(violation.amount);
    }
    largest
}

/// Each constraint's mean violation over the members that violate it, or 0 if none does: `nⱼ` in (5.15).
#[derive(Clone, Debug, Default)]
pub(crate) struct AmongViolators {
    /// For each constraint, the sum of its violations and their number, both over the size of the population.
    constraints: Vec<(f64, f64)>,
}

impl AmongViolators {
    pub fn of(&mut self, population: &Population) -> impl Iterator<Item = f64> {
        self.constraints.clear();
        self.constraints.resize(population.constraints, (0.0, 0.0));
        let share = 1.0 / population.len() as f64;
        for violation in population.finite().flat_map(Sample::violations) {
            let (sum, count) = &mut self.constraints[violation.constraint];
            *sum += violation.amount * share;
            *count += share;
        }
        self.constraints.iter().map(|&(sum, count)| if count > 0.0 { sum / count } else { 0.0 })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::population;

    #[test]
    fn means_of_the_largest_numbers_do_not_overflow() {
        let members = population(&[(f64::MAX, [f64::MAX]); 2]);
        let mut means = Vec::new();
        violations(&members, &mut means);
        assert_eq!(means, [f64::MAX]);
        assert_eq!(objective(&members), Some(f64::MAX));
        assert!(AmongViolators::default().of(&members).eq([f64::MAX]));
    }
}
