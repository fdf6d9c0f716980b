//! The ε constrained method: a violation of at most ε counts as none, and ε falls to 0 during the run.

use ga_core::{Sample, Space};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::normal_or_one;
use crate::problem::Score;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct EpsilonOrder {
    /// Puts the constraints' violations on one scale.
    weights: Vec<f64>,
    first_epsilon: f64,
}

impl EpsilonOrder {
    pub fn new(space: &Space, population: &[Sample]) -> Self {
        let mut order = Self { weights: weights(space, population), first_epsilon: 0.0 };
        let mut violations: Vec<f64> = population.iter().map(|sample| order.score(sample).violation).collect();
        violations.retain(|violation| violation.is_finite());
        violations.sort_by(f64::total_cmp);
        order.first_epsilon = violations.get(violations.len() / tuning::TOLERATED_ONE_IN).copied().unwrap_or(0.0);
        order
    }

    /// The score with the violations weighted. A failed evaluation ranks last.
    pub fn score(&self, sample: &Sample) -> Score {
        if !sample.is_finite() {
            return Score { violation: f64::INFINITY, objective: f64::INFINITY };
        }
        let weighted = sample.violations().iter().map(|each| each.amount * self.weights[each.constraint]);
        Score { violation: weighted.sum(), objective: sample.objective() }
    }

    /// It falls with the fifth power of the time left.
    pub fn epsilon(&self, spent: u64, budget: u64) -> f64 {
        let left = (1.0 - spent as f64 / (tuning::TOLERANT_UNTIL * budget as f64)).max(0.0);
        self.first_epsilon * left * left * left * left * left
    }
}

pub(super) fn tolerating(score: Score, epsilon: f64) -> Score {
    Score { violation: if score.violation <= epsilon { 0.0 } else { score.violation }, ..score }
}

/// For each constraint, the inverse of the geometric mean of its violations.
fn weights(space: &Space, population: &[Sample]) -> Vec<f64> {
    let constraints = space.inequalities() + space.equalities();
    let mut counts = vec![0.0; constraints];
    let mut logarithms = vec![0.0; constraints];
    for violation in population.iter().flat_map(Sample::violations) {
        counts[violation.constraint] += 1.0;
        logarithms[violation.constraint] += libm::log(violation.amount);
    }
    logarithms.iter().zip(&counts).map(|(sum, count)| normal_or_one(libm::exp(-sum / count))).collect()
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Variable};

    use super::*;

    #[test]
    fn violations_count_alike_whatever_their_units() {
        let space = Space::new([Variable::real(0.0, 1.0)]).with_inequalities(2);
        let sample = |inequalities: [f64; 2]| Sample::new(&space, vec![0.0], &Evaluation::new(0.0, inequalities, []));
        let order = EpsilonOrder::new(&space, &[sample([1.0, 1e6]), sample([4.0, 4e6])]);
        for twice_the_mean in [[4.0, -1.0], [-1.0, 4e6]] {
            assert!((order.score(&sample(twice_the_mean)).violation - 2.0).abs() < 1e-12);
        }
        assert!((order.epsilon(0, 100) - 1.0).abs() < 1e-12);
        assert_eq!(order.epsilon(50, 100), 0.0);
    }
}
