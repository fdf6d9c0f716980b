//! Keeping other processes out of a study's folder, and a study out of other people's folders.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::files::{LOCK, is_unfinished};
use super::manifest_file;
use crate::error::Error;

/// Takes the folder for this process until the file is dropped. The system releases it however the process ends.
pub(crate) fn lock(folder: &Path) -> Result<File, Error> {
    fs::create_dir_all(folder).map_err(Error::io(folder))?;
    require_empty_or_study(folder)?;
    let path = folder.join(LOCK);
    let file = File::options().create(true).append(true).open(&path).map_err(Error::io(&path))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Err(Error::Busy(folder.into())),
        Err(TryLockError::Error(error)) if has_no_locks(&error) => {
            tracing::warn!(
                "{} cannot be locked on this file system; do not run two studies in it at once",
                folder.display()
            );
        }
        Err(TryLockError::Error(error)) => return Err(Error::io(&path)(error)),
    }
    for name in names_in(folder)? {
        if is_unfinished(&name) {
            // One that cannot be removed does no harm.
            let _ = fs::remove_file(folder.join(name));
        }
    }
    Ok(file)
}

/// NFS without a lock daemon answers that no locks are available.
fn has_no_locks(error: &io::Error) -> bool {
    #[cfg(unix)]
    if error.raw_os_error() == Some(libc::ENOLCK) {
        return true;
    }
    error.kind() == ErrorKind::Unsupported
}

fn require_empty_or_study(folder: &Path) -> Result<(), Error> {
    let content = names_in(folder)?.into_iter().find(|name| name != LOCK && !is_unfinished(name));
    let is_study = manifest_file::read(folder)?.is_some();
    match content {
        Some(name) if !is_study => {
            Err(Error::foreign(folder, format!("is not a study's folder, and holds {name:?}; choose an empty one")))
        }
        _ => Ok(()),
    }
}

fn names_in(folder: &Path) -> Result<Vec<String>, Error> {
    let entries = folder.read_dir().map_err(Error::io(folder))?;
    Ok(entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn what_a_killed_write_has_left_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(".study.json.a1B2c3"), "{").unwrap();
        lock(folder.path()).unwrap();
        assert_eq!(names_in(folder.path()).unwrap(), [LOCK]);
    }

    #[test]
    fn a_file_system_without_locks_is_told_from_one_that_fails() {
        let errors = [libc::ENOLCK, libc::ENOSYS, libc::EOPNOTSUPP, libc::EIO].map(io::Error::from_raw_os_error);
        assert_eq!(errors.each_ref().map(has_no_locks), [true, true, true, false]);
    }
}
