//! Significance tests between pairs of solvers.

use std::fmt;

use statrs::stats_tests::Alternative;
use statrs::stats_tests::mannwhitneyu::{MannWhitneyUMethod, mannwhitneyu};

/// The accepted chance of naming any winner among a problem's pairs when the solvers are all alike.
const SIGNIFICANCE_LEVEL: f64 = 0.05;
/// The effect when neither solver tends to win.
const NO_EFFECT: f64 = 0.5;

/// A two-sided Mann-Whitney test of two solvers' final objectives on one problem.
///
/// Infeasible runs tie for last, and runs that reached the target tie for first.
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    /// One solver.
    pub first: String,
    /// The other.
    pub second: String,
    /// By the normal approximation, corrected for ties and continuity.
    pub p_value: f64,
    /// After Holm's correction over all pairs of solvers on the problem.
    pub adjusted_p_value: f64,
    /// Vargha and Delaney's A: the chance that a run of `first` beats one of `second`, ties counting half.
    pub effect: f64,
}

impl Comparison {
    /// The better solver, if the adjusted p-value is below 0.05.
    pub fn winner(&self) -> Option<&str> {
        let better = if self.effect > NO_EFFECT { &self.first } else { &self.second };
        (self.adjusted_p_value < SIGNIFICANCE_LEVEL).then_some(better)
    }

    fn involves(&self, solver: &str) -> bool {
        self.first == solver || self.second == solver
    }
}

/// How one solver's tests came out. It is shown as `won–lost`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TestOutcomes {
    /// The tests that put it ahead.
    pub won: usize,
    /// Those without a winner.
    pub undecided: usize,
    /// Those that put it behind.
    pub lost: usize,
}

impl TestOutcomes {
    /// Counts the tests of `solver` against any other.
    pub fn of<'a>(solver: &str, tests: impl IntoIterator<Item = &'a Comparison>) -> Self {
        let mut outcomes = Self::default();
        for test in tests.into_iter().filter(|test| test.involves(solver)) {
            match test.winner() {
                Some(winner) if winner == solver => outcomes.won += 1,
                Some(_) => outcomes.lost += 1,
                None => outcomes.undecided += 1,
            }
        }
        outcomes
    }

    /// Counts only those against `rival`. A solver has none against itself.
    pub fn against(solver: &str, rival: &str, tests: &[Comparison]) -> Self {
        Self::of(solver, tests.iter().filter(|test| rival != solver && test.involves(rival)))
    }
}

impl fmt::Display for TestOutcomes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}–{}", self.won, self.lost)
    }
}

/// Tests each solver's results against those of every later one. Lower is better.
pub(crate) fn compare_pairs(samples: &[(&str, Vec<f64>)]) -> Vec<Comparison> {
    let mut comparisons = Vec::new();
    for (index, (first, first_values)) in samples.iter().enumerate() {
        for (second, second_values) in &samples[index + 1..] {
            let p_value = mann_whitney_p_value(first_values, second_values);
            comparisons.push(Comparison {
                first: first.to_string(),
                second: second.to_string(),
                p_value,
                adjusted_p_value: p_value,
                effect: vargha_delaney_a(first_values, second_values),
            });
        }
    }
    let p_values: Vec<f64> = comparisons.iter().map(|comparison| comparison.p_value).collect();
    for (comparison, adjusted) in comparisons.iter_mut().zip(holm(&p_values)) {
        comparison.adjusted_p_value = adjusted;
    }
    comparisons
}

fn mann_whitney_p_value(first: &[f64], second: &[f64]) -> f64 {
    match mannwhitneyu(first, second, MannWhitneyUMethod::AsymptoticInclContinuityCorrection, Alternative::TwoSided) {
        Ok((_, p_value)) if p_value < 1.0 => p_value,
        // With every value tied the statistic has no variance, and there is no evidence.
        _ => 1.0,
    }
}

fn vargha_delaney_a(first: &[f64], second: &[f64]) -> f64 {
    let mut wins = 0.0;
    for a in first {
        for b in second {
            if a < b {
                wins += 1.0;
            } else if a == b {
                wins += 0.5;
            }
        }
    }
    wins / (first.len() * second.len()) as f64
}

/// Holm's step-down correction: the least of `n` p-values is multiplied by `n`, the next by `n − 1`, and so on.
fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut ascending: Vec<usize> = (0..p_values.len()).collect();
    ascending.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![0.0; p_values.len()];
    let mut largest_so_far = 0.0_f64;
    for (rank, index) in ascending.into_iter().enumerate() {
        let tests_left = (p_values.len() - rank) as f64;
        largest_so_far = largest_so_far.max(p_values[index] * tests_left).min(1.0);
        adjusted[index] = largest_so_far;
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    const LAST: f64 = f64::INFINITY;

    /// The p-values are those of SciPy's `mannwhitneyu(…, method="asymptotic")`.
    #[test]
    fn mann_whitney_agrees_with_scipy() {
        let first = [1.0, 2.0, 2.0, 3.0, 5.0, LAST];
        let second = [2.0, 4.0, 6.0, 7.0, LAST, LAST, LAST];
        let p_value = mann_whitney_p_value(&first, &second);
        assert!((p_value - 0.109034263356).abs() < 1e-9, "{p_value}");
        assert!((vargha_delaney_a(&first, &second) - 32.5 / 42.0).abs() < 1e-15);
        assert_eq!(mann_whitney_p_value(&[LAST; 5], &[LAST; 5]), 1.0);
        assert_eq!(vargha_delaney_a(&[LAST; 5], &[LAST; 5]), 0.5);
    }

    #[test]
    fn holm_steps_down_and_never_falls() {
        assert_eq!(holm(&[0.25, 0.0625, 0.1875, 0.875]), [0.5625, 0.25, 0.5625, 0.875]);
    }

    #[test]
    fn only_a_clear_difference_has_a_winner() {
        let sample = |solver, least| (solver, (least..least + 8).map(f64::from).collect());
        let comparisons = compare_pairs(&[sample("poor", 20), sample("good", 0), sample("as good", 1)]);
        let winners: Vec<_> = comparisons.iter().map(Comparison::winner).collect();
        assert_eq!(winners, [Some("good"), Some("as good"), None]);
    }
}
