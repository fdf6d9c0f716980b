//! Replacing a file in one step.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Starts the name of a file being written. One is left behind only if the process is killed.
pub const UNFINISHED_PREFIX: &str = ".unfinished-";

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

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

/// The file that a write to `path` would replace or make, after trying that it could.
///
/// # Errors
/// If it is a folder or read-only, or if its folder is missing or takes no new file.
pub fn writable_target(path: &Path) -> io::Result<PathBuf> {
    match path.metadata() {
        Ok(existing) if existing.is_dir() => Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder")),
        Ok(existing) if !existing.is_file() => Ok(path.into()),
        _ => {
            let target = resolve(path)?;
            start_replacing(&target)?;
            Ok(target)
        }
    }
}

/// Follows links, even one to a file that does not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if let Ok(existing) = path.canonicalize() {
            return Ok(existing);
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let Some(folder) = folder.canonicalize().ok().filter(|folder| folder.is_dir()) else {
            return Err(io::Error::new(ErrorKind::NotFound, "its folder does not exist"));
        };
        match path.read_link() {
            Ok(linked) => path = folder.join(linked),
            Err(_) => return Ok(folder.join(path.file_name().unwrap_or_default())),
        }
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// An empty file beside `target`, which is removed unless it takes the target's place.
fn start_replacing(target: &Path) -> io::Result<NamedTempFile> {
    // Renaming would get round the protection.
    if target.metadata().is_ok_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    // Made by hand, since temporary files are otherwise private to their owner.
    let folder = target.parent().unwrap_or(target);
    tempfile::Builder::new().prefix(UNFINISHED_PREFIX).make_in(folder, |path| File::create_new(path))
}

fn replace(path: &Path, contents: &[u8], durability: Durability) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return std::fs::write(path, contents);
    }
    let target = resolve(path)?;
    let mut file = start_replacing(&target)?;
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

    #[cfg(unix)]
    #[test]
    fn a_dangling_link_is_followed_and_a_read_only_file_is_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, file, circle] = ["link", "file", "circle"].map(|name| folder.path().join(name));
        symlink("file", &link).unwrap();
        write_atomically(&link, b"first").unwrap();
        assert!(link.is_symlink());

        std::fs::set_permissions(&file, std::fs::Permissions::from_mode(0o444)).unwrap();
        assert_eq!(writable_target(&link).unwrap_err().kind(), ErrorKind::PermissionDenied);
        assert!(write_atomically(&link, b"second").is_err());
        assert_eq!(std::fs::read(&file).unwrap(), b"first");

        symlink("circle", &circle).unwrap();
        assert!(writable_target(&circle).is_err());
    }

    #[test]
    fn a_missing_folder_is_an_error() {
        let folder = tempfile::tempdir().unwrap();
        let error = write_atomically(&folder.path().join("missing/result"), b"text").unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::NotFound);
    }
}
