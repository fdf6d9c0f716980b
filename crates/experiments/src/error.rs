//! The errors of a study.

use std::path::{Path, PathBuf};

use trussopt_solvers::UnknownSolver;

/// A message lists at most this many runs. The error itself holds them all.
const MOST_LISTED_RUNS: usize = 20;

/// Why a study could not be run, read or merged. Runs already stored are never harmed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No solver has this name.
    #[error("{}", UnknownSolver::new(.0))]
    UnknownSolver(String),
    /// The study cannot be run as described.
    #[error("{0}")]
    Invalid(String),
    /// A file could not be read or written.
    #[error("{path}: {cause}")]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// Another process is writing to the folder.
    #[error("{0} is in use by another study; wait for it, or choose another folder")]
    Busy(PathBuf),
    /// The folder holds something other than a study that this release can read.
    #[error("{folder} {cause}")]
    Foreign {
        /// The folder.
        folder: PathBuf,
        /// What it holds.
        cause: String,
    },
    /// The folder holds a study with other settings.
    #[error("{folder} holds a study with other settings: {difference}; use the same ones, or another folder")]
    Mismatch {
        /// The folder.
        folder: PathBuf,
        /// The first difference.
        difference: String,
    },
    /// These runs are in none of the folders to merge.
    #[error("{} runs are missing: {}", .0.len(), abridged(.0))]
    Missing(Vec<String>),
    /// These runs have different results in different folders.
    #[error("{} runs have mismatched results: {}", .0.len(), abridged(.0))]
    Conflicting(Vec<String>),
}

fn abridged(runs: &[String]) -> String {
    if runs.len() > MOST_LISTED_RUNS { runs[..MOST_LISTED_RUNS].join(", ") + ", …" } else { runs.join(", ") }
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |cause| Self::Io { path: path.into(), cause }
    }

    pub(crate) fn foreign(folder: &Path, cause: impl Into<String>) -> Self {
        Self::Foreign { folder: folder.into(), cause: cause.into() }
    }
}
