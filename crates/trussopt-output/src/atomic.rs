//! Replacing a file in one step.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

/// Linux follows so many links, and then takes them for a circle.
const MOST_LINKS: usize = 40;

/// Replaces a file in one step, so that it is never found half-written. A link is followed and permissions are kept.
///
/// A process that is killed meanwhile leaves a file `.NAME.XXXXXX` beside it.
///
/// # Errors
/// If it cannot be written; the old file is then intact.
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        // A device or a pipe cannot be replaced, only written to.
        return std::fs::write(path, contents);
    }
    let mut file = start_replacing(&resolve(path)?)?;
    file.write_all(contents)?;
    file.commit()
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

/// An empty file beside `target`, which is removed unless it is committed.
fn start_replacing(target: &Path) -> io::Result<AtomicWriteFile> {
    // Renaming a file over it would get round the protection.
    if target.metadata().is_ok_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    AtomicWriteFile::open(target)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replaced_file_leaves_no_other_behind() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result");
        write_atomically(&path, b"the longer first text").unwrap();
        write_atomically(&path, b"second").unwrap();
        writable_target(&path).unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), b"second");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_permissions_and_read_only_files_are_kept() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, file, circle] = ["link", "file", "circle"].map(|name| folder.path().join(name));
        symlink("file", &link).unwrap();
        write_atomically(&link, b"first").unwrap();
        std::fs::set_permissions(&file, std::fs::Permissions::from_mode(0o600)).unwrap();
        write_atomically(&link, b"first").unwrap();
        assert!(link.is_symlink() && file.metadata().unwrap().permissions().mode() & 0o777 == 0o600);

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
