//! Turns the outputs of a user's functions into the rows of an [`Evaluation`], and their gradients likewise.
//!
//! The outputs at a point are a list: that of the objective function, and then that of each constraint.

use ga_core::{Evaluation, Sensitivities, Subject};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyType};

use super::reading::{Reading, read};
use super::setup::{Counts, has_failed};
use crate::error::bad_input;

const PASS: f64 = -1.0;

/// `lower <= value <= upper` for each value of one constraint function. A single limit serves for all.
#[derive(FromPyObject)]
pub struct Limits(Vec<f64>, Vec<f64>);

/// What a value has to meet.
#[derive(Clone, Copy)]
enum Side {
    AtLeast(f64),
    AtMost(f64),
    Exactly(f64),
}

impl Limits {
    fn at(&self, index: usize) -> (f64, f64) {
        let limit = |limits: &[f64]| limits.get(index).or(limits.first()).copied().unwrap_or(f64::NAN);
        (limit(&self.0), limit(&self.1))
    }

    fn sides(&self, index: usize) -> impl Iterator<Item = Side> {
        let (lower, upper) = self.at(index);
        let sides = if lower == upper {
            [Some(Side::Exactly(lower)), None]
        } else {
            [lower.is_finite().then_some(Side::AtLeast(lower)), upper.is_finite().then_some(Side::AtMost(upper))]
        };
        sides.into_iter().flatten()
    }

    fn require_fit(&self, values: usize) -> Result<(), String> {
        match [&self.0, &self.1].iter().find(|limits| limits.len() != 1 && limits.len() != values) {
            Some(limits) => Err(format!("gave {values} values, but has {} limits", limits.len())),
            None => Ok(()),
        }
    }
}

/// The objective, the inequalities and the equalities of a `trussopt.Evaluation`, or a bare objective.
struct Parts<'py> {
    objective: Bound<'py, PyAny>,
    constraints: Option<[Bound<'py, PyAny>; 2]>,
}

impl<'py> Parts<'py> {
    fn of(output: &Bound<'py, PyAny>) -> PyResult<Self> {
        static EVALUATION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let py = output.py();
        if output.is_instance_of::<PyFloat>()
            || !output.is_instance(EVALUATION.import(py, "trussopt._evaluation", "Evaluation")?)?
        {
            return Ok(Self { objective: output.clone(), constraints: None });
        }
        let constraints = [output.getattr(intern!(py, "inequalities"))?, output.getattr(intern!(py, "equalities"))?];
        Ok(Self { objective: output.getattr(intern!(py, "objective"))?, constraints: Some(constraints) })
    }
}

pub struct OutputReader {
    limits: Vec<Limits>,
    /// The value of a pass-or-fail constraint that fails.
    failure: f64,
    /// How many values each constraint function gave at the first point.
    lengths: Vec<usize>,
    /// The constraints that come with the objective.
    own: Counts,
    /// A buffer, kept to reuse its memory.
    readings: Vec<Reading>,
}

impl OutputReader {
    pub fn new(limits: Vec<Limits>, failure: f64) -> Self {
        Self { limits, failure, lengths: Vec::new(), own: Counts::default(), readings: Vec::new() }
    }

    pub fn evaluation(&mut self, outputs: &[Bound<'_, PyAny>]) -> PyResult<Evaluation> {
        let (first, others) = self.split(outputs)?;
        let mut evaluation = Evaluation::default();
        self.read_objective(&Parts::of(first)?, &mut evaluation).map_err(|fault| bad_input(format!("fun {fault}")))?;
        if !has_failed(&evaluation) {
            self.own = Counts::of(&evaluation);
        }
        for (index, output) in others.iter().enumerate() {
            self.read_constraint(index, output, &mut evaluation)
                .map_err(|fault| bad_input(format!("constraints[{index}] {fault}")))?;
        }
        Ok(evaluation)
    }

    /// The evaluations of a problem that is one function, from its output at each point. `name` is that of the list.
    pub fn evaluations(&mut self, outputs: &[Bound<'_, PyAny>], name: &str) -> PyResult<Vec<Evaluation>> {
        let mut evaluations: Vec<Evaluation> = Vec::new();
        let mut first_counts = None;
        for (index, output) in outputs.iter().enumerate() {
            let refuse = |fault| bad_input(format!("{name}[{index}] {fault}"));
            let mut evaluation = Evaluation::default();
            self.read_objective(&Parts::of(output)?, &mut evaluation).map_err(refuse)?;
            if !has_failed(&evaluation) {
                let counts = Counts::of(&evaluation);
                let (first, expected) = *first_counts.get_or_insert((index, counts));
                if counts != expected {
                    return Err(refuse(format!("has {counts}, but {name}[{first}] has {expected}")));
                }
            }
            evaluations.push(evaluation);
        }
        Ok(evaluations)
    }

    fn split<'a, T>(&self, outputs: &'a [T]) -> PyResult<(&'a T, &'a [T])> {
        let parts = outputs.split_first().filter(|(_, others)| others.len() == self.limits.len());
        parts.ok_or_else(|| bad_input("workers must return the function's own result for each point"))
    }

    fn read_objective(&mut self, parts: &Parts<'_>, evaluation: &mut Evaluation) -> Result<(), String> {
        read(&parts.objective, &mut self.readings)?;
        let [objective] = self.readings[..] else {
            return Err(format!(
                "gave {} values, but the objective is one number; return trussopt.Evaluation(objective, inequalities, \
                 equalities) to give constraints with it, or pass jac=True to give its gradient",
                self.readings.len()
            ));
        };
        evaluation.objective = objective.number();
        let Some([inequalities, equalities]) = &parts.constraints else { return Ok(()) };
        read(inequalities, &mut self.readings)?;
        for &reading in &self.readings {
            add_row(evaluation, reading, Side::AtMost(0.0), self.failure);
        }
        read(equalities, &mut self.readings)?;
        for &reading in &self.readings {
            add_row(evaluation, reading, Side::Exactly(0.0), self.failure);
        }
        Ok(())
    }

    fn read_constraint(
        &mut self,
        index: usize,
        output: &Bound<'_, PyAny>,
        evaluation: &mut Evaluation,
    ) -> Result<(), String> {
        read(output, &mut self.readings)?;
        let (limits, length) = (&self.limits[index], self.readings.len());
        limits.require_fit(length)?;
        match self.lengths.get(index) {
            None => self.lengths.push(length),
            Some(&first) if first != length => return Err(format!("gave {length} values, after {first} at first")),
            Some(_) => {}
        }
        for (position, &reading) in self.readings.iter().enumerate() {
            let (lower, upper) = limits.at(position);
            if matches!(reading, Reading::Verdict(_)) && !(lower..=upper).contains(&1.0) {
                return Err(format!(
                    "gave a bool, which passes if it is True, but its limits {lower} and {upper} rule True out; \
                     give it as {{\"type\": \"ineq\", \"fun\": passes}}"
                ));
            }
            for side in limits.sides(position) {
                add_row(evaluation, reading, side, self.failure);
            }
        }
        Ok(())
    }

    /// `gradients` has the form of the outputs, and `values` are those at the same point of so many variables.
    pub fn sensitivities(
        &mut self,
        gradients: &[Bound<'_, PyAny>],
        values: &Evaluation,
        variables: usize,
    ) -> PyResult<Sensitivities> {
        if has_failed(values) {
            // Without rows, nothing is known at the point.
            return Ok(Sensitivities::default());
        }
        let (first, others) = self.split(gradients)?;
        let parts = Parts::of(first)?;
        let mut rows = GradientRows { out: Sensitivities::default(), values, variables, added: Counts::default() };
        let of_objective = |fault| bad_input(format!("jac {fault}"));
        rows.read(&parts.objective, 1, &mut self.readings).map_err(of_objective)?;
        rows.out.add(Subject::Objective, values.objective).slopes(0, self.readings.iter().map(|slope| slope.number()));
        if let Some([inequalities, equalities]) = &parts.constraints {
            let at_most_zero = Limits(vec![f64::NEG_INFINITY], vec![0.0]);
            rows.add(inequalities, self.own.inequalities, &at_most_zero, &mut self.readings).map_err(of_objective)?;
            let zero = Limits(vec![0.0], vec![0.0]);
            rows.add(equalities, self.own.equalities, &zero, &mut self.readings).map_err(of_objective)?;
        } else if self.own.total() > 0 {
            return Err(bad_input(
                "fun gives constraints, so jac must give a trussopt.Evaluation with their Jacobians",
            ));
        }
        for (index, (jacobian, (limits, &length))) in
            others.iter().zip(self.limits.iter().zip(&self.lengths)).enumerate()
        {
            rows.add(jacobian, length, limits, &mut self.readings)
                .map_err(|fault| bad_input(format!("the jac of constraints[{index}] {fault}")))?;
        }
        Ok(rows.out)
    }
}

fn add_row(evaluation: &mut Evaluation, reading: Reading, side: Side, failure: f64) {
    let value = match (reading, side) {
        (Reading::Number(value), Side::AtLeast(lower)) => lower - value,
        (Reading::Number(value), Side::AtMost(limit) | Side::Exactly(limit)) => value - limit,
        (Reading::Verdict(true), Side::Exactly(_)) => 0.0,
        (Reading::Verdict(true), _) => PASS,
        (Reading::Verdict(false), _) => failure,
    };
    match side {
        Side::Exactly(_) => evaluation.equalities.push(value),
        Side::AtLeast(_) | Side::AtMost(_) => evaluation.inequalities.push(value),
    }
}

/// Numbers the rows of Jacobians as [`add_row`] numbers those of values.
struct GradientRows<'a> {
    out: Sensitivities,
    values: &'a Evaluation,
    variables: usize,
    added: Counts,
}

impl GradientRows<'_> {
    fn read(&self, jacobian: &Bound<'_, PyAny>, rows: usize, slopes: &mut Vec<Reading>) -> Result<(), String> {
        read(jacobian, slopes)?;
        let needed = [rows, self.variables];
        let shape = jacobian.getattr(intern!(jacobian.py(), "shape")).and_then(|shape| shape.extract::<[usize; 2]>());
        // A transposed matrix has the right number of values.
        if let Some(shape) = shape.ok().filter(|shape| *shape != needed && rows > 1 && self.variables > 1) {
            return Err(format!("gave the shape {shape:?}, but {needed:?} is needed"));
        }
        if slopes.len() != rows * self.variables {
            return Err(format!("gave {} values, but the shape {needed:?} is needed", slopes.len()));
        }
        Ok(())
    }

    fn add(
        &mut self,
        jacobian: &Bound<'_, PyAny>,
        rows: usize,
        limits: &Limits,
        slopes: &mut Vec<Reading>,
    ) -> Result<(), String> {
        self.read(jacobian, rows, slopes)?;
        for (position, row) in slopes.chunks(self.variables).enumerate() {
            for side in limits.sides(position) {
                let (subject, value) = self.next_row(side);
                let sign = if matches!(side, Side::AtLeast(_)) { -1.0 } else { 1.0 };
                self.out.add(subject, value).slopes(0, row.iter().map(|slope| sign * slope.number()));
            }
        }
        Ok(())
    }

    fn next_row(&mut self, side: Side) -> (Subject, f64) {
        let (subject, values, count): (fn(usize) -> Subject, _, _) = match side {
            Side::Exactly(_) => (Subject::Equality, &self.values.equalities, &mut self.added.equalities),
            _ => (Subject::Inequality, &self.values.inequalities, &mut self.added.inequalities),
        };
        let index = *count;
        *count += 1;
        (subject(index), values.get(index).copied().unwrap_or(f64::NAN))
    }
}
