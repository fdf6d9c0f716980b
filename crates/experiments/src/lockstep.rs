//! Advances several runs on one problem together, so that their few points fill one batched evaluation.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use ga_core::{Algorithm, Evaluation, Optimizer, Request, Sensitivities, StopReason};

use crate::{Run, Solver, Task};

pub(crate) struct Group<'a> {
    pub task: &'a Task,
    pub runs: Vec<(&'a Solver, Run)>,
    pub stop_at_target: bool,
}

struct Runner {
    /// Its place in the group.
    index: usize,
    optimizer: Optimizer<Box<dyn Algorithm>>,
    /// Its points in the batch under way.
    asked: usize,
}

impl Group<'_> {
    /// Gives `finished` each run as it ends, unless `halt` is set first.
    pub fn execute(&self, halt: &[&AtomicBool], finished: &mut dyn FnMut(Run)) {
        let mut open: Vec<usize> = (0..self.runs.len()).collect();
        let attempt = catch_unwind(AssertUnwindSafe(|| {
            self.advance(halt, &mut |index, run| {
                open.retain(|&other| other != index);
                finished(run);
            })
        }));
        let cause = match attempt {
            Ok(Ok(())) => return,
            Ok(Err(cause)) => cause,
            Err(panic) => panic
                .downcast_ref::<String>()
                .cloned()
                .or(panic.downcast_ref::<&str>().map(|text| (*text).into()))
                .unwrap_or("a panic".into()),
        };
        if let [(_, run)] = &self.runs[..] {
            return finished(Run { stop_reason: format!("failed: {cause}"), ..run.clone() });
        }
        // Only running each alone shows which is to blame.
        for index in open {
            Group { runs: vec![self.runs[index].clone()], ..*self }.execute(halt, finished);
        }
    }

    fn advance(&self, halt: &[&AtomicBool], finished: &mut dyn FnMut(usize, Run)) -> Result<(), String> {
        let (entry, mut problem, started) = (&self.task.entry, (self.task.make)()?, Instant::now());
        let (space, target) = (problem.space(), entry.target.filter(|_| self.stop_at_target));
        let text = |error: ga_core::Error| error.to_string();
        let runners = self.runs.iter().enumerate().map(|(index, (solver, run))| {
            let optimizer =
                Optimizer::for_space(space.clone(), (solver.make)(entry.population), entry.evaluations, run.seed)?;
            Ok(Runner { index, optimizer, asked: 0 })
        });
        let mut runners: Vec<Runner> = runners.collect::<Result<_, _>>().map_err(text)?;
        let (mut points, mut results): (Vec<Vec<f64>>, Vec<Evaluation>) = Default::default();
        let (mut sensitivities, mut charged) = (Sensitivities::default(), 0_u64);
        while !runners.is_empty() && !halt.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            let (mut count, mut next) = (0, 0);
            while let Some(runner) = runners.get_mut(next) {
                let reached = target.is_some_and(|target| {
                    runner.optimizer.progress().best_objective.is_some_and(|best| best <= target)
                });
                match if reached { Request::Finished(StopReason::Target) } else { runner.optimizer.ask() } {
                    Request::Evaluate(asked) => {
                        if points.len() < count + asked.len() {
                            points.resize_with(count + asked.len(), Vec::new);
                            results.resize_with(count + asked.len(), Evaluation::default);
                        }
                        points[count..].iter_mut().zip(asked).for_each(|(point, x)| point.clone_from(x));
                        (runner.asked, count, next) = (asked.len(), count + asked.len(), next + 1);
                    }
                    Request::Differentiate(x) => {
                        sensitivities.clear();
                        problem.sensitivities(x, &mut sensitivities);
                        runner.optimizer.tell_sensitivities(&sensitivities).map_err(text)?;
                        charged += 1;
                    }
                    Request::Finished(reason) => {
                        let mut run = Run { stop_reason: reason.to_string(), ..self.runs[runner.index].1.clone() };
                        run.record_result(&runner.optimizer, entry);
                        run.seconds = started.elapsed().as_secs_f64() * run.evaluations as f64 / charged.max(1) as f64;
                        finished(runners.remove(next).index, run);
                    }
                    _ => return Err("the optimiser made an unknown request".into()),
                }
            }
            results[..count].iter_mut().for_each(|result| result.reset(&space));
            problem.evaluate_batch(&points[..count], &mut results[..count]);
            charged += count as u64;
            let mut first = 0;
            for runner in &mut runners {
                runner.optimizer.tell(&results[first..first + runner.asked]).map_err(text)?;
                first += runner.asked;
            }
        }
        Ok(())
    }
}
