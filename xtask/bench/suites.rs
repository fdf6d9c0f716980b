//! How many problems of other people's suites `memetic` solves, beside pycma and SLSQP.

use std::collections::BTreeMap;

use anyhow::Result;
use experiments::Table;
use serde::Deserialize;
use serde_json::json;

use crate::python;

/// `memetic` is developed on instances 1 and 2.
const INSTANCES: [u32; 3] = [3, 4, 5];
const DIMENSION: u32 = 10;
/// Each of COCO's suites, with its budget.
const COCO: [(&str, u32); 3] = [("bbob-constrained", 20_000), ("bbob", 100_000), ("bbob-mixint", 100_000)];
const HOCK_SCHITTKOWSKI_PER_VARIABLE: u32 = 500;
const SOLVERS: [&str; 3] = ["memetic", "pycma", "SLSQP"];

/// For each problem, how many of its runs each solver has solved.
#[derive(Deserialize)]
struct Tally {
    runs: u32,
    problems: Vec<(String, BTreeMap<String, u32>)>,
}

impl Tally {
    fn row(&self, suite: &str, budget: String) -> Vec<String> {
        let mean = |solver: &str| {
            let solved: u32 = self.problems.iter().map(|(_, solved)| solved[solver]).sum();
            format!("{:.*}", usize::from(self.runs > 1), f64::from(solved) / f64::from(self.runs))
        };
        let lost = self.problems.iter().filter(|(_, solved)| solved.values().any(|&count| count > solved[SOLVERS[0]]));
        let lost: Vec<&str> = lost.map(|(name, _)| name.as_str()).collect();
        let mut row = vec![suite.to_owned(), budget, self.problems.len().to_string()];
        row.extend(SOLVERS.map(mean));
        row.push(if lost.is_empty() { "none".to_owned() } else { lost.join(", ") });
        row
    }
}

pub fn solved() -> Result<Table> {
    python::install_package()?;
    let mut table =
        Table::new([&["suite", "evaluations", "problems"][..], &SOLVERS, &["a peer does better on"]].concat());
    for (suite, budget) in COCO {
        eprintln!("  {suite}");
        let job = json!({ "suite": suite, "dimension": DIMENSION, "instances": INSTANCES, "budget": budget });
        table.push(python::call_in::<Tally>("suites", "coco", &job)?.row(suite, budget.to_string()));
    }
    eprintln!("  Hock-Schittkowski");
    let job = json!({ "budget_per_variable": HOCK_SCHITTKOWSKI_PER_VARIABLE });
    let tally: Tally = python::call_in("suites", "hock_schittkowski", &job)?;
    table.push(tally.row("Hock-Schittkowski", format!("{HOCK_SCHITTKOWSKI_PER_VARIABLE} n")));
    Ok(table)
}
