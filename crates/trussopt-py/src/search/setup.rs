//! What a search is asked to do. A pickle stores these types, so a new field needs a default.

use ga_core::{Evaluation, Optimizer, Space, Subject, Variable};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};
use trussopt_solvers::{BuiltIn, SearchRecipe};

use crate::error::bad_input;

const GENETIC_POPULATION: usize = 100;

#[derive(Clone, Serialize, Deserialize, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Setup {
    variables: Vec<Domain>,
    pub starts: Vec<Vec<f64>>,
    pub evaluated: Vec<Evaluated>,
    solver: String,
    population: Option<usize>,
    pub seed: u64,
    pub budget: u64,
    inequality_tolerance: Tolerance,
    equality_tolerance: Tolerance,
    has_gradients: bool,
}

/// Python gives each as a dictionary, which its keys tell from the others.
#[derive(Clone, Serialize, Deserialize, FromPyObject)]
enum Domain {
    #[pyo3(from_item_all)]
    Real { lower: f64, upper: f64 },
    #[pyo3(from_item_all)]
    Integer { least: i64, greatest: i64 },
    #[pyo3(from_item_all)]
    Catalog { values: Vec<f64> },
    #[pyo3(from_item_all)]
    Categories { count: u64 },
}

#[derive(Clone, Serialize, Deserialize, FromPyObject)]
enum Tolerance {
    Each(Vec<f64>),
    All(f64),
}

/// A point and its values.
#[derive(Clone, Serialize, Deserialize, FromPyObject)]
#[pyo3(from_item_all)]
pub struct Evaluated {
    pub x: Vec<f64>,
    objective: f64,
    inequalities: Vec<f64>,
    equalities: Vec<f64>,
}

/// How many constraints a problem has.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    pub inequalities: usize,
    pub equalities: usize,
}

impl Evaluated {
    pub fn new(x: Vec<f64>, evaluation: Evaluation) -> Self {
        let Evaluation { objective, inequalities, equalities, .. } = evaluation;
        Self { x, objective, inequalities, equalities }
    }

    pub fn evaluation(&self) -> Evaluation {
        Evaluation::new(self.objective, self.inequalities.clone(), self.equalities.clone())
    }
}

impl Counts {
    pub fn of(evaluation: &Evaluation) -> Self {
        Self { inequalities: evaluation.inequalities.len(), equalities: evaluation.equalities.len() }
    }

    pub fn total(self) -> usize {
        self.inequalities + self.equalities
    }

    /// A function that fails may give NaN alone, without its constraints.
    pub fn fill_if_failed(self, mut evaluation: Evaluation) -> Evaluation {
        if has_failed(&evaluation) {
            evaluation.inequalities.resize(self.inequalities, f64::NAN);
            evaluation.equalities.resize(self.equalities, f64::NAN);
        }
        evaluation
    }
}

pub fn has_failed(evaluation: &Evaluation) -> bool {
    !evaluation.objective.is_finite()
}

impl std::fmt::Display for Counts {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} inequalities and {} equalities", self.inequalities, self.equalities)
    }
}

impl Tolerance {
    fn listed(&self) -> usize {
        match self {
            Self::Each(values) => values.len(),
            Self::All(_) => 0,
        }
    }

    fn for_each_of(&self, count: usize, keyword: &str) -> PyResult<Vec<f64>> {
        match self {
            Self::All(value) => Ok(vec![*value; count]),
            Self::Each(values) if values.len() == count => Ok(values.clone()),
            Self::Each(values) => {
                Err(bad_input(format!("{keyword} has {} values, but there are {count} such constraints", values.len())))
            }
        }
    }

    fn largest(&self) -> f64 {
        match self {
            Self::Each(values) => values.iter().copied().fold(0.0, f64::max),
            Self::All(value) => *value,
        }
    }
}

impl Setup {
    /// The best guess until a point has been evaluated.
    pub fn likely_counts(&self) -> Counts {
        match self.evaluated.iter().max_by_key(|earlier| earlier.inequalities.len() + earlier.equalities.len()) {
            Some(earlier) => Counts::of(&earlier.evaluation()),
            None => Counts {
                inequalities: self.inequality_tolerance.listed(),
                equalities: self.equality_tolerance.listed(),
            },
        }
    }

    /// The value of a pass-or-fail constraint that fails, which no tolerance may excuse.
    pub fn failure(&self) -> f64 {
        1.0 + self.inequality_tolerance.largest().max(self.equality_tolerance.largest()).floor()
    }

    pub fn space(&self, counts: Counts) -> PyResult<Space> {
        let variables = self.variables.iter().map(|domain| match domain {
            Domain::Real { lower, upper } => Variable::real(*lower, *upper),
            Domain::Integer { least, greatest } => Variable::integer(*least, *greatest),
            Domain::Catalog { values } => Variable::catalog(values.iter().copied()),
            Domain::Categories { count } => Variable::categories(*count),
        });
        let mut space = Space::new(variables).with_inequalities(counts.inequalities).with_equalities(counts.equalities);
        let tolerances = self.inequality_tolerance.for_each_of(counts.inequalities, "inequality_tolerance")?;
        for (index, tolerance) in tolerances.into_iter().enumerate().filter(|&(_, tolerance)| tolerance != 0.0) {
            space = space.with_tolerance(Subject::Inequality(index), tolerance);
        }
        if let Tolerance::All(tolerance) = self.equality_tolerance {
            space = space.with_equality_tolerance(tolerance);
        } else {
            let tolerances = self.equality_tolerance.for_each_of(counts.equalities, "equality_tolerance")?;
            for (index, tolerance) in tolerances.into_iter().enumerate() {
                space = space.with_tolerance(Subject::Equality(index), tolerance);
            }
        }
        Ok(if self.has_gradients { space.with_sensitivities() } else { space })
    }

    pub fn fresh_solver(&self) -> PyResult<BuiltIn> {
        if let Some(mut search) = SearchRecipe::named(&self.solver) {
            search.population = self.population;
            return Ok(search.build(GENETIC_POPULATION));
        }
        BuiltIn::named(&self.solver, self.population.unwrap_or(GENETIC_POPULATION)).map_err(bad_input)
    }

    /// A run from the beginning, which evaluates `starts` first.
    pub fn optimizer(&self, counts: Counts, starts: &[Vec<f64>]) -> PyResult<Optimizer<BuiltIn>> {
        let mut optimizer = Optimizer::for_space(self.space(counts)?, self.fresh_solver()?, self.budget, self.seed)
            .map_err(bad_input)?;
        if !self.evaluated.is_empty() {
            let pair = |point: &Evaluated| (point.x.clone(), counts.fill_if_failed(point.evaluation()));
            let earlier: Vec<_> = self.evaluated.iter().map(pair).collect();
            optimizer = optimizer.with_evaluated(&earlier).map_err(|error| bad_input(format!("evaluated: {error}")))?;
        }
        if !starts.is_empty() {
            optimizer = optimizer.with_starts(starts).map_err(|error| bad_input(format!("x0: {error}")))?;
        }
        Ok(optimizer)
    }
}
