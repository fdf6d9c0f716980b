//! A study's runs, and the figures derived from them.

use std::collections::HashSet;
use std::path::Path;

use crate::error::Error;
use crate::manifest::{Manifest, ProblemEntry};
use crate::record::{AT_END, Run};
use crate::statistics::{Baseline, Comparison, Measure, Profile, Summary, compare_pairs, sorted_objectives};
use crate::store::{manifest_file, run_log};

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
        let manifest = manifest_file::read(folder)?.ok_or_else(|| Error::foreign(folder, "holds no study"))?;
        Ok(Self::new(manifest, run_log::read(folder)?))
    }

    pub(crate) fn new(manifest: Manifest, mut runs: Vec<Run>) -> Self {
        let mut results = Self { manifest, runs: Vec::new() };
        runs.sort_by_cached_key(|run| (results.position(&run.problem, &run.solver), run.run));
        runs.dedup_by(|a, b| a.key() == b.key());
        results.runs = runs;
        results
    }

    /// The places of a problem and a solver in the study's lists, by which the runs are sorted.
    fn position(&self, problem: &str, solver: &str) -> [Option<usize>; 2] {
        [self.problems().position(|name| name == problem), self.solvers().position(|name| name == solver)]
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
        self.manifest.keys().filter(|key| !stored.contains(key)).map(|key| key.to_string()).collect()
    }

    /// The same results for only the problems and solvers that `keep` accepts.
    #[must_use]
    pub fn filtered(&self, keep: impl Fn(&str, &str) -> bool) -> Self {
        let mut manifest = self.manifest.clone();
        manifest.planned.retain(|(problem, solver, _)| keep(problem, solver));
        manifest.problems.retain(|problem| manifest.planned.iter().any(|(name, ..)| *name == problem.name));
        manifest.solvers.retain(|solver| manifest.planned.iter().any(|(_, name, _)| *name == solver.name));
        Self { manifest, runs: self.runs.iter().filter(|run| keep(&run.problem, &run.solver)).cloned().collect() }
    }

    /// A problem's readings, and then its budget.
    pub fn budgets(&self, problem: &str) -> Vec<u64> {
        self.manifest.problem(problem).map(ProblemEntry::budgets).unwrap_or_default()
    }

    /// The statistics of one solver on one problem, if it has any runs there.
    pub fn summary(&self, problem: &str, solver: &str) -> Option<Summary> {
        self.summary_at(problem, solver, AT_END)
    }

    /// The same for the runs as they stood after `evaluations`, which should be one of the task's readings.
    pub fn summary_at(&self, problem: &str, solver: &str, evaluations: u64) -> Option<Summary> {
        Summary::of(self.runs_of(problem, solver), evaluations)
    }

    /// Every pair of solvers on `problem`, in the order of the solvers.
    pub fn comparisons(&self, problem: &str) -> Vec<Comparison> {
        let target = self.manifest.problem(problem).and_then(|entry| entry.target).unwrap_or(f64::NEG_INFINITY);
        let mut samples = Vec::new();
        for solver in self.solvers() {
            let objectives = sorted_objectives(self.runs_of(problem, solver), AT_END);
            if !objectives.is_empty() {
                // Raised to the target, the runs that reached it tie for first.
                samples.push((solver, objectives.into_iter().map(|objective| objective.max(target)).collect()));
            }
        }
        compare_pairs(&samples)
    }

    /// The [comparisons](Self::comparisons) on every problem.
    pub fn all_comparisons(&self) -> Vec<Comparison> {
        self.problems().flat_map(|problem| self.comparisons(problem)).collect()
    }

    /// The solvers, the best first, with their scores by the median, in which infeasible runs count against them.
    pub fn ranking(&self) -> Vec<(&str, f64)> {
        let mut ranking: Vec<_> = self.solvers().zip(self.profile(Measure::Median).scores()).collect();
        ranking.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        ranking
    }

    /// The profiles of the solvers, in their order, over all problems.
    pub fn profile(&self, measure: Measure) -> Profile {
        let mut costs = vec![Vec::new(); self.solvers().len()];
        for problem in &self.manifest.problems {
            let baseline = self.baseline(problem);
            for (solver, solver_costs) in self.solvers().zip(&mut costs) {
                solver_costs.push(measure.cost(self.runs_of(&problem.name, solver), baseline));
            }
        }
        Profile::new(&costs)
    }

    /// Errors are measured from the best known value or, without one, from the best that any run found.
    pub(crate) fn baseline(&self, problem: &ProblemEntry) -> Option<Baseline> {
        let runs = self.runs.iter().filter(|run| run.problem == problem.name && run.feasible);
        let best = problem.best_known.or_else(|| runs.filter_map(|run| run.objective).reduce(f64::min))?;
        Some(Baseline::new(best, problem.target))
    }
}
