//! Results go to standard output and to files, and all else to standard error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// A reader that has gone away, such as `head`, is no error.
pub fn show(text: impl Display) -> Result<(), Failure> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("the result cannot be printed: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn tell(text: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn warn(warnings: &[impl Display]) {
    for warning in warnings {
        tell(format_args!("warning: {warning}"));
    }
}

pub fn save(path: &Path, text: &str) -> Result<(), Failure> {
    trussopt_output::write_atomically(path, text.as_bytes())
        .map_err(|error| Failure::other(format!("{}: {error}", path.display())))?;
    tell(format_args!("Wrote {}", path.display()));
    Ok(())
}

/// Refuses, before any long work, files that could not be written or that would replace the input or each other.
pub fn check_targets<'a>(input: &Path, targets: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    let mut taken: Vec<PathBuf> = input.canonicalize().into_iter().collect();
    for target in targets {
        let refuse = |cause: &str| Failure::input(format!("{} cannot be written: {cause}", target.display()));
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let Some(folder) = folder.canonicalize().ok().filter(|folder| folder.is_dir()) else {
            return Err(refuse("its folder does not exist"));
        };
        let resolved = target.canonicalize().unwrap_or_else(|_| folder.join(target.file_name().unwrap_or_default()));
        if resolved.is_dir() {
            return Err(refuse("it is a folder"));
        }
        if taken.contains(&resolved) {
            return Err(refuse("it is also the input or another output, which would be lost; choose another name"));
        }
        taken.push(resolved);
    }
    Ok(())
}
