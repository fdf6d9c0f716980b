//! What a caller knows before a run: points to start from, and points already evaluated.

use super::algorithm::Algorithm;
use super::optimizer::{Optimizer, Turn, decode};
use crate::error::Error;
use crate::space::{Evaluation, Sample, Space, Variable};

impl<A: Algorithm> Optimizer<A> {
    /// Has these points evaluated first, and the search go on from them. Each value is moved to the nearest that its
    /// variable has.
    ///
    /// ```
    /// use ga_core::genetic::{FeasibilityRules, Genetic};
    /// use ga_core::{FnProblem, Optimizer, Space, Variable};
    ///
    /// let space = Space::new([Variable::real(0.0, f64::INFINITY)]);
    /// let mut problem = FnProblem::new(space, |x, out| out.objective = (x[0] - 7e6).abs());
    /// let optimizer = Optimizer::new(&problem, Genetic::steady_state(FeasibilityRules), 5_000, 1)?;
    /// let best = optimizer.with_starts(&[vec![5e6]])?.run(&mut problem)?.best;
    /// assert!(best.evaluation.objective < 1e3);
    /// # Ok::<(), ga_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the run has begun, or a point has the wrong length or a value that is not finite.
    pub fn with_starts(mut self, starts: &[Vec<f64>]) -> Result<Self, Error> {
        self.require_not_begun()?;
        for (point, x) in starts.iter().enumerate() {
            let genes = encode(&self.run.space, point, x, |_, value| value.is_finite())?;
            if (self.batch.len() as u64) < self.run.budget {
                self.points.push(decode(&self.run.space, &genes));
                self.batch.push(&genes);
                self.turn = Turn::TellStarts;
            }
        }
        Ok(self)
    }

    /// Has the search go on from points that were evaluated earlier. They cost nothing of the budget, and are taken on
    /// trust: the best of them may be the result.
    ///
    /// # Errors
    /// If the run has begun, a list has the wrong length, or a point has a value that its variable does not.
    pub fn with_evaluated(mut self, earlier: &[(Vec<f64>, Evaluation)]) -> Result<Self, Error> {
        self.require_not_begun()?;
        let is_allowed = |variable: &Variable, value| variable.decode(variable.encode(value)) == value;
        let mut samples = Vec::with_capacity(earlier.len());
        for (point, (x, evaluation)) in earlier.iter().enumerate() {
            evaluation.validate(&self.run.space)?;
            samples.push(Sample::new(&self.run.space, encode(&self.run.space, point, x, is_allowed)?, evaluation));
        }
        if let Some(best) = samples.iter().min_by(|a, b| a.rank(b)) {
            self.run.keep_if_best(best);
            self.algorithm.observe_given(&mut self.run.context(), &samples);
        }
        Ok(self)
    }

    fn require_not_begun(&self) -> Result<(), Error> {
        let is_fresh = self.run.evaluations == 0 && matches!(self.turn, Turn::Ask | Turn::TellStarts);
        if is_fresh { Ok(()) } else { Err(Error::Begun) }
    }
}

fn encode(
    space: &Space,
    point: usize,
    x: &[f64],
    is_usable: impl Fn(&Variable, f64) -> bool,
) -> Result<Vec<f64>, Error> {
    Error::require_length("values in a point", space.variables().len(), x.len())?;
    let gene = |(index, (variable, &value)): (usize, (&Variable, &f64))| {
        if is_usable(variable, value) {
            Ok(variable.encode(value))
        } else {
            Err(Error::Point { point, variable: index, value })
        }
    };
    space.variables().iter().zip(x).enumerate().map(gene).collect()
}
