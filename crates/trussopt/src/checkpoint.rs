//! A saved search: the line `trussopt checkpoint VERSION CHECKSUM`, and then its state in CBOR.

use std::io::ErrorKind;
use std::path::Path;

use experiments::BuiltIn;
use ga_core::Optimizer;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::Failure;

const MAGIC: &str = "trussopt checkpoint";
const VERSION: &str = "1";

#[derive(Serialize, Deserialize)]
pub struct Checkpoint {
    /// A hash of the model's content, whatever its layout, comments and encoding.
    pub model: u64,
    pub solver: String,
    pub seed: u64,
    pub evaluations: u64,
    pub runs: Vec<Optimizer<BuiltIn>>,
}

impl Checkpoint {
    /// `None` if there is no such file.
    pub fn read(path: &Path) -> Result<Option<Self>, Failure> {
        let refuse = |cause: &str| {
            Failure::Input(format!("{} {cause}; remove it to start afresh, or name another file", path.display()))
        };
        let bytes = match std::fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.map_err(|error| Failure::Input(format!("{} cannot be read: {error}", path.display())))?,
        };
        let rest = bytes.strip_prefix(MAGIC.as_bytes()).ok_or_else(|| refuse("is not a checkpoint, or is damaged"))?;
        let (header, state) = rest.split_at(rest.iter().position(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        match String::from_utf8_lossy(header).split_whitespace().collect::<Vec<_>>()[..] {
            [VERSION, checksum] if checksum == format!("{:016x}", xxh3_64(state)) => {
                ciborium::from_reader(state).map(Some).map_err(|_| refuse("is a damaged checkpoint"))
            }
            [version, _] if version != VERSION => {
                Err(refuse(&format!("has format version {version}, but this release reads version {VERSION}")))
            }
            _ => Err(refuse("is a damaged checkpoint")),
        }
    }

    pub fn write(&self, path: &Path) -> Result<(), Failure> {
        let mut state = Vec::new();
        ciborium::into_writer(self, &mut state).map_err(Failure::other)?;
        let header = format!("{MAGIC} {VERSION} {:016x}\n", xxh3_64(&state));
        experiments::write_atomically(path, &[header.as_bytes(), &state].concat()).map_err(Failure::other)
    }
}
