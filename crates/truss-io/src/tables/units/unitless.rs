//! Settles the unit of a column that names none, where only one of the likely units gives values that a truss could
//! have.

use std::ops::RangeInclusive;

use crate::diagnostic::{Log, Message};
use crate::tables::headers::{Content, Heading, NamedUnit, Table};
use crate::units::{Quantity, USUAL_DENSITIES, USUAL_MODULI, Units, is_imperial};

/// In Pa, from timber's allowable stress to the yield stress of wire.
pub(crate) const STRENGTHS: RangeInclusive<f64> = 2e6..=2500e6;
/// The greatest area in a truss, in m2: from a rod of 11 mm to a bridge's chord.
const GREATEST_AREAS: RangeInclusive<f64> = 1e-4..=0.2;
/// Beside feet, a greatest area below this may be in their squares.
const SMALLEST_IN_SQUARE_INCHES: f64 = 0.25;

/// Settles areas, stresses and densities. Those in `declared` are in the model's unit, which the user has named.
pub(crate) fn settle_properties(table: &mut Table, units: &Units, declared: &[Quantity], log: &mut Log) {
    for index in 0..table.headings.len() {
        let heading = &table.headings[index];
        let (Content::Measure(quantity), None) = (heading.column.content, &heading.unit) else { continue };
        if declared.contains(&quantity) || heading.column.field.is_empty() {
            continue;
        }
        let Some(possible) = possible_units(table, heading, quantity, units) else { continue };
        table.headings[index].unit = only_one(table, heading, possible, log);
    }
}

fn greatest_number(table: &Table, heading: &Heading) -> Option<f64> {
    // The least area of a range may be next to nothing, so both ends go by the greatest.
    let judged =
        if heading.column.field == "min_area" { table.heading("max_area").unwrap_or(heading) } else { heading };
    let greatest = if judged.column.field == "areas" {
        let parts = table.cells(judged).flat_map(|cell| cell.text.split([';', ' ']));
        parts.filter_map(|part| table.decimal_mark.parse(part).ok()).fold(0.0, f64::max)
    } else {
        table.bare_numbers(judged).fold(0.0, f64::max)
    };
    (greatest > 0.0).then_some(greatest)
}

/// The likely units in which a column's numbers make sense. `None` if there is nothing to judge them by.
fn possible_units(table: &Table, heading: &Heading, quantity: Quantity, units: &Units) -> Option<Vec<NamedUnit>> {
    let greatest = greatest_number(table, heading)?;
    let Units { length, force, .. } = units;
    let is_modulus = heading.column.field == "youngs_modulus";
    let (others, range): (&[&str], _) = match (quantity, is_imperial(length)) {
        (Quantity::Area, true) if length == "ft" && greatest < SMALLEST_IN_SQUARE_INCHES => (&["ft2"], 0.0..=f64::MAX),
        (Quantity::Area, true) => (&[], 0.0..=f64::MAX),
        (Quantity::Area, false) if length == "cm" => (&[], 0.0..=f64::MAX),
        // Beside millimetres, even the area of a wire may be in their squares.
        (Quantity::Area, false) if length == "mm" => (&[], 1e-6..=*GREATEST_AREAS.end()),
        (Quantity::Area, false) => (&["mm2"], GREATEST_AREAS),
        (Quantity::Stress, true) => (&["psi"], if is_modulus { USUAL_MODULI } else { STRENGTHS }),
        (Quantity::Stress, false) if is_modulus => (&["GPa", "Pa"], USUAL_MODULI),
        (Quantity::Stress, false) => (&["Pa"], STRENGTHS),
        (Quantity::Density, true) => (&["lb/in3", "lb/ft3"], USUAL_DENSITIES),
        (Quantity::Density, false) => (&["kg/m3", "t/m3", "kN/m3", "t/mm3"], USUAL_DENSITIES),
        _ => return None,
    };
    let mut names = vec![units.name_of(quantity)];
    names.extend(others.iter().map(|&name| name.to_owned()));
    names.extend(table.unit(quantity).map(String::from));
    match quantity {
        Quantity::Area if length != "ft" => names.push(format!("{length}2")),
        Quantity::Stress => names.push(format!("{force}/{length}2")),
        _ => {}
    }
    Some(distinct(quantity, names, |in_si| range.contains(&(greatest * in_si))))
}

/// The units among `names` whose size in SI passes a test, without those that are another's size.
pub(crate) fn distinct(quantity: Quantity, names: Vec<String>, is_possible: impl Fn(f64) -> bool) -> Vec<NamedUnit> {
    let mut found: Vec<NamedUnit> = Vec::new();
    for unit in names.iter().filter_map(|name| NamedUnit::of(quantity, name)) {
        if is_possible(unit.in_si) && found.iter().all(|other| (other.in_si / unit.in_si - 1.0).abs() > 1e-9) {
            found.push(unit);
        }
    }
    found
}

pub(crate) fn assumed_unit(table: &Table, heading: &Heading, unit: &str) -> String {
    format!("The column {:?} of the {} names no unit, so {unit} was assumed.", heading.text, table.kind_name)
}

/// The unit of a column, noted as assumed. Unless there is exactly one, a fault is logged.
pub(crate) fn only_one(
    table: &Table,
    heading: &Heading,
    mut possible: Vec<NamedUnit>,
    log: &mut Log,
) -> Option<NamedUnit> {
    let Heading { text, column, .. } = heading;
    let names: Vec<&str> = possible.iter().map(|unit| unit.name.as_str()).collect();
    let cause = match names[..] {
        [only] => {
            log.assume(table.header_place(), assumed_unit(table, heading, only));
            return possible.pop();
        }
        [] => "its numbers fit no usual one".into(),
        _ => format!("it could be in {}", names.join(" or ")),
    };
    let option = |unit: &&str| table.option(heading.position, &format!("{} ({unit})", column.field));
    let options: Vec<String> = if names.is_empty() { &["UNIT"] } else { &names[..] }.iter().map(option).collect();
    let hint = format!("write it as \"{text} (UNIT)\", or import with {}", options.join(" or "));
    log.fault(table.header_place(), Message::hinted(format!("the column {text:?} names no unit, and {cause}"), hint));
    None
}
