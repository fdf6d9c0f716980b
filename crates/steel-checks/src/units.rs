use std::borrow::Cow;

const MILLIMETRE: f64 = 1e-3;
const MEGAPASCAL: f64 = 1e6;
const INCH: f64 = 0.0254;
/// A pound under standard gravity.
const POUND_FORCE: f64 = 0.453_592_37 * 9.806_65;
const KSI: f64 = 1e3 * (POUND_FORCE / (INCH * INCH));

/// A unit of measure.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub(crate) name: Cow<'static, str>,
    in_si: f64,
}

impl Unit {
    /// `name` is for messages, and `in_si` is the unit's size in m, m² or Pa.
    pub fn new(name: impl Into<String>, in_si: f64) -> Self {
        Self { name: Cow::Owned(name.into()), in_si }
    }

    const fn known(name: &'static str, in_si: f64) -> Self {
        Self { name: Cow::Borrowed(name), in_si }
    }
}

/// The units of every number given or returned. Areas need not be in the square of the length.
#[derive(Clone, Debug, PartialEq)]
pub struct Units {
    pub(crate) length: Unit,
    pub(crate) area: Unit,
    stress: Unit,
}

impl Default for Units {
    fn default() -> Self {
        Self::MILLIMETRES
    }
}

impl Units {
    /// mm, mm² and MPa.
    pub const MILLIMETRES: Self = Self {
        length: Unit::known("mm", MILLIMETRE),
        area: Unit::known("mm2", MILLIMETRE * MILLIMETRE),
        stress: Unit::known("MPa", MEGAPASCAL),
    };

    /// in, in² and ksi.
    pub const INCHES: Self = Self {
        length: Unit::known("in", INCH),
        area: Unit::known("in2", INCH * INCH),
        stress: Unit::known("ksi", KSI),
    };

    /// Any other mix.
    pub fn new(length: Unit, area: Unit, stress: Unit) -> Self {
        Self { length, area, stress }
    }

    pub(crate) fn conversions(&self) -> Conversions {
        Conversions {
            length_in_metres: self.length.in_si,
            area_in_square_lengths: self.area.in_si / (self.length.in_si * self.length.in_si),
            megapascal: MEGAPASCAL / self.stress.in_si,
            ksi: KSI / self.stress.in_si,
        }
    }
}

/// What the formulas need of the units, since standards state their constants in mm, MPa or ksi.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conversions {
    length_in_metres: f64,
    pub area_in_square_lengths: f64,
    /// One MPa in the unit of stress.
    pub megapascal: f64,
    /// One ksi in the unit of stress.
    pub ksi: f64,
}

impl Conversions {
    /// One millimetre in the unit of length.
    pub fn millimetre(self) -> f64 {
        MILLIMETRE / self.length_in_metres
    }

    pub fn in_millimetres(self, length: f64) -> f64 {
        length * self.length_in_metres * 1e3
    }
}
