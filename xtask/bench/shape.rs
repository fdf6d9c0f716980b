//! What a free shape adds to the cost of an evaluation.

use anyhow::{Context, Result};
use constraints::Apm;
use ga_core::Optimizer;
use ga_core::genetic::Genetic;
use truss_sizing::Model;
use truss_sizing::description::{Description, Move, ShapeVariable};
use trussopt_output::Table;

use crate::measure::{ROUNDS, rounds, timed};

const EVALUATIONS: u64 = 20_000;

/// With one variable that raises and lowers every node above the supports.
fn with_free_depth(truss: Description) -> Description {
    let raised = truss.nodes.iter().filter(|node| node.at[1] > 0.0);
    let moves: Vec<Move> = raised.map(|node| Move::new(node.id.clone(), "y").with_offset(node.at[1])).collect();
    truss.with_shape([ShapeVariable::new("rise", -0.4, 1.1).with_moves(moves)])
}

fn seconds_for_each_evaluation(model: &Model) -> Result<f64> {
    let mut problem = model.problem()?;
    let mut optimizer = Optimizer::new(&problem, Genetic::steady_state(Apm::steady_state()), EVALUATIONS, 1)?;
    let (outcome, seconds) = timed(|| Ok(optimizer.run(&mut problem)?))?;
    Ok(seconds / outcome.evaluations as f64)
}

pub fn cost_of_one_variable() -> Result<Table> {
    let mut table = Table::new(["example", "sizes alone, µs", "with a free depth, µs", "free / fixed"]);
    for name in ["roof", "footbridge", "gym"] {
        let (_, text) = trussopt_data::EXAMPLES.iter().find(|(known, _)| *known == name).context("no example")?;
        let fixed = Model::parse(text)?;
        let free = Model::new(with_free_depth(fixed.to_description()))?;
        let [fixed, free] =
            rounds(ROUNDS, || Ok([seconds_for_each_evaluation(&fixed)?, seconds_for_each_evaluation(&free)?]))?;
        table.push([name.into(), fixed.median(1e6), free.median(1e6), free.over(&fixed)]);
    }
    Ok(table)
}
