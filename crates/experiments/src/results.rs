use std::collections::HashSet;
use std::path::Path;

use crate::manifest::{Manifest, ProblemEntry};
use crate::store::{manifest_file, run_log};
use crate::{Error, Run, Summary, record};

/// The stored runs of a study, by problem, solver and number.
#[derive(Clone, Debug)]
pub struct Results {
    pub(crate) manifest: Manifest,
    runs: Vec<Run>,
}

impl Results {
    /// Reads a study's folder, whichever build or release wrote it.
    ///
    /// # Errors
    /// If the folder holds no study.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let manifest = manifest_file::read(folder)?
            .ok_or_else(|| Error::Foreign { folder: folder.into(), cause: "holds no study".into() })?;
        Ok(Self::new(manifest, run_log::read(folder)?))
    }

    pub(crate) fn new(manifest: Manifest, mut runs: Vec<Run>) -> Self {
        let mut results = Self { manifest, runs: Vec::new() };
        runs.sort_by_cached_key(|run| (results.position(&run.problem, &run.solver), run.run));
        runs.dedup_by(|a, b| a.key() == b.key());
        results.runs = runs;
        results
    }

    fn position(&self, problem: &str, solver: &str) -> (Option<usize>, Option<usize>) {
        (self.problems().position(|name| name == problem), self.solvers().position(|name| name == solver))
    }

    /// The study's name.
    pub fn name(&self) -> &str {
        &self.manifest.name
    }

    /// Its base seed.
    pub fn seed(&self) -> u64 {
        self.manifest.seed
    }

    /// The problems' names.
    pub fn problems(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.manifest.problems.iter().map(|problem| problem.name.as_str())
    }

    /// The solvers' names.
    pub fn solvers(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.manifest.solvers.iter().map(|solver| solver.name.as_str())
    }

    /// Every run.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// The runs of one solver on one problem.
    pub fn runs_of(&self, problem: &str, solver: &str) -> &[Run] {
        let wanted = self.position(problem, solver);
        let start = self.runs.partition_point(|run| self.position(&run.problem, &run.solver) < wanted);
        let count = self.runs[start..].iter().take_while(|run| run.problem == problem && run.solver == solver).count();
        &self.runs[start..start + count]
    }

    /// The planned runs that are not stored, as `problem/solver/run`.
    pub fn missing(&self) -> Vec<String> {
        let stored: HashSet<_> = self.runs.iter().map(Run::key).collect();
        self.manifest.keys().filter(|key| !stored.contains(key)).map(record::label).collect()
    }

    /// The same results for only the problems and solvers that `keep` accepts.
    #[must_use]
    pub fn filtered(&self, keep: impl Fn(&str, &str) -> bool) -> Self {
        let mut manifest = self.manifest.clone();
        manifest.planned.retain(|(problem, solver, _)| keep(problem, solver));
        manifest.problems.retain(|problem| manifest.planned.iter().any(|cell| cell.0 == problem.name));
        manifest.solvers.retain(|solver| manifest.planned.iter().any(|cell| cell.1 == solver.name));
        Self { manifest, runs: self.runs.iter().filter(|run| keep(&run.problem, &run.solver)).cloned().collect() }
    }

    pub(crate) fn entry(&self, problem: &str) -> Option<&ProblemEntry> {
        self.manifest.problems.iter().find(|entry| entry.name == problem)
    }

    /// A problem's readings, and then its budget.
    pub fn budgets(&self, problem: &str) -> Vec<u64> {
        self.entry(problem)
            .into_iter()
            .flat_map(|entry| entry.readings.iter().copied().chain([entry.evaluations]))
            .collect()
    }

    /// The statistics of one solver on one problem, if it has any runs there.
    pub fn summary(&self, problem: &str, solver: &str) -> Option<Summary> {
        self.summary_at(problem, solver, u64::MAX)
    }

    /// The same for the runs as they stood after `evaluations`, which should be one of the task's readings.
    pub fn summary_at(&self, problem: &str, solver: &str, evaluations: u64) -> Option<Summary> {
        Summary::of(self.runs_of(problem, solver), evaluations)
    }

    /// The value from which errors are measured, and the size below which they count as none.
    pub(crate) fn baseline(&self, problem: &ProblemEntry) -> Option<(f64, f64)> {
        let found = || {
            self.solvers()
                .flat_map(|solver| self.runs_of(&problem.name, solver))
                .filter(|run| run.feasible)
                .filter_map(|run| run.objective)
                .reduce(f64::min)
        };
        let best = problem.best_known.or_else(found)?;
        let tolerance = problem.target.map(|target| target - best).filter(|&tolerance| tolerance > 0.0);
        Some((best, tolerance.unwrap_or(1e-4 * best.abs().max(1.0))))
    }
}
