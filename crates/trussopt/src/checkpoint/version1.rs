//! Release 1.0.0 stored a hash of the model, the settings and each run's whole optimiser.

use ga_core::Optimizer;
use serde::Deserialize;
use serde::de::IgnoredAny;
use truss_sizing::{Format, Model};
use trussopt_solvers::BuiltIn;
use xxhash_rust::xxh3::xxh3_64;

use super::record::{RunRecord, SavedRun, SavedSearch};
use crate::error::CheckpointFault;
use crate::run::Settings;

#[derive(Deserialize)]
struct Body<A> {
    /// The XXH3-64 of the model as indented JSON. That text must therefore stay the same for every model that 1.0.0
    /// could read.
    model: u64,
    solver: String,
    seed: u64,
    evaluations: u64,
    runs: Vec<Optimizer<A>>,
}

pub(super) fn decode(bytes: &[u8], model: &Model) -> Result<SavedSearch, CheckpointFault> {
    // Read without the solvers, it gives the stable part whatever has become of them.
    let stable: Body<IgnoredAny> = ciborium::from_reader(bytes).map_err(|_| CheckpointFault::Damaged)?;
    if !model.to_text(Format::Json).is_ok_and(|text| xxh3_64(text.as_bytes()) == stable.model) {
        return Err(CheckpointFault::OtherModel);
    }
    let whole: Option<Body<BuiltIn>> = ciborium::from_reader(bytes).ok();
    let mut optimizers = whole.into_iter().flat_map(|whole| whole.runs);
    // Sections are known only by their areas, which each run's own copy of the lists gives.
    let runs = stable
        .runs
        .iter()
        .map(|run| SavedRun { record: RunRecord::of(run, |_, _| None), optimizer: optimizers.next() });
    Ok(SavedSearch {
        runs: runs.collect(),
        settings: Settings { solver: stable.solver, seed: stable.seed, evaluations: stable.evaluations, start: None },
    })
}
