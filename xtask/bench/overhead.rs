//! What the Python package adds to each evaluation of a Python function, beside SciPy.

use anyhow::{Context, Result};
use benchmarks::Benchmark;
use experiments::Table;
use ga_core::Evaluation;

use crate::measure::{ROUNDS, agree, rounds};
use crate::python::{self, Answer};

const EVALUATIONS: u64 = 20_000;

pub fn of_python_function() -> Result<Table> {
    python::install_package()?;
    let g07 = Benchmark::named("g07")?;
    let x = g07.best_known_point().context("no best point")?;
    let at_best = Evaluation::of(&mut g07.problem()?, &x);
    let values = [vec![at_best.objective], at_best.inequalities].concat();
    let seconds = |solver: &str| {
        let job = serde_json::json!({ "solver": solver, "evaluations": EVALUATIONS, "x": x });
        let answer: Answer = python::call_in("overhead", "overhead", &job)?;
        agree("g07 in Python", &values, &answer.values, 1e-12).map(|()| answer.seconds)
    };
    let [memetic, apm, scipy] = rounds(ROUNDS, || Ok([seconds("memetic")?, seconds("apm")?, seconds("scipy")?]))?;

    let mut table = Table::new(["our solver", "ours, µs", "differential_evolution, µs", "SciPy / ours"]);
    for (name, ours) in [("memetic", memetic), ("apm", apm)] {
        table.push([name.into(), ours.median(1e6), scipy.median(1e6), scipy.over(&ours)]);
    }
    Ok(table)
}
