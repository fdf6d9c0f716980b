//! A checkpoint's file: the line `trussopt checkpoint VERSION CHECKSUM`, and then CBOR.

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use truss_sizing::Model;
use truss_sizing::description::Description;
use trussopt_output::{writable_target, write_atomically};
use xxhash_rust::xxh3::xxh3_64;

use super::body::{Body, SavedRun};
use super::migrate;
use super::private::{PrivateState, to_cbor};
use super::record::RunRecord;
use super::resume::{present_value, resume};
use crate::error::{CheckpointFault, Error};
use crate::run::{Options, Run, Settings};

const MAGIC: &str = "trussopt checkpoint";
const NEWEST_VERSION: u32 = 2;

/// Where the search of one model is saved.
pub(crate) struct CheckpointFile<'a> {
    path: PathBuf,
    model: &'a Model,
    /// The model as JSON. It is made once, since a large model would take longer to write than its runs.
    model_text: serde_json::Result<String>,
}

impl<'a> CheckpointFile<'a> {
    pub fn new(path: PathBuf, model: &'a Model) -> Self {
        Self { path, model, model_text: serde_json::to_string(&model.to_description()) }
    }

    /// The saved search, or `None` if there is no such file. `wanted` are the settings that `options` stand for.
    ///
    /// A search of another model or with other options is refused, and so is a file that could not be written.
    pub fn resume(&self, options: &Options<'_>, wanted: &Settings) -> Result<Option<(Settings, Vec<Run>)>, Error> {
        let saved = self.read(options, wanted).map_err(|fault| Error::Checkpoint { path: self.path.clone(), fault })?;
        writable_target(&self.path).map_err(|cause| Error::Write { path: self.path.clone(), cause })?;
        let Some((settings, runs)) = saved else { return Ok(None) };
        let runs = resume(self.model, &settings, runs)?;
        Ok(Some((settings, runs)))
    }

    fn read(
        &self,
        options: &Options<'_>,
        wanted: &Settings,
    ) -> Result<Option<(Settings, Vec<SavedRun>)>, CheckpointFault> {
        let bytes = match std::fs::read(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.map_err(CheckpointFault::Unreadable)?,
        };
        let Body { solver, seed, evaluations, mut start, start_sections, runs, .. } = decode(&bytes, self.model)?;
        for (variable, (value, section)) in start.iter_mut().flatten().zip(&start_sections).enumerate() {
            *value = present_value(self.model, variable, *value, section.as_deref());
        }
        require_same("solver", options.solver.as_ref().and(Some(&wanted.solver)), &solver)?;
        require_same("seed", options.seed, seed)?;
        require_same("evaluations", options.evaluations, evaluations)?;
        if wanted.start.is_some() && wanted.start != start {
            return Err(CheckpointFault::OtherStart);
        }
        // A model whose sizes are all fixed has no runs, however many were asked for.
        if !runs.is_empty() {
            require_same("runs", options.runs, runs.len())?;
        }
        Ok(Some((Settings { solver, seed, evaluations, start }, runs)))
    }

    pub fn write(&self, settings: &Settings, runs: &[Run]) -> Result<(), Error> {
        let written = self.encode(settings, runs).and_then(|bytes| write_atomically(&self.path, &bytes));
        written.map_err(|cause| Error::Write { path: self.path.clone(), cause })
    }

    fn encode(&self, settings: &Settings, runs: &[Run]) -> io::Result<Vec<u8>> {
        let section = |variable, value| self.model.section_for_value(variable, value).map(String::from);
        let save = |run: &Run| {
            let mut stable = RunRecord::of(&run.optimizer, section);
            stable.resumed_from_best_design = run.resumed_from_best_design;
            stable.first_search = run.first_search;
            Ok(SavedRun { stable, private: PrivateState::of(&run.optimizer)? })
        };
        let Settings { solver, seed, evaluations, start } = settings.clone();
        let start_sections = start.iter().flatten().enumerate().map(|(index, &value)| section(index, value)).collect();
        let model = self.model_text.as_ref().map_err(|error| io::Error::other(error.to_string()))?.clone();
        let runs = runs.iter().map(save).collect::<io::Result<_>>()?;
        let body = to_cbor(&Body { model, solver, seed, evaluations, start, start_sections, runs })?;
        Ok([format!("{MAGIC} {NEWEST_VERSION} {}\n", checksum(&body)).as_bytes(), &body].concat())
    }
}

fn checksum(body: &[u8]) -> String {
    format!("{:016x}", xxh3_64(body))
}

fn decode(bytes: &[u8], model: &Model) -> Result<Body, CheckpointFault> {
    let rest = bytes.strip_prefix(MAGIC.as_bytes()).ok_or(CheckpointFault::Foreign)?;
    let line_end = rest.iter().position(|&byte| byte == b'\n').ok_or(CheckpointFault::Damaged)?;
    let header = String::from_utf8_lossy(&rest[..line_end]);
    let body = &rest[line_end + 1..];
    let [version, stated_checksum] = header.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(CheckpointFault::Damaged);
    };
    let decode_body = match version {
        "1" => migrate::from_version_1,
        "2" => decode_newest,
        other => return Err(CheckpointFault::Version { found: other.into(), newest: NEWEST_VERSION }),
    };
    if stated_checksum != checksum(body) {
        return Err(CheckpointFault::Damaged);
    }
    decode_body(body, model)
}

fn decode_newest(bytes: &[u8], model: &Model) -> Result<Body, CheckpointFault> {
    let body: Body = ciborium::from_reader(bytes).map_err(|_| CheckpointFault::Damaged)?;
    // The models are compared as data, so that a later release may write the same model as other text.
    let is_same = serde_json::from_str::<Description>(&body.model).is_ok_and(|stored| stored == model.to_description());
    if is_same { Ok(body) } else { Err(CheckpointFault::OtherModel) }
}

fn require_same<T: PartialEq + ToString>(
    option: &'static str,
    wanted: Option<T>,
    stored: T,
) -> Result<(), CheckpointFault> {
    if wanted.is_some_and(|wanted| wanted != stored) {
        return Err(CheckpointFault::OtherOption { option, stored: stored.to_string() });
    }
    Ok(())
}
