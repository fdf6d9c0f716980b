use serde::{Deserialize, Serialize};

use crate::{Sensitivities, Space};

/// The raw values of a problem at one point. A point with a NaN or infinite value is infeasible and ranks last.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The value to minimise.
    pub objective: f64,
    /// Each `g(x)`, met when at most 0, or at most its [tolerance](Space::with_tolerance).
    pub inequalities: Vec<f64>,
    /// Each `h(x)`, met when within the space's tolerance of 0.
    pub equalities: Vec<f64>,
}

impl Evaluation {
    /// An evaluation made elsewhere, to be passed to [`Optimizer::tell`](crate::Optimizer::tell).
    pub fn new(objective: f64, inequalities: impl Into<Vec<f64>>, equalities: impl Into<Vec<f64>>) -> Self {
        Self { objective, inequalities: inequalities.into(), equalities: equalities.into() }
    }

    /// Runs `problem` at `x`.
    pub fn of(problem: &mut (impl Problem + ?Sized), x: &[f64]) -> Self {
        let mut evaluation = Self::default();
        evaluation.reset(&problem.space());
        problem.evaluate(x, &mut evaluation);
        evaluation
    }

    /// Sizes the lists for `space` and sets every value to NaN, so that one left unset cannot pass as feasible.
    #[inline]
    pub fn reset(&mut self, space: &Space) {
        self.objective = f64::NAN;
        self.inequalities.clear();
        self.inequalities.resize(space.inequalities(), f64::NAN);
        self.equalities.clear();
        self.equalities.resize(space.equalities(), f64::NAN);
    }

    /// Whether every value is finite and every constraint of `space` is met.
    pub fn is_feasible(&self, space: &Space) -> bool {
        self.max_violation(space) == 0.0
    }

    /// The largest violation: 0 at a feasible point, and infinite if any value is not finite.
    pub fn max_violation(&self, space: &Space) -> f64 {
        if !self.is_finite() {
            return f64::INFINITY;
        }
        let mut worst = 0.0;
        space.for_each_excess(self, |_, violation| {
            if violation > worst {
                worst = violation;
            }
        });
        worst
    }

    #[inline]
    pub(crate) fn is_finite(&self) -> bool {
        // No early exit, so that the loops vectorise.
        let finite = |values: &[f64]| values.iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY));
        self.objective.is_finite() & finite(&self.inequalities) & finite(&self.equalities)
    }

    /// Unlike the derived `clone_from`, this keeps the memory.
    #[inline]
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.objective = other.objective;
        self.inequalities.clone_from(&other.inequalities);
        self.equalities.clone_from(&other.equalities);
    }
}

/// Minimise `f(x)` subject to `g(x) ≤ 0` and `h(x) = 0`. Every `x` passed in holds allowed values only.
pub trait Problem {
    /// The variables and the number of constraints.
    fn space(&self) -> Space;

    /// Fills in `out`, whose lists already have the right lengths.
    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation);

    /// Evaluates several points, with the same results as one at a time. Override it to share work among them.
    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        for (x, out) in points.iter().zip(out) {
            self.evaluate(x, out);
        }
    }

    /// How many points [`evaluate_batch`](Self::evaluate_batch) likes to be given at once.
    fn preferred_batch(&self) -> usize {
        1
    }

    /// Describes how the values change near `x`, at the cost of one evaluation.
    ///
    /// It is called only if the space was made [`with_sensitivities`](Space::with_sensitivities), and mostly
    /// at the point evaluated last. `out` comes empty; left so, it means that nothing is known at `x`.
    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        let _ = (x, out);
    }
}

impl<P: Problem + ?Sized> Problem for Box<P> {
    fn space(&self) -> Space {
        (**self).space()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        (**self).evaluate(x, out);
    }

    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        (**self).evaluate_batch(points, out);
    }

    fn preferred_batch(&self) -> usize {
        (**self).preferred_batch()
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        (**self).sensitivities(x, out);
    }
}

/// A problem made of a space and a closure.
#[derive(Clone)]
pub struct FnProblem<F> {
    space: Space,
    function: F,
}

impl<F: FnMut(&[f64], &mut Evaluation)> FnProblem<F> {
    /// `function` fills in the evaluation at each point.
    pub fn new(space: Space, function: F) -> Self {
        Self { space, function }
    }
}

impl<F> std::fmt::Debug for FnProblem<F> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("FnProblem").field("space", &self.space).finish_non_exhaustive()
    }
}

impl<F: FnMut(&[f64], &mut Evaluation)> Problem for FnProblem<F> {
    fn space(&self) -> Space {
        self.space.clone()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        (self.function)(x, out);
    }
}
