//! Results go to standard output and to files, and all else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, StdoutLock, Write};
use std::path::{Path, PathBuf};

use truss_sizing::{has_extension, printable};

use super::failure::Failure;

const BUFFER: usize = 1 << 16;

pub fn show(text: impl Display) -> Result<(), Failure> {
    stream(|out| write!(out, "{text}"))
}

/// Shows what `write` writes, and ends the line. A reader that has gone away, such as `head`, is no error.
pub fn stream(write: impl FnOnce(&mut BufWriter<StdoutLock<'_>>) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(BUFFER, io::stdout().lock());
    match write(&mut out).and_then(|()| writeln!(out)).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("the result cannot be printed: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn tell(text: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{}", printable(&text.to_string()));
}

pub fn warn(warnings: &[impl Display]) {
    for warning in warnings {
        tell(format_args!("warning: {warning}"));
    }
}

pub fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Failure> {
    trussopt_output::write_atomically(path, contents.as_ref())
        .map_err(|error| Failure::other(format!("{}: {error}", path.display())))?;
    tell(format_args!("Wrote {}", path.display()));
    Ok(())
}

/// Whether a name ends like that of a file, such as `roof.ifc`, where `roof-1.5`, `roof.v2` and `roof.ifc/` do not.
pub fn names_a_file(path: &Path) -> bool {
    const LONGEST_EXTENSION: usize = 6;
    let is_format = |ending: &str| {
        let is_number = ending.trim_start_matches(['v', 'V']).chars().all(|letter| letter.is_ascii_digit());
        ending.len() <= LONGEST_EXTENSION && ending.chars().all(|letter| letter.is_ascii_alphanumeric()) && !is_number
    };
    let is_folder = path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
    !is_folder && path.extension().is_some_and(|ending| is_format(&ending.to_string_lossy()))
}

/// Writes CSV files in a folder that must have no table yet: an older one would be lost, or be imported along with the new.
pub fn save_tables(folder: &Path, tables: &[(String, String)]) -> Result<(), Failure> {
    let mut present = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    if let Some(path) = present.find(|path| has_extension(path, &["csv"])).or(folder.is_file().then(|| folder.into())) {
        return Err(Failure::input(format!("{} already exists; choose another folder", path.display())));
    }
    std::fs::create_dir_all(folder).map_err(|error| Failure::other(format!("{}: {error}", folder.display())))?;
    let paths: Vec<PathBuf> = tables.iter().map(|(name, _)| folder.join(name)).collect();
    let saved = paths.iter().zip(tables).try_for_each(|(path, (_, text))| save(path, text));
    if saved.is_err() {
        // Some of a model's tables would import as another model.
        for path in paths {
            let _ = std::fs::remove_file(path);
        }
    }
    saved
}

/// Refuses, before any long work, files that could not be written or that would replace an input or each other.
pub fn check_targets<'a>(inputs: &[PathBuf], targets: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    let mut taken: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    for target in targets {
        let refuse = |cause: &dyn Display| Failure::input(format!("{} cannot be written: {cause}", target.display()));
        let resolved = trussopt_output::writable_target(target).map_err(|error| refuse(&error))?;
        if taken.contains(&resolved) {
            return Err(refuse(&"it is also an input or another output, which would be lost; choose another name"));
        }
        taken.push(resolved);
    }
    Ok(())
}
