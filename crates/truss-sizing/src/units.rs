use serde::Serialize;

use crate::fault::{Log, Place, suggestion};
use crate::file::UnitsEntry;

/// Standard gravity in m/s², which also defines the pound-force.
const GRAVITY: f64 = 9.806_65;
const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const POUND_FORCE: f64 = POUND * GRAVITY;
const PSI: f64 = POUND_FORCE / (INCH * INCH);

const LENGTHS: &[(&str, f64)] = &[("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("in", INCH), ("ft", FOOT)];
const FORCES: &[(&str, f64)] = &[("N", 1.0), ("kN", 1e3), ("lbf", POUND_FORCE), ("kip", 1e3 * POUND_FORCE)];
const MASSES: &[(&str, f64)] = &[("kg", 1.0), ("t", 1e3), ("lb", POUND)];
const STRESSES: &[(&str, f64)] = &[
    ("Pa", 1.0),
    ("kPa", 1e3),
    ("MPa", 1e6),
    ("GPa", 1e9),
    ("psi", PSI),
    ("ksi", 1e3 * PSI),
    ("psf", PSI / 144.0),
    ("ksf", PSI / 0.144),
];

/// A unit's name in its proper letter case.
pub(crate) fn spelt(name: &str) -> String {
    let known = [LENGTHS, FORCES, MASSES, STRESSES].concat();
    let parts = name.split('/').map(|part| {
        let (word, power) =
            part.split_at(part.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(part.len()));
        known.iter().find(|unit| unit.0.eq_ignore_ascii_case(word)).map_or(word, |unit| unit.0).to_owned() + power
    });
    parts.collect::<Vec<_>>().join("/")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Length,
    Area,
    Inertia,
    Force,
    Mass,
    Stress,
    Density,
}

impl Quantity {
    /// The size in SI of the unit called `name`, in any letter case, and with powers written as `2`, `^2` or `²`.
    pub fn size_of(self, name: &str) -> Option<f64> {
        let name = name.replace(['^', ' '], "").replace('²', "2").replace('³', "3").replace('⁴', "4");
        let find = |table: &[(&str, f64)], name: &str| {
            table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|unit| unit.1)
        };
        let power =
            |name: &str, digit: char, exponent| Some(f64::powi(find(LENGTHS, name.strip_suffix(digit)?)?, exponent));
        let ratio = |table, digit, exponent| {
            let (above, below) = name.split_once('/')?;
            Some(find(table, above)? / power(below, digit, exponent)?)
        };
        match self {
            Self::Length => find(LENGTHS, &name),
            Self::Area => power(&name, '2', 2),
            Self::Inertia => power(&name, '4', 4),
            Self::Force => find(FORCES, &name),
            Self::Mass => find(MASSES, &name),
            Self::Stress => find(STRESSES, &name).or_else(|| ratio(FORCES, '2', 2)),
            Self::Density => ratio(MASSES, '3', 3),
        }
    }

    /// A message for a name that [`size_of`](Self::size_of) does not know.
    pub fn unknown(self, name: &str) -> String {
        let (what, known) = match self {
            Self::Length => ("length", "m cm mm in ft"),
            Self::Area => ("area", "m2 cm2 mm2 in2 ft2"),
            Self::Inertia => ("second moment of area", "m4 cm4 mm4 in4 ft4"),
            Self::Force => ("force", "N kN lbf kip"),
            Self::Mass => ("mass", "kg t lb"),
            Self::Stress => ("stress", "Pa kPa MPa GPa psi ksi psf ksf N/mm2"),
            Self::Density => ("density", "kg/m3 t/m3 lb/in3 lb/ft3"),
        };
        format!("{name:?} is not a unit of {what}{}", suggestion(name, known.split(' ')))
    }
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
    /// Length, force, mass, stress and area in SI.
    #[serde(skip)]
    sizes: [f64; 5],
}

impl Units {
    pub(crate) fn new(entry: &UnitsEntry, place: Place<'_>, log: &mut Log) -> Option<Self> {
        let mut size = |quantity: Quantity, name: &str| {
            quantity.size_of(name).or_else(|| {
                log.fault(place, quantity.unknown(name));
                None
            })
        };
        let (length, force) = (size(Quantity::Length, &entry.length), size(Quantity::Force, &entry.force));
        let mass = size(Quantity::Mass, &entry.mass);
        let stress = entry.stress.as_ref().map(|name| size(Quantity::Stress, name));
        let area = entry.area.as_ref().map(|name| size(Quantity::Area, name));
        let (length, force) = (length?, force?);
        Some(Self {
            sizes: [
                length,
                force,
                mass?,
                stress.unwrap_or(Some(force / (length * length)))?,
                area.unwrap_or(Some(length * length))?,
            ],
            length: spelt(&entry.length),
            force: spelt(&entry.force),
            mass: spelt(&entry.mass),
            stress: spelt(&entry.stress.clone().unwrap_or_else(|| format!("{}/{}2", entry.force, entry.length))),
            area: spelt(&entry.area.clone().unwrap_or_else(|| format!("{}2", entry.length))),
        })
    }

    /// The size in SI of the model's unit of `quantity`.
    pub(crate) fn size(&self, quantity: Quantity) -> f64 {
        let [length, force, mass, stress, area] = self.sizes;
        match quantity {
            Quantity::Length => length,
            Quantity::Area => area,
            Quantity::Inertia => length.powi(4),
            Quantity::Force => force,
            Quantity::Mass => mass,
            Quantity::Stress => stress,
            Quantity::Density => mass / length.powi(3),
        }
    }

    // The analysis works in the model's length and force, and in seconds. These convert into that system.

    pub(crate) fn area_scale(&self) -> f64 {
        let [length, _, _, _, area] = self.sizes;
        area / (length * length)
    }

    pub(crate) fn stress_scale(&self) -> f64 {
        let [length, force, _, stress, _] = self.sizes;
        stress / (force / (length * length))
    }

    pub(crate) fn mass_scale(&self) -> f64 {
        let [length, force, mass, _, _] = self.sizes;
        mass * length / force
    }

    pub(crate) fn gravity(&self) -> f64 {
        GRAVITY / self.sizes[0]
    }

    /// One unit called `name` in the model's unit of stress, for the constants of design codes.
    pub(crate) fn stress_of(&self, name: &str) -> f64 {
        Quantity::Stress.size_of(name).unwrap_or(f64::NAN) / self.size(Quantity::Stress)
    }
}
