use anyhow::{Result, ensure};
use benchmarks::Benchmark;
use ga_core::{Evaluation, Variable};

use crate::output::show;

pub fn run(name: &str, x: &[f64]) -> Result<()> {
    let mut problem = Benchmark::named(name)?.problem()?;
    let space = problem.space();
    let variables = space.variables();
    ensure!(x.len() == variables.len(), "{name} has {} variables, but {} values were given", variables.len(), x.len());
    for (index, (variable, &value)) in variables.iter().zip(x).enumerate() {
        check_value(index + 1, variable, value)?;
    }
    let found = Evaluation::of(&mut problem, x);
    show(serde_json::json!({
        "objective": found.objective,
        "inequalities": found.inequalities,
        "equalities": found.equalities,
        "feasible": found.is_feasible(&space),
    }));
    Ok(())
}

/// `number` counts from 1, as the problems' definitions do.
fn check_value(number: usize, variable: &Variable, value: f64) -> Result<()> {
    let (lower, upper) = variable.bounds();
    ensure!((lower..=upper).contains(&value), "x{number} is {value}, but must be from {lower} to {upper}");
    if let Some(count) = variable.choices() {
        let values: Vec<f64> = (0..count).map(|choice| variable.decode(choice as f64)).collect();
        ensure!(values.contains(&value), "x{number} is {value}, but must be one of {values:?}");
    }
    Ok(())
}
