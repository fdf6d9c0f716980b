use serde::Serialize;

use crate::description::UnitNames;
use crate::log::{Log, Place};
use crate::suggestion::suggestion;

/// Standard gravity in m/s², which also defines the pound-force.
#[doc(hidden)]
pub const GRAVITY: f64 = 9.806_65;
const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * GRAVITY;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

/// Each unit's name, and its size in SI.
type UnitTable = &'static [(&'static str, f64)];

const LENGTHS: UnitTable = &[("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("in", INCH), ("ft", FOOT)];
const FORCES: UnitTable = &[("N", 1.0), ("kN", 1e3), ("lbf", POUND_FORCE), ("kip", 1e3 * POUND_FORCE)];
const MASSES: UnitTable = &[("kg", 1.0), ("t", 1e3), ("lb", POUND)];
const STRESSES: UnitTable = &[
    ("Pa", 1.0),
    ("kPa", 1e3),
    ("MPa", 1e6),
    ("GPa", 1e9),
    ("psi", PSI),
    ("ksi", 1e3 * PSI),
    ("psf", PSI / 144.0),
    ("ksf", PSI / 0.144),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Quantity {
    Length,
    Area,
    SecondMoment,
    Force,
    Mass,
    Stress,
    Density,
}

impl Quantity {
    /// The size in SI of the unit called `name`, in any letter case, and with powers written as `2`, `^2` or `²`.
    pub(crate) fn size_of(self, name: &str) -> Option<f64> {
        let name = name.replace(['^', ' '], "").replace('²', "2").replace('³', "3").replace('⁴', "4");
        match self {
            Self::Length => look_up(LENGTHS, &name),
            Self::Area => power_of_length(&name, 2),
            Self::SecondMoment => power_of_length(&name, 4),
            Self::Force => look_up(FORCES, &name),
            Self::Mass => look_up(MASSES, &name),
            Self::Stress => look_up(STRESSES, &name).or_else(|| per_power_of_length(FORCES, &name, 2)),
            Self::Density => per_power_of_length(MASSES, &name, 3),
        }
    }

    /// Like [`size_of`](Self::size_of), and logs a name that it does not know.
    pub(crate) fn read_unit(self, name: &str, place: Place<'_>, log: &mut Log) -> Option<f64> {
        let size = self.size_of(name);
        if size.is_none() {
            log.fault(place, self.unknown_unit(name));
        }
        size
    }

    fn unknown_unit(self, name: &str) -> String {
        let (quantity, known) = match self {
            Self::Length => ("length", "m cm mm in ft"),
            Self::Area => ("area", "m2 cm2 mm2 in2 ft2"),
            Self::SecondMoment => ("second moment of area", "m4 cm4 mm4 in4 ft4"),
            Self::Force => ("force", "N kN lbf kip"),
            Self::Mass => ("mass", "kg t lb"),
            Self::Stress => ("stress", "Pa kPa MPa GPa psi ksi psf ksf N/mm2"),
            Self::Density => ("density", "kg/m3 t/m3 lb/in3 lb/ft3"),
        };
        format!("{name:?} is not a unit of {quantity}{}", suggestion(name, known.split(' ')))
    }
}

fn look_up(table: UnitTable, name: &str) -> Option<f64> {
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, size)| size)
}

/// A name such as `cm2`.
fn power_of_length(name: &str, exponent: i32) -> Option<f64> {
    let length = name.strip_suffix(&exponent.to_string())?;
    Some(look_up(LENGTHS, length)?.powi(exponent))
}

/// A name such as `kg/m3`.
fn per_power_of_length(table: UnitTable, name: &str, exponent: i32) -> Option<f64> {
    let (numerator, denominator) = name.split_once('/')?;
    Some(look_up(table, numerator)? / power_of_length(denominator, exponent)?)
}

/// A unit's name in its proper letter case.
pub(crate) fn proper_case(name: &str) -> String {
    let known = [LENGTHS, FORCES, MASSES, STRESSES].concat();
    let parts = name.split('/').map(|part| {
        let word_length = part.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(part.len());
        let (word, power) = part.split_at(word_length);
        let proper = known.iter().map(|&(name, _)| name).find(|name| name.eq_ignore_ascii_case(word));
        format!("{}{power}", proper.unwrap_or(word))
    });
    parts.collect::<Vec<_>>().join("/")
}

/// A number for a sentence, without the digits that a change of units adds.
#[doc(hidden)]
pub fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// The units that the user has asked an import to use.
#[derive(Clone, Debug, Default)]
pub(crate) struct ChosenUnits {
    pub length: Option<String>,
    pub force: Option<String>,
}

/// The names of a model's units. Every number read or reported is in these.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Units {
    /// Of coordinates and displacements.
    pub length: String,
    /// Of loads, member forces and reactions.
    pub force: String,
    /// Of masses.
    pub mass: String,
    /// Of moduli and stresses.
    pub stress: String,
    /// Of cross-sections.
    pub area: String,
    #[serde(skip)]
    sizes: SizesInSi,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct SizesInSi {
    length: f64,
    force: f64,
    mass: f64,
    stress: f64,
    area: f64,
}

impl Units {
    /// Looks the names up, and logs each one that is unknown.
    #[doc(hidden)]
    pub fn resolve(names: &UnitNames, place: Place<'_>, log: &mut Log) -> Option<Self> {
        let length = Quantity::Length.read_unit(&names.length, place, log);
        let force = Quantity::Force.read_unit(&names.force, place, log);
        let mass = Quantity::Mass.read_unit(&names.mass, place, log);
        let stress = match &names.stress {
            Some(name) => Quantity::Stress.read_unit(name, place, log),
            None => force.zip(length).map(|(force, length)| force / (length * length)),
        };
        let area = match &names.area {
            Some(name) => Quantity::Area.read_unit(name, place, log),
            None => length.map(|length| length * length),
        };
        let stress_name = names.stress.clone().unwrap_or_else(|| format!("{}/{}2", names.force, names.length));
        let area_name = names.area.clone().unwrap_or_else(|| format!("{}2", names.length));
        Some(Self {
            sizes: SizesInSi { length: length?, force: force?, mass: mass?, stress: stress?, area: area? },
            length: proper_case(&names.length),
            force: proper_case(&names.force),
            mass: proper_case(&names.mass),
            stress: proper_case(&stress_name),
            area: proper_case(&area_name),
        })
    }

    /// The size in SI of the unit of `quantity`.
    #[doc(hidden)]
    pub fn in_si(&self, quantity: Quantity) -> f64 {
        let SizesInSi { length, force, mass, stress, area } = self.sizes;
        match quantity {
            Quantity::Length => length,
            Quantity::Area => area,
            Quantity::SecondMoment => length.powi(4),
            Quantity::Force => force,
            Quantity::Mass => mass,
            Quantity::Stress => stress,
            Quantity::Density => mass / length.powi(3),
        }
    }

    /// The unit of area, in squares of the unit of length.
    #[doc(hidden)]
    pub fn area_in_square_lengths(&self) -> f64 {
        self.sizes.area / (self.sizes.length * self.sizes.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_known_however_its_power_and_letter_case_are_written() {
        for name in ["N/mm2", "n/MM^2", "N / mm²", "mpa"] {
            assert!((Quantity::Stress.size_of(name).unwrap() / 1e6 - 1.0).abs() < 1e-15, "{name}");
        }
        assert_eq!(Quantity::Area.size_of("cm3"), None);
        assert_eq!(proper_case("KN/CM2"), "kN/cm2");
    }
}
