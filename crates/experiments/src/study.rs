//! The settings of a study.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::error::Error;
use crate::manifest::{FORMAT, Manifest, PlannedRuns, VERSION};
use crate::shard::Shard;
use crate::solver::Solver;
use crate::task::Task;

/// Seeded runs of every solver on every task.
///
/// A run's seed depends only on the base seed, the two names and the run's number, so no result depends on the
/// threads, the shards or what else is in the study.
#[derive(Clone, Debug)]
#[must_use]
pub struct Study {
    pub(crate) name: String,
    pub(crate) tasks: Vec<Task>,
    pub(crate) solvers: Vec<Solver>,
    pub(crate) seed: u64,
    pub(crate) stop_at_target: bool,
    pub(crate) threads: usize,
    pub(crate) shard: Option<Shard>,
    pub(crate) build: Option<String>,
    pub(crate) interrupt: Arc<AtomicBool>,
}

impl Study {
    /// A study with base seed 1, on all processors.
    pub fn new(
        name: impl Into<String>,
        tasks: impl IntoIterator<Item = Task>,
        solvers: impl IntoIterator<Item = Solver>,
    ) -> Self {
        Self {
            name: name.into(),
            tasks: tasks.into_iter().collect(),
            solvers: solvers.into_iter().collect(),
            seed: 1,
            stop_at_target: false,
            threads: 0,
            shard: None,
            build: None,
            interrupt: Arc::default(),
        }
    }

    /// Sets the base seed.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets whether a run ends as soon as it reaches its task's target.
    pub fn with_stop_at_target(mut self, stop: bool) -> Self {
        self.stop_at_target = stop;
        self
    }

    /// Sets the number of threads; 0 means one for each processor.
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Does only one part of the runs. [`Merge`](crate::Merge) joins the parts.
    pub fn with_shard(mut self, shard: Shard) -> Self {
        self.shard = Some(shard);
        self
    }

    /// Names the code that makes the results. By default it is a hash of the running program.
    pub fn with_build(mut self, build: impl Into<String>) -> Self {
        self.build = Some(build.into());
        self
    }

    /// Gives up the runs under way once `flag` is set. Those that have finished are kept.
    pub fn with_interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt = flag;
        self
    }

    /// The whole study as its folder describes it, whichever shard this is.
    pub(crate) fn manifest(&self) -> Result<Manifest, Error> {
        let build = match &self.build {
            Some(build) => build.clone(),
            None => this_build()?,
        };
        let mut planned = Vec::new();
        for task in &self.tasks {
            for solver in &self.solvers {
                planned.push(PlannedRuns {
                    problem: task.entry.name.clone(),
                    solver: solver.entry.name.clone(),
                    runs: task.runs,
                });
            }
        }
        Ok(Manifest {
            format: FORMAT.into(),
            version: VERSION,
            name: self.name.clone(),
            release: env!("CARGO_PKG_VERSION").into(),
            build,
            seed: self.seed,
            stop_at_target: self.stop_at_target,
            problems: self.tasks.iter().map(|task| task.entry.clone()).collect(),
            solvers: self.solvers.iter().map(|solver| solver.entry.clone()).collect(),
            planned,
        })
    }
}

/// A hash of the running program, which changes with any edit to a solver or a problem.
fn this_build() -> Result<String, Error> {
    // On Linux this still opens the running program after a new build has replaced its file.
    let bytes = std::fs::read("/proc/self/exe").or_else(|_| std::fs::read(std::env::current_exe()?));
    let bytes = bytes.map_err(|error| {
        Error::Invalid(format!("the running program cannot be read ({error}), so the study needs `with_build`"))
    })?;
    Ok(format!("{:016x}", xxhash_rust::xxh3::xxh3_64(&bytes)))
}
