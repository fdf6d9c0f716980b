//! The units of the model that an import makes.

use super::nodes;
use super::settings::Settings;
use super::table::Table;
use crate::choices::Choices;
use crate::description::UnitNames;
use crate::log::Log;
use crate::units::{Quantity, is_imperial};

/// Coordinates without a unit that span more than this are not metres.
const LONGEST_TRUSS: f64 = 300.0;

/// Those whose unit the settings name, so that a heading need not.
pub(super) fn declared_quantities(settings: &Settings) -> Vec<Quantity> {
    let named =
        [(Quantity::Area, &settings.area), (Quantity::Stress, &settings.stress), (Quantity::Density, &settings.mass)];
    named.into_iter().filter(|(_, name)| name.is_some() || settings.is_exact).map(|(quantity, _)| quantity).collect()
}

pub(super) fn unit_names(
    choices: &Choices,
    settings: &Settings,
    nodes: &Table,
    loads: Option<&Table>,
    log: &mut Log,
) -> UnitNames {
    let named = |chosen: &Option<String>, set: &Option<String>, table: Option<&Table>, quantity: Quantity| {
        let from_heading = || table?.unit(quantity).map(|name| quantity.proper_name(name));
        chosen.as_deref().map(|name| quantity.proper_name(name)).or(set.clone()).or_else(from_heading)
    };
    let length = named(&choices.length, &settings.length, Some(nodes), Quantity::Length).unwrap_or_else(|| {
        let spread = |field| {
            let values: Vec<f64> =
                nodes.heading(field).map(|heading| nodes.bare_numbers(heading).collect()).unwrap_or_default();
            values.iter().fold(f64::MIN, |a, &b| a.max(b)) - values.iter().fold(f64::MAX, |a, &b| a.min(b))
        };
        let size = nodes::COORDINATE_FIELDS.map(spread).into_iter().fold(0.0, f64::max);
        if size > LONGEST_TRUSS {
            let cure = "write a heading as \"x (mm)\", or import with --length";
            log.fault(nodes.header_place(), format!("names no unit, and {size} is too long for metres; {cure}"));
        }
        log.assume(nodes.place(), "The nodes name no unit, so m was assumed.");
        "m".into()
    });
    let is_imperial = is_imperial(&length);
    let force = named(&choices.force, &settings.force, loads, Quantity::Force).unwrap_or_else(|| {
        match loads {
            Some(loads) if is_imperial => {
                let cure = "write a heading as \"fx (kip)\", or import with --force";
                log.fault(
                    loads.header_place(),
                    format!("names no unit, and its forces could be in lbf or kip; {cure}"),
                );
            }
            Some(loads) => log.assume(loads.place(), "The loads name no unit, so kN was assumed."),
            None => {}
        }
        if is_imperial { "kip" } else { "kN" }.into()
    });
    let [mass, stress, area] = if is_imperial { ["lb", "ksi", "in2"] } else { ["kg", "MPa", "cm2"] };
    let or_usual =
        |set: &Option<String>, usual: &str| set.clone().or_else(|| (!settings.is_exact).then(|| usual.into()));
    UnitNames {
        stress: or_usual(&settings.stress, stress),
        area: or_usual(&settings.area, area),
        ..UnitNames::new(length, force, settings.mass.as_deref().unwrap_or(mass))
    }
}
