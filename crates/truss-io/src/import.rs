//! Making a description from files that people and other programs wrote.

use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use crate::choices::{Choices, Mapping};
use crate::description::LateralRestraints;
use crate::diagnostic::{Error, Fault, Log, Message, Place};
use crate::document::Document;
use crate::tables::{self, Book, has_extension};
use crate::{dxf, text};

/// Reads tables or a drawing into a [`Document`].
pub type Import = ImportAs<Document>;

/// Reads a folder of tables, an xlsx, xls or ods workbook, or a DXF drawing, as `docs/spreadsheets.md` and
/// `docs/drawings.md` describe. It makes a `T` of what it has read.
#[derive(Clone, Debug)]
#[must_use]
pub struct ImportAs<T> {
    source: PathBuf,
    choices: Choices,
    made: PhantomData<T>,
}

/// What an import can give.
pub trait FromDocument: Sized {
    /// Makes one of what has been read.
    ///
    /// # Errors
    /// Every fault that it finds in the document.
    fn from_document(document: Document) -> Result<Self, Error>;
}

impl FromDocument for Document {
    fn from_document(document: Document) -> Result<Self, Error> {
        Ok(document)
    }
}

/// The tables of supports and loads that a drawing still needs, with a row for each of its nodes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BlankTables {
    /// Where the import will look for each, and its text.
    pub files: Vec<(PathBuf, String)>,
    /// What was assumed and mended in reading the drawing, even if it needs no table.
    pub warnings: Vec<Fault>,
}

impl<T: FromDocument> ImportAs<T> {
    /// Reads from `source`. Units come from the headings, or else are m and kN.
    pub fn new(source: impl Into<PathBuf>) -> Self {
        Self { source: source.into(), choices: Choices::default(), made: PhantomData }
    }

    /// Sets the description's unit of length, which is also that of a drawing and of columns that name none.
    pub fn with_length(mut self, unit: impl Into<String>) -> Self {
        self.choices.length = Some(unit.into());
        self
    }

    /// Sets the description's unit of force, which is also that of columns that name none.
    pub fn with_force(mut self, unit: impl Into<String>) -> Self {
        self.choices.force = Some(unit.into());
        self
    }

    /// Names the source's axis against which gravity acts, such as `y` or `-z`.
    pub fn with_up(mut self, axis: impl Into<String>) -> Self {
        self.choices.up = Some(axis.into());
        self
    }

    /// Says where a plane truss is held out of its plane, in place of what its tables say.
    pub fn with_held(mut self, restraints: LateralRestraints) -> Self {
        self.choices.held = Some(restraints);
        self
    }

    /// Reads the column under `heading` as `field`, which may have a unit as in `fy (kN)`, or may be `ignore`.
    ///
    /// `#3` is the third column, and a prefix such as `loads:` keeps the mapping to one kind of table.
    pub fn with_column(mut self, heading: impl Into<String>, field: impl Into<String>) -> Self {
        self.choices.columns.push(Mapping { from: heading.into(), to: field.into() });
        self
    }

    /// Reads the file or sheet called `name` as a table of this `kind`, such as `nodes`, or passes over it for
    /// `ignore`.
    pub fn with_table(mut self, name: impl Into<String>, kind: impl Into<String>) -> Self {
        self.choices.tables.push(Mapping { from: name.into(), to: kind.into() });
        self
    }

    /// Names the code page of files that are not in Unicode, such as `windows-1250`. Default: it is detected.
    pub fn with_encoding(mut self, label: impl Into<String>) -> Self {
        self.choices.encoding = Some(label.into());
        self
    }

    /// Says whether the decimal mark is a comma or a point, for numbers such as `7,850`.
    pub fn with_decimal_comma(mut self, is_comma: bool) -> Self {
        self.choices.decimal_mark = Some(if is_comma { ',' } else { '.' });
        self
    }

    /// Adds to the layers of a drawing that are read. Default: all.
    pub fn with_layer(mut self, layer: impl Into<String>) -> Self {
        self.choices.layers.push(layer.into());
        self
    }

    /// Sets how far apart, in a drawing's own unit, two ends are still one node. Default: 1/2000 of its size, or
    /// 1% of its median line if that is less.
    pub fn with_tolerance(mut self, distance: f64) -> Self {
        self.choices.tolerance = Some(distance);
        self
    }

    /// Sets whether lines of a drawing that cross are joined by a node. Default: they are not.
    pub fn with_joined_crossings(mut self, are_joined: bool) -> Self {
        self.choices.joins_crossings = are_joined;
        self
    }

    /// Reads the source. Whatever was assumed is among the document's warnings, and in its description.
    ///
    /// # Errors
    /// Every fault found, each with its file and line.
    pub fn read(&self) -> Result<T, Error> {
        let Self { source, choices, .. } = self;
        let mut log = Log::default();
        let mut book = Book::new(source, choices)?;
        if self.is_drawing() {
            dxf::fill_book(&mut book, choices, &mut log)?;
        } else if !choices.layers.is_empty() || choices.tolerance.is_some() || choices.joins_crossings {
            return Err(Place::file(source).error("is not a DXF drawing, so it has no layers, tolerance or crossings"));
        } else if source.is_dir() {
            book.add_files(tables::table_files(source)?);
        } else {
            let bytes = text::read_bytes(source)?;
            if !text::is_workbook(&bytes) {
                return Err(Place::file(source).error(what_it_is_instead(source, &bytes)));
            }
            book.add_workbook(&bytes)?;
        }
        T::from_document(tables::read_book(book, choices, log)?)
    }

    /// The tables to fill in before a drawing can be read. There are none for other sources, or if both exist.
    ///
    /// # Errors
    /// If the drawing is faulty.
    pub fn blank_tables(&self) -> Result<BlankTables, Error> {
        if !self.is_drawing() {
            return Ok(BlankTables::default());
        }
        let mut log = Log::default();
        let files = dxf::blank_tables(&self.source, &self.choices, &mut log)?;
        Ok(BlankTables { files, warnings: log.into_warnings() })
    }

    fn is_drawing(&self) -> bool {
        has_extension(&self.source, &["dxf", "dwg"]) && !self.source.is_dir()
    }
}

fn what_it_is_instead(source: &Path, bytes: &[u8]) -> Message {
    if bytes.is_empty() {
        "is empty".into()
    } else if has_extension(source, &["csv", "tsv", "txt"]) {
        Message::hinted("is one table", "give the folder that holds them all")
    } else {
        "is not a folder of tables, an xlsx, xls or ods workbook, or a DXF drawing".into()
    }
}

/// Whether a file is a workbook or a drawing that an export wrote, and not somebody's own.
pub fn is_export(path: &Path) -> bool {
    text::read_bytes(path).is_ok_and(|bytes| tables::is_exported(path, &bytes) || dxf::is_exported(&bytes))
}
