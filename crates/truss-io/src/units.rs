//! The units that a model may name, and their sizes.

use std::ops::RangeInclusive;

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

use crate::description::UnitNames;
use crate::diagnostic::{Log, Message, Place};

/// Standard gravity in m/s², which also defines the pound-force.
pub const GRAVITY: f64 = 9.806_65;
const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * GRAVITY;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

/// The Young's moduli of structural materials in Pa, from plastics to carbon fibre. Outside them a unit is probably
/// wrong.
pub const USUAL_MODULI: RangeInclusive<f64> = 1e9..=700e9;
/// Their densities in kg/m³, from timber to tungsten.
pub const USUAL_DENSITIES: RangeInclusive<f64> = 250.0..=20_000.0;

/// Each unit's name, and its size in SI.
type UnitTable = &'static [(&'static str, f64)];

const LENGTHS: UnitTable = &[("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("in", INCH), ("ft", FOOT)];
const FORCES: UnitTable = &[
    ("N", 1.0),
    ("kN", 1e3),
    ("lbf", POUND_FORCE),
    ("kip", 1e3 * POUND_FORCE),
    ("MN", 1e6),
    ("daN", 10.0),
    ("kgf", GRAVITY),
    ("tf", 1e3 * GRAVITY),
];
/// Each unit's usual name, with its other spellings in lower case.
const SPELLINGS: &[(&str, &str)] = &[
    ("m", "meter meters metre metres metro metros"),
    ("cm", "centimeter centimeters centimetre centimetres"),
    ("mm", "millimeter millimeters millimetre millimetres"),
    ("in", "inch inches \""),
    ("ft", "foot feet '"),
    ("N", "newton newtons"),
    ("kip", "kips"),
    ("lb", "lbs lbm pound pounds"),
    ("t", "tonne tonnes"),
    ("tf", "tonf"),
    ("kgf", "kp"),
    ("in2", "sqin"),
    ("lb/ft3", "pcf"),
    ("lb/in3", "pci"),
    ("lb/ft", "plf"),
    ("kip/ft", "klf"),
    ("t/m3", "g/cm3"),
];
/// The unit of force that each unit of mass stands for where a force is meant.
const WEIGHTS: [(&str, &str); 3] = [("lb", "lbf"), ("kg", "kgf"), ("t", "tf")];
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

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// Coordinates, displacements and the dimensions of sections.
    Length,
    /// Areas of cross-sections, which may have a unit of their own.
    Area,
    /// Second moments of area.
    SecondMoment,
    /// Loads, member forces and reactions.
    Force,
    /// Masses.
    Mass,
    /// Stresses, strengths and moduli.
    Stress,
    /// Mass for each cube of the unit of length.
    Density,
    /// The masses that tables of sections list.
    MassPerLength,
    /// Line loads and the stiffness of springs.
    ForcePerLength,
    /// Natural frequencies, always in Hz.
    Frequency,
}

impl Quantity {
    /// The size in SI of the unit called `name`, in any letter case, and with powers written as `2`, `^2` or `²`. A
    /// power of ten may stand before it, as in `10^4 mm4`.
    pub(crate) fn size_of(self, name: &str) -> Option<f64> {
        let (multiple, name) = split_power_of_ten(name);
        // Only the letter case tells a millinewton from a meganewton.
        if name.contains("mN") {
            return None;
        }
        let name = proper_case(name);
        let weight = as_weight(&name);
        let size = match self {
            Self::Length => look_up(LENGTHS, &name),
            Self::Area => power_of_length(&name, 2),
            Self::SecondMoment => power_of_length(&name, 4),
            Self::Force => look_up(FORCES, &weight),
            Self::Mass => look_up(MASSES, &name),
            Self::Stress => look_up(STRESSES, &name).or_else(|| per_power_of_length(FORCES, &weight, 2)),
            Self::Density => {
                per_power_of_length(MASSES, &name, 3).or_else(|| Some(per_power_of_length(FORCES, &name, 3)? / GRAVITY))
            }
            Self::MassPerLength => per_power_of_length(MASSES, &format!("{name}1"), 1),
            Self::ForcePerLength => per_power_of_length(FORCES, &format!("{weight}1"), 1),
            Self::Frequency => name.eq_ignore_ascii_case("Hz").then_some(1.0),
        };
        size.map(|size| size * multiple)
    }

    /// The usual spelling of one of its units, without any power of ten before it.
    pub(crate) fn proper_name(self, name: &str) -> String {
        let (_, name) = split_power_of_ten(name);
        if self == Self::Force { as_weight(&proper_case(name)) } else { proper_case(name) }
    }

    /// Like [`size_of`](Self::size_of), and logs a name that it does not know.
    pub(crate) fn read_unit(self, name: &str, place: Place<'_>, log: &mut Log) -> Option<f64> {
        let size = self.size_of(name);
        if size.is_none() {
            log.fault(place, self.unknown_unit(name));
        }
        size
    }

    pub(crate) fn unknown_unit(self, name: &str) -> Message {
        let (quantity, known) = match self {
            Self::Length => ("length", "m cm mm in ft"),
            Self::Area => ("area", "m2 cm2 mm2 in2 ft2"),
            Self::SecondMoment => ("second moment of area", "m4 cm4 mm4 in4 ft4"),
            Self::Force => ("force", "N kN MN daN kgf tf lbf kip"),
            Self::Mass => ("mass", "kg t lb"),
            Self::Stress => ("stress", "Pa kPa MPa GPa psi ksi psf ksf N/mm2"),
            Self::Density => ("density", "kg/m3 t/m3 lb/in3 lb/ft3 kN/m3"),
            Self::MassPerLength => ("mass for each length", "kg/m lb/ft"),
            Self::ForcePerLength => ("force for each length", "kN/m N/mm kN/mm kip/ft kip/in lbf/ft"),
            Self::Frequency => ("frequency", "Hz"),
        };
        Message::new(format!("{name:?} is not a unit of {quantity}")).suggesting(name, known.split(' '))
    }
}

/// Whether `name` is a unit of any quantity.
pub(crate) fn is_unit(name: &str) -> bool {
    use Quantity::*;
    let all = [Length, Area, SecondMoment, Force, Mass, Stress, Density, MassPerLength, ForcePerLength, Frequency];
    all.iter().any(|quantity| quantity.size_of(name).is_some())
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

fn as_weight(name: &str) -> String {
    let (first, rest) = name.split_at(name.find('/').unwrap_or(name.len()));
    let weight = WEIGHTS.iter().find(|(mass, _)| *mass == first).map_or(first, |(_, weight)| weight);
    format!("{weight}{rest}")
}

fn split_power_of_ten(name: &str) -> (f64, &str) {
    let exponents = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9').zip(0..);
    let Some(rest) = name.trim_start_matches(['x', '×', ' ']).strip_prefix("10") else { return (1.0, name) };
    for ((raised, digit), exponent) in exponents {
        if let Some(unit) = rest.strip_prefix(raised).or_else(|| rest.strip_prefix('^')?.strip_prefix(digit)) {
            return (10f64.powi(exponent), unit);
        }
    }
    (1.0, name)
}

/// A unit's name in its usual spelling and letter case.
pub(crate) fn proper_case(name: &str) -> String {
    let name: String = name.nfkc().filter(|letter| !matches!(letter, '^' | ' ' | '.')).collect();
    let respelt = |word: &str| {
        let spelling =
            SPELLINGS.iter().find(|(_, others)| others.split(' ').any(|other| other.eq_ignore_ascii_case(word)));
        spelling.map(|&(usual, _)| usual)
    };
    let parts = respelt(&name).unwrap_or(&name).split('/').map(|part| {
        let (word, power) = part.split_at(part.find(|letter: char| letter.is_ascii_digit()).unwrap_or(part.len()));
        let mut known = [LENGTHS, FORCES, MASSES, STRESSES].into_iter().flatten().map(|&(name, _)| name);
        let proper = known.find(|name| name.eq_ignore_ascii_case(word)).or_else(|| respelt(word));
        format!("{}{power}", proper.unwrap_or(word))
    });
    parts.collect::<Vec<_>>().join("/")
}

/// Results keep a power as the model writes it: `2`, `^2` or `²`.
fn as_shown(name: &str) -> String {
    let proper = proper_case(name);
    let power = ["^2", "²"].into_iter().find(|power| name.ends_with(power));
    power.and_then(|power| Some(format!("{}{power}", proper.strip_suffix('2')?))).unwrap_or(proper)
}

pub(crate) fn is_imperial(length_unit: &str) -> bool {
    matches!(proper_case(length_unit).as_str(), "in" | "ft")
}

/// A number rounded to six digits for a sentence, which hides the noise that a change of units adds.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// The names of a model's units. Every number read or reported is in these.
#[derive(Clone, Debug, PartialEq, Serialize)]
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
    /// Looks the names up, and logs each one that is unknown. `place` is that of the field `units`.
    pub fn resolve(names: &UnitNames, place: Place<'_>, log: &mut Log) -> Option<Self> {
        let length = Quantity::Length.read_unit(&names.length, place.field("length"), log);
        let force = Quantity::Force.read_unit(&names.force, place.field("force"), log);
        let mass = Quantity::Mass.read_unit(&names.mass, place.field("mass"), log);
        let stress = match &names.stress {
            Some(name) => Quantity::Stress.read_unit(name, place.field("stress"), log),
            None => force.zip(length).map(|(force, length)| force / (length * length)),
        };
        let area = match &names.area {
            Some(name) => Quantity::Area.read_unit(name, place.field("area"), log),
            None => length.map(|length| length * length),
        };
        let stress_name = names.stress.clone().unwrap_or_else(|| format!("{}/{}2", names.force, names.length));
        let area_name = names.area.clone().unwrap_or_else(|| format!("{}2", names.length));
        Some(Self {
            sizes: SizesInSi { length: length?, force: force?, mass: mass?, stress: stress?, area: area? },
            length: as_shown(&names.length),
            force: Quantity::Force.proper_name(&names.force),
            mass: as_shown(&names.mass),
            stress: as_shown(&stress_name),
            area: as_shown(&area_name),
        })
    }

    /// The size in SI of the unit of `quantity`.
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
            Quantity::MassPerLength => mass / length,
            Quantity::ForcePerLength => force / length,
            Quantity::Frequency => 1.0,
        }
    }

    /// The name of the unit of `quantity`.
    pub fn name_of(&self, quantity: Quantity) -> String {
        let Self { length, force, mass, stress, area, .. } = self;
        match quantity {
            Quantity::Length => length.clone(),
            Quantity::Area => area.clone(),
            Quantity::SecondMoment => format!("{length}4"),
            Quantity::Force => force.clone(),
            Quantity::Mass => mass.clone(),
            Quantity::Stress => stress.clone(),
            Quantity::Density => format!("{mass}/{length}3"),
            Quantity::MassPerLength => format!("{mass}/{length}"),
            Quantity::ForcePerLength => format!("{force}/{length}"),
            Quantity::Frequency => "Hz".into(),
        }
    }

    /// The name of the unit of a moment, such as `kN m`.
    pub fn moment(&self) -> String {
        format!("{} {}", self.force, self.length)
    }

    /// The unit of area, in squares of the unit of length.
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
        assert_eq!(Quantity::Force.proper_name("KIPS"), "kip");
        assert_eq!(Quantity::Force.size_of("lbs"), Quantity::Force.size_of("lbf"));
        assert_eq!(Quantity::Force.size_of("mN"), None, "it is not MN");
        assert!((Quantity::SecondMoment.size_of("x10⁴ mm⁴").unwrap() / 1e-8 - 1.0).abs() < 1e-12);
        assert!((Quantity::Density.size_of("kN/m³").unwrap() - 101.97).abs() < 0.01);
        assert_eq!(proper_case("KN/CM2"), "kN/cm2");
    }
}
