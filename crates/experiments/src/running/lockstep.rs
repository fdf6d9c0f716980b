//! Advances several runs on one problem together, so that their few points fill one batched evaluation.

use std::any::Any;
use std::error::Error;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use ga_core::{Algorithm, Evaluation, Optimizer, Problem, Request, Sensitivities, Space, StopReason};

use crate::record::Run;
use crate::solver::Solver;
use crate::task::Task;

/// A run that is still to do.
#[derive(Clone)]
pub(crate) struct PendingRun<'a> {
    pub solver: &'a Solver,
    /// Its record, with only the names, the number and the seed filled in.
    pub blank: Run,
}

/// Runs that share their batches.
pub(crate) struct Group<'a> {
    pub task: &'a Task,
    pub runs: Vec<PendingRun<'a>>,
    pub stop_at_target: bool,
}

/// A run under way.
struct ActiveRun {
    /// Its place in the group.
    index: usize,
    optimizer: Optimizer<Box<dyn Algorithm>>,
    /// Where its points are in the batch under way.
    slots: Range<usize>,
}

impl Group<'_> {
    /// Gives `finished` each run as it ends, until `halted` says to give up.
    pub fn execute(&self, halted: &impl Fn() -> bool, finished: &impl Fn(Run)) {
        let mut unfinished: Vec<usize> = (0..self.runs.len()).collect();
        let attempt = catch_unwind(AssertUnwindSafe(|| {
            self.advance(halted, |index, run| {
                unfinished.retain(|&other| other != index);
                finished(run);
            })
        }));
        let cause = match attempt {
            Ok(Ok(())) => return,
            Ok(Err(error)) => error.to_string(),
            Err(panic) => panic_message(&*panic),
        };
        if let [only] = &self.runs[..] {
            finished(Run { stop_reason: format!("failed: {cause}"), ..only.blank.clone() });
            return;
        }
        // Only running each alone shows which is to blame.
        for index in unfinished {
            Group { runs: vec![self.runs[index].clone()], ..*self }.execute(halted, finished);
        }
    }

    fn advance(&self, halted: &impl Fn() -> bool, mut finished: impl FnMut(usize, Run)) -> Result<(), Box<dyn Error>> {
        let entry = &self.task.entry;
        let target = if self.stop_at_target { entry.target } else { None };
        let mut evaluator = Evaluator::new((self.task.make)()?);
        let mut active = self.start(&evaluator.space)?;
        while !active.is_empty() && !halted() {
            let mut next = 0;
            while let Some(run) = active.get_mut(next) {
                match run.ask(target) {
                    Request::Evaluate(points) => {
                        run.slots = evaluator.add(points);
                        next += 1;
                    }
                    Request::Differentiate(x) => {
                        let sensitivities = evaluator.differentiate(x);
                        run.optimizer.tell_sensitivities(sensitivities)?;
                    }
                    Request::Finished(reason) => {
                        let run = active.remove(next);
                        let mut record = self.runs[run.index].blank.clone();
                        record.record_result(&run.optimizer, entry);
                        record.stop_reason = reason.to_string();
                        record.seconds = evaluator.seconds_for(record.evaluations);
                        finished(run.index, record);
                    }
                }
            }
            let results = evaluator.evaluate_batch();
            for run in &mut active {
                run.optimizer.tell(&results[run.slots.clone()])?;
            }
        }
        Ok(())
    }

    fn start(&self, space: &Space) -> Result<Vec<ActiveRun>, ga_core::Error> {
        let entry = &self.task.entry;
        let mut active = Vec::new();
        for (index, run) in self.runs.iter().enumerate() {
            let algorithm = (run.solver.make)(entry.population);
            let optimizer = Optimizer::for_space(space.clone(), algorithm, entry.evaluations, run.blank.seed)?;
            active.push(ActiveRun { index, optimizer, slots: 0..0 });
        }
        Ok(active)
    }
}

impl ActiveRun {
    fn ask(&mut self, target: Option<f64>) -> Request<'_> {
        if let Some(target) = target
            && self.optimizer.progress().best_objective.is_some_and(|best| best <= target)
        {
            return Request::Finished(StopReason::Target);
        }
        self.optimizer.ask()
    }
}

/// A group's problem, with the batch that its runs fill and the time that they have taken.
struct Evaluator {
    started: Instant,
    space: Space,
    problem: Box<dyn Problem>,
    /// The points past `batch_size`, and their results, are kept only to reuse their memory.
    points: Vec<Vec<f64>>,
    results: Vec<Evaluation>,
    batch_size: usize,
    sensitivities: Sensitivities,
    /// The evaluations of all runs together, sensitivity analyses included.
    evaluations: u64,
}

impl Evaluator {
    fn new(problem: Box<dyn Problem>) -> Self {
        Self {
            started: Instant::now(),
            space: problem.space(),
            problem,
            points: Vec::new(),
            results: Vec::new(),
            batch_size: 0,
            sensitivities: Sensitivities::default(),
            evaluations: 0,
        }
    }

    /// Adds points to the batch, and returns where their results will be.
    fn add(&mut self, points: &[Vec<f64>]) -> Range<usize> {
        let slots = self.batch_size..self.batch_size + points.len();
        if self.points.len() < slots.end {
            self.points.resize_with(slots.end, Vec::new);
            self.results.resize_with(slots.end, Evaluation::default);
        }
        self.points[slots.clone()].clone_from_slice(points);
        self.batch_size = slots.end;
        slots
    }

    /// Evaluates the batch, and starts an empty one.
    fn evaluate_batch(&mut self) -> &[Evaluation] {
        let size = std::mem::take(&mut self.batch_size);
        let results = &mut self.results[..size];
        for result in results.iter_mut() {
            result.reset(&self.space);
        }
        self.problem.evaluate_batch(&self.points[..size], results);
        self.evaluations += size as u64;
        results
    }

    fn differentiate(&mut self, x: &[f64]) -> &Sensitivities {
        self.sensitivities.clear();
        self.problem.sensitivities(x, &mut self.sensitivities);
        self.evaluations += 1;
        &self.sensitivities
    }

    /// The share of the time so far that falls to this many evaluations.
    fn seconds_for(&self, evaluations: u64) -> f64 {
        self.started.elapsed().as_secs_f64() * evaluations as f64 / self.evaluations.max(1) as f64
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> String {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic").into()
}
