//! Lists of sections: the bundled ones, and users' own from CSV.

use std::path::Path;

use crate::Error;
use crate::fault::{Log, Place};
use crate::file::SectionEntry;
use crate::input::table::{Column, Table};
use crate::section::Section;
use crate::units::Quantity::{Area, Inertia, Length};
use crate::units::Units;

const MOST_SECTIONS: usize = 10_000;

const COLUMNS: &[Column] = &[
    Column::text("name section designation size").required(),
    Column::text("shape"),
    Column::of(Length, "width diameter d b"),
    Column::of(Length, "thickness t"),
    Column::text("cold_formed"),
    Column::of(Area, "area a"),
    Column::of(Length, "radius_of_gyration r_min i_min"),
    Column::of(Inertia, "inertia second_moment"),
    Column::ratio("class"),
    Column::text("curve buckling_curve"),
    Column::text("slender"),
];

pub(crate) fn bundled(name: &str, units: &Units) -> Option<Vec<Section>> {
    let (_, names) = trussopt_data::CATALOGS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name.trim()))?;
    Some(names.lines().filter_map(|name| Section::by_dimensions(name, units)?.ok()).collect())
}

pub(crate) fn from_file(path: &Path, units: &Units, log: &mut Log) -> Result<Vec<Section>, Error> {
    let table = Table::read(path, COLUMNS, log)?;
    let (entries, lines) = table.entries(units, log, |row| {
        let (area, inertia) = (row.number("area"), row.number("inertia"));
        let from_inertia = inertia.zip(area).map(|(inertia, area)| (inertia / (area * units.area_scale())).sqrt());
        SectionEntry {
            shape: row.text("shape"),
            width: row.number("width"),
            thickness: row.number("thickness"),
            cold_formed: row.flag("cold_formed"),
            area,
            radius_of_gyration: row.number("radius_of_gyration").or(from_inertia),
            class: row.number("class").map(|class| if class.fract() == 0.0 { class as u8 } else { 0 }),
            curve: row.text("curve"),
            slender: row.flag("slender"),
            ..SectionEntry::new(row.label("name"))
        }
    });
    Ok(from_entries(&entries, |index| Place::file(path).line(lines[index]), units, log))
}

/// The sound ones among `entries`; the others are logged.
pub(crate) fn from_entries<'a>(
    entries: &[SectionEntry],
    place: impl Fn(usize) -> Place<'a>,
    units: &Units,
    log: &mut Log,
) -> Vec<Section> {
    if entries.len() > MOST_SECTIONS {
        log.fault(place(MOST_SECTIONS), format!("the catalogue has more sections than the limit of {MOST_SECTIONS}"));
        return Vec::new();
    }
    let mut names = std::collections::HashSet::new();
    let sections = entries.iter().enumerate().filter_map(|(index, entry)| {
        if !names.insert(&entry.name) {
            log.fault(place(index), format!("section {:?} is listed twice", entry.name));
        }
        Section::new(entry.clone(), units).map_err(|message| log.fault(place(index), message)).ok()
    });
    sections.collect()
}
