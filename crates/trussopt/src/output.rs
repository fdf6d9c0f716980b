//! Results go to standard output and to files, and all else to standard error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use truss_sizing::{Analysis, Model};

use crate::cli::Output;
use crate::search::Found;
use crate::{Failure, LIMIT_EXCEEDED, report, summary};

const JSON_VERSION: u32 = 1;

/// A reader that has gone away, such as `head`, is no error.
pub fn show(text: impl Display) -> Result<(), Failure> {
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("the result cannot be printed: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn tell(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn save(path: &Path, text: &str) -> Result<(), Failure> {
    experiments::write_atomically(path, text.as_bytes()).map_err(Failure::other)?;
    tell(format_args!("Wrote {}", path.display()));
    Ok(())
}

/// Refuses, before any long work, files that could not be written or that would replace the input or each other.
pub fn check_targets(input: &Path, targets: &[&Option<PathBuf>]) -> Result<(), Failure> {
    let mut taken: Vec<PathBuf> = input.canonicalize().into_iter().collect();
    for target in targets.iter().copied().flatten() {
        let refuse = |cause: &str| Failure::Input(format!("{} cannot be written: {cause}", target.display()));
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = folder
            .canonicalize()
            .ok()
            .filter(|folder| folder.is_dir())
            .ok_or_else(|| refuse("its folder does not exist"))?;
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

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    #[serde(flatten)]
    found: Option<&'a Found>,
    #[serde(flatten)]
    analysis: &'a Analysis,
}

/// Prints the result and writes the report. Returns the exit status.
pub fn present(model: &Model, analysis: &Analysis, found: Option<&Found>, output: &Output) -> Result<u8, Failure> {
    // The model's own warnings were shown when it was read.
    analysis.warnings.iter().skip(model.warnings().len()).for_each(|warning| tell(format_args!("warning: {warning}")));
    if output.json {
        show(serde_json::to_string(&Json { version: JSON_VERSION, found, analysis }).map_err(Failure::other)?)?;
    } else {
        show(summary::text(analysis, found))?;
    }
    if let Some(path) = &output.report {
        save(path, &report::page(model, analysis, found))?;
    }
    Ok(if analysis.feasible { 0 } else { LIMIT_EXCEEDED })
}
