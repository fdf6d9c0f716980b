//! A saved search: the line `trussopt checkpoint VERSION CHECKSUM`, and then CBOR. Each version is one module.

mod record;
mod version1;
mod version2;

use std::io::{self, ErrorKind};
use std::path::PathBuf;

use truss_sizing::Model;
use xxhash_rust::xxh3::xxh3_64;

use crate::error::{CheckpointFault, Error};
use crate::options::SearchOptions;
use crate::run::{Run, Settings};
pub(crate) use record::{BestDesign, SavedRun, SavedSearch};

const MAGIC: &str = "trussopt checkpoint";
const NEWEST_VERSION: u32 = 2;

/// Where the search of one model is saved.
pub(crate) struct CheckpointFile<'a> {
    path: PathBuf,
    model: &'a Model,
    encoder: version2::Encoder<'a>,
}

impl<'a> CheckpointFile<'a> {
    pub fn new(path: PathBuf, model: &'a Model) -> Self {
        Self { path, model, encoder: version2::Encoder::new(model) }
    }

    /// `None` if there is no such file. A search of another model, or with other options than `wanted`, is refused.
    pub fn read(&self, wanted: &SearchOptions) -> Result<Option<SavedSearch>, Error> {
        let saved = match std::fs::read(&self.path) {
            Ok(bytes) => decode(&bytes, self.model).and_then(|saved| require_same_options(saved, wanted)),
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Err(error) => Err(CheckpointFault::Unreadable(error)),
        };
        saved.map(Some).map_err(|fault| Error::Checkpoint { path: self.path.clone(), fault })
    }

    /// Tries that it can be written, so that a wrong name is found before any search.
    pub fn check_writable(&self) -> Result<(), Error> {
        let target = trussopt_output::writable_target(&self.path);
        target.map(|_| ()).map_err(|cause| Error::Write { path: self.path.clone(), cause })
    }

    pub fn write(&self, settings: &Settings, runs: &[Run]) -> Result<(), Error> {
        let write = || -> io::Result<()> {
            let body = self.encoder.encode(settings, runs)?;
            let header = format!("{MAGIC} {NEWEST_VERSION} {}\n", checksum(&body));
            trussopt_output::write_atomically(&self.path, &[header.as_bytes(), &body].concat())
        };
        write().map_err(|cause| Error::Write { path: self.path.clone(), cause })
    }
}

fn checksum(body: &[u8]) -> String {
    format!("{:016x}", xxh3_64(body))
}

fn decode(bytes: &[u8], model: &Model) -> Result<SavedSearch, CheckpointFault> {
    let rest = bytes.strip_prefix(MAGIC.as_bytes()).ok_or(CheckpointFault::Foreign)?;
    let line_end = rest.iter().position(|&byte| byte == b'\n').ok_or(CheckpointFault::Damaged)?;
    let header = String::from_utf8_lossy(&rest[..line_end]);
    let body = &rest[line_end + 1..];
    let [version, stated_checksum] = header.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(CheckpointFault::Damaged);
    };
    let decode_body = match version {
        "1" => version1::decode,
        "2" => version2::decode,
        other => return Err(CheckpointFault::Version { found: other.into(), newest: NEWEST_VERSION }),
    };
    if stated_checksum != checksum(body) {
        return Err(CheckpointFault::Damaged);
    }
    decode_body(body, model)
}

fn require_same_options(saved: SavedSearch, wanted: &SearchOptions) -> Result<SavedSearch, CheckpointFault> {
    require_same("solver", wanted.solver.as_ref(), &saved.settings.solver)?;
    require_same("seed", wanted.seed, saved.settings.seed)?;
    require_same("evaluations", wanted.evaluations, saved.settings.evaluations)?;
    if wanted.start.is_some() && wanted.start != saved.settings.start {
        return Err(CheckpointFault::OtherStart);
    }
    // A model whose sizes are all fixed has no runs, however many were asked for.
    if !saved.runs.is_empty() {
        require_same("runs", wanted.runs, saved.runs.len())?;
    }
    Ok(saved)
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
