//! Replacing a file in one step.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

/// Starts the name of a file being written. One is left behind only if the process is killed.
pub const UNFINISHED_PREFIX: &str = ".unfinished-";

/// How far the new contents have come when they take the old file's place.
#[derive(PartialEq)]
enum Durability {
    OnDisk,
    Cached,
}

/// Replaces a file in one step, so that it is never found half-written. A link is followed and permissions are kept.
///
/// # Errors
/// If it cannot be written; the old file is then intact.
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    replace(path, contents, Durability::OnDisk)
}

/// As [`write_atomically`], without waiting for the disk: for files that can be derived again.
///
/// # Errors
/// As for [`write_atomically`].
pub fn write_derived(path: &Path, contents: &[u8]) -> io::Result<()> {
    replace(path, contents, Durability::Cached)
}

fn replace(path: &Path, contents: &[u8], durability: Durability) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return std::fs::write(path, contents);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by hand, since temporary files are otherwise private to their owner.
    let mut file = tempfile::Builder::new().prefix(UNFINISHED_PREFIX).make_in(folder, |path| File::create_new(path))?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(contents)?;
    if durability == Durability::OnDisk {
        file.as_file().sync_all()?;
    }
    file.persist(target).map_err(|failure| failure.error)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replaced_file_leaves_no_other_behind() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        write_atomically(&path, b"the longer first text").unwrap();
        write_derived(&path, b"second").unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), b"second");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn a_missing_folder_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let error = write_atomically(&folder.path().join("missing/result"), b"text").unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::NotFound);
    }
}
