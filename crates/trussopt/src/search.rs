//! Runs the solver in slices of time, between which the search can be saved.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use experiments::{BuiltIn, Recipe, figure};
use ga_core::{Improvement, Optimizer, Problem, Progress, Stop, StopReason};
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde::Serialize;
use signal_hook::consts::{SIGINT, SIGTERM};
use truss_sizing::{Format, Model};

use crate::Failure;
use crate::checkpoint::Checkpoint;
use crate::cli::Optimize;
use crate::output::tell;

const DEFAULT_BUDGET: u64 = 100_000;
const POPULATION: usize = 100;
/// How long a run goes before the next has its turn, and the least time between checkpoints.
const SLICE: Duration = Duration::from_secs(1);
/// How often progress is printed when it is not shown on a terminal.
const LINE_EVERY: Duration = Duration::from_secs(10);

/// The best of the runs.
#[derive(Default, Serialize)]
pub struct Found {
    pub solver: String,
    pub seed: u64,
    pub runs: usize,
    /// Of all runs together.
    pub evaluations: u64,
    pub stop_reason: String,
    #[serde(skip)]
    pub x: Vec<f64>,
    /// The best run's improvements, and its own evaluations.
    #[serde(skip)]
    pub history: (Vec<Improvement>, u64),
}

impl Found {
    pub fn interrupted(&self) -> bool {
        self.stop_reason == "interrupted"
    }
}

/// Set by the first Ctrl-C or SIGTERM.
pub fn interrupt_flag() -> Result<Arc<AtomicBool>, Failure> {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, flag.clone()).map_err(Failure::other)?;
    }
    Ok(flag)
}

pub struct Search<'a> {
    model: &'a Model,
    options: &'a Optimize,
    state: Checkpoint,
}

/// What the progress line shows.
struct Meter {
    evaluations: AtomicU64,
    lightest: Mutex<Option<f64>>,
    unit: String,
}

impl Meter {
    fn line(&self) -> String {
        let lightest = *self.lightest.lock().unwrap_or_else(PoisonError::into_inner);
        let best = lightest
            .map_or("nothing feasible yet".into(), |mass| format!("lightest so far {} {}", figure(mass, 6), self.unit));
        format!("{} evaluations, {best}", self.evaluations.load(Ordering::Relaxed))
    }

    fn note(&self, before: &Progress, now: &Progress) {
        self.evaluations.fetch_add(now.evaluations - before.evaluations, Ordering::Relaxed);
        let mut lightest = self.lightest.lock().unwrap_or_else(PoisonError::into_inner);
        *lightest = lightest.iter().copied().chain(now.best_objective).reduce(f64::min);
    }
}

impl<'a> Search<'a> {
    /// Resumes from the checkpoint if there is one. Settings not given are then taken from it.
    pub fn start(model: &'a Model, options: &'a Optimize) -> Result<Self, Failure> {
        let solver = options.solver.as_deref().map(str::to_lowercase);
        let recipe = Recipe::named(solver.as_deref().unwrap_or("memetic")).map_err(Failure::input)?;
        let hash = xxhash_rust::xxh3::xxh3_64(model.to_text(Format::Json)?.as_bytes());
        if let Some(path) = &options.checkpoint
            && let Some(state) = Checkpoint::read(path)?
        {
            let differences = [
                (state.model != hash).then(|| "another model".into()),
                solver.filter(|solver| *solver != state.solver).map(|_| format!("--solver {}", state.solver)),
                options.seed.filter(|&seed| seed != state.seed).map(|_| format!("--seed {}", state.seed)),
                options
                    .evaluations
                    .filter(|&budget| budget != state.evaluations)
                    .map(|_| format!("--evaluations {}", state.evaluations)),
                options
                    .runs
                    .filter(|&runs| usize::from(runs) != state.runs.len())
                    .map(|_| format!("--runs {}", state.runs.len())),
            ];
            if let Some(difference) = differences.into_iter().flatten().next() {
                return Err(Failure::Input(format!(
                    "{} is a checkpoint of a search with {difference}; repeat that search, or name another file",
                    path.display()
                )));
            }
            tell(format_args!("Resuming from {}", path.display()));
            return Ok(Self { model, options, state });
        }
        let (seed, evaluations, space) =
            (options.seed.unwrap_or(1), options.evaluations.unwrap_or(DEFAULT_BUDGET), model.problem()?.space());
        // With every size fixed there is nothing to search.
        let count = if space.variables().is_empty() { 0 } else { options.runs.unwrap_or(1) };
        let runs = (0..count).map(|run| {
            Optimizer::for_space(space.clone(), recipe.build(POPULATION), evaluations, seed.wrapping_add(run.into()))
        });
        let runs = runs.collect::<Result<_, _>>().map_err(Failure::input)?;
        Ok(Self {
            model,
            options,
            state: Checkpoint { model: hash, solver: solver.unwrap_or("memetic".into()), seed, evaluations, runs },
        })
    }

    pub fn run(mut self, interrupt: &AtomicBool) -> Result<Found, Failure> {
        let (started, model) = (Instant::now(), self.model);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.options.threads.map_or(0, usize::from))
            .build()
            .map_err(Failure::other)?;
        let spent = self.state.runs.iter().map(|run| run.progress().evaluations).sum();
        let meter =
            Meter { evaluations: AtomicU64::new(spent), lightest: Mutex::new(None), unit: model.units().mass.clone() };
        let spinner = ProgressBar::new_spinner();
        let halted = || {
            interrupt.load(Ordering::Relaxed) || self.options.time_limit.is_some_and(|limit| started.elapsed() >= limit)
        };
        let (mut reasons, mut next_line) = (vec![None; self.state.runs.len()], LINE_EVERY);
        loop {
            let open = self
                .state
                .runs
                .par_iter_mut()
                .zip(&mut reasons)
                .enumerate()
                .filter(|(_, (_, reason))| reason.is_none());
            pool.install(|| {
                open.try_for_each(|(index, (run, reason))| {
                    // The first run always evaluates something, so that there is a design to show.
                    if !halted() || (index == 0 && run.progress().evaluations == 0) {
                        *reason = slice(model, run, &meter, &spinner, &halted)?;
                    }
                    Ok::<_, Failure>(())
                })
            })?;
            if let Some(path) = &self.options.checkpoint {
                self.state.write(path)?;
            }
            if reasons.iter().all(Option::is_some) || halted() {
                break;
            }
            if !std::io::stderr().is_terminal() && started.elapsed() >= next_line {
                tell(meter.line());
                next_line = started.elapsed() + LINE_EVERY;
            }
        }
        spinner.finish_and_clear();
        let stop_reason = match reasons.iter().all(Option::is_some) {
            true if reasons.contains(&Some(StopReason::Budget)) => StopReason::Budget.to_string(),
            true => StopReason::Converged.to_string(),
            false if interrupt.load(Ordering::Relaxed) => "interrupted".into(),
            false => StopReason::Time.to_string(),
        };
        let Checkpoint { solver, seed, runs, .. } = self.state;
        let results = runs.iter().filter_map(|run| Some((run.best()?, run)));
        let best = results.min_by(|(a, _), (b, _)| {
            a.max_violation.total_cmp(&b.max_violation).then(a.evaluation.objective.total_cmp(&b.evaluation.objective))
        });
        let (x, history) = best
            .map(|(best, run)| (best.x, (run.improvements().to_vec(), run.progress().evaluations)))
            .unwrap_or_default();
        Ok(Found {
            solver,
            seed,
            runs: runs.len(),
            evaluations: meter.evaluations.into_inner(),
            stop_reason,
            x,
            history,
        })
    }
}

/// Advances one run for a while. Returns why it ended, if it has.
fn slice(
    model: &Model,
    run: &mut Optimizer<BuiltIn>,
    meter: &Meter,
    spinner: &ProgressBar,
    halted: &(dyn Fn() -> bool + Sync),
) -> Result<Option<StopReason>, Failure> {
    let (mut shown, mut shown_at) = (run.progress(), Instant::now());
    let stop = Stop::new().after(SLICE).when(|_| halted()).observe(|progress| {
        if shown_at.elapsed() >= SLICE / 10 {
            meter.note(&shown, progress);
            spinner.set_message(meter.line());
            (shown, shown_at) = (*progress, Instant::now());
        }
    });
    let outcome = run.run_until(&mut model.problem()?, stop).map_err(Failure::input)?;
    meter.note(&shown, &run.progress());
    Ok(Some(outcome.stop_reason).filter(|reason| matches!(reason, StopReason::Budget | StopReason::Converged)))
}
