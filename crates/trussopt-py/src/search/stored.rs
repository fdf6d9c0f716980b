//! A search as CBOR: a stable part, which every later release reads, and the optimiser, which it need not.

use ciborium::Value;
use ga_core::{FnProblem, Handover, Optimizer, StopReason};
use pyo3::PyResult;
use pyo3::exceptions::PyRuntimeError;
use serde::{Deserialize, Serialize};
use trussopt_solvers::BuiltIn;

use super::run::{Aside, Run};
use super::setup::{Counts, Evaluated, Setup};
use crate::error::bad_input;

/// Raise it when an optimiser that still decodes has come to mean something else. `memetic` keeps its own.
const PRIVATE_REVISION: u32 = 1;

/// A new field needs a default.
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
    private_revision: u32,
    /// The optimiser in CBOR, as a string of bytes, so that it can be passed over.
    private: Value,
}

pub fn encode(run: &Run) -> PyResult<Vec<u8>> {
    let handover = run.optimizer.handover();
    to_cbor(&Stored {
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
        private_revision: PRIVATE_REVISION,
        private: Value::Bytes(to_cbor(&run.optimizer)?),
    })
}

fn to_cbor(value: &impl Serialize) -> PyResult<Vec<u8>> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    Ok(bytes)
}

pub fn decode(bytes: &[u8]) -> PyResult<Run> {
    let stored: Stored = ciborium::from_reader(bytes).map_err(|_| bad_input("the pickled Optimizer is damaged"))?;
    let private = stored.private.as_bytes().filter(|_| stored.private_revision == PRIVATE_REVISION);
    let optimizer = match private.and_then(|bytes| ciborium::from_reader(bytes.as_slice()).ok()) {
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
    // The run's own seed would repeat the draws that it began with.
    let seed = setup.seed ^ evaluations.reverse_bits();
    Optimizer::take_over(&mut problem, setup.fresh_solver()?, setup.budget, seed, &handover).map_err(bad_input)
}
