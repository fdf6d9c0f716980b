use crate::space::{Evaluation, Space};
use crate::structured::Sensitivities;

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

impl Evaluation {
    /// Runs `problem` at `x`.
    pub fn of(problem: &mut (impl Problem + ?Sized), x: &[f64]) -> Self {
        let mut evaluation = Self::default();
        evaluation.reset(&problem.space());
        problem.evaluate(x, &mut evaluation);
        evaluation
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
