//! The errors of a search and of its files.

use std::io;
use std::path::PathBuf;

use trussopt_solvers::UnknownSolver;

/// Why a model could not be optimised, or a result not written. No file is ever left half-written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The model is faulty, the start does not match it, or its design cannot be analysed.
    #[error(transparent)]
    Model(#[from] truss_sizing::Error),
    /// No solver has this name.
    #[error(transparent)]
    UnknownSolver(#[from] UnknownSolver),
    /// An option is out of range, or a variable has no usable values.
    #[error(transparent)]
    Setting(#[from] ga_core::Error),
    /// The checkpoint cannot be resumed. It is left as it was.
    #[error("{} {fault}", path.display())]
    Checkpoint {
        /// Its file.
        path: PathBuf,
        /// What is wrong with it.
        fault: CheckpointFault,
    },
    /// A file cannot be written.
    #[error("{}: {cause}", path.display())]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file would replace one of another kind, or has the name of another. Nothing is written.
    #[error("{} cannot be written: {cause}", path.display())]
    WrongKind {
        /// The file.
        path: PathBuf,
        /// Why, with the cure.
        cause: String,
    },
    /// The system refused the threads.
    #[error("the threads cannot be started: {0}")]
    Threads(#[source] io::Error),
}

/// What is wrong with a checkpoint. The message continues a sentence about its file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointFault {
    /// The file exists, but the system cannot read it.
    #[error("cannot be read: {0}")]
    Unreadable(io::Error),
    /// It does not start as a checkpoint does.
    #[error("is not a checkpoint, or is damaged; {START_AFRESH}")]
    Foreign,
    /// Its contents do not match its checksum.
    #[error("is a damaged checkpoint; {START_AFRESH}")]
    Damaged,
    /// A later release wrote it.
    #[error("has format version {found}, but this release reads versions up to {newest}; {START_AFRESH}")]
    Version {
        /// The version that it states.
        found: String,
        /// The newest that this release reads.
        newest: u32,
    },
    /// It is of another model.
    #[error("is a checkpoint of a search with another model; {REPEAT}")]
    OtherModel,
    /// An option that was given differs from the checkpoint's.
    #[error("is a checkpoint of a search with --{option} {stored}; {REPEAT}")]
    OtherOption {
        /// The option, such as `seed`.
        option: &'static str,
        /// Its value in the checkpoint.
        stored: String,
    },
    /// The start that was given is not the checkpoint's.
    #[error("is a checkpoint of a search that did not have this --start; leave that out, or name another file")]
    OtherStart,
}

const START_AFRESH: &str = "remove it to start afresh, or name another file";
const REPEAT: &str = "repeat that search, or name another file";
