use std::collections::HashSet;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use ga_core::Optimizer;
use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::lockstep::Group;
use crate::manifest::{FORMAT, Manifest, RunKey, VERSION};
use crate::store::Store;
use crate::{Error, Results, Run, Study};

const MOST_RUNS: u64 = 5_000_000;

/// How far a call of [`Study::run_observed`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally<'a> {
    /// Runs that were already stored.
    pub reused: usize,
    /// Runs finished by this call.
    pub finished: usize,
    /// Runs that this call has to do in all.
    pub total: usize,
    /// Where the runs of a different build were moved, if the folder held any.
    pub superseded: Option<&'a Path>,
}

/// A hash of the running program, which changes with any edit to a solver or a problem.
fn this_build() -> Result<String, Error> {
    // On Linux this still opens the running program after a new build has replaced its file.
    let bytes = std::fs::read("/proc/self/exe").or_else(|_| std::fs::read(std::env::current_exe()?));
    let unknown = |error| {
        Error::Invalid(format!("the running program cannot be read ({error}), so the study needs `with_build`"))
    };
    Ok(format!("{:016x}", xxhash_rust::xxh3::xxh3_64(&bytes.map_err(unknown)?)))
}

impl Study {
    /// Does the runs that `folder` lacks, storing each as it ends, and returns all that it then holds.
    ///
    /// Runs stored by another build are moved to a subfolder and done again. A run that panics is stored as failed.
    ///
    /// # Errors
    /// If the study is malformed, or the folder is in use, is not a study's, has other settings or cannot be written.
    pub fn run(&self, folder: impl AsRef<Path>) -> Result<Results, Error> {
        self.run_observed(folder, |_| {})
    }

    /// Like [`run`](Self::run), and calls `observer` at the start and after each run.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_observed(
        &self,
        folder: impl AsRef<Path>,
        mut observer: impl FnMut(Tally<'_>) + Send,
    ) -> Result<Results, Error> {
        let widths = self.batch_widths()?;
        let store = Store::open(folder.as_ref(), &self.manifest()?)?;
        let (groups, reused) = self.groups(store.runs(), &widths);
        let (total, superseded) = (groups.iter().map(|group| group.runs.len()).sum(), store.superseded.clone());
        let tally = Tally { reused, finished: 0, total, superseded: superseded.as_deref() };
        tracing::info!("{}: {total} runs to do, {reused} already stored", self.name);
        observer(tally);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build()
            .map_err(|error| Error::Invalid(error.to_string()))?;
        let (shared, broken) = (Mutex::new((store, tally, observer, Ok(()))), AtomicBool::new(false));
        let keep = |run: Run| {
            tracing::debug!(
                "{}: {:?} after {} evaluations ({})",
                run.key(),
                run.objective,
                run.evaluations,
                run.stop_reason
            );
            let (store, tally, observer, outcome) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            if let Err(error) = store.add(run) {
                *outcome = Err(error);
                broken.store(true, Ordering::Relaxed);
            }
            tally.finished += 1;
            observer(*tally);
        };
        let halt = [&*self.interrupt, &broken];
        let unless_halted = groups.iter().take_while(|_| !halt.iter().any(|flag| flag.load(Ordering::Relaxed)));
        pool.install(|| unless_halted.par_bridge().for_each(|group| group.execute(&halt, &mut &keep)));
        let (store, _, _, outcome) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (manifest, runs) = outcome.and_then(|()| store.close())?;
        Ok(Results::new(manifest, runs))
    }

    /// Checks every solver's settings on every task, without running anything.
    ///
    /// # Errors
    /// [`Error::Invalid`], naming the first fault.
    pub fn validate(&self) -> Result<(), Error> {
        self.batch_widths().map(drop)
    }

    fn batch_widths(&self) -> Result<Vec<usize>, Error> {
        let runs =
            self.tasks.iter().map(|task| u64::from(task.runs)).sum::<u64>().saturating_mul(self.solvers.len() as u64);
        if !(1..=MOST_RUNS).contains(&runs) {
            return Err(Error::Invalid(format!("the study has {runs} runs, but needs from 1 to {MOST_RUNS}")));
        }
        let mut seen = HashSet::new();
        let mut names = self
            .tasks
            .iter()
            .map(|task| ("problem", &task.entry.name))
            .chain(self.solvers.iter().map(|solver| ("solver", &solver.entry.name)));
        if let Some((what, name)) = names.find(|&entry| !seen.insert(entry)) {
            return Err(Error::Invalid(format!("the {what} {name:?} is listed twice")));
        }
        let widths = self.tasks.iter().map(|task| {
            let entry = &task.entry;
            if entry
                .best_known
                .zip(entry.target)
                .is_some_and(|(best, target)| !(best.is_finite() && target.is_finite() && best <= target))
            {
                return Err(Error::Invalid(format!(
                    "{} needs a finite target, no lower than its best known value",
                    entry.name
                )));
            }
            let problem = (task.make)().map_err(|cause| Error::Invalid(format!("{}: {cause}", entry.name)))?;
            for solver in &self.solvers {
                let trial = Optimizer::new(&problem, (solver.make)(entry.population), entry.evaluations, 0);
                trial.map_err(|cause| Error::Invalid(format!("{} on {}: {cause}", solver.entry.name, entry.name)))?;
            }
            Ok(problem.preferred_batch().max(1))
        });
        widths.collect()
    }

    fn manifest(&self) -> Result<Manifest, Error> {
        let cells = self.tasks.iter().flat_map(|task| {
            self.solvers.iter().map(|solver| (task.entry.name.clone(), solver.entry.name.clone(), task.runs).into())
        });
        Ok(Manifest {
            format: FORMAT.into(),
            version: VERSION,
            name: self.name.clone(),
            release: env!("CARGO_PKG_VERSION").into(),
            build: self.build.clone().map_or_else(this_build, Ok)?,
            seed: self.seed,
            stop_at_target: self.stop_at_target,
            problems: self.tasks.iter().map(|task| task.entry.clone()).collect(),
            solvers: self.solvers.iter().map(|solver| solver.entry.clone()).collect(),
            planned: cells.collect(),
        })
    }

    /// The runs to do, in groups that advance together, and the number already stored.
    fn groups(&self, stored: &[Run], widths: &[usize]) -> (Vec<Group<'_>>, usize) {
        let stored: HashSet<_> = stored.iter().map(Run::key).collect();
        let (mut groups, mut reused, mut positions) = (Vec::new(), 0, 0..);
        for (task, &width) in self.tasks.iter().zip(widths) {
            let all = self.solvers.iter().flat_map(|solver| (1..=task.runs).map(move |run| (solver, run)));
            let own =
                all.zip(&mut positions).filter(|(_, position)| self.shard.is_none_or(|shard| shard.holds(*position)));
            let runs = own.map(|((solver, run), _)| {
                (solver, Run::new(self.seed, RunKey { problem: &task.entry.name, solver: &solver.entry.name, run }))
            });
            let (done, to_do): (Vec<_>, Vec<_>) = runs.partition(|(_, run)| stored.contains(&run.key()));
            let (together, alone): (Vec<_>, Vec<_>) = to_do.into_iter().partition(|(solver, _)| solver.shares_batches);
            let group = |runs: &[_]| Group { task, runs: runs.to_vec(), stop_at_target: self.stop_at_target };
            groups.extend(together.chunks(width).chain(alone.chunks(1)).map(group));
            reused += done.len();
        }
        // In random order, the time so far predicts the time left.
        groups.sort_by_key(|group| group.runs[0].1.seed);
        (groups, reused)
    }
}
