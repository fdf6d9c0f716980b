//! A stable part, which every later release reads, and for each run a private part, which it need not.

use std::borrow::Cow;
use std::io;

use ciborium::Value;
use serde::{Deserialize, Serialize};
use truss_sizing::Model;
use truss_sizing::description::Description;

use super::record::{RunRecord, SavedRun, SavedSearch};
use crate::error::CheckpointFault;
use crate::run::{Run, Settings};

/// Raise it when a private part that still decodes has come to mean something else. `memetic` keeps its own.
const PRIVATE_REVISION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Body<'a> {
    /// A model file in JSON.
    model: Cow<'a, str>,
    solver: String,
    seed: u64,
    evaluations: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    start: Option<Vec<f64>>,
    runs: Vec<StoredRun>,
}

#[derive(Serialize, Deserialize)]
struct StoredRun {
    stable: RunRecord,
    private_revision: u32,
    /// The run's optimiser in CBOR, as a string of bytes, so that it can be passed over.
    private: Value,
}

pub(super) struct Encoder<'a> {
    model: &'a Model,
    /// Made once, since a large model would take longer to write than its runs.
    model_text: serde_json::Result<String>,
}

impl<'a> Encoder<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, model_text: serde_json::to_string(&model.to_description()) }
    }

    pub fn encode(&self, settings: &Settings, runs: &[Run]) -> io::Result<Vec<u8>> {
        let model_text = self.model_text.as_deref().map_err(|error| io::Error::other(error.to_string()))?;
        to_cbor(&Body {
            model: model_text.into(),
            solver: settings.solver.clone(),
            seed: settings.seed,
            evaluations: settings.evaluations,
            start: settings.start.clone(),
            runs: runs.iter().map(|run| self.stored_run(run)).collect::<io::Result<_>>()?,
        })
    }

    fn stored_run(&self, run: &Run) -> io::Result<StoredRun> {
        let section_name = |variable, value| self.model.section_for_value(variable, value).map(String::from);
        let mut stable = RunRecord::of(&run.optimizer, section_name);
        stable.resumed_from_best_design = run.resumed_from_best_design;
        stable.first_search = run.first_search;
        Ok(StoredRun { stable, private_revision: PRIVATE_REVISION, private: Value::Bytes(to_cbor(&run.optimizer)?) })
    }
}

fn to_cbor(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map_err(io::Error::other)?;
    Ok(bytes)
}

pub(super) fn decode(bytes: &[u8], model: &Model) -> Result<SavedSearch, CheckpointFault> {
    let body: Body<'_> = ciborium::from_reader(bytes).map_err(|_| CheckpointFault::Damaged)?;
    // Compared as data, so that a later release may write the same model as other text.
    if !serde_json::from_str::<Description>(&body.model).is_ok_and(|stored| stored == model.to_description()) {
        return Err(CheckpointFault::OtherModel);
    }
    let runs = body.runs.into_iter().map(|run| {
        let private = run.private.as_bytes().filter(|_| run.private_revision == PRIVATE_REVISION);
        let optimizer = private.and_then(|bytes| ciborium::from_reader(bytes.as_slice()).ok());
        SavedRun { record: run.stable, optimizer }
    });
    Ok(SavedSearch {
        runs: runs.collect(),
        settings: Settings { solver: body.solver, seed: body.seed, evaluations: body.evaluations, start: body.start },
    })
}
