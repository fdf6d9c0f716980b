//! Reads version 1, in which release 1.0.0 stored a hash of the model, the settings and each run's whole optimiser.

use ga_core::Optimizer;
use serde::Deserialize;
use serde::de::IgnoredAny;
use truss_sizing::{Format, Model};
use xxhash_rust::xxh3::xxh3_64;

use super::body::{Body, SavedRun};
use super::private::PrivateState;
use super::record::RunRecord;
use crate::error::CheckpointFault;

#[derive(Deserialize)]
struct Version1 {
    /// The XXH3-64 of the model as indented JSON. That text must therefore stay the same for every model that 1.0.0
    /// could read.
    model: u64,
    solver: String,
    seed: u64,
    evaluations: u64,
    /// The solvers' own state is passed over, as that of any other build is.
    runs: Vec<Optimizer<IgnoredAny>>,
}

pub(super) fn from_version_1(bytes: &[u8], model: &Model) -> Result<Body, CheckpointFault> {
    let Version1 { model: hash, solver, seed, evaluations, runs } =
        ciborium::from_reader(bytes).map_err(|_| CheckpointFault::Damaged)?;
    let text = model.to_text(Format::Json).ok().filter(|text| xxh3_64(text.as_bytes()) == hash);
    let model = text.ok_or(CheckpointFault::OtherModel)?;
    // Version 1 has no names of sections, so each is found by its area.
    let runs =
        runs.iter().map(|run| SavedRun { stable: RunRecord::of(run, |_, _| None), private: PrivateState::default() });
    Ok(Body { model, solver, seed, evaluations, start: None, start_sections: Vec::new(), runs: runs.collect() })
}
