//! Finds each table among the files of a folder.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::column::Column;
use super::table::Table;
use crate::fault::Error;
use crate::log::{Log, Place};
use crate::suggestion::nearest;

const EXTENSIONS: [&str; 3] = ["csv", "tsv", "txt"];

pub(super) struct Folder<'a> {
    path: &'a Path,
    /// Those that may be tables, in order.
    files: Vec<PathBuf>,
    /// The names of the tables looked for so far.
    known_tables: Vec<&'static str>,
}

impl<'a> Folder<'a> {
    pub fn open(path: &'a Path) -> Result<Self, Error> {
        let listing =
            path.read_dir().map_err(|error| Place::file(path).error(format!("cannot be read as a folder: {error}")))?;
        let mut files: Vec<_> = listing.flatten().map(|entry| entry.path()).collect();
        files.retain(|file| EXTENSIONS.contains(&lower_case(file.extension()).as_str()));
        files.sort();
        Ok(Self { path, files, known_tables: Vec::new() })
    }

    /// `None` only after logging a fault.
    pub fn required(&mut self, name: &'static str, columns: &[Column], log: &mut Log) -> Option<Table> {
        if self.file_named_like(name).is_none() {
            log.fault(Place::file(self.path), format!("has no {name}.csv"));
        }
        self.optional(name, columns, log)
    }

    pub fn optional(&mut self, name: &'static str, columns: &[Column], log: &mut Log) -> Option<Table> {
        self.known_tables.push(name);
        let files: Vec<_> = self.files.iter().filter(|file| sheet_name(file) == name).collect();
        match files[..] {
            [file] => match Table::read(file, columns, log) {
                Ok(table) => return Some(table),
                Err(error) => log.absorb(error),
            },
            [first, second, ..] => {
                log.fault(Place::file(second), format!("gives the {name}, as {} does; remove one", first.display()));
            }
            [] => {
                if let Some(file) = self.file_named_like(name) {
                    log.fault(Place::file(file), format!("is not a known table; did you mean {name}.csv?"));
                }
            }
        }
        None
    }

    /// Warns of each file that is neither a known table nor one of `others_read`.
    pub fn warn_of_unread_files(&self, others_read: &[PathBuf], log: &mut Log) {
        for file in &self.files {
            if !self.known_tables.contains(&sheet_name(file).as_str()) && !others_read.contains(file) {
                log.warn(Place::file(file), format!("is not read; the tables are {}", self.known_tables.join(", ")));
            }
        }
    }

    /// A file with this name, or with a slip of it.
    fn file_named_like(&self, name: &str) -> Option<&PathBuf> {
        self.files.iter().find(|file| nearest(&sheet_name(file), &[name]).is_some())
    }
}

fn lower_case(part: Option<&OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Spreadsheets save a sheet as "Book - nodes.csv" or "Book-nodes.csv".
fn sheet_name(file: &Path) -> String {
    lower_case(file.file_stem()).rsplit('-').next().unwrap_or_default().trim().to_owned()
}
