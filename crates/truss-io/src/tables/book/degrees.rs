//! Keeps changes of temperature and thermal expansions in the same degrees. Neither is converted.

use crate::description::Material;
use crate::diagnostic::Message;
use crate::tables::cells::{is_among, words};
use crate::tables::headers::Table;
use crate::tables::kinds::materials::is_grade;
use crate::tables::rows::Reader;
use crate::units::is_imperial;

const OF_STEEL: f64 = 1.2e-5;
const FAHRENHEIT: &str = "f degf fahrenheit";

/// `properties` are the tables that may give a material's expansion.
pub(crate) fn settle(reader: &mut Reader, temperatures: &Table, properties: &[&Table], materials: &mut [Material]) {
    let names_fahrenheit = |table: &Table, field: &str| {
        let heading = table.heading(field)?;
        Some(table.mentions_fahrenheit || words(&heading.text).iter().any(|word| is_among(word, FAHRENHEIT)))
    };
    let is_fahrenheit = names_fahrenheit(temperatures, "change") == Some(true);
    for table in properties {
        if names_fahrenheit(table, "thermal_expansion").is_some_and(|its_own| its_own != is_fahrenheit) {
            let cause = "of the thermal_expansion and the change of temperature, only one is said to be in °F";
            let hint = "give both in the same degrees, and head them so";
            reader.log.fault(table.header_place(), Message::hinted(cause, hint));
        }
    }
    let is_imperial = is_imperial(&reader.units.length);
    if reader.is_export || is_fahrenheit || is_imperial {
        return;
    }
    for material in materials.iter_mut().filter(|material| material.thermal_expansion.is_none()) {
        if is_grade(&material.name) {
            material.thermal_expansion = Some(OF_STEEL);
            let sentence =
                format!("No thermal_expansion was given, so that of steel was assumed: {OF_STEEL:e} for 1 °C.");
            reader.log.assume(temperatures.place(), sentence);
        }
    }
}
