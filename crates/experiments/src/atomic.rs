//! Replacing a file in one step, with errors that name the file.

use std::path::Path;

use crate::error::Error;

/// Replaces a file in one step, so that it is never found half-written. A link is followed and permissions are kept.
///
/// # Errors
/// If it cannot be written; the old file is then intact.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Error> {
    trussopt_output::write_atomically(path, contents).map_err(Error::io(path))
}

/// As [`write_atomically`], without waiting for the disk: for files that can be derived again.
pub(crate) fn write_derived(path: &Path, contents: &[u8]) -> Result<(), Error> {
    trussopt_output::write_derived(path, contents).map_err(Error::io(path))
}
