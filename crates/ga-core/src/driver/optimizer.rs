use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::agreement::Agreement;
use super::algorithm::{Algorithm, Batch, Context, Step};
use super::handover::Handover;
use super::outcome::{Improvement, Outcome, Progress, Solution, StopReason};
use super::stop::Stop;
use crate::error::Error;
use crate::migrate::is_same_space;
use crate::problem::Problem;
use crate::random::Random;
use crate::space::{Evaluation, Sample, Space, confine, finite};
use crate::structured::Sensitivities;

/// What [`Optimizer::ask`] wants from its caller.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request<'a> {
    /// Evaluate these points and [`tell`](Optimizer::tell) the results in the same order.
    Evaluate(&'a [Vec<f64>]),
    /// [`tell_sensitivities`](Optimizer::tell_sensitivities) at this point. Only for a space that offers them.
    Differentiate(&'a [f64]),
    /// The run is over.
    Finished(StopReason),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Turn {
    Ask,
    /// `whole` is false if the budget cut the batch short.
    Tell {
        whole: bool,
    },
    TellSensitivities,
    Finished(StopReason),
    /// The batch holds the caller's starting points.
    TellStarts,
}

/// One run of an algorithm: an ask/tell state machine, and the loops that drive it.
///
/// Whatever the algorithm, every point asked for is in bounds, the budget is never exceeded, and the result is
/// the best feasible point ever evaluated. It serialises if its algorithm does, at any moment, and a restored
/// copy continues bit for bit. Use a format that keeps NaN, infinity and 128-bit integers, such as CBOR.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Optimizer<A> {
    pub(super) algorithm: A,
    pub(super) run: Run,
    pub(super) turn: Turn,
    pub(super) batch: Batch,
    /// The batch, decoded. Those past its length are kept for their memory.
    pub(super) points: Vec<Vec<f64>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Run {
    pub space: Space,
    random: Random,
    pub budget: u64,
    pub evaluations: u64,
    gradient_evaluations: u64,
    best: Option<Sample>,
    found_at: u64,
    improvements: Vec<Improvement>,
}

impl Run {
    #[inline]
    pub fn context(&mut self) -> Context<'_> {
        let Self { evaluations, budget, .. } = *self;
        Context { space: &self.space, random: &mut self.random, evaluations, budget, best: self.best.as_ref() }
    }

    #[inline]
    fn charge(&mut self, sample: &Sample) {
        self.evaluations += 1;
        self.keep_if_best(sample);
    }

    #[inline]
    pub fn keep_if_best(&mut self, sample: &Sample) {
        if self.best.as_ref().is_none_or(|best| sample.beats(best)) {
            self.best.get_or_insert_default().copy_from(sample);
            self.found_at = self.evaluations;
            if sample.is_feasible() {
                self.improvements.push(Improvement { evaluations: self.evaluations, objective: sample.objective() });
            }
        }
    }
}

impl<A: Algorithm> Optimizer<A> {
    /// Prepares a run on `problem` of at most `budget` evaluations. The same seed gives the same run.
    ///
    /// # Errors
    /// If a variable has no values, the budget is 0, or a setting of the algorithm is out of range.
    pub fn new(problem: &(impl Problem + ?Sized), algorithm: A, budget: u64, seed: u64) -> Result<Self, Error> {
        Self::for_space(problem.space(), algorithm, budget, seed)
    }

    /// Like [`new`](Self::new), for a problem that is evaluated elsewhere.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn for_space(space: Space, mut algorithm: A, budget: u64, seed: u64) -> Result<Self, Error> {
        space.validate()?;
        Error::require(budget > 0, "the budget", 0.0, "at least 1 evaluation")?;
        let mut run = Run {
            space,
            random: Random::new(seed),
            budget,
            evaluations: 0,
            gradient_evaluations: 0,
            best: None,
            found_at: 0,
            improvements: Vec::new(),
        };
        algorithm.start(&mut run.context())?;
        Ok(Self { algorithm, run, turn: Turn::Ask, batch: Batch::default(), points: Vec::new() })
    }

    /// A fresh algorithm goes on with the counts, the history and the best point of another run.
    ///
    /// The problem may have changed since, so the point is moved to the nearest in its space and evaluated again,
    /// free of charge.
    ///
    /// # Errors
    /// As for [`new`](Self::new), and if the point has another number of values than the problem has variables.
    pub fn take_over(
        problem: &mut (impl Problem + ?Sized),
        algorithm: A,
        budget: u64,
        seed: u64,
        earlier: &Handover,
    ) -> Result<Self, Error> {
        let mut optimizer = Self::new(problem, algorithm, budget, seed)?;
        if earlier.best.is_empty() {
            return Ok(optimizer);
        }
        let run = &mut optimizer.run;
        let variables = run.space.variables();
        Error::require_length("values", variables.len(), earlier.best.len())?;
        let genes: Vec<f64> = variables.iter().zip(&earlier.best).map(|(variable, &x)| variable.encode(x)).collect();
        let mut evaluation = Evaluation::default();
        evaluation.reset(&run.space);
        problem.evaluate(&decode(&run.space, &genes), &mut evaluation);
        let best = Sample::new(&run.space, genes, &evaluation);

        if best.is_feasible() {
            run.improvements = earlier.improvements_down_to(best.objective());
        }
        run.best = Some(best);
        run.found_at = earlier.found_at;
        run.evaluations = earlier.evaluations.min(budget);
        run.gradient_evaluations = earlier.gradient_evaluations;
        optimizer.turn = match earlier.finished {
            Some(reason) => Turn::Finished(reason),
            None => optimizer.prepare(),
        };
        Ok(optimizer)
    }

    /// The next request. Until it is answered, asking again gives the same one.
    pub fn ask(&mut self) -> Request<'_> {
        while self.turn == Turn::Ask {
            self.turn = self.prepare();
        }
        match self.turn {
            Turn::Finished(reason) => Request::Finished(reason),
            Turn::TellSensitivities => Request::Differentiate(&self.points[0]),
            Turn::Ask | Turn::Tell { .. } | Turn::TellStarts => Request::Evaluate(&self.points[..self.batch.len()]),
        }
    }

    /// Has the algorithm fill the batch, and fits that to the budget and the bounds.
    fn prepare(&mut self) -> Turn {
        let remaining = self.run.budget - self.run.evaluations;
        if remaining == 0 {
            return Turn::Finished(StopReason::Budget);
        }
        self.batch.truncate(0);
        let step = self.algorithm.propose(&mut self.run.context(), &mut self.batch);
        if step == Step::Finish || self.batch.is_empty() {
            let is_confirmed = self.agreement().is_none_or(|agreement| agreement.is_reached());
            return Turn::Finished(if is_confirmed { StopReason::Converged } else { StopReason::Unconfirmed });
        }
        let whole = self.batch.len() as u64 <= remaining;
        if !whole {
            self.batch.truncate(remaining as usize);
        }
        if self.points.len() < self.batch.len() {
            self.points.resize_with(self.batch.len(), Vec::new);
        }
        if step == Step::Relax {
            self.points[0].clone_from(&self.batch.samples()[0].genes);
            return Turn::TellSensitivities;
        }
        let variables = self.run.space.variables();
        for (sample, x) in self.batch.samples().iter_mut().zip(&mut self.points) {
            sample.genes.resize(variables.len(), f64::NAN);
            x.resize(variables.len(), 0.0);
            for ((gene, value), variable) in sample.genes.iter_mut().zip(x).zip(variables) {
                let (lower, upper) = variable.gene_bounds();
                *gene = finite(confine(*gene, lower, upper));
                *value = variable.decode(*gene);
            }
        }
        if step == Step::Differentiate { Turn::TellSensitivities } else { Turn::Tell { whole } }
    }

    /// Answers [`Request::Evaluate`].
    ///
    /// # Errors
    /// [`Error::OutOfTurn`] or [`Error::Length`]. The run is then unchanged, and a right answer is still taken.
    pub fn tell(&mut self, results: &[Evaluation]) -> Result<(), Error> {
        if !matches!(self.turn, Turn::Tell { .. } | Turn::TellStarts) {
            return Err(Error::OutOfTurn);
        }
        Error::require_length("evaluations", self.batch.len(), results.len())?;
        for result in results {
            result.validate(&self.run.space)?;
        }
        for (sample, result) in self.batch.samples().iter_mut().zip(results) {
            sample.record(&self.run.space, result);
            self.run.charge(sample);
        }
        match self.turn {
            Turn::Tell { whole: true } => self.algorithm.observe(&mut self.run.context(), self.batch.samples()),
            Turn::TellStarts => self.algorithm.observe_given(&mut self.run.context(), self.batch.samples()),
            _ => {}
        }
        self.turn = Turn::Ask;
        Ok(())
    }

    /// Answers [`Request::Differentiate`].
    ///
    /// # Errors
    /// As for [`tell`](Self::tell).
    pub fn tell_sensitivities(&mut self, sensitivities: &Sensitivities) -> Result<(), Error> {
        if self.turn != Turn::TellSensitivities {
            return Err(Error::OutOfTurn);
        }
        sensitivities.validate(&self.run.space)?;
        self.run.evaluations += 1;
        self.run.gradient_evaluations += 1;
        self.algorithm.observe_sensitivities(&mut self.run.context(), sensitivities);
        self.turn = Turn::Ask;
        Ok(())
    }

    /// Runs to the end.
    ///
    /// # Errors
    /// As for [`run_until`](Self::run_until).
    pub fn run(&mut self, problem: &mut (impl Problem + ?Sized)) -> Result<Outcome, Error> {
        self.run_until(problem, Stop::new())
    }

    /// Runs to the end, or until one of the rules holds.
    ///
    /// # Errors
    /// If `problem` has another space than this run or answers with the wrong lengths, or if the algorithm
    /// finishes before it has evaluated anything.
    pub fn run_until(&mut self, problem: &mut (impl Problem + ?Sized), mut stop: Stop<'_>) -> Result<Outcome, Error> {
        let space = problem.space();
        if !is_same_space(&self.run.space, &space) {
            return Err(Error::OtherProblem);
        }
        self.run.space = space.clone();
        let started = Instant::now();
        let mut results: Vec<Evaluation> = Vec::new();
        let mut sensitivities = Sensitivities::default();
        let stop_reason = loop {
            match self.ask() {
                Request::Finished(reason) => break reason,
                Request::Evaluate(points) => {
                    results.resize_with(results.len().max(points.len()), Evaluation::default);
                    let results = &mut results[..points.len()];
                    for result in &mut *results {
                        result.reset(&space);
                    }
                    problem.evaluate_batch(points, results);
                    self.tell(results)?;
                }
                Request::Differentiate(x) => {
                    sensitivities.clear();
                    problem.sensitivities(x, &mut sensitivities);
                    self.tell_sensitivities(&sensitivities)?;
                }
            }
            if let Some(reason) = stop.check(&self.progress(), started) {
                break reason;
            }
        };
        let best = self.best().ok_or(Error::Length { what: "or more points to evaluate", expected: 1, found: 0 })?;
        let Run { evaluations, gradient_evaluations, .. } = self.run;
        Ok(Outcome { best, evaluations, gradient_evaluations, stop_reason, agreement: self.agreement() })
    }

    /// How far the algorithm's independent starts agree so far, if it makes any.
    pub fn agreement(&self) -> Option<Agreement> {
        self.algorithm.agreement(&self.run.space, self.run.best.as_ref()?)
    }
}

impl<A> Optimizer<A> {
    /// The best point so far, once anything has been evaluated.
    pub fn best(&self) -> Option<Solution> {
        let space = &self.run.space;
        let best = self.run.best.as_ref()?;
        Some(Solution {
            x: decode(space, best.genes()),
            evaluation: best.evaluation().clone(),
            feasible: best.is_feasible(),
            max_violation: best.evaluation().max_violation(space),
            found_at: self.run.found_at,
        })
    }

    /// Where the run stands.
    #[inline]
    pub fn progress(&self) -> Progress {
        let Run { evaluations, gradient_evaluations, budget, found_at, .. } = self.run;
        let best_objective = self.run.improvements.last().map(|last| last.objective);
        Progress { evaluations, gradient_evaluations, budget, best_objective, found_at }
    }

    /// Every improvement of the best feasible point, in order.
    pub fn improvements(&self) -> &[Improvement] {
        &self.run.improvements
    }

    /// The problem's shape.
    pub fn space(&self) -> &Space {
        &self.run.space
    }

    /// The algorithm, in its present state.
    pub fn algorithm(&self) -> &A {
        &self.algorithm
    }

    /// What [`take_over`](Self::take_over) needs of this run.
    pub fn handover(&self) -> Handover {
        let Run { evaluations, gradient_evaluations, found_at, .. } = self.run;
        Handover {
            evaluations,
            gradient_evaluations,
            best: self.run.best.as_ref().map(|best| decode(&self.run.space, best.genes())).unwrap_or_default(),
            found_at,
            improvements: self.run.improvements.iter().map(|step| (step.evaluations, step.objective)).collect(),
            finished: if let Turn::Finished(reason) = self.turn { Some(reason) } else { None },
        }
    }
}

pub(super) fn decode(space: &Space, genes: &[f64]) -> Vec<f64> {
    space.variables().iter().zip(genes).map(|(variable, &gene)| variable.decode(gene)).collect()
}
