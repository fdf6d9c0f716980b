//! A study's folder: `study.json`, and `runs.log` with one checksummed line for each finished run.

use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use trussopt_output::UNFINISHED_PREFIX;
use xxhash_rust::xxh3::xxh3_64;

use crate::manifest::{FORMAT, Manifest, VERSION};
use crate::{Error, Run, report, write_atomically};

const MANIFEST: &str = "study.json";
const LOG: &str = "runs.log";
const LOCK: &str = ".study.lock";

/// A folder open for writing, which no other process can be.
pub(crate) struct Store {
    folder: PathBuf,
    pub manifest: Manifest,
    pub runs: Vec<Run>,
    /// Where the runs of an earlier build were moved.
    pub superseded: Option<PathBuf>,
    /// `None` after a failed write, since whatever followed a torn line would be lost with it.
    log: Option<File>,
    _lock: File,
}

fn foreign(folder: &Path, cause: impl Into<String>) -> Error {
    Error::Foreign { folder: folder.into(), cause: cause.into() }
}

fn read_optional(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(Error::io(path)),
    }
}

pub(crate) fn read_manifest(folder: &Path) -> Result<Option<Manifest>, Error> {
    let Some(bytes) = read_optional(&folder.join(MANIFEST))? else { return Ok(None) };
    let unreadable = |error: serde_json::Error| {
        foreign(folder, format!("has a {MANIFEST} that is damaged or someone else's: {error}"))
    };
    let value: serde_json::Value = serde_json::from_slice(&bytes).map_err(unreadable)?;
    if value["format"] != FORMAT {
        return Err(foreign(folder, format!("has a {MANIFEST} that is someone else's; choose an empty folder")));
    }
    if value["version"] != VERSION {
        return Err(foreign(
            folder,
            format!("has format version {}, but this release reads version {VERSION}", value["version"]),
        ));
    }
    serde_json::from_value(value).map(Some).map_err(unreadable)
}

/// The sound runs in a folder's log, and the length of its whole lines.
pub(crate) fn read_runs(folder: &Path) -> Result<(Vec<Run>, u64), Error> {
    let bytes = read_optional(&folder.join(LOG))?.unwrap_or_default();
    let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    let runs = bytes[..whole].split_inclusive(|&byte| byte == b'\n').zip(1..).filter_map(|(line, number)| {
        let parts = line
            .trim_ascii_end()
            .split_at_checked(17)
            .filter(|(check, json)| *check == format!("{:016x} ", xxh3_64(json)).as_bytes());
        let run = parts.and_then(|(_, json)| serde_json::from_slice::<Run>(json).ok());
        if run.is_none() {
            tracing::warn!("line {number} of {} is damaged, and is passed over", folder.join(LOG).display());
        }
        run
    });
    Ok((runs.collect(), whole as u64))
}

/// Takes the folder for this process until the file is dropped. The system releases it however the process ends.
pub(crate) fn lock(folder: &Path) -> Result<File, Error> {
    fs::create_dir_all(folder).map_err(Error::io(folder))?;
    let entries = || {
        Ok::<_, Error>(
            folder
                .read_dir()
                .map_err(Error::io(folder))?
                .flatten()
                .map(|entry| entry.file_name().to_string_lossy().into_owned()),
        )
    };
    let stranger = entries()?.find(|name| name != LOCK && !name.starts_with(UNFINISHED_PREFIX));
    if let (Some(name), None) = (stranger, read_manifest(folder)?) {
        return Err(foreign(folder, format!("is not a study's folder, and holds {name:?}; choose an empty one")));
    }
    let path = folder.join(LOCK);
    let file = File::options().create(true).append(true).open(&path).map_err(Error::io(&path))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Err(Error::Busy(folder.into())),
        Err(TryLockError::Error(error)) if error.kind() == ErrorKind::Unsupported => {
            tracing::warn!(
                "{} cannot be locked on this file system; do not run two studies in it at once",
                folder.display()
            );
        }
        Err(TryLockError::Error(error)) => return Err(Error::io(&path)(error)),
    }
    for name in entries()?.filter(|name| name.starts_with(UNFINISHED_PREFIX)) {
        let _ = fs::remove_file(folder.join(name));
    }
    Ok(file)
}

impl Store {
    /// Opens or starts the study in `folder`, and adds what is `wanted` to its plan.
    pub fn open(folder: &Path, wanted: &Manifest) -> Result<Self, Error> {
        let lock = lock(folder)?;
        let (mut manifest, mut superseded) = (wanted.clone(), None);
        let stored = read_manifest(folder)?;
        if let Some(stored) = &stored {
            let same_build = stored.build == wanted.build;
            if let Some(difference) =
                stored.difference(wanted).or_else(|| stored.difference_in_detail(wanted).filter(|_| same_build))
            {
                return Err(Error::Mismatch { folder: folder.into(), difference });
            }
            if same_build {
                manifest = stored.clone();
                manifest.extend(wanted);
            } else {
                superseded = Some(set_aside(folder)?);
            }
        }
        if stored.as_ref() != Some(&manifest) {
            let json = serde_json::to_vec_pretty(&manifest).map_err(|error| Error::Invalid(error.to_string()))?;
            write_atomically(&folder.join(MANIFEST), &json)?;
        }
        let ((runs, whole), path) = (read_runs(folder)?, folder.join(LOG));
        let open = |append| File::options().create(true).write(true).append(append).open(&path);
        let log = open(false).and_then(|log| log.set_len(whole)).and_then(|()| open(true)).map_err(Error::io(&path))?;
        Ok(Self { folder: folder.into(), manifest, runs, superseded, log: Some(log), _lock: lock })
    }

    pub fn add(&mut self, run: Run) -> Result<(), Error> {
        let json = serde_json::to_string(&run).map_err(|error| Error::Invalid(error.to_string()))?;
        if let Some(mut log) = self.log.take() {
            log.write_all(format!("{:016x} {json}\n", xxh3_64(json.as_bytes())).as_bytes())
                .map_err(Error::io(&self.folder.join(LOG)))?;
            self.log = Some(log);
            self.runs.push(run);
        }
        Ok(())
    }

    pub fn sync(&self) -> Result<(), Error> {
        self.log.iter().try_for_each(File::sync_all).map_err(Error::io(&self.folder.join(LOG)))
    }
}

/// Moves a study's files into a new subfolder. The manifest is only copied, so a kill at any point leaves the
/// folder recognisable and its runs under the old build's name.
fn set_aside(folder: &Path) -> Result<PathBuf, Error> {
    let aside =
        (1..).map(|number| folder.join(format!("superseded-{number}"))).find(|path| !path.exists()).unwrap_or_default();
    fs::create_dir(&aside)
        .and_then(|()| fs::copy(folder.join(MANIFEST), aside.join(MANIFEST)))
        .map_err(Error::io(&aside))?;
    for name in report::FILES.into_iter().chain([LOG]).filter(|name| folder.join(name).exists()) {
        fs::rename(folder.join(name), aside.join(name)).map_err(Error::io(&aside))?;
    }
    Ok(aside)
}
