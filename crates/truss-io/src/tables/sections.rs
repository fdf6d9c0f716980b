//! A catalogue of sections.

use std::path::Path;

use super::column::Column;
use super::row::{Located, Row, read_rows};
use super::table::Table;
use crate::description::Section;
use crate::fault::Error;
use crate::log::Log;
use crate::units::Quantity::{Area, Length, SecondMoment};
use crate::units::Units;

const COLUMNS: &[Column] = &[
    Column::text("name section designation size").required(),
    Column::text("shape"),
    Column::of(Length, "width diameter d b"),
    Column::of(Length, "thickness t"),
    Column::text("cold_formed"),
    Column::of(Area, "area a"),
    Column::of(Length, "radius_of_gyration r_min i_min"),
    Column::of(SecondMoment, "inertia second_moment"),
    Column::ratio("class"),
    Column::text("curve buckling_curve"),
    Column::text("slender"),
];

/// Stands for a class that is no whole number, and is refused with any other that does not exist.
const NO_CLASS: u8 = 0;

/// Reads a table of sections into `units`. Faulty rows are logged and left out.
pub fn read_sections(path: &Path, units: &Units, log: &mut Log) -> Result<Vec<Located<Section>>, Error> {
    let table = Table::read(path, COLUMNS, log)?;
    Ok(read_rows(&table, units, log, |row| section(row, units)))
}

fn section(row: &mut Row<'_>, units: &Units) -> Section {
    let area = row.number("area");
    let radius_from_inertia = row
        .number("inertia")
        .zip(area)
        .map(|(inertia, area)| (inertia / (area * units.area_in_square_lengths())).sqrt());
    Section {
        shape: row.text("shape"),
        width: row.number("width"),
        thickness: row.number("thickness"),
        cold_formed: row.flag("cold_formed"),
        area,
        radius_of_gyration: row.number("radius_of_gyration").or(radius_from_inertia),
        class: row.number("class").map(|class| if class.fract() == 0.0 { class as u8 } else { NO_CLASS }),
        curve: row.text("curve"),
        slender: row.flag("slender"),
        ..Section::new(row.required_text("name"))
    }
}
