//! The units of the model that an import makes.

use std::ops::RangeInclusive;

use crate::choices::Choices;
use crate::description::UnitNames;
use crate::diagnostic::{Log, Message, Place};
use crate::tables::headers::{Content, Heading, Table};
use crate::tables::kinds::settings::Settings;
use crate::tables::kinds::shared_columns::COORDINATE_FIELDS;
use crate::tables::units::STRENGTHS;
use crate::units::{Quantity, USUAL_MODULI, Units, is_imperial};

/// Coordinates without a unit that span more than this are not metres.
const LONGEST_TRUSS: f64 = 300.0;
/// Coordinates that span less than this are not millimetres.
const SMALLEST_IN_MILLIMETRES: f64 = 100.0;
/// A load without a unit that reaches this is more likely in N than in kN.
const GREATEST_LOAD: f64 = 5_000.0;
/// The lengths and forces in which textbooks and programs without units are used.
const CONSISTENT_SETS: [(&str, &str); 14] = [
    ("m", "N"),
    ("m", "kgf"),
    ("m", "tf"),
    ("m", "MN"),
    ("cm", "N"),
    ("cm", "kN"),
    ("cm", "kgf"),
    ("mm", "N"),
    ("mm", "kN"),
    ("mm", "kgf"),
    ("in", "lbf"),
    ("in", "kip"),
    ("ft", "lbf"),
    ("ft", "kip"),
];
/// The moduli of aluminium and of steel, in Pa.
const METALS: [RangeInclusive<f64>; 2] = [68e9..=73e9, 185e9..=215e9];

/// The quantities whose unit the settings name, so that a heading need not.
pub(crate) fn declared_quantities(settings: &Settings) -> Vec<Quantity> {
    let named =
        [(Quantity::Area, &settings.area), (Quantity::Stress, &settings.stress), (Quantity::Density, &settings.mass)];
    named.into_iter().filter(|(_, name)| name.is_some() || settings.is_export).map(|(quantity, _)| quantity).collect()
}

pub(crate) fn unit_names(
    choices: &Choices,
    settings: &Settings,
    nodes: &Table,
    loads: Option<&Table>,
    log: &mut Log,
) -> (UnitNames, AssumedUnits) {
    let named = |chosen: &Option<String>, set: &Option<String>, table: Option<&Table>, quantity: Quantity| {
        let from_heading = || table?.unit(quantity).map(|name| quantity.proper_name(name));
        chosen.as_deref().map(|name| quantity.proper_name(name)).or(set.clone()).or_else(from_heading)
    };
    let mut assumed = AssumedUnits { size: None, is_force_assumed: false };
    let length = named(&choices.length, &settings.length, Some(nodes), Quantity::Length).unwrap_or_else(|| {
        let spread = |field| {
            let values: Vec<f64> =
                nodes.heading(field).map(|heading| nodes.bare_numbers(heading).collect()).unwrap_or_default();
            values.iter().fold(f64::MIN, |a, &b| a.max(b)) - values.iter().fold(f64::MAX, |a, &b| a.min(b))
        };
        let size = COORDINATE_FIELDS.map(spread).into_iter().fold(0.0, f64::max);
        if size > LONGEST_TRUSS {
            let hint = "write a heading as \"x (mm)\", or import with --length";
            let cause = format!("names no unit, and {size} is too long for metres");
            log.fault(nodes.header_place(), Message::hinted(cause, hint));
        }
        assumed.size = Some(size).filter(|&size| size <= LONGEST_TRUSS);
        log.assume(nodes.place(), "The nodes name no unit, so m was assumed.");
        "m".into()
    });
    let is_imperial = is_imperial(&length);
    let force = named(&choices.force, &settings.force, loads, Quantity::Force).unwrap_or_else(|| {
        assumed.is_force_assumed = !is_imperial;
        match loads {
            Some(loads) if is_imperial => {
                let hint = "write a heading as \"fx (kip)\", or import with --force";
                let cause = "names no unit, and its forces could be in lbf or kip";
                log.fault(loads.header_place(), Message::hinted(cause, hint));
            }
            Some(loads) => log.assume(loads.place(), "The loads name no unit, so kN was assumed."),
            None => {}
        }
        if is_imperial { "kip" } else { "kN" }.into()
    });
    let [mass, stress, area] = if is_imperial { ["lb", "ksi", "in2"] } else { ["kg", "MPa", "cm2"] };
    let or_usual =
        |set: &Option<String>, usual: &str| set.clone().or_else(|| (!settings.is_export).then(|| usual.into()));
    let names = UnitNames {
        stress: or_usual(&settings.stress, stress),
        area: or_usual(&settings.area, area),
        ..UnitNames::new(length, force, settings.mass.as_deref().unwrap_or(mass))
    };
    (names, assumed)
}

/// Which of m and kN were only assumed.
pub(crate) struct AssumedUnits {
    /// The size of the truss, if its coordinates name no unit.
    size: Option<f64>,
    is_force_assumed: bool,
}

impl AssumedUnits {
    /// Tables without units are written in one consistent set, so their stresses may speak against m or kN.
    /// `properties` are the tables that have stresses, and `loads` those that have forces.
    pub fn check(&self, units: &Units, properties: &[&Table], loads: &[&Table], place: Place<'_>, log: &mut Log) {
        let bare_forces = columns(loads, &[Quantity::Force, Quantity::ForcePerLength])
            .filter(|(_, heading)| heading.unit.is_none())
            .flat_map(|(table, heading)| table.bare_numbers(heading));
        let greatest_force = bare_forces.map(f64::abs).fold(0.0, f64::max);
        let is_force_open = self.is_force_assumed && greatest_force > 0.0;
        if is_force_open && greatest_force >= GREATEST_LOAD {
            let hint = "write a heading as \"fy (N)\", or import with --force N or --force kN";
            let cause = format!("the loads name no unit, and {greatest_force} is very large for kN");
            return log.fault(place, Message::hinted(cause, hint));
        }
        if self.size.is_some() && matches!(units.force.as_str(), "lbf" | "kip") {
            let hint = "write a heading as \"x (ft)\", or import with --length ft or --length in";
            let cause = format!("the nodes name no unit, and the forces are in {}", units.force);
            return log.fault(place, Message::hinted(cause, hint));
        }
        let is_open = |&(length, force): &(&str, &str)| {
            let fits_length = |size: f64| length != "mm" || size >= SMALLEST_IN_MILLIMETRES;
            // Beside m and MPa, a force is in kN unless it would be tiny.
            let fits_force = is_force_open && (force != "MN" || greatest_force < 1.0);
            (length, force) != (&units.length, &units.force)
                && (length == units.length || self.size.is_some_and(fits_length))
                && (force == units.force || fits_force)
        };
        for (table, heading) in columns(properties, &[Quantity::Stress]) {
            let sets = CONSISTENT_SETS.into_iter().filter(is_open).filter(|&set| is_written_in(table, heading, set));
            let options: Vec<_> = sets.map(|(length, force)| format!("--length {length} --force {force}")).collect();
            if !options.is_empty() {
                let Units { length, force, .. } = units;
                let cause = format!(
                    "the column {:?} suggests other units than the {length} and {force} that would be assumed",
                    heading.text
                );
                let hint = format!(
                    "name them in the headings of the nodes and the loads, or import with {} or --length {length} \
                     --force {force}",
                    options.join(" or ")
                );
                return log.fault(table.header_place(), Message::hinted(cause, hint));
            }
        }
    }
}

fn columns<'a>(tables: &'a [&Table], of: &'a [Quantity]) -> impl Iterator<Item = (&'a Table, &'a Heading)> {
    let all = tables.iter().flat_map(|&table| table.headings.iter().map(move |heading| (table, heading)));
    all.filter(|(_, heading)| matches!(heading.column.content, Content::Measure(quantity) if of.contains(&quantity)))
}

/// Whether a column of stresses is in a set's force over the square of its length.
fn is_written_in(table: &Table, heading: &Heading, (length, force): (&str, &str)) -> bool {
    let Some(in_si) = Quantity::Stress.size_of(&format!("{force}/{length}2")) else { return false };
    let is_near = |size: f64| (size / in_si - 1.0).abs() < 1e-9;
    let mut values = table.bare_numbers(heading).map(|value| value * in_si);
    match &heading.unit {
        // People name MPa and GPa beside any force and length.
        Some(unit) => is_near(unit.in_si) && !is_near(1e6) && !is_near(1e9),
        None if heading.column.field == "youngs_modulus" => values.any(|modulus| {
            let is_usual_set = is_near(1.0) || (is_near(1e6) && length == "mm");
            METALS.iter().any(|metal| metal.contains(&modulus)) || (is_usual_set && USUAL_MODULI.contains(&modulus))
        }),
        None => is_near(1.0) && values.any(|strength| STRENGTHS.contains(&strength)),
    }
}
