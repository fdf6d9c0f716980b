//! The analysis works in the model's length and force, and in seconds. The model's other units need not fit those.

use steel_checks::Unit;
use truss_io::{GRAVITY, Quantity, Units};

/// Each of the model's units in those of the analysis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    pub area: f64,
    pub stress: f64,
    pub mass: f64,
    /// Standard gravity.
    pub gravity: f64,
}

impl Scales {
    /// Stands in for units that are faulty.
    pub const UNKNOWN: Self = Self { area: 1.0, stress: 1.0, mass: 1.0, gravity: 0.0 };

    pub fn of(units: &Units) -> Self {
        let length = units.in_si(Quantity::Length);
        let force = units.in_si(Quantity::Force);
        Self {
            area: units.area_in_square_lengths(),
            stress: units.in_si(Quantity::Stress) / (force / (length * length)),
            mass: units.in_si(Quantity::Mass) * length / force,
            gravity: GRAVITY / length,
        }
    }
}

/// Sections and checks work in the model's own units.
pub(crate) fn steel_units(units: &Units) -> steel_checks::Units {
    steel_checks::Units::new(
        Unit::new(&units.length, units.in_si(Quantity::Length)),
        Unit::new(&units.area, units.in_si(Quantity::Area)),
        Unit::new(&units.stress, units.in_si(Quantity::Stress)),
    )
}
