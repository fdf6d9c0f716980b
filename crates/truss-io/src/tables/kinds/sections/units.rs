//! The units of a table of sections whose headings name none.

use std::ops::RangeInclusive;

use super::columns::{INERTIA, RADIUS, is_aisc_database};
use crate::diagnostic::Log;
use crate::tables::cells::Record;
use crate::tables::headers::{Content, Heading, NamedUnit, Table};
use crate::tables::units::{distinct, only_one};
use crate::units::{Quantity, Units, is_imperial};

/// A steel section's weight over its area, in lb/ft and in2. A tube's weight is that of its thicker nominal wall.
const POUNDS_FOR_EACH_SQUARE_INCH: RangeInclusive<f64> = 3.2..=3.9;
/// A steel section's mass over its area, in kg/m and mm2.
const KILOGRAMS_FOR_EACH_SQUARE_MILLIMETRE: RangeInclusive<f64> = 0.0074..=0.009;
/// No American shape has more square inches.
const GREATEST_AMERICAN_AREA: f64 = 300.0;
/// In metres.
const OUTSIDE_DIMENSIONS: RangeInclusive<f64> = 0.004..=3.0;
const THICKNESSES: RangeInclusive<f64> = 0.0003..=0.2;
/// The radii of gyration that a section can have, over the root of its area.
const RADII: RangeInclusive<f64> = 0.02..=8.0;

fn value(table: &Table, record: &Record, heading: &Heading) -> Option<f64> {
    table.decimal_mark.value(record.cell(heading.position)?)
}

/// Each row's two numbers, where it has both.
fn pairs(table: &Table, first: &Heading, second: &Heading) -> Vec<(f64, f64)> {
    table.records.iter().filter_map(|record| value(table, record, first).zip(value(table, record, second))).collect()
}

/// American tables name no units, but their weights and areas show them.
pub(super) fn settle_by_weight(table: &mut Table, log: &mut Log) {
    let Some(area) = table.heading("area").filter(|area| area.unit.is_none()) else { return };
    let weights = table.heading("mass").map(|mass| pairs(table, mass, area)).unwrap_or_default();
    let mostly_within = |range: RangeInclusive<f64>| {
        2 * weights.iter().filter(|(mass, area)| range.contains(&(mass / area))).count() > weights.len()
    };
    let is_aisc = is_aisc_database(table);
    let are_areas_small = table.bare_numbers(area).all(|area| area <= GREATEST_AMERICAN_AREA);
    let is_american = is_aisc || table.headings.iter().any(|heading| heading.key == "rx" || heading.key == "ry");
    let is_in_pounds = is_american && mostly_within(POUNDS_FOR_EACH_SQUARE_INCH);
    let length = if is_in_pounds || (is_aisc && weights.is_empty() && are_areas_small) {
        "in"
    } else if is_aisc && mostly_within(KILOGRAMS_FOR_EACH_SQUARE_MILLIMETRE) {
        "mm"
    } else {
        return;
    };
    log.assume(table.place(), format!("The table of sections was read as AISC prints it, in {length}."));
    for heading in table.headings.iter_mut().filter(|heading| heading.unit.is_none()) {
        heading.unit = unit_of_length(heading, length);
    }
}

/// European tables give dimensions in mm and properties in cm. An area over a wall's thickness times its width is then
/// a hundredth of what it is in one unit.
pub(super) fn settle_as_european(table: &mut Table, log: &mut Log) {
    const IN_MIXED_UNITS: RangeInclusive<f64> = 0.008..=0.12;
    let first_of = |fields: &[&str]| fields.iter().find_map(|field| table.heading(field));
    let width = first_of(&["height", "d", "diameter", "width"]);
    let thickness = first_of(&["web_thickness", "thickness"]);
    let (Some(area), Some(width), Some(thickness)) = (table.heading("area"), width, thickness) else { return };
    let ratio = |record: &Record| {
        Some(value(table, record, area)? / (value(table, record, width)? * value(table, record, thickness)?))
    };
    let ratios: Vec<f64> = table.records.iter().filter_map(ratio).collect();
    let has_unit = [area, width, thickness].iter().any(|heading| heading.unit.is_some());
    let is_in_mixed_units = !ratios.is_empty() && ratios.iter().all(|ratio| IN_MIXED_UNITS.contains(ratio));
    if has_unit || !is_in_mixed_units || table.bare_numbers(thickness).any(|wall| wall < 1.0) {
        return;
    }
    log.assume(
        table.place(),
        "The table of sections names no units, and was read with its dimensions in mm and its properties in cm.",
    );
    for heading in table.headings.iter_mut().filter(|heading| heading.unit.is_none()) {
        let is_property = ["area", RADIUS.field, INERTIA.field].contains(&heading.column.field);
        heading.unit = unit_of_length(heading, if is_property { "cm" } else { "mm" });
    }
}

fn unit_of_length(heading: &Heading, length: &str) -> Option<NamedUnit> {
    match heading.column.content {
        Content::Measure(quantity @ Quantity::Length) => NamedUnit::of(quantity, length),
        Content::Measure(quantity @ Quantity::Area) => NamedUnit::of(quantity, &format!("{length}2")),
        Content::Measure(quantity @ Quantity::SecondMoment) => NamedUnit::of(quantity, &format!("{length}4")),
        _ => None,
    }
}

/// Settles the unit of the dimensions: the model's if the areas are in its square, or else the one that fits the
/// values.
pub(super) fn settle_lengths(table: &mut Table, units: &Units, log: &mut Log) {
    let is_bare = |heading: &&Heading| {
        heading.unit.is_none()
            && heading.column.field != "area"
            && unit_of_length(heading, "m").is_some()
            && table.bare_numbers(heading).next().is_some()
    };
    let bare: Vec<&Heading> = table.headings.iter().filter(is_bare).collect();
    let Some(first) = bare.first() else { return };
    let area = table.heading("area");
    let of_model = NamedUnit { name: units.area.clone(), in_si: units.in_si(Quantity::Area) };
    let area_unit = area.and_then(|area| area.unit.clone()).unwrap_or(of_model);

    let mut names = vec![units.length.clone()];
    names.extend(table.unit(Quantity::Length).map(String::from));
    if area.is_some() {
        names.push(crate::units::proper_case(&area_unit.name).trim_end_matches('2').into());
    }
    let is_plain = distinct(Quantity::Length, names.clone(), |_| true).len() == 1;
    if is_plain && !matches!(units.length.as_str(), "m" | "ft") {
        return;
    }
    names.push(if is_imperial(&units.length) { "in" } else { "mm" }.into());
    let is_possible = |unit: f64| {
        bare.iter().all(|heading| {
            let with_areas = area.map(|area| pairs(table, heading, area)).unwrap_or_default();
            let mut with_areas = with_areas.iter().map(|&(value, area)| (value, area * area_unit.in_si));
            let mut in_metres = table.bare_numbers(heading).map(|value| value * unit);
            match heading.column.field {
                field if field == RADIUS.field => {
                    with_areas.all(|(radius, area)| RADII.contains(&(radius * unit / area.sqrt())))
                }
                field if field == INERTIA.field => {
                    with_areas.all(|(inertia, area)| RADII.contains(&(inertia.sqrt() * unit * unit / area)))
                }
                "d" | "height" | "width" | "diameter" => in_metres.all(|value| OUTSIDE_DIMENSIONS.contains(&value)),
                field if field.ends_with("thickness") => in_metres.all(|value| THICKNESSES.contains(&value)),
                _ => true,
            }
        })
    };
    let possible = distinct(Quantity::Length, names, is_possible);
    let Some(length) = only_one(table, first, possible, log) else { return };
    for heading in table.headings.iter_mut().filter(|heading| heading.unit.is_none() && heading.column.field != "area")
    {
        heading.unit = unit_of_length(heading, &length.name);
    }
}
