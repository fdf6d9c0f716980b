//! The search under `trussopt.minimize` and `trussopt.Optimizer`. Python calls the functions, and this reads them.

mod outputs;
mod reading;
mod run;
mod setup;
mod stored;

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::error::bad_input;
use outputs::{Limits, OutputReader};
use run::{Need, Run};
use setup::Setup;

type Vector<'py> = Bound<'py, PyArray1<f64>>;
type Values = (f64, Vec<f64>, Vec<f64>);
/// The point, its objective, its inequalities, its equalities and its largest violation.
type BestPoint<'py> = (Vector<'py>, f64, Vector<'py>, Vector<'py>, f64);

#[pyclass(module = "trussopt._native")]
pub struct Search {
    run: Run,
    reader: OutputReader,
}

impl Search {
    fn of(run: Run, limits: Vec<Limits>) -> Self {
        Self { reader: OutputReader::new(limits, run.setup.failure()), run }
    }
}

#[pymethods]
impl Search {
    #[new]
    fn new(setup: Setup, limits: Vec<Limits>) -> PyResult<Self> {
        Ok(Self::of(Run::new(setup)?, limits))
    }

    #[staticmethod]
    fn from_bytes(bytes: &[u8]) -> PyResult<Self> {
        Ok(Self::of(stored::decode(bytes)?, Vec::new()))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &stored::encode(&self.run)?))
    }

    /// The objective, the inequalities and the equalities in each of the outputs of earlier evaluations.
    #[staticmethod]
    fn read_values(outputs: Vec<Bound<'_, PyAny>>, setup: Setup) -> PyResult<Vec<Values>> {
        let evaluations = OutputReader::new(Vec::new(), setup.failure()).evaluations(&outputs, "evaluated")?;
        Ok(evaluations.into_iter().map(|own| (own.objective, own.inequalities, own.equalities)).collect())
    }

    /// The next points, of which there are none at the end, and whether it is their gradients that are wanted.
    fn ask<'py>(&mut self, py: Python<'py>) -> (Vec<Vector<'py>>, bool) {
        match self.run.need() {
            Need::Values(points) => (points.iter().map(|x| PyArray1::from_slice(py, x)).collect(), false),
            Need::Gradients(x) => (vec![PyArray1::from_vec(py, x)], true),
            Need::Nothing => (Vec::new(), false),
        }
    }

    fn record(&mut self, index: usize, outputs: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        self.run.record(index, self.reader.evaluation(&outputs)?)
    }

    fn end_batch(&mut self) -> PyResult<()> {
        self.run.end_batch()
    }

    /// Takes the whole batch of a problem that is one function, or none of it.
    fn tell(&mut self, outputs: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        if !self.run.is_waiting {
            return Err(bad_input(ga_core::Error::OutOfTurn));
        }
        if outputs.len() != self.run.asked.len() {
            let (asked, given) = (self.run.asked.len(), outputs.len());
            return Err(bad_input(format!("{asked} points were asked for, but {given} values were given")));
        }
        let evaluations = self.reader.evaluations(&outputs, "values")?;
        for (index, evaluation) in evaluations.into_iter().enumerate() {
            self.run.record(index, evaluation)?;
        }
        self.run.end_batch()
    }

    fn tell_gradients(&mut self, gradients: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        let variables = self.run.optimizer.space().variables().len();
        self.run.tell_gradients(|values| self.reader.sensitivities(&gradients, values, variables))
    }

    fn best<'py>(&self, py: Python<'py>) -> Option<BestPoint<'py>> {
        let (x, evaluation) = self.run.best()?;
        let max_violation = evaluation.max_violation(self.run.optimizer.space());
        let [x, inequalities, equalities] =
            [x, evaluation.inequalities, evaluation.equalities].map(|values| PyArray1::from_vec(py, values));
        Some((x, evaluation.objective, inequalities, equalities, max_violation))
    }

    /// The evaluations of the functions, and those of their gradients.
    fn evaluations(&self) -> (u64, u64) {
        (self.run.evaluations(), self.run.optimizer.progress().gradient_evaluations)
    }

    fn stop_reason(&mut self) -> Option<String> {
        self.run.stop_reason().map(|reason| reason.to_string())
    }

    fn variables(&self) -> usize {
        self.run.optimizer.space().variables().len()
    }
}
