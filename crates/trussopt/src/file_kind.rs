//! Keeps an output from replacing a file of another kind.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use truss_sizing::{Export, Model, has_extension};

use crate::error::Error;

/// The start of `report.css` in every release, which tells a report from people's own pages.
const REPORT_MARK: &str = "body { font: 15px/1.5 system-ui, sans-serif; color: #1d2630; max-width: 980px;";
/// So many of a file's first bytes tell its kind.
const HEAD: u64 = 4096;
/// The extensions of formats that are never written, and that people are likely to ask for.
const FOREIGN: &[&str] = &[
    "xlsm", "xls", "ods", "csv", "tsv", "dwg", "pdf", "doc", "docx", "odt", "svg", "png", "jpg", "jpeg", "zip", "ifc",
    "bdf", "nas", "inp", "s2k", "std", "stp", "step", "xml", "yaml", "yml", "toml", "md", "tex", "py", "rs",
];

/// What an output is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A model in RON or JSON.
    Model,
    /// An HTML report of a design.
    Report,
    /// An xlsx workbook that an export writes.
    Workbook,
    /// A DXF drawing that an export writes.
    Drawing,
}

impl FileKind {
    const ALL: [Self; 4] = [Self::Model, Self::Report, Self::Workbook, Self::Drawing];

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Model => &["ron", "json"],
            Self::Report => &["html", "htm"],
            Self::Workbook => &["xlsx"],
            Self::Drawing => &["dxf"],
        }
    }

    /// Whether this name ends as that of such a file does.
    pub fn is_named_by(self, path: &Path) -> bool {
        has_extension(path, self.extensions())
    }

    /// Checks that such a file may be written here. Its name must not be that of another kind, and neither may a file
    /// that it would replace be of another.
    ///
    /// # Errors
    /// [`Error::WrongKind`].
    pub fn check_target(self, path: &Path) -> Result<(), Error> {
        let (what, cure) = match self {
            Self::Model => {
                ("a model", "end it in .ron or .json; `trussopt export` writes workbooks, tables and drawings")
            }
            Self::Report => ("a report", "end it in .html; `trussopt export` writes workbooks, tables and drawings"),
            Self::Workbook => ("an exported workbook", "end it in .xlsx"),
            Self::Drawing => ("an exported drawing", "end it in .dxf"),
        };
        let refusal = |cause| Err(Error::WrongKind { path: path.into(), cause });
        if has_extension(path, FOREIGN) || Self::ALL.iter().any(|&other| other != self && other.is_named_by(path)) {
            return refusal(format!("that is no name for {what}; {cure}"));
        }
        if self.may_replace(path) {
            Ok(())
        } else {
            refusal(format!("it holds something other than {what}, which would be lost; choose another name"))
        }
    }

    /// Writes such a file in one step.
    ///
    /// # Errors
    /// If [that is refused](Self::check_target) or fails. An older file is then intact.
    pub fn write(self, path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        self.check_target(path)?;
        trussopt_output::write_atomically(path, contents.as_ref())
            .map_err(|cause| Error::Write { path: path.into(), cause })
    }

    fn may_replace(self, path: &Path) -> bool {
        let mut head = Vec::new();
        // A device or a pipe loses nothing, and writing will say why a file cannot be opened.
        if !path.is_file() || File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).is_err() {
            return true;
        }
        let text = String::from_utf8_lossy(&head);
        let text = text.trim_start_matches('\u{feff}').trim_start();
        if text.is_empty() {
            true
        } else if text.starts_with("PK") {
            self == Self::Workbook && Export::is_in_file(path)
        } else if text.starts_with('<') {
            self == Self::Report && text.contains(REPORT_MARK)
        } else if text.starts_with(['(', '{', '[', '/']) {
            self == Self::Model && Model::is_in_file(path)
        } else if text.starts_with("trussopt checkpoint") {
            false
        } else if text.lines().take(8).any(|line| line.trim() == "SECTION") {
            self == Self::Drawing && Export::is_in_file(path)
        } else {
            // The name of a link says nothing of its file.
            path.canonicalize().is_ok_and(|file| self.is_named_by(&file))
                || self == Self::Model && Model::is_in_file(path)
        }
    }
}
