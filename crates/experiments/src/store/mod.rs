//! A study's folder: `study.json`, and `runs.log` with one checksummed line for each finished run.

pub(crate) mod files;
mod lock;
pub(crate) mod manifest_file;
pub(crate) mod run_log;

use std::fs::{self, File};
use std::path::{Path, PathBuf};

pub(crate) use lock::lock;
use run_log::RunLog;

use crate::error::Error;
use crate::manifest::Manifest;

/// A folder open for writing, which no other process can be.
pub(crate) struct Store {
    pub manifest: Manifest,
    /// Where the runs of an earlier build were moved.
    pub superseded: Option<PathBuf>,
    pub log: RunLog,
    _lock: File,
}

impl Store {
    /// Opens or starts the study in `folder`, and adds what is `wanted` to its plan.
    pub fn open(folder: &Path, wanted: &Manifest) -> Result<Self, Error> {
        let lock = lock(folder)?;
        let stored = manifest_file::read(folder)?;
        let mismatch = |difference| Error::Mismatch { folder: folder.into(), difference };
        let mut manifest = wanted.clone();
        let mut superseded = None;
        if let Some(stored) = &stored {
            if let Some(difference) = stored.difference(wanted) {
                return Err(mismatch(difference));
            }
            if stored.build != wanted.build {
                superseded = Some(set_aside(folder)?);
            } else if let Some(difference) = stored.difference_in_detail(wanted) {
                return Err(mismatch(difference));
            } else {
                manifest = stored.clone();
                manifest.extend(wanted);
            }
        }
        if stored.as_ref() != Some(&manifest) {
            manifest_file::write(folder, &manifest)?;
        }
        Ok(Self { manifest, superseded, log: RunLog::open(folder)?, _lock: lock })
    }
}

/// Moves a study's files into a new subfolder. The manifest is only copied, so a kill at any point leaves the
/// folder recognisable and its runs under the old build's name.
fn set_aside(folder: &Path) -> Result<PathBuf, Error> {
    let mut candidates = (1..).map(|number| folder.join(format!("superseded-{number}")));
    let aside = candidates.find(|path| !path.exists()).unwrap_or_default();
    fs::create_dir(&aside).map_err(Error::io(&aside))?;
    fs::copy(folder.join(files::MANIFEST), aside.join(files::MANIFEST)).map_err(Error::io(&aside))?;
    for name in files::REPORT.into_iter().chain([files::RUN_LOG]) {
        if folder.join(name).exists() {
            fs::rename(folder.join(name), aside.join(name)).map_err(Error::io(&aside))?;
        }
    }
    Ok(aside)
}
