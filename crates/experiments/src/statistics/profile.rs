//! Performance profiles of a table of costs.

/// Keeps a ratio, and the limit of twice that, finite.
const LARGEST_RATIO: f64 = 1e300;

/// The axis along which a profile is integrated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// `τ`.
    Linear,
    /// `log₁₀ τ`.
    Logarithmic,
}

/// Performance profiles (Dolan and Moré, 2002): for each solver, the share of problems that it solves within a
/// factor `τ` of the cheapest solver's cost.
///
/// ```
/// use experiments::{Profile, Scale};
/// let profile = Profile::new(&[vec![Some(1.0), Some(6.0)], vec![Some(3.0), None]]);
/// assert_eq!(profile.share(1, 3.0), 0.5);
/// assert_eq!(profile.area(0, 4.0, Scale::Linear), 3.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Profile {
    /// Each solver's finite ratios, sorted.
    pub(crate) ratios: Vec<Vec<f64>>,
    /// The number of problems that some solver solved.
    pub problems: usize,
}

impl Profile {
    /// Takes each solver's cost on each problem. One that is absent, or not positive and finite, is a failure.
    /// A failure never counts for its solver, and a problem is dropped only if every solver failed on it.
    pub fn new(costs: &[Vec<Option<f64>>]) -> Self {
        let mut ratios = vec![Vec::new(); costs.len()];
        let mut solved_problems = 0;
        for problem in 0..costs.iter().map(Vec::len).max().unwrap_or(0) {
            let problem_costs: Vec<_> = costs.iter().map(|solver| sound_cost(solver, problem)).collect();
            let Some(least) = problem_costs.iter().flatten().copied().reduce(f64::min) else { continue };
            solved_problems += 1;
            for (solver_ratios, cost) in ratios.iter_mut().zip(problem_costs) {
                if let Some(cost) = cost {
                    solver_ratios.push((cost / least).min(LARGEST_RATIO));
                }
            }
        }
        for solver_ratios in &mut ratios {
            solver_ratios.sort_by(f64::total_cmp);
        }
        Self { ratios, problems: solved_problems }
    }

    /// Twice the largest finite ratio, so that the worst result still earns more area than a failure.
    pub fn limit(&self) -> f64 {
        2.0 * self.ratios.iter().flatten().copied().fold(1.0, f64::max)
    }

    /// `ρ(τ)` of the solver at this index.
    pub fn share(&self, solver: usize, tau: f64) -> f64 {
        self.mean_over_problems(solver, |ratio| if ratio <= tau { 1.0 } else { 0.0 })
    }

    /// The exact area under `ρ` from 1 to `limit`. Areas compare only within one profile.
    pub fn area(&self, solver: usize, limit: f64, scale: Scale) -> f64 {
        // Each solved problem adds a strip that reaches from its ratio to the limit.
        self.mean_over_problems(solver, |ratio| {
            let width = match scale {
                Scale::Linear => limit - ratio,
                Scale::Logarithmic => (limit / ratio).log10(),
            };
            width.max(0.0)
        })
    }

    /// Each solver's area on the logarithmic scale up to [`limit`](Self::limit), over the largest.
    pub fn scores(&self) -> Vec<f64> {
        let limit = self.limit();
        let areas: Vec<f64> =
            (0..self.ratios.len()).map(|solver| self.area(solver, limit, Scale::Logarithmic)).collect();
        let largest = areas.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        areas.iter().map(|area| area / largest).collect()
    }

    /// The mean of a function of the solver's ratios, to which a failure adds 0.
    fn mean_over_problems(&self, solver: usize, term: impl Fn(f64) -> f64) -> f64 {
        let mut sum = 0.0;
        for &ratio in self.ratios.get(solver).into_iter().flatten() {
            sum += term(ratio);
        }
        sum / self.problems.max(1) as f64
    }
}

fn sound_cost(solver_costs: &[Option<f64>], problem: usize) -> Option<f64> {
    solver_costs.get(problem)?.filter(|cost| *cost > 0.0 && cost.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_problem_is_dropped_only_if_every_solver_fails() {
        let profile = Profile::new(&[vec![Some(2.0), Some(0.0), Some(5.0)], vec![Some(8.0), Some(f64::NAN)]]);
        assert_eq!(profile.problems, 2);
        assert_eq!(profile.ratios, [vec![1.0, 1.0], vec![4.0]]);
        assert_eq!([3.9, 4.0, f64::MAX].map(|tau| profile.share(1, tau)), [0.0, 0.5, 0.5]);
    }

    #[test]
    fn an_area_is_that_of_the_staircase() {
        let profile = Profile::new(&[vec![Some(1.0), Some(10.0)], vec![Some(1.0), Some(1.0)]]);
        assert_eq!(profile.area(0, 100.0, Scale::Linear), 0.5 * 9.0 + 90.0);
        assert_eq!(profile.area(0, 100.0, Scale::Logarithmic), 0.5 + 1.0);
        assert_eq!(profile.area(0, 5.0, Scale::Linear), 0.5 * 4.0);
    }

    #[test]
    fn the_worst_result_scores_above_a_failure() {
        let scores = Profile::new(&[vec![Some(1e-300)], vec![Some(1e300)], vec![None]]).scores();
        assert!(scores[0] == 1.0 && scores[1] > 0.0 && scores[2] == 0.0, "{scores:?}");
    }
}
