//! A search as CBOR: a stable part, which every later release reads, and the optimiser, which only this build reads.

use ga_core::{FnProblem, Handover, Optimizer, StopReason};
use pyo3::PyResult;
use serde::{Deserialize, Serialize};
use trussopt::checkpoint::{PrivateState, seed_to_go_on, to_cbor};
use trussopt_solvers::BuiltIn;

use super::run::{Aside, Run};
use super::setup::{Counts, Evaluated, Setup};
use crate::error::bad_input;

/// Every later release must read this, so a new field needs a default.
#[derive(Serialize, Deserialize)]
struct Stored {
    setup: Setup,
    counts: Counts,
    has_counts: bool,
    /// The points that have been asked for and not yet told.
    waiting: Vec<Vec<f64>>,
    aside: Aside,
    evaluations: u64,
    best: Option<Evaluated>,
    found_at: u64,
    /// Whether its starts agreed, once the solver has ended the run. A spent budget shows in the count.
    confirmed: Option<bool>,
    #[serde(flatten)]
    private: PrivateState,
}

pub fn encode(run: &Run) -> PyResult<Vec<u8>> {
    let handover = run.optimizer.handover();
    Ok(to_cbor(&Stored {
        setup: run.setup.clone(),
        counts: run.counts(),
        has_counts: run.has_counts,
        waiting: if run.is_waiting { run.asked.clone() } else { Vec::new() },
        aside: run.aside.clone(),
        evaluations: handover.evaluations,
        best: run.optimizer.best().map(|best| Evaluated::new(best.x, best.evaluation)),
        found_at: handover.found_at,
        confirmed: match handover.finished {
            Some(StopReason::Converged) => Some(true),
            Some(StopReason::Unconfirmed) => Some(false),
            _ => None,
        },
        private: PrivateState::of(&run.optimizer)?,
    })?)
}

pub fn decode(bytes: &[u8]) -> PyResult<Run> {
    let stored: Stored = ciborium::from_reader(bytes).map_err(|_| bad_input("the pickled Optimizer is damaged"))?;
    let optimizer = match stored.private.restore() {
        Some(optimizer) => optimizer,
        None => go_on_from_best(&stored)?,
    };
    let Stored { setup, has_counts, waiting, aside, .. } = stored;
    let (answers, is_waiting) = (vec![None; waiting.len()], !waiting.is_empty());
    Ok(Run { setup, optimizer, has_counts, asked: waiting, answers, is_waiting, aside })
}

fn go_on_from_best(stored: &Stored) -> PyResult<Optimizer<BuiltIn>> {
    let Stored { setup, counts, evaluations, .. } = stored;
    let Some(best) = stored.best.as_ref().filter(|_| *evaluations > 0) else {
        return setup.optimizer(*counts, &setup.starts);
    };
    let reason = |is_confirmed| if is_confirmed { StopReason::Converged } else { StopReason::Unconfirmed };
    let handover = Handover {
        evaluations: *evaluations,
        best: best.x.clone(),
        found_at: stored.found_at,
        finished: stored.confirmed.map(reason),
        ..Handover::default()
    };
    // The best point is the only one that taking over evaluates.
    let mut problem = FnProblem::new(setup.space(*counts)?, |_, out| *out = best.evaluation());
    let seed = seed_to_go_on(setup.seed, *evaluations);
    Optimizer::take_over(&mut problem, setup.fresh_solver()?, setup.budget, seed, &handover).map_err(bad_input)
}
