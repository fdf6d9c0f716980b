use std::io::{self, Write};
use std::path::Path;

use crate::Error;

/// Starts the name of a file being written. One is left behind only if the process is killed.
pub(crate) const UNFINISHED: &str = ".unfinished-";

/// Replaces a file in one step, so that it is never found half-written. A link is followed and permissions are kept.
///
/// # Errors
/// If it cannot be written; the old file is then intact.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Error> {
    replace(path, contents, true).map_err(Error::io(path))
}

/// As [`write_atomically`], without waiting for the disk: for files that can be derived again.
pub(crate) fn write_derived(path: &Path, contents: &[u8]) -> Result<(), Error> {
    replace(path, contents, false).map_err(Error::io(path))
}

fn replace(path: &Path, contents: &[u8], durable: bool) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return std::fs::write(path, contents);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by hand, since temporary files are otherwise private to their owner.
    let mut file =
        tempfile::Builder::new().prefix(UNFINISHED).make_in(folder, |path| std::fs::File::create_new(path))?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(contents)?;
    if durable {
        file.as_file().sync_all()?;
    }
    file.persist(target).map(drop).map_err(|error| error.error)
}
