//! `study.json`: what a folder's runs were made with, and which runs are planned.

use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: &str = "trussopt study";
pub(crate) const VERSION: u32 = 1;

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
    /// A problem, a solver and their number of runs.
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SolverEntry {
    pub name: String,
    pub settings: String,
}

fn differs<T: PartialEq + std::fmt::Debug>(what: &str, there: T, here: T) -> Option<String> {
    (there != here).then(|| format!("{what} is {there:?} there and {here:?} here"))
}

impl Manifest {
    /// The first thing that the user chose differently in `other`.
    pub fn difference(&self, other: &Self) -> Option<String> {
        let problems = || {
            self.problems.iter().find_map(|there| {
                let here = other.problems.iter().find(|here| here.name == there.name)?;
                differs(&format!("the budget of {}", there.name), there.evaluations, here.evaluations).or_else(|| {
                    differs(&format!("the population of {}", there.name), there.population, here.population)
                })
            })
        };
        differs("the study", &self.name, &other.name)
            .or_else(|| differs("the seed", self.seed, other.seed))
            .or_else(|| differs("stopping at the target", self.stop_at_target, other.stop_at_target))
            .or_else(problems)
    }

    /// The first difference in what a new build may also bring about.
    pub fn difference_in_detail(&self, other: &Self) -> Option<String> {
        let solvers = self.solvers.iter().find_map(|there| {
            let here = other.solvers.iter().find(|here| here.name == there.name && here.settings != there.settings)?;
            Some(format!("solver {} is {} there and {} here", there.name, there.settings, here.settings))
        });
        solvers.or_else(|| {
            self.problems.iter().find_map(|there| {
                differs("a problem", there, other.problems.iter().find(|here| here.name == there.name)?)
            })
        })
    }

    /// Takes in the problems, solvers and runs that `other` adds.
    pub fn extend(&mut self, other: &Self) {
        for problem in &other.problems {
            if self.problems.iter().all(|own| own.name != problem.name) {
                self.problems.push(problem.clone());
            }
        }
        for solver in &other.solvers {
            if self.solvers.iter().all(|own| own.name != solver.name) {
                self.solvers.push(solver.clone());
            }
        }
        for cell in &other.planned {
            match self.planned.iter_mut().find(|own| (&own.0, &own.1) == (&cell.0, &cell.1)) {
                Some(own) => own.2 = own.2.max(cell.2),
                None => self.planned.push(cell.clone()),
            }
        }
    }

    /// Every planned run, as its problem, solver and number.
    pub fn keys(&self) -> impl Iterator<Item = (&str, &str, u32)> {
        self.planned
            .iter()
            .flat_map(|(problem, solver, runs)| (1..=*runs).map(move |run| (problem.as_str(), solver.as_str(), run)))
    }
}
