use std::f64::consts::PI;

use crate::fault::suggestion;
use crate::file::SectionEntry;
use crate::units::{Quantity, Units};

/// The buckling curves of EN 1993-1-1 and their imperfection factors (table 6.1).
pub(crate) const CURVES: [(&str, f64); 5] = [("a0", 0.13), ("a", 0.21), ("b", 0.34), ("c", 0.49), ("d", 0.76)];

/// The wall of a hollow section, by its ratio of width to thickness.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wall {
    /// `d/t`.
    Round(f64),
    /// `(b − 3t)/t`, the flat width that both codes allow when the corner radius is not given.
    Flat(f64),
}

/// A cross-section, in the model's units.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub entry: SectionEntry,
    pub area: f64,
    pub radius: Option<f64>,
    pub wall: Option<Wall>,
    pub imperfection: Option<f64>,
}

impl Section {
    pub fn new(entry: SectionEntry, units: &Units) -> Result<Self, String> {
        let fault = |cause: String| format!("section {:?} {cause}", entry.name);
        let given = [
            ("width", entry.width),
            ("thickness", entry.thickness),
            ("area", entry.area),
            ("radius_of_gyration", entry.radius_of_gyration),
        ];
        if let Some((name, Some(value))) =
            given.iter().find(|(_, value)| value.is_some_and(|value| !(value > 0.0 && value.is_finite())))
        {
            return Err(fault(format!("has {name} {value}, which must be above 0")));
        }
        if entry.class.is_some_and(|class| !(1..=4).contains(&class)) {
            return Err(fault("needs a class of 1, 2, 3 or 4".into()));
        }
        let imperfection = entry.curve.as_ref().map(|name| {
            let curve = CURVES.iter().find(|curve| curve.0.eq_ignore_ascii_case(name)).map(|curve| curve.1);
            curve.ok_or_else(|| {
                fault(format!("has the unknown curve {name:?}{}", suggestion(name, CURVES.map(|curve| curve.0))))
            })
        });
        let imperfection = imperfection.transpose()?;
        let hollow = match (&entry.shape, entry.width, entry.thickness) {
            (None, ..) => None,
            (Some(shape), Some(width), Some(thickness)) => {
                let millimetres = thickness * units.size(Quantity::Length) * 1e3;
                Some(
                    hollow(shape, width, thickness, entry.cold_formed.unwrap_or(false).then_some(millimetres))
                        .map_err(fault)?,
                )
            }
            _ => return Err(fault("has a shape, so it needs a width (or diameter) and a thickness".into())),
        };
        let computed = hollow.map(|(area, ..)| area / units.area_scale());
        let area =
            entry.area.or(computed).ok_or_else(|| fault("needs an area, or a shape with its dimensions".into()))?;
        let radius = entry.radius_of_gyration.or(hollow.map(|(area, inertia, _)| (inertia / area).sqrt()));
        if let Some(computed) = computed.filter(|computed| !(0.8..1.25).contains(&(area / computed))) {
            return Err(fault(format!(
                "has area {area}, but its dimensions give {computed:.4} {}; check the units",
                units.area
            )));
        }
        radius.map_or(Ok(()), |radius| check_radius(radius, area, units)).map_err(fault)?;
        Ok(Self { area, radius, wall: hollow.map(|(.., wall)| wall), imperfection, entry })
    }

    /// A hot-finished section named by its dimensions in mm: `CHS 60.3x4`, `SHS 100x100x5` or `SHS 100x5`.
    pub fn by_dimensions(name: &str, units: &Units) -> Option<Result<Self, String>> {
        let upper = name.trim().to_uppercase().replace('×', "X");
        let (shape, rest) = upper.split_at_checked(3)?;
        let numbers: Vec<f64> = rest.split('X').map(|part| part.trim().parse().ok()).collect::<Option<_>>()?;
        let (width, thickness, name) = match (shape, &numbers[..]) {
            ("CHS", &[d, t]) => (d, t, format!("CHS {d}x{t}")),
            ("SHS", &[b, t]) => (b, t, format!("SHS {b}x{b}x{t}")),
            ("SHS", &[b, h, t]) if b == h => (b, t, format!("SHS {b}x{b}x{t}")),
            _ => return None,
        };
        let millimetre = 1e-3 / units.size(Quantity::Length);
        let (width, thickness) = (Some(width * millimetre), Some(thickness * millimetre));
        Some(Self::new(SectionEntry { shape: Some(shape.into()), width, thickness, ..SectionEntry::new(name) }, units))
    }
}

/// A solid bar has r = 0.28 √A, a flat one a tenth of that, and the thinnest tubes 3 √A.
pub(crate) fn check_radius(radius: f64, area: f64, units: &Units) -> Result<(), String> {
    if (0.02..8.0).contains(&(radius / (area * units.area_scale()).sqrt())) {
        return Ok(());
    }
    let Units { length, area: area_unit, .. } = units;
    Err(format!(
        "cannot have a radius of gyration of {radius:.3e} {length} with an area of {area:.3e} {area_unit}; check the units"
    ))
}

/// Area, second moment and wall. `cold_formed` holds the thickness in mm, on which such a section's corners depend.
fn hollow(shape: &str, width: f64, thickness: f64, cold_formed: Option<f64>) -> Result<(f64, f64, Wall), String> {
    let inner = width - 2.0 * thickness;
    match shape.to_uppercase().as_str() {
        "CHS" if inner >= 0.0 => Ok((
            PI * (width - thickness) * thickness,
            PI * (width.powi(4) - inner.powi(4)) / 64.0,
            Wall::Round(width / thickness),
        )),
        "SHS" if width >= 4.0 * thickness => {
            // The corner radii for calculation in EN 10210-2 and EN 10219-2, in thicknesses.
            let (outside, inside) = match cold_formed {
                None => (1.5, 1.0),
                Some(..=6.001) => (2.0, 1.0),
                Some(..=10.001) => (2.5, 1.5),
                Some(_) => (3.0, 2.0),
            };
            let (gross, hole) = (rounded_square(width, outside * thickness), rounded_square(inner, inside * thickness));
            Ok((gross.0 - hole.0, gross.1 - hole.1, Wall::Flat(width / thickness - 3.0)))
        }
        "CHS" | "SHS" => Err("has a wall too thick for its width".into()),
        _ => Err(format!(
            "has the unknown shape {shape:?}; give CHS or SHS, or no shape and its area and radius_of_gyration"
        )),
    }
}

/// The area and second moment of a solid square with rounded corners: a cross of rectangles and four quadrants.
fn rounded_square(width: f64, radius: f64) -> (f64, f64) {
    let flat = width - 2.0 * radius;
    let cross = (flat * width.powi(3) + 2.0 * radius * flat.powi(3)) / 12.0;
    let quadrants = PI * radius.powi(4) / 4.0 + 4.0 * flat * radius.powi(3) / 3.0 + PI * (radius * flat).powi(2) / 4.0;
    (width * width - (4.0 - PI) * radius * radius, cross + quadrants)
}
