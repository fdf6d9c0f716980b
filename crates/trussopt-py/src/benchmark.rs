//! A benchmark problem that Python can call.

use std::sync::{Mutex, PoisonError};

use ga_core::{Evaluation, Problem, Space, Variable};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::error::bad_input;
use crate::model::Model;

/// A variable's bounds, whether it is an integer, and its catalogue if it has one.
type Domain = ((f64, f64), bool, Option<Vec<f64>>);
/// Point after point: the objectives, the inequalities and the equalities.
type Values<'py> = [Bound<'py, PyArray1<f64>>; 3];

#[pyclass(module = "trussopt._native", frozen)]
pub struct Benchmark {
    benchmark: &'static benchmarks::Benchmark,
    space: Space,
    /// The values of each variable in ascending order, unless it is real.
    choices: Vec<Option<Vec<f64>>>,
    problem: Mutex<Box<dyn Problem + Send>>,
}

impl Benchmark {
    /// `values` holds one point after another.
    fn points(&self, values: &[f64]) -> PyResult<Vec<Vec<f64>>> {
        let variables = self.space.variables();
        let points: Vec<Vec<f64>> = values.chunks_exact(variables.len()).map(<[f64]>::to_vec).collect();
        for x in &points {
            if let Some(index) = (0..x.len()).find(|&index| !self.allows(index, x[index])) {
                let (name, value) = (self.benchmark.name(), x[index]);
                let cure = "`nearest` moves a point to the allowed values";
                return Err(bad_input(format!("x[{index}] of {name} cannot be {value}; {cure}")));
            }
        }
        Ok(points)
    }

    fn allows(&self, index: usize, value: f64) -> bool {
        match &self.choices[index] {
            Some(choices) => choices.get(choices.partition_point(|&choice| choice < value)) == Some(&value),
            None => self.space.variables()[index].decode(value) == value,
        }
    }
}

#[pymethods]
impl Benchmark {
    #[new]
    fn new(name: &str) -> PyResult<Self> {
        let benchmark = benchmarks::Benchmark::named(name).map_err(bad_input)?;
        let problem = benchmark.problem().map_err(bad_input)?;
        let space = problem.space();
        let choices = |own: &Variable| Some((0..own.choices()?).map(|choice| own.decode(choice as f64)).collect());
        let choices = space.variables().iter().map(choices).collect();
        Ok(Self { benchmark, space, choices, problem: Mutex::new(problem) })
    }

    #[staticmethod]
    fn names() -> Vec<&'static str> {
        benchmarks::Benchmark::all().iter().map(benchmarks::Benchmark::name).collect()
    }

    fn name(&self) -> &str {
        self.benchmark.name()
    }

    fn variables(&self) -> Vec<Domain> {
        let described = self.space.variables().iter().zip(&self.choices).map(|(variable, choices)| {
            let (lower, upper) = variable.bounds();
            let is_integer = *variable == Variable::integer(lower as i64, upper as i64);
            ((lower, upper), is_integer, choices.clone().filter(|_| !is_integer))
        });
        described.collect()
    }

    fn equality_tolerance(&self) -> f64 {
        self.space.equality_tolerance()
    }

    fn max_evaluations(&self) -> u64 {
        self.benchmark.protocol().evaluations
    }

    fn population(&self) -> usize {
        self.benchmark.protocol().population
    }

    fn best_known(&self) -> Option<f64> {
        self.benchmark.best_known()
    }

    fn best_known_point(&self) -> Option<Vec<f64>> {
        self.benchmark.best_known_point()
    }

    fn model(&self) -> PyResult<Option<Model>> {
        Ok(self.benchmark.model().map_err(bad_input)?.map(Model))
    }

    fn nearest<'py>(&self, values: PyReadonlyArray1<'py, f64>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let pairs = values.as_slice()?.iter().zip(self.space.variables().iter().cycle());
        Ok(PyArray1::from_iter(values.py(), pairs.map(|(&value, variable)| variable.decode(variable.encode(value)))))
    }

    fn evaluate<'py>(&self, values: PyReadonlyArray1<'py, f64>) -> PyResult<Values<'py>> {
        let points = self.points(values.as_slice()?)?;
        let mut blank = Evaluation::default();
        blank.reset(&self.space);
        let mut results = vec![blank; points.len()];
        values.py().detach(|| {
            self.problem.lock().unwrap_or_else(PoisonError::into_inner).evaluate_batch(&points, &mut results);
        });
        let gather = |part: fn(&Evaluation) -> &[f64]| results.iter().map(part).collect::<Vec<_>>().concat();
        let parts = [
            gather(|own| std::slice::from_ref(&own.objective)),
            gather(|own| &own.inequalities),
            gather(|own| &own.equalities),
        ];
        Ok(parts.map(|part| PyArray1::from_vec(values.py(), part)))
    }
}
