use std::path::PathBuf;

use truss_io::{BlankTables, Error, LateralRestraints};

use super::definition::Model;

/// Makes a model from a folder of tables, an xlsx, xls or ods workbook, or a DXF drawing, as `docs/spreadsheets.md`
/// and `docs/drawings.md` describe.
#[derive(Clone, Debug)]
#[must_use]
pub struct Import(truss_io::Import);

impl Import {
    /// Reads from `source`. Units come from the headings, or else are m and kN.
    pub fn new(source: impl Into<PathBuf>) -> Self {
        Self(truss_io::Import::new(source))
    }

    /// Sets the model's unit of length, which is also that of a drawing and of columns that name none.
    pub fn with_length(self, unit: impl Into<String>) -> Self {
        Self(self.0.with_length(unit))
    }

    /// Sets the model's unit of force, which is also that of columns that name none.
    pub fn with_force(self, unit: impl Into<String>) -> Self {
        Self(self.0.with_force(unit))
    }

    /// Names the source's axis against which gravity acts, such as `y` or `-z`.
    pub fn with_up(self, axis: impl Into<String>) -> Self {
        Self(self.0.with_up(axis))
    }

    /// Says where a plane truss is held out of its plane, in place of what its tables say.
    pub fn with_held(self, restraints: LateralRestraints) -> Self {
        Self(self.0.with_held(restraints))
    }

    /// Reads the column under `heading` as `field`. See [`truss_io::Import::with_column`].
    pub fn with_column(self, heading: impl Into<String>, field: impl Into<String>) -> Self {
        Self(self.0.with_column(heading, field))
    }

    /// Reads the file or sheet called `name` as a table of this `kind`, or passes over it for `ignore`.
    pub fn with_table(self, name: impl Into<String>, kind: impl Into<String>) -> Self {
        Self(self.0.with_table(name, kind))
    }

    /// Names the code page of files that are not in Unicode. Default: it is detected.
    pub fn with_encoding(self, label: impl Into<String>) -> Self {
        Self(self.0.with_encoding(label))
    }

    /// Says whether the decimal mark is a comma or a point, for numbers such as `7,850`.
    pub fn with_decimal_comma(self, is_comma: bool) -> Self {
        Self(self.0.with_decimal_comma(is_comma))
    }

    /// Adds to the layers of a drawing that are read. Default: all.
    pub fn with_layer(self, layer: impl Into<String>) -> Self {
        Self(self.0.with_layer(layer))
    }

    /// Sets how far apart, in a drawing's own unit, two ends are still one node. Default: 1/2000 of its size, or
    /// 1% of its median line if that is less.
    pub fn with_tolerance(self, distance: f64) -> Self {
        Self(self.0.with_tolerance(distance))
    }

    /// Sets whether lines of a drawing that cross are joined by a node. Default: they are not.
    pub fn with_joined_crossings(self, are_joined: bool) -> Self {
        Self(self.0.with_joined_crossings(are_joined))
    }

    /// Reads and checks the source. Whatever was assumed is among the model's warnings, and is stored in it.
    ///
    /// # Errors
    /// Every fault found, each with its table and line.
    pub fn read(&self) -> Result<Model, Error> {
        Model::new(self.0.read()?)
    }

    /// The tables to fill in before a drawing can be read. There are none for other sources, or if both exist.
    ///
    /// # Errors
    /// If the drawing is faulty.
    pub fn blank_tables(&self) -> Result<BlankTables, Error> {
        self.0.blank_tables()
    }
}
