//! `study.json`: what a folder's runs were made with, and which runs are planned.

use std::fmt;

use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: &str = "trussopt study";
pub(crate) const VERSION: u32 = 1;

/// The genetic algorithm's own default.
const DEFAULT_POPULATION: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub format: String,
    pub version: u32,
    pub name: String,
    pub release: String,
    pub build: String,
    pub seed: u64,
    pub stop_at_target: bool,
    pub problems: Vec<ProblemEntry>,
    pub solvers: Vec<SolverEntry>,
    /// A problem, a solver and the number of its runs there.
    pub planned: Vec<(String, String, u32)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProblemEntry {
    pub name: String,
    pub evaluations: u64,
    pub population: usize,
    pub best_known: Option<f64>,
    pub target: Option<f64>,
    pub readings: Vec<u64>,
}

impl ProblemEntry {
    pub fn new(name: String, evaluations: u64) -> Self {
        Self { name, evaluations, population: DEFAULT_POPULATION, best_known: None, target: None, readings: Vec::new() }
    }

    /// The readings, and then the budget.
    pub fn budgets(&self) -> Vec<u64> {
        self.readings.iter().copied().chain([self.evaluations]).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SolverEntry {
    pub name: String,
    pub settings: String,
}

/// What tells a run from the others in its study. It is shown as `problem/solver/run`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RunKey<'a> {
    pub problem: &'a str,
    pub solver: &'a str,
    pub run: u32,
}

impl fmt::Display for RunKey<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}/{}", self.problem, self.solver, self.run)
    }
}

impl Manifest {
    pub fn problem(&self, name: &str) -> Option<&ProblemEntry> {
        self.problems.iter().find(|problem| problem.name == name)
    }

    fn solver(&self, name: &str) -> Option<&SolverEntry> {
        self.solvers.iter().find(|solver| solver.name == name)
    }

    /// The first thing that the user chose differently in `other`, in words that call this one "there".
    pub fn difference(&self, other: &Self) -> Option<String> {
        let in_problem = |there: &ProblemEntry| {
            let here = other.problem(&there.name)?;
            differs(&format!("the budget of {}", there.name), there.evaluations, here.evaluations)
                .or_else(|| differs(&format!("the population of {}", there.name), there.population, here.population))
        };
        differs("the study", &self.name, &other.name)
            .or_else(|| differs("the seed", self.seed, other.seed))
            .or_else(|| differs("stopping at the target", self.stop_at_target, other.stop_at_target))
            .or_else(|| self.problems.iter().find_map(in_problem))
    }

    /// The first difference in what a new build may also bring about.
    pub fn difference_in_detail(&self, other: &Self) -> Option<String> {
        for there in &self.solvers {
            if let Some(here) = other.solver(&there.name)
                && here.settings != there.settings
            {
                return Some(format!("solver {} is {} there and {} here", there.name, there.settings, here.settings));
            }
        }
        self.problems.iter().find_map(|there| differs("a problem", there, other.problem(&there.name)?))
    }

    /// Takes in the problems, solvers and runs that `other` adds.
    pub fn extend(&mut self, other: &Self) {
        for problem in &other.problems {
            if self.problem(&problem.name).is_none() {
                self.problems.push(problem.clone());
            }
        }
        for solver in &other.solvers {
            if self.solver(&solver.name).is_none() {
                self.solvers.push(solver.clone());
            }
        }
        for (problem, solver, runs) in &other.planned {
            match self.planned.iter_mut().find(|own| (&own.0, &own.1) == (problem, solver)) {
                Some((_, _, planned)) => *planned = *runs.max(planned),
                None => self.planned.push((problem.clone(), solver.clone(), *runs)),
            }
        }
    }

    /// Every planned run.
    pub fn keys(&self) -> impl Iterator<Item = RunKey<'_>> {
        self.planned
            .iter()
            .flat_map(|(problem, solver, runs)| (1..=*runs).map(move |run| RunKey { problem, solver, run }))
    }
}

fn differs<T: PartialEq + fmt::Debug>(what: &str, there: T, here: T) -> Option<String> {
    (there != here).then(|| format!("{what} is {there:?} there and {here:?} here"))
}
