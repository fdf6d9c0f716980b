//! The settings of a study.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::error::Error;
use crate::manifest::{FORMAT, Manifest, VERSION};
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
    /// Its name, which its folder remembers.
    pub name: String,
    /// The problems, each with its protocol.
    pub tasks: Vec<Task>,
    /// The solvers.
    pub solvers: Vec<Solver>,
    /// The base seed.
    pub seed: u64,
    /// Whether a run ends as soon as it reaches its task's target.
    pub stop_at_target: bool,
    /// The number of threads; 0 means one for each processor.
    pub threads: usize,
    /// The only part of the runs to do. [`Merge`](crate::Merge) joins the parts.
    pub shard: Option<Shard>,
    /// Names the code that makes the results. By default it is a hash of the running program.
    pub build: Option<String>,
    /// Once this is set, the runs under way are given up. Those that have finished are kept.
    pub interrupt: Arc<AtomicBool>,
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

    /// The whole study as its folder describes it, whichever shard this is.
    pub(crate) fn manifest(&self) -> Result<Manifest, Error> {
        let build = match &self.build {
            Some(build) => build.clone(),
            None => this_build()?,
        };
        let mut planned = Vec::new();
        for task in &self.tasks {
            for solver in &self.solvers {
                planned.push((task.entry.name.clone(), solver.entry.name.clone(), task.runs));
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
        Error::Invalid(format!("the running program cannot be read ({error}), so the study needs a `build`"))
    })?;
    Ok(format!("{:016x}", xxhash_rust::xxh3::xxh3_64(&bytes)))
}
