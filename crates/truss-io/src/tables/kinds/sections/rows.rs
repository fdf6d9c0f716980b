//! Reads the rows of a table of sections.

use std::collections::HashSet;

use super::{radius, shape, units};
use crate::description::Section;
use crate::diagnostic::{Log, Message};
use crate::tables::headers::Table;
use crate::tables::rows::{Located, Row, read_rows};
use crate::tables::units::settle_properties;
use crate::units::{Quantity, Units, rounded};

/// Stands for a class that is no whole number, and is refused with any other that does not exist.
const NO_CLASS: u8 = 0;
/// In kg/m3, from light timber to copper.
const DENSITIES: std::ops::RangeInclusive<f64> = 300.0..=9500.0;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// Whether a design code will need to classify the sections.
    pub is_for_code: bool,
    /// The quantities whose unit the user has named for all tables.
    pub declared: &'a [Quantity],
}

pub(crate) struct SectionRow {
    pub catalog: Option<String>,
    pub section: Section,
}

/// Faulty rows are logged and left out.
pub(crate) fn read(table: &mut Table, units: &Units, context: Context<'_>, log: &mut Log) -> Vec<Located<SectionRow>> {
    let faults_before = log.fault_count();
    radius::settle_headings(table, log);
    units::settle_by_weight(table, log);
    units::settle_as_european(table, log);
    settle_properties(table, units, context.declared, log);
    units::settle_lengths(table, units, log);
    if log.fault_count() > faults_before {
        return Vec::new();
    }
    let mut rows = read_rows(table, None, units, log, |row| {
        Some(SectionRow { catalog: row.text("catalog"), section: section(row, context) })
    });
    tell_finishes_apart(&mut rows);
    rows
}

fn section(row: &mut Row<'_>, context: Context<'_>) -> Section {
    let mut section = Section {
        cold_formed: row.flag("cold_formed"),
        area: row.number("area"),
        class: row.number("class").map(|class| if class.fract() == 0.0 { class as u8 } else { NO_CLASS }),
        curve: row.text("curve"),
        slender: row.flag("slender"),
        ..Section::new(row.required_text("name"))
    };
    section.cold_formed = section.cold_formed.or(shape::stated_finish(row, &section.name));
    let family = shape::family(row, &section.name);
    shape::fill_in(row, &mut section, family, context.is_for_code);
    section.radius_of_gyration = radius::least(row, &section, family);
    shape::compare_with_name(row, &section);
    compare_mass(row, &section);
    section
}

fn compare_mass(row: &mut Row<'_>, section: &Section) {
    let has_unit = row.table.heading("mass").is_some_and(|heading| heading.unit.is_some());
    let Some((mass, area)) = row.number("mass").zip(section.area).filter(|_| has_unit) else { return };
    let density = mass * row.units.in_si(Quantity::MassPerLength) / (area * row.units.in_si(Quantity::Area));
    if !DENSITIES.contains(&density) {
        let cause = format!("its mass and its area give a density of {} kg/m3", rounded(density));
        row.fault(Message::hinted(cause, "check their units"));
    }
}

/// A table may list a size both hot-finished and cold-formed.
fn tell_finishes_apart(rows: &mut [Located<SectionRow>]) {
    let key = |row: &Located<SectionRow>| (row.entry.catalog.clone(), row.entry.section.name.clone());
    let is_cold = |row: &Located<SectionRow>| row.entry.section.cold_formed == Some(true);
    let hot: HashSet<_> = rows.iter().filter(|row| !is_cold(row)).map(key).collect();
    for row in rows.iter_mut().filter(|row| is_cold(row) && hot.contains(&key(row))) {
        row.entry.section.name += " cold";
    }
}
